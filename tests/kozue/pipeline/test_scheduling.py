import pytest

from kozue.pipeline.scheduling import in_turns, together


def test_jobs_share_a_call_and_each_gets_its_own_answer_though_one_fails():
    calls, timings = [], {}

    def doubled(numbers):
        calls.append(numbers)
        return [2 * number for number in numbers]

    def job(number):
        if number == 2:
            raise ValueError("two")
        for _ in range(number):
            number = yield from together("doubling", doubled, number)
        return number

    results = in_turns(((1, job(number)) for number in range(4)), timings)
    assert (next(results), next(results)) == (0, 2)
    with pytest.raises(ValueError, match="two"):
        next(results)
    assert list(results) == [24]
    assert calls == [[1, 3], [6], [12]]
    assert list(timings) == ["doubling"]
