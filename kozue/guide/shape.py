"""What the network that is trained and the one that serves must agree on."""

import numpy as np
from numpy.typing import NDArray

LEVELS = 3  # phrases over one span that get a label each, counted from the lowest
NO_PHRASE, RARE_PHRASE = 0, 1  # the label columns before those of the named labels
NAMED_PHRASES = 2

_WIDTH_EDGES = np.array([1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 30, 45])
WIDTHS = len(_WIDTH_EDGES) + 1


def width_classes(widths: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the class of each width in words: exact for short ones, coarse for long."""
    return np.searchsorted(_WIDTH_EDGES, widths)
