"""The user's own words, each of which comes out whole and with its tag."""

from __future__ import annotations

import difflib
import hashlib
import os
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import marisa_trie

from kozue.errors import SourceError
from kozue.text.decoding import EncodingError, read_text
from kozue.text.wordtable import read_rows
from kozue_segmenter.folding import ADDRESS, NEVER, Folded, fold

LONGEST = 200  # characters, so that a prefix search is bounded

# Whether a dot folds to a full stop depends on what follows it.
_EITHER_MARK = str.maketrans("．，", "。、")


@dataclass(frozen=True, slots=True)
class _Spelling:
    """Folding gives many addresses and emoji one look-up form. `exact` tells them apart."""

    key: str
    exact: tuple[str, ...]

    @classmethod
    def of(cls, folded: Folded, start: int, end: int) -> _Spelling:
        text = folded.text[start:end]
        exact = (
            unicodedata.normalize("NFKC", folded.original[folded.starts[i] : folded.ends[i]])
            for i, character in enumerate(text, start)
            if character == ADDRESS or unicodedata.category(character) == "So"
        )
        return cls(text.translate(_EITHER_MARK), tuple(e.replace("\ufe0f", "") for e in exact))


class UserDictionary:
    """Words with their tags. Where the tag is None, the parse chooses it."""

    def __init__(self, words: Mapping[_Spelling, str | None]) -> None:
        self._tags = dict(words)
        self._trie = marisa_trie.Trie({word.key for word in words})
        self._longest = max((len(word.key) for word in words), default=0)
        entries = sorted((word.key, word.exact, tag or "") for word, tag in words.items())
        self.digest = hashlib.sha256(ascii(entries).encode()).hexdigest()

    @classmethod
    def load(
        cls, path: str | os.PathLike[str], tags: Collection[str], encoding: str | None = None
    ) -> UserDictionary:
        """Read a file. `encoding` is used only if the file's own cannot be told."""
        try:
            text = read_text(path)
        except EncodingError:
            if encoding is None:
                raise
            text = read_text(path, encoding)
        return cls(_read_words(text, str(path), tags))

    def matches(self, folded: Folded) -> list[tuple[int, int, str | None]]:
        """Return (start, end, tag) for the listed words in a sentence: leftmost, then longest.

        A word does not reach over a gap, nor start or end within a number or a Latin word.
        """
        found: list[tuple[int, int, str | None]] = []
        text, done = folded.text.translate(_EITHER_MARK), 0
        for start in range(len(text)):
            if start < done or folded.cuts[start] == NEVER:
                continue
            for key in reversed(self._trie.prefixes(text[start : start + self._longest])):
                end = start + len(key)
                if folded.cuts[end] == NEVER or _has_gap(folded, start, end):
                    continue
                if (word := _Spelling.of(folded, start, end)) in self._tags:
                    found.append((start, end, self._tags[word]))
                    done = end
                    break
        return found


def _has_gap(folded: Folded, start: int, end: int) -> bool:
    return any(folded.ends[i - 1] != folded.starts[i] for i in range(start + 1, end))


def _read_words(text: str, source: str, tags: Collection[str]) -> dict[_Spelling, str | None]:
    words: dict[_Spelling, str | None] = {}
    tagged_at: dict[_Spelling, int] = {}
    for line, written, written_tag in read_rows(text, source, tags):
        try:
            word, tag = _spelling(written), _tag(written_tag, tags)
        except ValueError as error:
            raise SourceError(source, line, str(error)) from None
        if tag and words.get(word) not in (None, tag):
            cause = f"{written!r} has the tag {words[word]} on line {tagged_at[word]}. Keep one tag"
            raise SourceError(source, line, cause)
        words[word] = tag or words.get(word)
        if tag:
            tagged_at[word] = line
    return words


def _spelling(written: str) -> _Spelling:
    folded = fold(written)
    if not folded.text:
        raise ValueError("there is a tag but no word. Write the word before it")
    if len(folded.text) > LONGEST:
        raise ValueError(f"a word has at most {LONGEST} characters. Write one word a line")
    if _has_gap(folded, 0, len(folded.text)):
        raise ValueError(
            f"{written!r} holds a space, and a space always ends a word. List its parts one a line;"
            " a tag after a space must be one of the model's"
        )
    return _Spelling.of(folded, 0, len(folded.text))


def _tag(written: str, tags: Collection[str]) -> str | None:
    if not written or written in tags:
        return written or None
    tag = unicodedata.normalize("NFKC", written).upper()
    if tag in tags:
        return tag
    close = difflib.get_close_matches(tag, tags, 1)
    advice = f"Did you mean {close[0]}?" if close else f"Use one of {' '.join(sorted(tags))}"
    raise ValueError(f"{written[:40]!r} is not one of the model's tags. {advice}")
