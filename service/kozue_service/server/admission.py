"""Sharing a worker between requests: who is let in, whose turn it is, and for how long.

Short requests have a lane of their own, so they never wait for a long one. Within a lane, requests
take turns a few sentences at a time. Turns that are waiting are joined, where they ask the same of
their sentences, since the guide is faster on many.
"""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from werkzeug.exceptions import ServiceUnavailable

SHORT = 2000  # characters
_LARGEST_AT_ONCE = 4
_TURN = 500  # characters, but for one longer sentence

T = TypeVar("T")
Work = Callable[[Sequence[str], float], Sequence[T]]  # sentences and a deadline to their answers


@dataclass(slots=True)
class _Turn:
    texts: list[str] = field(default_factory=list)
    deadline: float = 0.0  # the latest of its requests'
    answers: Future[Sequence[Any]] = field(init=False)

    def has_room(self, texts: Sequence[str]) -> bool:
        return _size(self.texts) + _size(texts) <= _TURN


class Lane:
    def __init__(self, places: int) -> None:
        self._free = places
        self._lock = threading.Lock()
        self._threads = ThreadPoolExecutor(_LARGEST_AT_ONCE, "lane")
        self._waiting: dict[str | None, _Turn] = {}  # the last turn of each kind, until it starts

    @contextmanager
    def holding(self, places: int) -> Iterator[None]:
        with self._lock:
            if places > self._free:
                raise ServiceUnavailable("the service is busy. Try again shortly", retry_after=1)
            self._free -= places
        try:
            yield
        finally:
            with self._lock:
                self._free += places

    def run(self, work: Callable[[], T], deadline: float) -> T:
        """Do the work in its turn. At the deadline raise TimeoutError, even if it cannot stop."""
        remaining = deadline - time.monotonic()
        if remaining <= 0:
            raise TimeoutError
        turn = self._threads.submit(work)
        try:
            return turn.result(remaining)
        finally:
            turn.cancel()

    def run_each(
        self, kind: str | None, work: Work[T], texts: Sequence[str], deadline: float
    ) -> Iterator[T]:
        """Yield each sentence's answer, or raise TimeoutError at the deadline.

        Any request's `work` may answer for others of its `kind`. With none, a turn is a sentence.
        """
        for group in _groups(texts, _TURN if kind else 0):
            if (remaining := deadline - time.monotonic()) <= 0:
                raise TimeoutError
            with self._lock:
                turn = self._waiting.get(kind)
                if not (kind and turn and turn.has_room(group)):
                    turn = self._waiting[kind] = _Turn()
                    turn.answers = self._threads.submit(self._take, kind, turn, work)
                place = slice(len(turn.texts), len(turn.texts) + len(group))
                turn.texts += group
                turn.deadline = max(turn.deadline, deadline)
            yield from turn.answers.result(remaining)[place]

    def _take(self, kind: str | None, turn: _Turn, work: Work[T]) -> Sequence[T]:
        with self._lock:
            if self._waiting.get(kind) is turn:
                del self._waiting[kind]
        if time.monotonic() > turn.deadline:
            raise TimeoutError
        return work(turn.texts, turn.deadline)


def _size(texts: Sequence[str]) -> int:
    return sum(len(text) + 1 for text in texts)


def _groups(texts: Sequence[str], most: int) -> Iterator[list[str]]:
    group: list[str] = []
    size = 0
    for text in texts:
        size += _size([text])
        if group and size > most:
            yield group
            group, size = [], _size([text])
        group.append(text)
    if group:
        yield group


class Lanes:
    def __init__(self, places: int, max_characters: int) -> None:
        self._short, self._long = Lane(places), Lane(places)
        self._places, self._max_characters = places, max_characters

    @contextmanager
    def admit(self, characters: int, slow: bool) -> Iterator[Lane]:
        """Hold a request's places, or refuse it at once. A long one takes places by its length."""
        lane = self._long if slow or characters > SHORT else self._short
        share = min(1.0, characters / self._max_characters) / _LARGEST_AT_ONCE
        places = int(share * self._places) if lane is self._long else 1
        with lane.holding(max(1, places)):
            yield lane
