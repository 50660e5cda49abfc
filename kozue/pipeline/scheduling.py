"""Jobs that take turns, a stage at a time.

The guide's weights fill the CPU's nearer caches. Running one stage for many sentences before the
next keeps each stage's code and data there, without making one sentence depend on another.
"""

import time
from collections.abc import Generator, Iterable, Iterator, MutableMapping
from typing import TypeVar

from kozue.errors import DeadlineError

T = TypeVar("T")
Job = Generator[str, None, T]  # yields the name of each stage as it ends it
Timings = MutableMapping[str, float]

_GROUP = 32  # jobs
_GROUP_SIZE = 2000  # characters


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
    began = time.perf_counter()
    while len(results) < len(jobs):
        for place, job in enumerate(jobs):
            if place in results:
                continue
            if deadline is not None and time.monotonic() > deadline:
                raise DeadlineError("the deadline passed before the sentence was parsed")
            try:
                stage = next(job)
            except StopIteration as stop:
                results[place] = stop.value
            except ValueError as error:
                results[place] = error
            else:
                ended = time.perf_counter()
                timings[stage], began = timings.get(stage, 0.0) + ended - began, ended
    return [results[place] for place in range(len(jobs))]


def _raising(result: T | ValueError) -> T:
    if isinstance(result, ValueError):
        raise result
    return result
