"""The design's promises about text, through the whole pipeline."""

import json
import unicodedata
from pathlib import Path

import pytest
from hypothesis import example, given

from kozue import Parser, UserDictionary
from kozue.formats import render
from tests.segmenter.hostile import assert_covers, assert_tokenises, texts

nltk = pytest.importorskip("nltk")

DATA = Path(__file__).parents[2] / "data"
EXPECTATIONS = {"sentences", "words", "lemmas", "tags", "same_as"}


def read_cases(name):
    return [json.loads(line) for line in (DATA / name).read_text("utf-8").split("\n") if line]


CASES = [
    *read_cases("text.jsonl"),
    {"text": "気温は−3.5度、人口は1,234,567人だ。", "sentences": 1, "words": ["1,234,567"]},
    {"text": "連絡はtaro@example.co.jpまで。", "words": ["taro@example.co.jp", "まで"]},
    {"text": "資料(https://example.com/a_(b))を見る", "words": ["https://example.com/a_(b)"]},
    {"text": "いいね👍🏽👍🏽1️⃣番🇯🇵🇫🇷", "words": ["👍🏽", "1️⃣", "🇯🇵", "🇫🇷"]},
    {"text": "\ufeff猫が\x1b寝る\u00a0よ\u2028犬も", "sentences": 2, "words": ["猫", "寝る"]},
    {"text": "C:\\ に \\ と (\\) を書く", "sentences": 1},
    {"text": "ｶﾞｯｺｳで｢ﾊｲ｣と言った?", "same_as": "ガッコウで「ハイ」と言った？"},
    {"text": "昨日，NHKで30%と聞いた．", "same_as": "昨日、ＮＨＫで３０％と聞いた。"},
    {"text": "勝った(笑)!", "same_as": "勝った（笑）！"},
    {"text": "⼈が本を読\u200bんだ。", "same_as": "人が本を読んだ。"},
    {
        "text": unicodedata.normalize("NFD", "ぼくがパンを食べた。"),
        "same_as": "ぼくがパンを食べた。",
    },
]


@pytest.fixture(scope="module")
def guided():
    return Parser()


@pytest.fixture(scope="module", params=["guided", "unguided"])
def parser(request, guided):
    return guided if request.param == "guided" else Parser(guided.model, guide=False)


def assert_promises(text, sentences):
    tokens = [token for sentence in sentences for token in sentence.tokens]
    assert_covers(text, [(sentence.start, sentence.end) for sentence in sentences])
    assert_tokenises(text, [(token.start, token.end) for token in tokens])
    for sentence in sentences:
        parts = [sentence, *sentence.tokens, *sentence.chunks, *sentence.predicates]
        assert all(text[part.start : part.end] == part.text for part in parts)
        assert nltk.Tree.fromstring(sentence.bracket).pos() == [
            (token.text.replace("(", "-LRB-").replace(")", "-RRB-"), token.tag)
            for token in sentence.tokens
        ]
        (line,) = render(sentence, "json").encode().decode().splitlines()
        assert json.loads(line)["bracket"] == json.loads(json.dumps(sentence.bracket))


def shape(sentences):
    return [[(node.label, len(node.children)) for node in s.syntax.nodes()] for s in sentences]


def assert_case(parser, case):
    assert case.keys() - {"kind", "text", "user_dict"} <= EXPECTATIONS
    assert case.keys() & EXPECTATIONS
    sentences = parser.parse(case["text"])
    tokens = [token for sentence in sentences for token in sentence.tokens]
    assert_promises(case["text"], sentences)
    if "sentences" in case:
        assert len(sentences) == case["sentences"]
    if "words" in case:
        assert set(case["words"]) <= {token.text for token in tokens}
    if "lemmas" in case:
        assert set(case["lemmas"]) <= {token.lemma for token in tokens}
    for word, tags in case.get("tags", {}).items():
        assert {token.text: token.tag for token in tokens}.get(word) in tags
    if "same_as" in case:
        assert shape(sentences) == shape(parser.parse(case["same_as"]))


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_each_kind_of_text_comes_out_as_it_should(parser, case):
    assert_case(parser, case)


# Those that name a kind of document are tested with the documents' readers.
EVERYDAY = [case for case in read_cases("everyday.jsonl") if "input" not in case]


@pytest.mark.parametrize("case", EVERYDAY, ids=[case["kind"] for case in EVERYDAY])
def test_each_kind_of_everyday_japanese_comes_out_as_it_should(guided, case):
    parser = guided
    if "user_dict" in case:
        words = UserDictionary.from_text(case["user_dict"], "words.csv", guided.model.tags)
        parser = Parser(guided.model, user_dict=words)
    assert_case(parser, case)


@pytest.mark.parametrize("mark", ["😊", "(^_^;)", "(笑)", "www", "♪"])
def test_a_decoration_in_place_of_a_full_stop_changes_nothing_else(parser, mark):
    plain = "友達と駅前の店に行った。明日も晴れるといいね。"
    assert shape(parser.parse(plain.replace("。", mark))) == shape(parser.parse(plain))


@pytest.mark.parametrize(
    ("typed", "usual"),
    [
        ("この店はうめーな。", "この店はうまいな。"),
        ("今日はたのし〜〜い。", "今日はたのしい。"),
        ("まだ行けませんねー。", "まだ行けませんね。"),
        ("明日は休みでーす。", "明日は休みです。"),
        ("母は笑つてゐた。", "母は笑っていた。"),
        ("私はさう思はない。", "私はさう思わない。"),
    ],
)
def test_an_unusual_spelling_parses_like_the_usual_one(parser, typed, usual):
    assert shape(parser.parse(typed)) == shape(parser.parse(usual))


def test_a_users_word_is_not_cut_at_a_symbol_or_respelt(parser):
    words = UserDictionary.from_text("らき☆すた,NPR\nすげー屋,NPR", "words.csv", ["NPR"])
    (sentence,) = Parser(parser.model, guide=parser.guide or False, user_dict=words).parse(
        "★すげー屋でらき☆すたを見た♪"
    )
    assert [t.text for t in sentence.tokens if t.tag == "NPR"] == ["すげー屋", "らき☆すた"]


@given(texts)
@example("\\")
@example("\udfff\ud800")
def test_offsets_and_coverage_hold_for_any_string(parser, text):
    sentences = parser.parse(text)
    assert_promises(text, sentences)
    assert [s.words for s in parser.segment(text)] == [s.syntax.words() for s in sentences]


@pytest.mark.parametrize(
    "unit", ["あ", "ア", "a", "★", "1", "「", "(", "。", "😀", "\u0301", "猫が ", "(^^)", "ー"]
)
def test_one_thing_repeated_far_past_a_piece_keeps_the_promises(parser, unit):
    text = unit * 320
    assert_promises(text, parser.parse(text))
