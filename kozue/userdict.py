"""The user's own words, each of which comes out whole and with its tag."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Mapping
from os import PathLike

from kozue.decoding import read_text
from segmenter.folding import Folded, fold_word


class UserDictionary:
    def __init__(self, words: Mapping[str, str | None]) -> None:
        self._words = dict(words)
        self.digest = hashlib.sha256(ascii(sorted(words.items())).encode()).hexdigest()

    @classmethod
    def load(
        cls, path: str | PathLike[str], tags: Collection[str], encoding: str | None = None
    ) -> UserDictionary:
        rows = [line.replace(",", " ").split() for line in read_text(path, encoding).splitlines()]
        return cls({fold_word(row[0]): row[1] if row[1:] else None for row in rows if row})

    def matches(self, folded: Folded) -> list[tuple[int, int, str | None]]:
        """Return (start, end, tag) for the listed words in a sentence. They do not overlap."""
        found: list[tuple[int, int, str | None]] = []
        for start in range(len(folded.text)):
            words = [word for word in self._words if folded.text.startswith(word, start)]
            if words and (not found or found[-1][1] <= start):
                word = max(words, key=len)
                found.append((start, start + len(word), self._words[word]))
        return found
