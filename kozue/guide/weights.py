"""A guide as it is stored: plain arrays, with each matrix row scaled to small integers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kozue.guide.features import RESERVED, Alphabet
from kozue.guide.shape import (
    ADAPTED,
    ENCODER_LAYERS,
    ENCODER_WIDTH,
    LEVELS,
    MARKS,
    NAMED_PHRASES,
    WIDTHS,
    Adapters,
)
from kozue.storage import arrays

# Seven bits, not eight: without VNNI, x86 sums pairs of byte products in 16 bits, and saturates.
_LARGEST = 63
ENCODER = "encoder."  # starts the name of each tensor that was learnt on top of the encoder


@dataclass(frozen=True, slots=True)
class Weights:
    alphabet: Alphabet
    tags: Sequence[str]
    labels: Sequence[str]
    rare_labels: Sequence[str]  # seen in training, but too seldom for a column each
    tensors: arrays.Arrays  # by their PyTorch names; a matrix M is int8, beside M.scale

    def floats(self, name: str) -> NDArray[np.float32]:
        matrix: NDArray[np.float32] = self.tensors[name] * self.tensors[f"{name}.scale"][:, None]
        return matrix

    def state(self, prefix: str = "") -> dict[str, NDArray[np.float32]]:
        """Return the tensors whose names start with a prefix, as floats and without it."""
        return {
            name.removeprefix(prefix): self.floats(name) if tensor.ndim == 2 else tensor
            for name, tensor in self.tensors.items()
            if name.startswith(prefix) and not name.endswith(".scale")
        }

    @property
    def adapters(self) -> Adapters | None:
        """None for a guide that has no encoder."""
        queries = {n: f"{ENCODER}adapters.{n}.query.0.weight" for n in range(ENCODER_LAYERS)}
        if not (layers := [layer for layer, name in queries.items() if name in self.tensors]):
            return None
        return Adapters(range(layers[0], layers[-1] + 1), len(self.tensors[queries[layers[0]]]))

    @property
    def context_size(self) -> int:
        """What an encoder adds to each character: below the character LSTM, then above it."""
        gates, inputs = self.tensors["character_lstm.weight_ih_l0"].shape
        return int(inputs + gates // 2)

    def encode(self) -> bytes:
        names = {"tags": self.tags, "labels": self.labels, "rare_labels": self.rare_labels}
        alphabet: arrays.Arrays = {
            "names": arrays.from_json(names | {"words": self.alphabet.words}),
            "character_keys": self.alphabet.characters,
            "bigram_keys": self.alphabet.bigrams,
        }
        return arrays.pack(self.tensors | alphabet, compress=False)

    @staticmethod
    def decode(data: bytes) -> Weights:
        tensors = arrays.unpack(data)
        names = arrays.to_json(tensors.pop("names"))
        arrays.require(all(map(arrays.are_strings, names.values())), "its names are not text")
        keys = [
            tensors.pop(f"{kind}_keys").astype(np.int64).ravel() for kind in ("character", "bigram")
        ]
        alphabet = Alphabet(keys[0], keys[1], names["words"])
        label_size = tensors["label_widths.weight"].shape[1]
        rows = {
            "characters": len(alphabet.characters) + RESERVED,
            "bigrams": len(alphabet.bigrams) + RESERVED,
            "words": len(alphabet.words) + RESERVED,
            "boundary": 1,
            "tags": len(names["tags"]),
            "widths": 2 * WIDTHS,
            "label_widths": WIDTHS,
            "label_sides": 2 * label_size,
            "labels": LEVELS * (len(names["labels"]) + NAMED_PHRASES),
        }
        for name, count in rows.items():
            arrays.require(len(tensors[f"{name}.weight"]) == count, f"'{name}' has the wrong size")
        for name, tensor in tensors.items():
            is_sound = (
                tensor.dtype == np.int8
                if tensor.ndim == 2
                else (tensor.dtype == np.float32 and (abs(tensor) < 1e4).all())
            )
            arrays.require(is_sound, f"'{name}' holds values of the wrong type or range")
        weights = Weights(alphabet, names["tags"], names["labels"], names["rare_labels"], tensors)
        _check_encoder(weights)
        return weights


def _check_encoder(weights: Weights) -> None:
    expected: dict[str, tuple[int, ...]] = {}
    if adapters := weights.adapters:
        size = weights.context_size
        expected = {
            "centre": (ENCODER_WIDTH,),
            "spread": (ENCODER_WIDTH,),
            "projection.weight": (size, ENCODER_WIDTH),
            "projection.bias": (size,),
            "marks.weight": (MARKS, size),
        }
        for layer in adapters.layers:
            for name, (inputs, outputs) in ADAPTED.items():
                expected[f"adapters.{layer}.{name}.0.weight"] = adapters.rank, inputs
                expected[f"adapters.{layer}.{name}.1.weight"] = outputs, adapters.rank
    found = weights.state(ENCODER)
    arrays.require(
        {name: tensor.shape for name, tensor in found.items()} == expected
        and np.all(found.get("spread", 1) > 1e-6),
        "its adapters do not fit the encoder",
    )


def quantise(tensors: Mapping[str, NDArray[np.float32]]) -> arrays.Arrays:
    stored: arrays.Arrays = {}
    for name, tensor in tensors.items():
        if tensor.ndim == 2:
            scale = np.abs(tensor).max(1).clip(1e-12) / np.float32(_LARGEST)
            stored[name] = np.rint(tensor / scale[:, None]).astype(np.int8)
            stored[f"{name}.scale"] = scale
        else:
            stored[name] = tensor
    return stored
