import json

import pytest

from kozue_service.api.options import Question
from kozue_service.cache.backends import LocalCache
from kozue_service.cache.memo import Memo


def answer(text, start):
    return b'{"text":%b,"start":%d,"end":%d}' % (
        json.dumps(text).encode(),
        start,
        start + len(text),
    )


def test_a_repeated_sentence_is_parsed_once_and_placed_each_time():
    parsed = []

    def work(text, start):
        parsed.append(text)
        return answer(text, start)

    pieces = [(0, "猫。"), (2, "犬。"), (9, "猫。")]
    answers = Memo(LocalCache(60)).answers("model", Question("fast"), pieces, work, {})
    assert [data for data, _ in answers] == [answer(text, start) for start, text in pieces]
    assert parsed == ["猫。", "犬。"]


def test_what_was_parsed_before_a_failure_is_kept():
    def work(text, start):
        if text == "犬。":
            raise TimeoutError
        return answer(text, start)

    memo, pieces = Memo(LocalCache(60)), [(0, "猫。"), (2, "犬。")]
    with pytest.raises(TimeoutError):
        list(memo.answers("model", Question("fast"), pieces, work, {}))
    answers = memo.answers("model", Question("fast"), pieces, answer, {})
    assert [hit for _, hit in answers] == [True, False]
