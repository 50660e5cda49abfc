"""A large open word list, with parts of speech and dictionary forms, in a marisa-trie."""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from kozue_grammars.errors import KozueError, SourceError
from kozue_segmenter.folding import fold_word

LONGEST = 24  # characters; longer entries are left out, so that a prefix search is bounded
_COLUMNS = 11


class Entry(NamedTuple):
    """One reading of a word, in the IPA part-of-speech system."""

    pos: str  # 名詞-固有名詞-人名-姓
    conjugation: str  # 五段・ラ行, or ""
    form: str  # 連用形, or ""
    strip: int  # the dictionary form is the word less this many final characters,
    ending: str  # plus this ending

    def lemma(self, word: str) -> str:
        return word[: len(word) - self.strip] + self.ending


@dataclass(frozen=True, slots=True)
class WordList:
    """Words that have the same entries share a class."""

    trie: marisa_trie.Trie
    class_of: NDArray[np.uint16]  # by the trie's key id
    entries: Sequence[Entry]
    classes: Sequence[Sequence[int]]  # indices into entries, the commonest first

    def look_up(self, word: str) -> list[Entry]:
        """Return the entries of a folded word, the commonest first."""
        key = self.trie.get(word)
        return [] if key is None else [self.entries[i] for i in self.classes[self.class_of[key]]]

    def matches(self, text: str) -> NDArray[np.int32]:
        """Return a row (start, end, class) for every listed word in a folded text."""
        found = prefix_matches(self.trie, text, range(len(text)), LONGEST)
        found[:, 2] = self.class_of[found[:, 2]]
        return found

    def across(self, before: str, after: str) -> list[str]:
        """Return the listed words that start in one folded text and end in the next."""
        return [
            word
            for start in range(len(before))
            for word in self.trie.prefixes(before[start:] + after)
            if start + len(word) > len(before)
        ]


def prefix_matches(
    trie: marisa_trie.Trie, text: str, starts: Iterable[int], longest: int
) -> NDArray[np.int32]:
    """Return a row (start, end, key id) for each key that the text holds at one of the starts."""
    search = trie.iter_prefixes_with_ids
    found: list[int] = []
    for start in starts:
        for word, key in search(text[start : start + longest]):
            found += (start, start + len(word), key)
    return np.array(found, np.int32).reshape(-1, 3)


def read_wordlist(lines: Iterable[str], source: str = "<word list>") -> WordList:
    """Build a word list from a MeCab dictionary's CSV, laid out as NAIST-jdic and IPADIC are."""
    costs: dict[str, dict[Entry, int]] = defaultdict(dict)
    for number, row in enumerate(csv.reader(lines, quoting=csv.QUOTE_NONE), 1):
        if not any(row):
            continue
        if len(row) < _COLUMNS or not row[3].lstrip("-").isdecimal():
            raise SourceError(
                source,
                number,
                "expected a MeCab dictionary's columns: word, two ids, cost,"
                " four parts of speech, conjugation, form and dictionary form",
            )
        word = fold_word(row[0])
        if 0 < len(word) <= LONGEST:
            entry = _entry(word, row)
            costs[word][entry] = min(int(row[3]), costs[word].get(entry, int(row[3])))
    if not costs:
        raise KozueError(f"{source}: the word list has no words")
    trie = marisa_trie.Trie(costs)
    entries: dict[Entry, int] = {}
    classes: dict[tuple[int, ...], int] = {}
    class_of = np.zeros(len(trie), np.uint16)
    for word, cost in costs.items():
        ranked = sorted(cost, key=cost.__getitem__)
        members = tuple(entries.setdefault(entry, len(entries)) for entry in ranked)
        class_of[trie[word]] = classes.setdefault(members, len(classes))
    return WordList(trie, class_of, list(entries), list(classes))


def _entry(word: str, row: Sequence[str]) -> Entry:
    pos = "-".join(part for part in row[4:8] if part != "*")
    if row[8] == "*":
        return Entry(pos, "", "", 0, "")
    lemma = fold_word(row[10])
    shared = max(length for length in range(len(word) + 1) if lemma.startswith(word[:length]))
    return Entry(pos, row[8], row[9], len(word) - shared, lemma[shared:])
