"""What the network that is trained and the one that serves must agree on."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

SMALL, BASE, LARGE = SIZES = ("small", "base", "large")
FILES = {SMALL: "guide-small.npz", BASE: "guide.npz", LARGE: "guide-large.npz"}

LEVELS = 3  # phrases over one span that get a label each, counted from the lowest
NO_PHRASE, RARE_PHRASE = 0, 1  # the label columns before those of the named labels
NAMED_PHRASES = 2

_WIDTH_EDGES = np.array([1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 30, 45])
WIDTHS = len(_WIDTH_EDGES) + 1
# By a width in words: exact for short ones, coarse for long. Any greater width is as the last.
WIDTH_CLASSES = np.searchsorted(_WIDTH_EDGES, np.arange(_WIDTH_EDGES[-1] + 2))
FLAG_STATES = 64  # what a character's flags are reduced to

ENCODER_WIDTH, ENCODER_LAYERS = 768, 12  # XLM-R's
MARKS = 4  # a character starts its piece, ends it, does both or neither
# The inputs and outputs of each matrix of a layer.
ADAPTED: dict[str, tuple[int, int]] = {
    **dict.fromkeys(("query", "key", "value", "attended"), (ENCODER_WIDTH, ENCODER_WIDTH)),
    "widen": (ENCODER_WIDTH, 4 * ENCODER_WIDTH),
    "narrow": (4 * ENCODER_WIDTH, ENCODER_WIDTH),
}


@dataclass(frozen=True, slots=True)
class Sizes:
    character: int = 128
    bigram: int = 32
    word: int = 64
    hidden: int = 192  # of each LSTM, in one direction
    layers: int = 3  # over words
    boundary: int = 96
    span: int = 96
    label: int = 192


class Adapters(NamedTuple):
    layers: range  # of the encoder. Those below run as published, and those above do not run
    rank: int


def width_classes(widths: NDArray[np.int64]) -> NDArray[np.int64]:
    return WIDTH_CLASSES.take(widths, mode="clip")
