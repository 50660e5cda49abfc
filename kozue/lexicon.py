"""The probability of a word under each tag, and under each of a grammar's terminals."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from grammars.pcfg import Grammar
from kozue.counts import Counts
from segmenter.folding import fold_word
from segmenter.scripts import Script, code_points, scripts_of

_RARE = 3  # words seen at most this often stand for unknown ones
_ENDING_PRIOR = 4.0  # the weight, in counts, of a vaguer ending beside a more exact one
_WORD_PRIOR = 0.4  # the same, of a word's ending beside its own tags
_REMEMBERED_WORDS = 8192


class Lexicon:
    """Unknown words take their tags from rare ones with the same scripts and last characters."""

    def __init__(self, counts: Counts) -> None:
        self.tags = counts.tags
        self._ids = {word: i for i, word in enumerate(counts.words)}
        self._taggings = counts.taggings
        words, tags, seen = counts.taggings.T
        self._first = np.searchsorted(words, np.arange(len(counts.words) + 1))
        self.tag_counts = np.bincount(tags, seen, len(self.tags)) + 1e-9
        is_rare = (np.bincount(words, seen, len(counts.words)) <= _RARE)[words]
        rare_tags = np.bincount(tags[is_rare], minlength=len(self.tags)) + 0.01
        self._unknown = rare_tags / rare_tags.sum()
        # For each kind of ending: the sorted endings of rare words, and the tag of each.
        self._endings = []
        for keys in _endings(counts.words)[:, words[is_rare]]:
            order = np.argsort(keys, kind="stable")
            self._endings.append((keys[order], tags[is_rare][order]))

    def seen(self, word: str) -> NDArray[np.float64]:
        """Return how often a folded word had each tag."""
        counts = np.zeros(len(self.tags))
        if (index := self._ids.get(word)) is not None:
            rows = self._taggings[self._first[index] : self._first[index + 1]]
            counts[rows[:, 1]] = rows[:, 2]
        return counts

    def expected(self, word: str) -> NDArray[np.float64]:
        """Return the word's smoothed count under each tag. Every one is above zero."""
        seen, guess = self.seen(word), self._unknown
        for key, (keys, tags) in zip(_endings([word])[:, 0].tolist(), self._endings, strict=True):
            low, high = keys.searchsorted((key, key + 1))
            alike = np.bincount(tags[low:high], minlength=len(guess))
            guess = (alike + _ENDING_PRIOR * guess) / (high - low + _ENDING_PRIOR)
        return seen + _WORD_PRIOR * guess


def _endings(words: Sequence[str]) -> NDArray[np.int64]:
    """Return three keys a word: its first and last scripts; with its last character; its last two."""
    codes = code_points("".join([word[0] + ("\0" + word)[-2:] for word in words])).reshape(-1, 3)
    scripts = scripts_of(codes).astype(np.int64)
    shape = (scripts[:, 0] * len(Script) + scripts[:, 2]) * 2 + (codes[:, 1] == 0)
    last = shape << 21 | codes[:, 2]
    return np.array([shape, last, last << 21 | codes[:, 1]])


class Terminals:
    """A lexicon as one grammar's terminals see it. A tag's words are shared out by spelling."""

    def __init__(self, lexicon: Lexicon, grammar: Grammar) -> None:
        self._lexicon = lexicon
        terminals = list(grammar.terminals.values())
        self.tags = [terminal.tag for terminal in terminals]
        columns = {tag: column for column, tag in enumerate(lexicon.tags)}
        # A tag that the counts lack has a last column of its own, where every word counts once.
        self._columns = np.array([columns.get(tag, -1) for tag in self.tags], np.intp)
        self._is_open = np.array([not terminal.spellings for terminal in terminals], bool)
        self._spelt: dict[str, list[int]] = {}
        totals = np.zeros(len(terminals))
        unspelt = np.append(lexicon.tag_counts, lexicon.tag_counts.sum())
        for index, terminal in enumerate(terminals):
            for word in filter(None, dict.fromkeys(map(fold_word, terminal.spellings))):
                self._spelt.setdefault(word, []).append(index)
                count = self._expected(word)[self._columns[index]]
                totals[index] += count
                unspelt[self._columns[index]] -= count
        self._totals = np.where(self._is_open, unspelt[self._columns].clip(1), totals + 1e-300)
        self._word = lru_cache(_REMEMBERED_WORDS)(self._look_up)

    def scores(self, words: Sequence[str]) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """Return log P(word | terminal) and log P(terminal | word), a row for each folded word."""
        rows = np.array([self._word(word) for word in words])
        return rows[:, 0], rows[:, 1]

    def likeliest_tag(self, word: str) -> str:
        tags = self._lexicon.tags
        return tags[self._lexicon.expected(word).argmax()] if tags else "X"

    def _expected(self, word: str) -> NDArray[np.float64]:
        return np.append(self._lexicon.expected(word), 1.0)

    def _look_up(self, word: str) -> NDArray[np.float32]:
        counts = self._expected(word)[self._columns]
        fits = self._is_open
        if spelt := self._spelt.get(word):
            claimed = {self.tags[index] for index in spelt}
            fits = fits & [tag not in claimed for tag in self.tags]
            fits[spelt] = True
        share = counts / counts[fits].max(initial=1e-300)
        scores = np.log([np.minimum(counts / self._totals, 1), share])
        return np.where(fits, scores, -math.inf).astype(np.float32)
