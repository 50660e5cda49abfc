"""Documents through the whole pipeline."""

import json
from pathlib import Path

import pytest

from kozue import Parser

LINES = (Path(__file__).parents[3] / "data" / "everyday.jsonl").read_text("utf-8").splitlines()
CASES = [case for case in map(json.loads, LINES) if "input" in case]


def analysis(sentences):
    return [(s.text, [(token.text, token.tag) for token in s.tokens]) for s in sentences]


@pytest.mark.parametrize("case", CASES, ids=[case["input"] for case in CASES])
def test_a_document_parses_as_its_plain_text_does_and_keeps_its_own_offsets(default, case):
    parser, text = Parser(default), case["text"]
    sentences = parser.parse(text, input=case["input"])
    assert analysis(sentences) == analysis(parser.parse(case["same_as"]))
    for sentence in sentences:
        for part in (sentence, *sentence.tokens, *sentence.chunks, *sentence.predicates):
            written = text[part.start : part.end].replace("&#x732B;", "猫")
            assert (written[0], written[-1]) == (part.text[0], part.text[-1])
            assert part.text in sentence.text
