import json
from functools import partial

import pytest

from kozue_service.cache import memo as module
from kozue_service.cache.backends import LocalCache
from kozue_service.cache.memo import Memo


def answer(text):
    return json.dumps({"text": text}).encode()


def hits(memo, texts):
    return [hit for _, hit in memo.answers("model", texts, partial(map, answer), {})]


def test_a_repeated_sentence_is_parsed_once():
    parsed, texts = [], ["猫。", "犬。", "猫。"]

    def work(text):
        parsed.append(text)
        return answer(text)

    answers = Memo(LocalCache(60)).answers("model", texts, partial(map, work), {})
    assert [data for data, _ in answers] == [answer(text) for text in texts]
    assert parsed == ["猫。", "犬。"]


def test_what_was_parsed_before_a_failure_is_kept():
    def work(text):
        if text == "犬。":
            raise TimeoutError
        return answer(text)

    memo = Memo(LocalCache(60))
    with pytest.raises(TimeoutError):
        list(memo.answers("model", ["猫。", "犬。"], partial(map, work), {}))
    assert hits(memo, ["猫。", "犬。"]) == [True, False]


def test_a_change_in_the_services_own_source_changes_every_key(monkeypatch):
    cache = LocalCache(60)
    assert hits(Memo(cache), ["猫。"]) + hits(Memo(cache), ["猫。"]) == [False, True]
    digest = module.release_digest

    def edited(*packages):
        return digest(*packages) + "edited" * ("kozue_service" in packages)

    monkeypatch.setattr(module, "release_digest", edited)
    assert hits(Memo(cache), ["猫。"]) == [False]
