"""The guide's network as three ONNX Runtime sessions, in 8-bit arithmetic.

Each run takes one sentence. Activations are quantised over a whole input, so in a batch a
sentence's scores would depend on its neighbours.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kozue.guide.onnx import Graph
from kozue.guide.shape import LEVELS
from kozue.guide.weights import Weights


def character_session(weights: Weights) -> Any:
    """(ids, bigrams, flags) to each character's state, and each gap's boundary log-odds.

    A guide with an encoder takes that one's states too, as (below, above) the LSTM.
    """
    layers = _Layers(weights)
    parts = [
        layers.embed("characters", layers.input("ids", "int64")),
        layers.apply("Flatten", layers.embed("bigrams", layers.input("bigrams", "int64"))),
        layers.linear("character_flags", layers.input("flags", "float32")),
    ]
    states = layers.concatenate(parts)
    if weights.adapters:
        states = layers.apply("Add", states, layers.input("below", "float32"))
    states = layers.lstm("character_lstm", states)
    if weights.adapters:
        states = layers.apply("Add", states, layers.input("above", "float32"))
    before, after = layers.split(layers.linear("boundary_sides", states), 2)
    gaps = layers.apply("Add", layers.rows(before, 0, -1), layers.rows(after, 1, 2**31))
    return layers.session(states, layers.linear("boundary", layers.apply("Relu", gaps)))


def word_session(weights: Weights) -> Any:
    """(characters, ids, ends, flags) to tags, spans, links, widths and label sides."""
    layers = _Layers(weights)
    spelling = layers.apply(
        "Gather", layers.input("characters", "float32"), layers.input("ends", "int64")
    )
    parts = [
        layers.apply("Flatten", spelling),
        layers.embed("words", layers.input("ids", "int64")),
        layers.input("flags", "float32"),
    ]
    states, depth = layers.linear("word_input", layers.concatenate(parts)), 0
    while f"word_lstms.{depth}.bias_ih_l0" in weights.tensors:
        update = layers.lstm(f"word_lstms.{depth}", layers.norm(f"norms.{depth}", states))
        states, depth = layers.apply("Add", states, update), depth + 1
    states = layers.rows(layers.norm(f"norms.{depth}", states), 1, -1)
    sides = layers.apply("Relu", layers.linear("span_sides", states))
    first, last, daughter, mother = layers.split(sides, 4)
    return layers.session(
        layers.apply("LogSoftmax", layers.linear("tags", states)),
        layers.bilinear("span_metric", first, last),
        layers.bilinear("link_metric", daughter, mother),
        layers.linear("widths", states),
        layers.linear("label_sides", states),
    )


def label_session(weights: Weights) -> Any:
    """Spans' hidden states to the probabilities of their labels, by level."""
    layers = _Layers(weights)
    scores = layers.linear("labels", layers.input("hidden", "float32"))
    by_level = layers.apply("Reshape", scores, _integers(0, LEVELS, -1))
    return layers.session(layers.apply("Softmax", by_level))


class _Layers(Graph):
    """PyTorch's layers, by the names of their weights."""

    def __init__(self, weights: Weights) -> None:
        super().__init__()
        self._tensors = weights.tensors

    def embed(self, name: str, ids: str) -> str:
        rows = self.apply("Cast", self.apply("Gather", self._tensors[f"{name}.weight"], ids), to=1)
        scales = self.apply("Gather", self._tensors[f"{name}.weight.scale"][:, None], ids)
        return self.apply("Mul", rows, scales)

    def linear(self, name: str, value: str) -> str:
        matrix, scale, bias = (
            self._tensors[f"{name}.{p}"] for p in ("weight", "weight.scale", "bias")
        )
        return self.apply("com.microsoft.DynamicQuantizeMatMul", value, matrix.T, scale, "", bias)

    def bilinear(self, name: str, left: str, right: str) -> str:
        return self.apply("Gemm", self.linear(name, left), right, transB=1)

    def norm(self, name: str, value: str) -> str:
        weight, bias = self._tensors[f"{name}.weight"], self._tensors[f"{name}.bias"]
        return self.apply("LayerNormalization", value, weight, bias)

    def lstm(self, name: str, value: str) -> str:
        def both_ways(part: str, suffix: str = "") -> NDArray[Any]:
            """Stack the directions, and turn PyTorch's gate order (ifgo) into ONNX's (iofg)."""
            pair = [self._tensors[f"{name}.{part}_l0{way}{suffix}"] for way in ("", "_reverse")]
            gates = np.split(np.stack(pair), 4, axis=1)
            return np.concatenate([gates[0], gates[3], gates[1], gates[2]], axis=1)

        scales = both_ways("weight_ih", ".scale"), both_ways("weight_hh", ".scale")
        zero_points = np.zeros(scales[0].shape, np.int8)
        states = self.apply(
            "com.microsoft.DynamicQuantizeLSTM",
            self.apply("Unsqueeze", value, _integers(1)),
            both_ways("weight_ih").transpose(0, 2, 1),
            both_ways("weight_hh").transpose(0, 2, 1),
            np.concatenate([both_ways("bias_ih"), both_ways("bias_hh")], axis=1),
            *[""] * 4,  # lengths, first states and peepholes
            scales[0],
            zero_points,
            scales[1],
            zero_points,
            direction="bidirectional",
            hidden_size=len(zero_points[0]) // 4,
        )
        return self.apply("Flatten", states)

    def concatenate(self, values: list[str]) -> str:
        return self.apply("Concat", *values, axis=-1)

    def rows(self, value: str, start: int, end: int) -> str:
        return self.apply("Slice", value, _integers(start), _integers(end), _integers(0))


def _integers(*values: int) -> NDArray[np.int64]:
    return np.array(values, np.int64)
