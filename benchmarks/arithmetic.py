"""The least time that a guide could take: its operations, at this CPU's best rate."""

import time

import numpy as np

from kozue.guide.layers import Linear
from kozue.guide.weights import Weights

_TABLES = ("characters.", "bigrams.", "words.", "label_widths.", "labels.", "encoder.")
_BY_CHARACTER = ("character_", "boundary")


def operations(guide: Weights, characters: float, words: float) -> float:
    """Count two for each weight that a character or a word meets, the edge rows included."""
    return sum(
        2 * tensor.size * (2 + (characters if name.startswith(_BY_CHARACTER) else words))
        for name, tensor in guide.tensors.items()
        if tensor.ndim == 2 and not name.startswith(_TABLES)
    )


def integer_rate() -> float:
    """Return the operations a second of the guide's own kernel, on a product that stays cached."""
    random, ones = np.random.default_rng(0), np.ones(384, np.float32)
    matrix = random.integers(-63, 64, (384, 768), np.int8)
    layer = Linear(matrix, ones, ones)
    rows, seconds = random.random((96, 768), np.float32), []
    for _ in range(100):
        began = time.perf_counter()
        layer(rows)
        seconds.append(time.perf_counter() - began)
    return 2 * len(rows) * matrix.size / min(seconds)
