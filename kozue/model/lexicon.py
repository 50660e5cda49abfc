"""The probability of a word under each tag, and under each of a grammar's terminals."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue.model.counts import Counts
from kozue_grammars.pcfg import Grammar
from kozue_segmenter.folding import fold_word
from kozue_segmenter.scripts import Script, code_points, scripts_of

_RARE = 3  # words seen at most this often stand for unknown ones
_ENDING_PRIOR = 4.0  # the weight, in counts, of a vaguer ending beside a more exact one
_RARE_WORD_PRIOR = 0.4  # the same, of a rare word's ending beside its own tags,
_WORD_PRIOR = 0.004  # and of any other's, which all but keeps it to the tags it was seen with
_SCRIPTS = len(Script)
_ENDINGS = 3  # a word's first and last scripts; those with its last character; with its last two

Table = NDArray[np.float64]


class _Tallies(NamedTuple):
    """How often each key had each tag. A key is a word's id, or a negative one for an ending."""

    keys: NDArray[np.int64]  # sorted
    tags: NDArray[np.int64]
    counts: Table
    unknown: Table  # [tag]: its share of rare words


class Lexicon:
    """Unknown words take their tags from rare ones with the same scripts and last characters."""

    def __init__(self, counts: Counts) -> None:
        self.tags = counts.tags
        self._ids = {word: i for i, word in enumerate(counts.words)}
        words, tags, seen = counts.taggings.astype(np.int64).T
        self.tag_counts = np.bincount(tags, seen, len(self.tags)) + 1e-9
        is_rare = (np.bincount(words, seen, len(counts.words)) <= _RARE)[words]
        rare_tags = np.bincount(tags[is_rare], minlength=len(self.tags)) + 0.01
        endings, ranks = np.unique(_endings(counts.words)[words[is_rare]], return_inverse=True)
        size = max(len(self.tags), 1)
        cells = ranks.reshape(-1, _ENDINGS) * size + tags[is_rare, None]
        cells, alike = np.unique(cells, return_counts=True)
        self._tallies = _Tallies(
            np.concatenate([endings[cells // size], words]),
            np.concatenate([cells % size, tags]),
            np.concatenate([alike, seen]).astype(np.float64),
            rare_tags / rare_tags.sum(),
        )

    def seen(self, word: str) -> Table:
        """Return how often a folded word had each tag."""
        counts, key = np.zeros(len(self.tags)), self._ids.get(word, len(self._ids))
        part = slice(*self._tallies.keys.searchsorted((key, key + 1)))
        counts[self._tallies.tags[part]] = self._tallies.counts[part]
        return counts

    def expected(self, words: Sequence[str]) -> Table:
        """Return each word's smoothed count under each tag, and a last 1 for any other tag."""
        known, unknown = self._ids.get, len(self._ids)
        ids = np.array([known(word, unknown) for word in words], np.int64)
        tallies, keys = self._tallies, np.vstack([_endings(words).T, ids]).ravel()
        first = tallies.keys.searchsorted(keys)
        sizes = tallies.keys.searchsorted(keys, "right") - first
        rows = np.repeat(np.arange(len(keys)), sizes)
        places = np.arange(len(rows)) + (first + sizes - np.cumsum(sizes))[rows]
        counts = np.zeros((len(keys), len(self.tags)))
        np.add.at(counts, (rows, tallies.tags[places]), tallies.counts[places])
        levels = counts.reshape(_ENDINGS + 1, len(words), len(self.tags))
        seen, shares = levels.sum(2, keepdims=True), tallies.unknown
        for level in range(_ENDINGS):  # from the vaguest ending to the most exact
            shares = (levels[level] + _ENDING_PRIOR * shares) / (seen[level] + _ENDING_PRIOR)
        expected = np.ones((len(words), len(self.tags) + 1))
        priors = np.where(seen[-1] <= _RARE, _RARE_WORD_PRIOR, _WORD_PRIOR)
        expected[:, :-1] = levels[-1] + priors * shares
        return expected


def _endings(words: Sequence[str]) -> NDArray[np.int64]:
    """Return [word, ending]: a negative key for each."""
    codes = code_points("".join([word[0] + ("\0" + word)[-2:] for word in words])).reshape(-1, 3)
    (_, before, last), (opening, _, closing) = codes.T, scripts_of(codes).T.astype(np.int64)
    scripts = -1 - (opening * _SCRIPTS + closing) * 2 - (before == 0)
    with_last = scripts * 0x200000 - last
    return np.column_stack([scripts, with_last, with_last * 0x200000 - before])


class Terminals:
    """A lexicon as one grammar's terminals see it. A tag's words are shared out by spelling."""

    def __init__(self, lexicon: Lexicon, grammar: Grammar) -> None:
        self._lexicon = lexicon
        terminals = list(grammar.terminals.values())
        self.tags = [terminal.tag for terminal in terminals]
        self._tag_ids = {tag: place for place, tag in enumerate(self.tags)}
        self._terminal_tags = np.array([self._tag_ids[tag] for tag in self.tags])
        columns = {tag: column for column, tag in enumerate(lexicon.tags)}
        self._columns = np.array([columns.get(tag, len(columns)) for tag in self.tags], np.int64)
        self._is_open = np.array([not terminal.spellings for terminal in terminals], bool)
        self._fits: dict[str, NDArray[np.bool_]] = {}  # the terminals that take each spelt word
        totals = np.full(len(terminals), 1e-300)
        unspelt = np.append(lexicon.tag_counts, lexicon.tag_counts.sum())
        for index, terminal in enumerate(terminals):
            words = [word for word in dict.fromkeys(map(fold_word, terminal.spellings)) if word]
            if words:
                totals[index] = lexicon.expected(words)[:, self._columns[index]].sum()
                unspelt[self._columns[index]] -= totals[index]
                is_rival = self._is_open & [tag == terminal.tag for tag in self.tags]
            for word in words:
                self._fits[word] = self._fits.get(word, self._is_open) & ~is_rival
                self._fits[word][index] = True
        self._totals = np.log(np.where(self._is_open, unspelt[self._columns].clip(1), totals))

    def scores(self, words: Sequence[str]) -> tuple[Table, Table]:
        """Return log P(word | terminal), and the log of their joint count, for folded words."""
        rows: dict[str, int] = {}
        order = np.array([rows.setdefault(word, len(rows)) for word in words], np.intp)
        fits = np.array([self._fits.get(word, self._is_open) for word in rows])
        expected = np.log(self._lexicon.expected(list(rows))).take(self._columns, 1)
        counts = np.where(fits, expected, -np.inf)
        return np.minimum(counts - self._totals, 0).take(order, 0), counts.take(order, 0)

    def scores_of_each(self, sentences: Sequence[Sequence[str]]) -> list[tuple[Table, Table]]:
        """Return `scores` for each sentence, in less time than one by one."""
        emissions, counts = self.scores([word for words in sentences for word in words])
        bounds = pairwise([0, *accumulate(map(len, sentences))])
        return [(emissions[start:end], counts[start:end]) for start, end in bounds]

    def having(self, tags: Sequence[str]) -> NDArray[np.bool_]:
        """Return [word, terminal]: whether the terminal has the tag that is given for the word."""
        given = np.array([self._tag_ids.get(tag, -1) for tag in tags])
        has_tag: NDArray[np.bool_] = given[:, None] == self._terminal_tags
        return has_tag

    def likeliest_tag(self, word: str) -> str:
        tags = self._lexicon.tags
        return tags[int(self._lexicon.expected([word])[0, :-1].argmax())] if tags else "X"
