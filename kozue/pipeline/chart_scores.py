"""The scores that one search of the chart starts from, which advisers change."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.earley.evidence import SpanScores


class PhraseModel(Protocol):
    """Knows the probability of every phrase of a piece, whether or not it was pruned."""

    def unpruned(self, is_wanted: NDArray[np.bool_]) -> SpanScores:
        """Score every label over the spans marked in [start, end]."""

    def chances(
        self, starts: NDArray[np.intp], ends: NDArray[np.intp], labels: NDArray[np.intp]
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """Return the probability of a phrase over each span, and of its label, given one."""


@dataclass(slots=True)
class ChartScores:
    least_phrase: float  # a phrase that is less probable than this may be ruled out
    terminals: NDArray[np.float64]  # [word, terminal], in nats
    shares: NDArray[np.floating]  # [word, terminal]: log-probability plus a constant; prunes
    spans: SpanScores | None = None
    constant: float = 0.0  # added to every parse
    phrases: PhraseModel | None = None
