import pytest
from hypothesis import given
from hypothesis import strategies as st

from kozue_segmenter.folding import ALWAYS, fold
from kozue_segmenter.plain_forms import plain_forms
from kozue_segmenter.wordlist import read_wordlist
from tests.segmenter.hostile import assert_tokenises, texts

TAGS = ("PU", "SYM", "ADJI")
WORDLIST = read_wordlist(
    [
        f"{word},0,0,0,形容詞,自立,*,*,形容詞,基本形,{word}"
        for word in ("すごい", "さむい", "いたい")
    ]
    + [
        f"{word},0,0,0,動詞,自立,*,*,五段,基本形,{word}"
        for word in ("待っ", "言う", "歌う", "考える")
    ]
)


def look_up(text, fixed=(), tags=TAGS, pretokenised=False):
    folded, words = plain_forms(fold(text), fixed, WORDLIST, tags, pretokenised)
    return folded.text, [(text[folded.starts[a] : folded.ends[b - 1]], t) for a, b, t in words]


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("寝た(^^)", "寝た。"),
        ("寝た。😊😊", "寝た！！！"),
        ("★猫🐱が寝た", "…猫…が寝た"),
        ("私は🍰を食べた", "私はＸを食べた"),
        ("東京→大阪", "東京、大阪"),
        ("すげぇぇな", "すごいな"),
        ("さみーな", "さむいな"),
        ("さむっ！", "さむい！"),
        ("すご〜〜い", "すごい"),
        ("だよ〜〜", "だよー"),
        ("待つてゐる", "待っている"),
        ("言はない", "言わない"),
        ("言ふ、考へた", "言う、考えた"),
    ],
)
def test_a_sentence_is_looked_up_as_edited_prose(typed, plain):
    assert look_up(typed)[0] == plain


@pytest.mark.parametrize(
    "text", ["書いてー", "待つため", "歌はない", "本はない", "３つ～５つ", "スーパー"]
)
def test_what_only_looks_unusual_stays(text):
    assert look_up(text) == (text, [])


def test_words_known_by_rule_get_only_tags_that_the_model_has():
    assert look_up("🍰がすげー(笑)")[1] == [("🍰", "SYM"), ("すげー", "ADJI"), ("(笑)", "PU")]
    assert look_up("🍰がすげー", tags=["名詞"])[1] == [("🍰", None), ("すげー", None)]


def test_a_given_word_keeps_its_spelling_and_its_place():
    assert look_up("(^^)らき☆すた", [(4, 9, "NPR")]) == (
        "…らき☆すた",
        [("らき☆すた", "NPR"), ("(^^)", "PU")],
    )


def test_a_gap_cuts_even_a_kaomoji():
    assert look_up("ごめんm(_ _)m")[1] == [("m(_", "PU"), ("_)m", "PU")]


def test_given_boundaries_stand():
    assert look_up("猫🐱 が 寝 た (^^)", pretokenised=True) == ("猫🐱が寝た。", [("(^^)", "PU")])


@given(texts, st.booleans())
def test_the_characters_still_stand_for_all_of_any_string(text, pretokenised):
    folded, words = plain_forms(fold(text), [], WORDLIST, TAGS, pretokenised)
    assert len(folded.text) == len(folded.starts) == len(folded.cuts) - 1
    assert_tokenises(text, list(zip(folded.starts, folded.ends, strict=True)))
    assert all(a < b and folded.cuts[a] == folded.cuts[b] == ALWAYS for a, b, _ in words)
    for index in range(1, len(folded.text)):
        assert folded.ends[index - 1] == folded.starts[index] or folded.cuts[index] == ALWAYS
