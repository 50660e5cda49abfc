import pytest
from hypothesis import given
from hypothesis import strategies as st

from kozue.errors import SourceError
from kozue.text.decoding import EncodingError
from kozue.userdict import UserDictionary
from kozue_segmenter.folding import fold

TAGS = ("N", "NPR", "VB")


@pytest.fixture
def load(tmp_path):
    def load(content, encoding="utf-8", named=None):
        path = tmp_path / "words.csv"
        path.write_bytes(content.encode(encoding))
        return UserDictionary.load(path, TAGS, named)

    return load


def found(dictionary, text):
    folded = fold(text)
    matches = dictionary.matches(folded)
    return [(text[folded.starts[a] : folded.ends[b - 1]], tag) for a, b, tag in matches]


@pytest.mark.parametrize(
    "content",
    [
        "鬼滅の刃,NPR\n推し活",
        "鬼滅の刃\tNPR\r\n推し活\t\r\n",
        "鬼滅の刃;NPR\r推し活;\r",
        "鬼滅の刃 NPR\n推し活\n",
        "鬼滅の刃　ＮＰＲ\n推し活\n",
        "鬼滅の刃，npr\n推し活\n",
        '"鬼滅の刃", "NPR" ,,\n"推し活","",,\n,,,\n',
        "# 作品\n\n 鬼滅の刃 , NPR\n推し活\n推し活\n鬼滅の刃\n\x1a",
        "word,tag\n鬼滅の刃,NPR\n推し活,\n",
        "単語\t品詞\n鬼滅の刃\tNPR\n推し活\n",
        "作品名,品詞\n鬼滅の刃,NPR\n推し活\n",
        "単語\n鬼滅の刃,NPR\n推し活\n",
        "POS,Word,memo\nNPR,鬼滅の刃,漫画\n,推し活,\n",
        'word,tag,memo\n鬼滅の刃,NPR,"漫画,\nアニメ"\n推し活,,\n',
        "sep=|\nword|tag\n鬼滅の刃|NPR\n推し活|\n",
        "私の辞書,,\n,,\n,word,tag\n,鬼滅の刃,NPR\n,推し活,\n",
        ",鬼滅の刃,NPR\n,推し活,\n",
        "NPR,鬼滅の刃\n,推し活\n",
    ],
)
def test_a_dictionary_is_read_as_an_editor_or_a_spreadsheet_saves_it(load, content):
    dictionary = load(content)
    assert found(dictionary, "鬼滅の刃で推し活") == [("鬼滅の刃", "NPR"), ("推し活", None)]
    assert dictionary.digest == load("推し活\n鬼滅の刃,NPR").digest


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc-jp"])
def test_its_encoding_is_detected_whatever_the_input_is_in(load, encoding):
    assert found(load("鬼滅の刃,NPR", encoding, "latin-1"), "鬼滅の刃") == [("鬼滅の刃", "NPR")]


def test_a_named_encoding_serves_where_its_own_is_unclear(load):
    with pytest.raises(EncodingError):
        load("ｱｶﾏﾂ", "cp932")
    assert found(load("ｱｶﾏﾂ", "cp932", "sjis"), "アカマツ") == [("アカマツ", None)]


def test_a_heading_with_a_real_tag_is_a_word(load):
    assert found(load("単語,N\n品詞,N"), "単語の品詞") == [("単語", "N"), ("品詞", "N")]


def test_a_word_may_hold_a_hash_a_comma_or_a_quote(load):
    dictionary = load('#猫\nC#,NPR\n"1,000本",N\nあ,い\tN\nう,え;N\n"5""型"\nはい、どうも')
    words = ["#猫", "C#", "1,000本", "あ,い", "う,え", '5"型', "はい、どうも"]
    assert [word for word, _ in found(dictionary, " ".join(words))] == words


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("犬,NRP", "'NRP' is not one of the model's tags. Did you mean N"),
        ("犬,名詞", "Use one of N NPR VB"),
        ("犬,N,いぬ", "at most one tag"),
        (",N", "no word"),
        ("New York,NPR", "holds a space"),
        ("猫,VB", "has the tag N on line 1"),
        ('"犬,N', "quotes do not match"),
        ("犬" * 201, "at most 200 characters"),
    ],
)
def test_a_bad_line_is_reported_with_its_number(load, line, cause):
    with pytest.raises(SourceError, match=f"words.csv:3: .*{cause}"):
        load(f"猫,N\r\n\r\n{line}\r\n鳥,N\r\n")


def test_the_leftmost_and_then_the_longest_word_wins(load):
    assert found(load("東京\n東京都\n都庁"), "東京都庁と都庁") == [("東京都", None), ("都庁", None)]


def test_a_word_is_found_in_any_width(load):
    assert found(load("ガンプラ3"), "ｶﾞﾝﾌﾟﾗ３を") == [("ｶﾞﾝﾌﾟﾗ３", None)]


def test_a_word_is_not_found_over_a_gap_or_inside_a_latin_word_or_number(load):
    assert found(load("AI\n推し活\n11号"), "RAIDの推し 活で211号とAI") == [("AI", None)]


def test_addresses_and_emoji_are_told_apart(load):
    dictionary = load("example.com,NPR\n🇯🇵,NPR\nI❤️NY")
    assert found(dictionary, "example.orgとXと🇯🇲、example.comと🇯🇵とI❤️NY") == [
        ("example.com", "NPR"),
        ("🇯🇵", "NPR"),
        ("I❤️NY", None),
    ]


def test_the_digest_follows_words_and_tags(load):
    assert len({load(content).digest for content in ("", "猫", "猫,N", "犬,N")}) == 4


@given(st.lists(st.sampled_from([*'猫N,;\t "\n\r\0#\ufeff\u200b', "word", "tag", "sep="])))
def test_any_file_is_read_or_refused_with_a_line(load, pieces):
    try:
        assert load("\ufeff" + "".join(pieces)).matches(fold("")) == []
    except SourceError as error:
        assert error.line >= 1
