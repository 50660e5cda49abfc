"""How sure the lattice and the chart were of the tree that they chose."""

from __future__ import annotations

import math
from collections import Counter

import numpy as np

from kozue.confidence.features import (
    SUREST,
    Beliefs,
    Features,
    Floats,
    Phrases,
    features_of,
    phrases_of,
)
from kozue.model import Model
from kozue.pipeline.lattice import Lattice
from kozue.pipeline.search import Outcome
from kozue_grammars.earley.compiled_engine import Search
from kozue_grammars.earley.nbest import n_best
from kozue_segmenter.folding import FREE

_RIVALS = 12  # trees that stand in for all, where no adviser knows the phrases' probabilities
_UNSEEN = 0.01  # the probability that is left for the trees past those
_UNKNOWN_BOUNDARY = 3.0  # log-odds of the bigrams' choice


def assess(model: Model, lattice: Lattice, outcome: Outcome) -> Features:
    phrases = phrases_of(outcome.parses[0].tree)
    if outcome.scores.phrases and phrases.labels:
        columns = model.earley.label_columns
        labels = np.array([columns.get(label, -1) for label in phrases.labels], np.intp)
        spans, shares = outcome.scores.phrases.chances(phrases.starts, phrases.ends, labels)
        chances = spans.astype(np.float64), np.where(labels < 0, 0, shares).astype(np.float64)
    else:
        chances = _among_rivals(phrases, outcome.chart)
    bounds = np.array([0, *lattice.word_ends()], np.intp)
    beliefs = Beliefs(*chances, _tags(model, phrases, outcome), _boundaries(lattice), bounds)
    return features_of(phrases, beliefs, not outcome.is_complete)


def _among_rivals(phrases: Phrases, chart: Search | None) -> tuple[Floats, Floats]:
    """Return each span's share of the best trees' probability, and its label's share of that."""
    rivals = n_best(chart, _RIVALS) if chart else []
    if not rivals:
        return np.full(len(phrases.labels), 0.5), np.ones(len(phrases.labels))
    weights = [math.exp(rival.log_prob - rivals[0].log_prob) for rival in rivals]
    mass: Counter[tuple[int, int, str]] = Counter()
    for (tree, _), weight in zip(rivals, weights, strict=True):
        found = {(start, end, n.label) for n, start, end in tree.spans() if n is not tree}
        for item in found | {(start, end, "") for start, end, _ in found}:
            mass[item] += weight  # type: ignore[assignment]
    items = list(zip(phrases.starts.tolist(), phrases.ends.tolist(), phrases.labels, strict=True))
    spans = np.array([mass[start, end, ""] for start, end, _ in items], np.float64)
    labelled = np.array([mass[item] for item in items], np.float64)
    return spans / sum(weights) * (1 - _UNSEEN), labelled / spans.clip(1e-9)


def _tags(model: Model, phrases: Phrases, outcome: Outcome) -> Floats:
    shares = np.exp(outcome.scores.shares, dtype=np.float64)
    chosen: Floats = (shares * model.terminals.having(phrases.tags)).sum(1)
    return chosen / shares.sum(1).clip(1e-300)  # type: ignore[no-any-return]


def _boundaries(lattice: Lattice) -> Floats:
    if lattice.odds is None:
        chosen = np.full(len(lattice.cuts), _UNKNOWN_BOUNDARY)
    else:
        chosen = -lattice.odds.astype(np.float64).clip(-SUREST, SUREST)
        chosen[lattice.word_ends()] *= -1
    chosen[lattice.cuts != FREE] = SUREST
    return chosen
