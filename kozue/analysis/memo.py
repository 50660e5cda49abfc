"""A bounded table of a function's values, as quick to read as a dict."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_MOST_ENTRIES = 30_000
_LONGEST_KEY = 200  # characters; users' words can be of any length


class Memo(dict[Key, Value]):
    def __init__(self, function: Callable[[Key], Value]) -> None:
        self._function = function

    def __missing__(self, key: Key) -> Value:
        value = self._function(key)
        if len(self) >= _MOST_ENTRIES:
            self.clear()
        parts = key if isinstance(key, tuple) else (key,)
        if sum([len(part) for part in parts if isinstance(part, str)]) <= _LONGEST_KEY:
            self[key] = value
        return value
