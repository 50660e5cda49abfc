"""The guide at work: a sentence's characters, then its words, to probabilities."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue.guide import graphs
from kozue.guide.brackets import Table, marginals
from kozue.guide.features import Characters, Featuriser
from kozue.guide.shape import WIDTHS, width_classes
from kozue.guide.weights import Weights
from kozue_grammars.kernel import kernel
from kozue_segmenter.wordlist import WordList

Floats = NDArray[np.float32]
Encode = Callable[[Sequence[str]], list[Floats]]  # texts to their characters' states in context


class CharacterScores(NamedTuple):
    features: Characters
    states: Floats
    boundaries: Floats  # [position]: the log-odds that a word ends there


class WordScores(NamedTuple):
    tags: Floats  # [word, tag]: log-probabilities
    brackets: Table  # [start, end]: the probability of some phrase there
    label_sides: Floats  # [word]: what it adds to a span that it starts, then to one that it ends
    links: Table  # [m, j]: the probability that a daughter ends at m, and her mother at j


class Guide:
    """Safe to share between threads."""

    def __init__(
        self, weights: Weights, wordlist: WordList | None, encode: Encode | None = None
    ) -> None:
        self.tags, self.labels, self.rare_labels = weights.tags, weights.labels, weights.rare_labels
        self.featuriser = Featuriser(weights.alphabet, wordlist)
        self.encode = encode
        self._characters = graphs.character_session(weights)
        self._words = graphs.word_session(weights)
        self._labels = graphs.label_session(weights)
        self._label_widths = weights.floats("label_widths.weight")
        self._below = weights.tensors["character_lstm.weight_ih_l0"].shape[1]
        # ONNX Runtime finds a misshapen tensor only when it runs.
        context = np.zeros((3, weights.context_size), np.float32) if weights.adapters else None
        characters = self.read_characters(self.featuriser.characters("猫"), context)
        self.read_spans(self.read_words(["猫"], characters), np.array([0]), np.array([1]))

    def read_characters(
        self, features: Characters, context: Floats | None = None
    ) -> CharacterScores:
        """`context` is what `encode` gives for this text, if that was called for many at once."""
        inputs = {"ids": features.ids, "bigrams": features.bigrams, "flags": features.flags}
        if context is None and self.encode:
            context = self.encode([features.text])[0]
        if context is not None:
            inputs |= {"below": context[:, : self._below], "above": context[:, self._below :]}
        states, boundaries = self._characters.run(None, inputs)
        return CharacterScores(features, states, boundaries[:, 0])

    def read_words(self, words: Sequence[str], characters: CharacterScores) -> WordScores:
        inputs = self.featuriser.words(words, characters.features)._asdict()
        tags, spans, links, widths, sides = self._words.run(
            None, inputs | {"characters": characters.states}
        )
        tables = _tables(spans, links, widths, width_classes(np.arange(len(words) + 1)))
        _, brackets, links = marginals(*tables)
        return WordScores(tags, brackets, sides, links)

    def read_spans(
        self, reading: WordScores, starts: NDArray[np.intp], ends: NDArray[np.intp]
    ) -> Floats:
        """Return [span, level, label column]: the label's probability, given a phrase there."""
        size = self._label_widths.shape[1]
        hidden = reading.label_sides[starts, :size] + reading.label_sides[ends - 1, size:]
        hidden += self._label_widths[width_classes(ends - starts)]
        labels: Floats = self._labels.run(None, {"hidden": np.maximum(hidden, 0)})[0]
        return labels


@kernel
def _tables(
    spans: Floats, links: Floats, widths: Floats, classes: NDArray[np.int64]
) -> tuple[Table, Table]:
    """Move scores by first and last word to word boundaries, and add those for the width."""
    n = len(spans)
    span_table = np.zeros((n + 1, n + 1), np.float32)
    link_table = np.zeros((n + 1, n + 1), np.float32)
    for first in range(n):
        for last in range(first, n):
            width = classes[last - first + 1]
            span_table[first, last + 1] = spans[first, last] + widths[first, width]
            link_table[first + 1, last + 1] = links[first, last] + widths[first, WIDTHS + width]
    return span_table, link_table
