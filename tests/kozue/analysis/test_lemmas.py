import pytest

from tests.kozue.analysis.trees import pp, sentence_of


def lemmas(leaves, **options):
    return " ".join(token.lemma for token in sentence_of(f"(IP-MAT {leaves})", **options).tokens)


@pytest.mark.parametrize(
    ("leaves", "expected"),
    [
        ("(VB 食べ) (AX まし) (AXD た)", "食べる ます た"),
        ("(VB 読ん) (AXD だ)", "読む た"),
        (
            "(VB 発表) (VB0 さ) (PASS れ) (P て) (VB2 い) (NEG ない)",
            "発表する する れる て いる ない",
        ),
        ("(VB 来) (NEG なかっ) (AXD た)", "来る ない た"),
        ("(ADJI 高かっ) (AXD た)", "高い た"),
        ("(ADJN 静か) (AX だっ) (AXD た)", "静か だ た"),
        ("(IP-SMC (VB 書か)) (VB せ) (AXD た)", "書く せる た"),
        ("(VB お待ち) (VB2 ください)", "待つ くださる"),
        ("(VB 愛さ) (PASS れる)", "愛する れる"),
        ("(VB 表し) (AXD た)", "表す た"),
    ],
)
def test_inflected_words_get_their_dictionary_forms(leaves, expected):
    assert lemmas(leaves) == expected


def test_the_next_word_tells_a_potential_verb_from_a_conditional_form():
    assert lemmas("(VB 書け) (P ば)") == "書く ば"
    assert lemmas("(VB 書け) (NEG ない)") == "書ける ない"


def test_the_clause_tells_homographs_apart():
    assert lemmas(f"{pp('調査', 'を')} (ADVP (ADV すぐ)) (VB 行っ) (AXD た)").endswith("行う た")
    assert lemmas(f"{pp('学校', 'に')} (VB 行っ) (AXD た)").endswith("行く た")


@pytest.mark.parametrize(
    ("leaves", "expected"),
    [
        ("(VB ググっ) (AXD た)", "ググる"),
        ("(VB ググら) (NEG ない)", "ググる"),
        ("(VB バズり) (AX ます)", "バズる"),
        ("(VB バズれ) (P ば)", "バズる"),
        ("(VB バズろ) (MD う)", "バズる"),
        ("(VB ぴよめい) (P て)", "ぴよめく"),
        ("(VB ぴよらい) (P で)", "ぴよらぐ"),
        ("(VB ぴよらし) (AXD た)", "ぴよらす"),
        ("(VB ぴよげ) (NEG ない)", "ぴよげる"),
        ("(ADJI エモかっ) (AXD た)", "エモい"),
        ("(ADJI エモく) (NEG ない)", "エモい"),
    ],
)
def test_unknown_words_go_by_their_conjugation_with_or_without_a_word_list(leaves, expected):
    assert lemmas(leaves).split()[0] == expected
    assert lemmas(leaves, analyser=None).split()[0] == expected


def test_an_unlisted_compound_conjugates_as_its_last_part():
    assert lemmas("(VB ググり合っ) (AXD た)") == "ググり合う た"


def test_a_lemma_keeps_the_spelling_that_was_typed():
    assert lemmas(f"{pp('ﾊﾟﾝ', 'を')} (VB ｻﾎﾞっ) (AXD た)") == "ﾊﾟﾝ を ｻﾎﾞる た"
    assert lemmas("(VB 食へ\u3099) (AXD た)") == "食へ\u3099る た"
