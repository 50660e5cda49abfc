"""The guide's probabilities as scores for one grammar's symbols."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue.guide.network import Floats, Guide, WordScores
from kozue.guide.shape import LEVELS, NAMED_PHRASES, NO_PHRASE, RARE_PHRASE
from kozue_grammars.earley.evidence import SpanScores
from kozue_grammars.kernel import in_place_kernel
from kozue_grammars.tree import category

_DOUBT = 1e-5  # no probability counts as nearer to 0 or 1 than this
_ALL_BUT_NIL = 1e-30


class ScoreWeights(NamedTuple):
    """Of the guide's log-probabilities, where the grammar's have a weight of 1."""

    tag: float
    span: float
    label: float


class ChartScorer:
    """Maps the guide's tags and labels to a grammar's, which may have others."""

    def __init__(
        self, guide: Guide, tags: Sequence[str], labels: Sequence[str], weights: ScoreWeights
    ) -> None:
        self.guide, self.weights = guide, weights
        tag_columns = {tag: column for column, tag in enumerate(guide.tags)}
        self._tag_columns = np.array([tag_columns.get(tag, 0) for tag in tags], np.intp)
        self._new_tags = [place for place, tag in enumerate(tags) if tag not in tag_columns]
        self._lost_tags = [column for tag, column in tag_columns.items() if tag not in tags]
        stand_ins = _stand_ins(guide, labels)
        self._first = np.cumsum([0, *map(len, stand_ins)], dtype=np.int64)
        self._columns = np.array([column for part in stand_ins for column in part], np.int64)
        self._stands_in = np.zeros((len(labels), NAMED_PHRASES + len(guide.labels)), np.float32)
        for label, columns in enumerate(stand_ins):
            self._stands_in[label, columns] = 1

    def tags(self, reading: WordScores) -> Floats:
        """Return log P(tag) for each word and terminal. A new tag has what the lost ones had."""
        scores = reading.tags.take(self._tag_columns, 1)
        if self._new_tags:
            lost = reading.tags[:, self._lost_tags]
            scores[:, self._new_tags] = lost.max(1, keepdims=True) if self._lost_tags else 0
        return scores

    def spans(self, reading: WordScores, least: float) -> tuple[SpanScores, float]:
        """Score the phrases whose probability is at least `least`, and rule out the rest.

        Also return the score of a tree with no phrase. Added to spans' log-odds, it makes the sum
        a weighted log-probability.
        """
        brackets, weights = reading.brackets, self.weights
        rows, kept = np.empty(brackets.shape, np.int32), np.empty((2, brackets.size // 2), np.intp)
        count, no_phrases = _keep_spans(brackets, float(least), rows, kept)
        labels = self.guide.read_spans(reading, kept[0, :count], kept[1, :count])
        scores = np.empty((count, LEVELS + 1, len(self._first) - 1), np.float32)
        given = float(weights.span), float(weights.label), float(least)
        _span_scores(brackets, kept, labels, self._first, self._columns, *given, scores)
        return SpanScores(rows, scores), weights.span * no_phrases

    def unpruned_spans(self, reading: WordScores, is_wanted: NDArray[np.bool_]) -> SpanScores:
        """Score every label over the wanted spans, however unlikely they are."""
        brackets = np.maximum(reading.brackets, 2 * _ALL_BUT_NIL) * np.ascontiguousarray(is_wanted)
        return self.spans(reading._replace(brackets=brackets), _ALL_BUT_NIL)[0]

    def chances(
        self,
        reading: WordScores,
        starts: NDArray[np.intp],
        ends: NDArray[np.intp],
        labels: NDArray[np.intp],
    ) -> tuple[Floats, Floats]:
        """Return the probability of a phrase over each span, and of its label at any level."""
        at_any_level = self.guide.read_spans(reading, starts, ends).sum(1)
        shares = (at_any_level * self._stands_in[labels]).sum(1)
        return reading.brackets[starts, ends], shares


def _stand_ins(guide: Guide, labels: Sequence[str]) -> list[list[int]]:
    """Return, for each of a grammar's labels, the guide's columns whose probability it takes.

    A new label takes that of the labels which the grammar has lost, so that renaming works. Where
    more are new than lost, it also takes its category's, or failing that every label's.
    """
    columns = {label: column for column, label in enumerate(guide.labels, NAMED_PHRASES)}
    known, present = dict.fromkeys(guide.rare_labels, RARE_PHRASE) | columns, set(labels)
    lost = [column for label, column in columns.items() if label not in present]
    is_renaming = len(present - known.keys()) <= len(lost)

    def of_new(label: str) -> list[int]:
        kin = [column for other, column in columns.items() if category(other) == category(label)]
        return lost if is_renaming else sorted({*lost, *(kin or known.values())})

    return [[known[label]] if label in known else of_new(label) for label in labels]


@in_place_kernel
def _keep_spans(
    brackets: Floats, least: float, rows: NDArray[np.int32], kept: NDArray[np.intp]
) -> tuple[int, float]:
    """Fill in `SpanScores.rows`, and each row's start and end. The whole sentence is always kept.

    Return the number of rows, and the log-probability of no phrase anywhere.
    """
    count, no_phrases, words = 0, 0.0, len(brackets) - 1
    for start in range(words + 1):
        for end in range(words + 1):
            rows[start, end], chance = -1, brackets[start, end]
            if chance > _DOUBT:
                no_phrases += math.log1p(-min(chance, 1 - _DOUBT))
            if end > start and (chance >= least or end - start == words):
                rows[start, end], kept[0, count], kept[1, count] = count, start, end
                count += 1
    return count, no_phrases


@in_place_kernel
def _span_scores(
    brackets: Floats,
    kept: NDArray[np.intp],
    labels: Floats,
    first: NDArray[np.int64],
    columns: NDArray[np.int64],
    span_weight: float,
    label_weight: float,
    least: float,
    scores: Floats,
) -> None:
    """Each phrase scores its log-odds against there being no phrase at its level."""
    past_levels = -np.inf if least else label_weight * math.log(_DOUBT)
    for span in range(len(scores)):
        chance = min(max(brackets[kept[0, span], kept[1, span]], _DOUBT), 1 - _DOUBT)
        lowest = span_weight * math.log(chance / (1 - chance))
        for level in range(LEVELS - 1, -1, -1):
            none = label_weight * math.log(max(labels[span, level, NO_PHRASE], _DOUBT))
            base = -none if level else lowest
            lowest += none
            for label in range(len(first) - 1):
                share, score = 0.0, -np.inf
                for place in range(first[label], first[label + 1]):
                    share += labels[span, level, columns[place]]
                if share >= least:
                    score = base + label_weight * math.log(max(share, _DOUBT))
                scores[span, level, label], scores[span, LEVELS, label] = score, past_levels
