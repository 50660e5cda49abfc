"""The price of an unknown word: character bigrams over the vocabulary, backed off to scripts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_segmenter.scripts import Script, code_points, scripts_of

_EDGE = len(Script)  # the script of the NUL that stands before and after a word
_CHARACTER_PRIOR = 30.0  # the weight, in counts, of the script model beside a character's own
_UNSEEN_CHARACTERS = 50  # of each script


class Prices(NamedTuple):
    """A word from s to e costs opening[s] + through[e - 1] - through[s] + closing[e - 1]."""

    opening: NDArray[np.float64]
    through: NDArray[np.float64]
    closing: NDArray[np.float64]


class Spelling:
    def __init__(self, words: Sequence[str]) -> None:
        codes = code_points("\0".join(["", *(words or [""]), ""]))
        kinds = _kinds(codes)
        self._characters = _Tally(codes.astype(np.int64))
        self._pairs = _Tally(_pair_keys(codes[:-1], codes[1:]))
        size = _EDGE + 1
        moves = np.bincount(kinds[:-1] * size + kinds[1:], minlength=size**2).reshape(size, size)
        self._moves = (moves + 0.1) / (moves + 0.1).sum(1, keepdims=True)
        self._kind_totals = np.bincount(kinds, minlength=size) + 0.5 * _UNSEEN_CHARACTERS
        self._endings = (moves[:, _EDGE] + 1) / (moves[:, _EDGE] + 1).sum()

    def prices(self, codes: NDArray[np.uint32]) -> Prices:
        """Return log P(spelling | the script of its last character), in parts."""
        n = len(codes)
        edges = np.zeros(n, np.uint32)
        before = np.concatenate([edges, codes[:-1], codes])
        after = np.concatenate([codes, codes[1:], edges])
        kind_before, kind_after = _kinds(before), _kinds(after)
        in_kind = (self._characters.of(after) + 0.5) / self._kind_totals[kind_after]
        by_script = self._moves[kind_before, kind_after] * in_kind
        seen = self._pairs.of(_pair_keys(before, after)) + _CHARACTER_PRIOR * by_script
        log_probs = np.log(seen / (self._characters.of(before) + _CHARACTER_PRIOR))
        through = np.concatenate([[0.0], np.cumsum(log_probs[n:-n])])
        return Prices(
            log_probs[:n], through, log_probs[-n:] - np.log(self._endings[kind_after[:n]])
        )


class _Tally:
    def __init__(self, keys: NDArray[np.int64]) -> None:
        self._keys, self._counts = np.unique(keys, return_counts=True)

    def of(self, keys: NDArray[np.integer]) -> NDArray[np.int64]:
        place = self._keys.searchsorted(keys)
        is_seen = self._keys.take(place, mode="clip") == keys
        return np.where(is_seen, self._counts.take(place, mode="clip"), 0)


def _kinds(codes: NDArray[np.uint32]) -> NDArray[np.intp]:
    return np.where(codes, scripts_of(codes), _EDGE).astype(np.intp)


def _pair_keys(before: NDArray[np.uint32], after: NDArray[np.uint32]) -> NDArray[np.int64]:
    return before.astype(np.int64) << 21 | after
