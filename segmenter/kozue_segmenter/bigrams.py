"""Add-k smoothed word bigrams. Words seen once share a class with unknown ones, by script."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_segmenter.scripts import Script, code_points, scripts_of

# Classes below len(Script) are rare words, by the script that they end in. Then come the
# sentence's edge, and a class for each word seen more than once.
EDGE = len(Script)
_SEEN_SHARE = 0.3  # of a rare class's probability, kept for the words that were seen once


class Bigrams(NamedTuple):
    class_of: NDArray[np.int32]  # [word]
    in_class: NDArray[np.float64]  # [word]: log P(word | class)
    first: NDArray[np.int64]  # [c] to [c + 1]: the part of `following` that was seen after c
    following: NDArray[np.int32]  # classes, sorted within each part
    seen: NDArray[np.float64]  # log P(following | c)
    unseen: NDArray[np.float64]  # [c]: the same for any class not seen after c


def count_bigrams(words: Sequence[str], pairs: NDArray[np.int32], k: float) -> Bigrams:
    """`pairs` has rows (previous, word, count), with -1 for a sentence's edge.

    k = 1 is Laplace's rule; a large vocabulary wants far less.
    """
    counts = np.bincount(pairs[:, 1] + 1, pairs[:, 2], len(words) + 1)[1:]
    endings = scripts_of(code_points("".join([word[-1] for word in words])))
    is_rare = counts < 2
    class_of = np.where(is_rare, endings, EDGE + np.cumsum(~is_rare)).astype(np.int32)
    rare_words = np.bincount(endings[is_rare], minlength=EDGE).clip(1)
    in_class = np.where(is_rare, np.log(_SEEN_SHARE / rare_words[endings]), 0.0)

    classes = EDGE + 1 + int((~is_rare).sum())
    previous, word = np.append(class_of, EDGE).astype(np.int64)[pairs[:, :2].T]
    keys, place = np.unique(previous * classes + word, return_inverse=True)
    totals = np.bincount(previous, pairs[:, 2], classes) + k * classes
    return Bigrams(
        class_of,
        in_class,
        np.searchsorted(keys // classes, np.arange(classes + 1)).astype(np.int64),
        (keys % classes).astype(np.int32),
        np.log((np.bincount(place, pairs[:, 2]) + k) / totals[keys // classes]),
        np.log(k / totals),
    )
