"""Where answers are kept: Redis, or a bounded table in the process. Neither ever raises."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

import redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

from kozue.errors import InputError
from kozue_service import metrics
from kozue_service.logs import log
from kozue_service.settings import MIB

_TIMEOUT = 0.25
_SECONDS_A_KEY = 0.001
_PROBE_SECONDS = 0.5
_ENTRY_OVERHEAD = 300  # bytes for a key and its place in the table


class Cache(Protocol):
    def get(self, keys: Sequence[str]) -> list[bytes | None]: ...

    def put(self, entries: Mapping[str, bytes]) -> None: ...


class LocalCache:
    """Drops the least recently used entries to stay within `capacity` bytes."""

    def __init__(self, seconds: float, capacity: int = 32 * MIB) -> None:
        self._seconds, self._room = seconds, capacity
        self._entries: OrderedDict[str, tuple[float, bytes]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, keys: Sequence[str]) -> list[bytes | None]:
        now = time.monotonic()
        with self._lock:
            return [self._use(key, now) for key in keys]

    def put(self, entries: Mapping[str, bytes]) -> None:
        expiry = time.monotonic() + self._seconds
        with self._lock:
            for key, value in entries.items():
                if key in self._entries:
                    self._drop(key)
                self._entries[key] = expiry, value
                self._room -= len(value) + _ENTRY_OVERHEAD
                while self._room < 0:
                    self._drop(next(iter(self._entries)))

    def _use(self, key: str, now: float) -> bytes | None:
        expiry, value = self._entries.get(key, (now, b""))
        if expiry <= now:
            return None
        self._entries.move_to_end(key)
        return value

    def _drop(self, key: str) -> None:
        self._room += len(self._entries.pop(key)[1]) + _ENTRY_OVERHEAD


class RedisCache:
    """After one failure, requests leave Redis alone until a background probe finds it well."""

    def __init__(self, url: str, seconds: int) -> None:
        try:
            address = parse_url(url)  # type: ignore[no-untyped-call]
        except ValueError:
            raise InputError(
                "KOZUE_REDIS_URL is not a Redis address. Write it as redis://HOST:6379/0"
            ) from None
        fixed = {
            "socket_timeout": _TIMEOUT,
            "socket_connect_timeout": _TIMEOUT,
            "retry": Retry(NoBackoff(), 0),
            "protocol": 2,
            "decode_responses": False,
        }
        self._redis = redis.Redis(connection_pool=redis.ConnectionPool(**address | fixed))
        self._seconds = seconds
        # A socket's timeout bounds neither a name look-up nor a trickle, so calls run aside.
        self._calls = ThreadPoolExecutor(8, "redis")
        self._probing = threading.Lock()

    def get(self, keys: Sequence[str]) -> list[bytes | None]:
        return self._call(lambda: self._redis.mget(keys), len(keys)) or [None] * len(keys)

    def put(self, entries: Mapping[str, bytes]) -> None:
        pipeline = self._redis.pipeline(transaction=False)
        for key, value in entries.items():
            pipeline.set(key, value, ex=self._seconds)
        self._call(pipeline.execute, len(entries))

    def _call(self, command: Callable[[], Any], keys: int) -> Any:
        if not keys or self._probing.locked():
            return None
        call = self._calls.submit(command)
        try:
            return call.result(_TIMEOUT + keys * _SECONDS_A_KEY)
        except redis.ResponseError:  # full or read-only: quick to say so, and still readable
            metrics.CACHE_ERRORS.inc()
        except Exception as error:  # whatever answers on that port, the request goes on
            call.cancel()
            metrics.CACHE_ERRORS.inc()
            if self._probing.acquire(blocking=False):
                log("cache lost", logging.WARNING, error=type(error).__name__)
                threading.Thread(target=self._probe, name="redis-probe", daemon=True).start()
        return None

    def _probe(self) -> None:
        while True:
            try:
                self._redis.mget(["kozue:probe"])
                break
            except Exception:
                metrics.CACHE_ERRORS.inc()
                time.sleep(_PROBE_SECONDS)
        self._probing.release()
        log("cache back")
