import pytest

from kozue import Model
from kozue_segmenter.folding import fold
from kozue_segmenter.sure_words import find_sure_words


@pytest.fixture(scope="module")
def found():
    wordlist = Model.load().wordlist

    def found(text):
        words = find_sure_words(fold(text).text, wordlist)
        return [(text[word.start : word.end], word.tag) for word in words]

    return found


@pytest.mark.parametrize(
    ("text", "word", "tag"),
    [
        ("もう飯食った", "飯", "N"),
        ("おなかすいた", "おなか", "N"),
        ("昨日、車洗った", "車", "N"),
        ("走れー！", "走れー", "VB"),
        ("人事課の森さんに聞く", "の", "P"),
        ("std::io::Readを使う", "std::io::Read", None),
        ("引数は:nameだ", ":name", None),
        ("app/viewsに置く", "app/views", None),
        ("os.getcwd()を呼ぶ", "os.getcwd()", None),
    ],
)
def test_a_pattern_and_the_word_list_settle_a_word(found, text, word, tag):
    assert found(text) == [(word, tag)]


@pytest.mark.parametrize(
    "text",
    [
        "手伝った",
        "気づいた",
        "3年住んだ",
        "飛上った",
        "本だった",
        "買い物行った",
        "唐揚げって",
        "晴れ！",
        "大阪出身の森さん",
        "例:name",
    ],
)
def test_what_only_looks_like_one_is_left_to_the_parse(found, text):
    assert found(text) == []
