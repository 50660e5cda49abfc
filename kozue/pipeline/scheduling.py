"""Jobs that take turns, a stage at a time.

Running one stage for many sentences before the next keeps each stage's code and data in the CPU's
caches, and lets the costly steps be taken for all of them in one call.
"""

import time
from collections.abc import Callable, Generator, Iterable, Iterator, MutableMapping, Sequence
from typing import Any, NamedTuple, TypeVar

from kozue.errors import DeadlineError

T = TypeVar("T")
Given = TypeVar("Given")


class _Call(NamedTuple):
    stage: str
    function: Callable[[Sequence[Any]], Sequence[Any]]
    argument: Any


Job = Generator[str | _Call, Any, T]  # yields the name of each stage as it ends it
Timings = MutableMapping[str, float]

_GROUP = 32  # jobs
_GROUP_SIZE = 1000  # characters


def together(
    stage: str, function: Callable[[Sequence[Given]], Sequence[T]], argument: Given
) -> Job[T]:
    """Return this job's result from one call for all the jobs that have come as far.

    A result must depend on its own argument alone, and no argument may be a cause of errors.
    """
    result: T = yield _Call(stage, function, argument)
    return result


def in_turns(
    jobs: Iterable[tuple[int, Job[T]]],
    timings: Timings | None = None,
    deadline: float | None = None,
) -> Iterator[T]:
    """Yield the results of (size, job) pairs in order.

    A job's ValueError is raised in its place, and the iterator can be taken further after it.
    """
    groups = (_run(group, {} if timings is None else timings, deadline) for group in _groups(jobs))
    return map(_raising, (result for results in groups for result in results))


def _groups(jobs: Iterable[tuple[int, Job[T]]]) -> Iterator[list[Job[T]]]:
    group, total = [], 0
    for size, job in jobs:
        group.append(job)
        total += size
        if len(group) == _GROUP or total >= _GROUP_SIZE:
            yield group
            group, total = [], 0
    yield group


def _run(jobs: list[Job[T]], timings: Timings, deadline: float | None) -> list[T | ValueError]:
    results: dict[int, T | ValueError] = {}
    answers: dict[int, Any] = {}
    began = time.perf_counter()

    def charge(stage: str) -> None:
        nonlocal began
        ended = time.perf_counter()
        timings[stage], began = timings.get(stage, 0.0) + ended - began, ended

    while len(results) < len(jobs):
        calls: dict[tuple[str, Callable[[Sequence[Any]], Sequence[Any]]], dict[int, Any]] = {}
        for place, job in enumerate(jobs):
            if place in results:
                continue
            if deadline is not None and time.monotonic() > deadline:
                raise DeadlineError("the deadline passed before the sentence was parsed")
            try:
                step = job.send(answers.pop(place, None))
            except StopIteration as stop:
                results[place] = stop.value
            except ValueError as error:
                results[place] = error
            else:
                if isinstance(step, str):
                    charge(step)
                else:
                    calls.setdefault((step.stage, step.function), {})[place] = step.argument
        for (stage, function), arguments in calls.items():
            answers.update(zip(arguments, function(list(arguments.values())), strict=True))
            charge(stage)
    return [results[place] for place in range(len(jobs))]


def _raising(result: T | ValueError) -> T:
    if isinstance(result, ValueError):
        raise result
    return result
