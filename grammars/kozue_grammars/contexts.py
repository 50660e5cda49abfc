"""The probability of a category between the tag to its left and the tag to its right.

After Theeramunkong and Okumura, who rank proposed rules and parses by it.
"""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.earley.evidence import SpanScores
from kozue_grammars.tree import Tree

FORMAT = 1
EDGE = ""  # stands for a tag before the first word and after the last
_PRIOR = 20.0  # the weight, in spans, of a vaguer estimate beside a more exact one
_REMEMBERED_PAIRS = 4096

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Contexts:
    spans: Mapping[tuple[str, str], int]  # [left, right]: the runs of words between them
    phrases: Mapping[tuple[str, str, str], int]  # [left, right, label]: those that were phrases

    @staticmethod
    def count(trees: Iterable[Tree]) -> Contexts:
        """Count in trees that stand under ROOT."""
        spans: Counter[tuple[str, str]] = Counter()
        phrases: Counter[tuple[str, str, str]] = Counter()
        for tree in trees:
            tags = [EDGE, *(leaf.label for leaf in tree.leaves()), EDGE]
            before: Counter[str] = Counter()
            for left, right in zip(tags, tags[2:], strict=False):
                before[left] += 1
                for tag, times in before.items():
                    spans[tag, right] += times
            found = {(n.label, start, end) for n, start, end in tree.spans() if n is not tree}
            phrases.update((tags[start], tags[end + 1], label) for label, start, end in found)
        return Contexts(spans, phrases)

    def encode(self) -> bytes:
        labels: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
        for (left, right, label), count in sorted(self.phrases.items()):
            labels[left, right][label] = count
        rows = [[*pair, count, labels[pair]] for pair, count in sorted(self.spans.items())]
        lines = ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows)
        return f'{{"format": {FORMAT}, "contexts": [\n{lines}\n]}}\n'.encode()

    @staticmethod
    def decode(data: bytes) -> Contexts:
        """Read rows of [left, right, spans, {label: phrases}], or raise a ValueError."""
        content = json.loads(data)
        if content["format"] != FORMAT:
            raise ValueError(f"this release reads format {FORMAT} of it only. Upgrade kozue")
        spans: dict[tuple[str, str], int] = {}
        phrases: dict[tuple[str, str, str], int] = {}
        for left, right, total, labels in content["contexts"]:
            if not all(
                type(n) is int and 0 < n <= total < 2**53 for n in (total, *labels.values())
            ):
                raise ValueError(f"the counts between {left!r} and {right!r} are out of range")
            spans[left, right] = total
            phrases |= {(left, right, label): count for label, count in labels.items()}
        return Contexts(spans, phrases)


class ContextModel:
    """Smoothed probabilities for one grammar's labels. Safe to share between threads."""

    def __init__(self, contexts: Contexts, labels: Sequence[str]) -> None:
        self._columns = {label: column for column, label in enumerate(labels)}
        # Both are keyed by (left, right), where None is any tag.
        self._spans: Counter[tuple[str | None, str | None]] = Counter()
        self._phrases: dict[tuple[str | None, str | None], Counter[str]] = defaultdict(Counter)
        for (left, right), count in contexts.spans.items():
            for key in ((left, right), (left, None), (None, right), (None, None)):
                self._spans[key] += count
        for (left, right, label), count in contexts.phrases.items():
            for key in ((left, right), (left, None), (None, right), (None, None)):
                self._phrases[key][label] += count
        self._overall = (self._seen(None, None) + 0.5) / (self._spans[None, None] + 1)
        self._is_known = self._seen(None, None) > 0  # a label new to the grammar fits anywhere
        self._between = lru_cache(_REMEMBERED_PAIRS)(self._estimate)

    def probabilities(self, tags: Sequence[str]) -> tuple[NDArray[np.int32], Floats]:
        """Return a row for each [start, end] of a sentence, and P(label | context) in each row."""
        kinds = {tag: kind for kind, tag in enumerate(dict.fromkeys([EDGE, *tags]))}
        ids = np.array([kinds[tag] for tag in (EDGE, *tags, EDGE)], np.int32)
        table = np.array([self._between(left, right) for left in kinds for right in kinds])
        return np.add.outer(ids[:-1] * len(kinds), ids[1:]), table

    def span_scores(
        self, tags: Sequence[str], weight: float, given: SpanScores | None = None
    ) -> SpanScores:
        """Lower the given scores by how much rarer each label is in its context than anywhere.

        A label that is commoner there gains nothing: a reward breeds phrases that are not there.
        """
        rows, table = self.probabilities(tags)
        costs = (weight * np.log(table / self._overall).clip(max=0)).astype(np.float32)[:, None]
        if given is None:
            return SpanScores(rows, costs)
        starts, ends = np.nonzero(given.rows >= 0)
        scores = given.scores[given.rows[starts, ends]] + costs[rows[starts, ends]]
        rows = np.full_like(rows, -1)
        rows[starts, ends] = np.arange(len(starts))
        return SpanScores(rows, scores)

    def _estimate(self, left: str, right: str) -> Floats:
        """Back off to the two sides taken as independent, and from each side to no context."""
        one_sided = self._smoothed(left, None, self._overall)
        one_sided *= self._smoothed(None, right, self._overall) / self._overall
        estimate = self._smoothed(left, right, one_sided.clip(max=1))
        return np.where(self._is_known, estimate, self._overall)

    def _smoothed(self, left: str | None, right: str | None, vaguer: Floats) -> Floats:
        return (self._seen(left, right) + _PRIOR * vaguer) / (self._spans[left, right] + _PRIOR)

    def _seen(self, left: str | None, right: str | None) -> Floats:
        counts = np.zeros(len(self._columns))
        for label, count in self._phrases.get((left, right), Counter()).items():
            if label in self._columns:
                counts[self._columns[label]] = count
        return counts
