"""Sharing a worker between requests: who is let in, whose turn it is, and for how long.

Short requests have a lane of their own, so they never wait for a long one. Within a lane, requests
take turns sentence by sentence.
"""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from werkzeug.exceptions import ServiceUnavailable

SHORT = 2000  # characters
_LARGEST_AT_ONCE = 4

T = TypeVar("T")


class Lane:
    def __init__(self, places: int) -> None:
        self._free = places
        self._lock = threading.Lock()
        self._threads = ThreadPoolExecutor(_LARGEST_AT_ONCE, "lane")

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
