"""The design's promises about text, through the whole pipeline."""

import json
import unicodedata
from pathlib import Path

import pytest
from hypothesis import example, given

from kozue import Parser
from kozue.formats import render
from tests.segmenter.hostile import assert_covers, assert_tokenises, texts

nltk = pytest.importorskip("nltk")

SAMPLES = (Path(__file__).parents[2] / "data" / "text.jsonl").read_text("utf-8")
CASES = [json.loads(line) for line in SAMPLES.split("\n") if line] + [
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


@pytest.fixture(scope="module", params=["guided", "unguided"])
def parser(request):
    return Parser(guide=request.param == "guided")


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


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_each_kind_of_text_comes_out_as_it_should(parser, case):
    sentences = parser.parse(case["text"])
    assert_promises(case["text"], sentences)
    assert len(sentences) == case.get("sentences", len(sentences))
    assert set(case.get("words", ())) <= {t.text for s in sentences for t in s.tokens}
    if "same_as" in case:
        assert shape(sentences) == shape(parser.parse(case["same_as"]))


@given(texts)
@example("\\")
@example("\udfff\ud800")
def test_offsets_and_coverage_hold_for_any_string(parser, text):
    sentences = parser.parse(text)
    assert_promises(text, sentences)
    assert [s.words for s in parser.segment(text)] == [s.syntax.words() for s in sentences]


@pytest.mark.parametrize("unit", ["あ", "ア", "a", "1", "「", "(", "。", "😀", "\u0301", "猫が "])
def test_one_thing_repeated_far_past_a_piece_keeps_the_promises(parser, unit):
    text = unit * 320
    assert_promises(text, parser.parse(text))
