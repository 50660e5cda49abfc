"""Regular expressions that are compiled on first use, as most text needs few of them."""

from typing import Any, cast

import regex


class _Lazy:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> Any:
        """Keep the compiled pattern's attribute, so that later uses cost nothing more."""
        if name.startswith("_"):
            raise AttributeError(name)
        found = self.__dict__[name] = getattr(regex.compile(self.pattern, self._flags), name)
        return found


def lazy(pattern: str, flags: int = 0) -> "regex.Pattern[str]":
    return cast("regex.Pattern[str]", _Lazy(pattern, flags))
