"""Networks from stored guides, and back: where a run starts, and what it leaves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import torch
from torch import Tensor

from kozue.guide.features import RESERVED, UNKNOWN, Alphabet
from kozue.guide.shape import LEVELS, NAMED_PHRASES, RARE_PHRASE, Adapters, Sizes
from kozue.guide.weights import ENCODER, Weights, quantise
from kozue.training.guide.inventory import KINDS, Outputs, items_of
from kozue.training.guide.network import SMALL_SIZES, Network

ADAPTERS = Adapters(range(4, 8), rank=32)  # of a new teacher
_KEPT = 0.3  # of the weights that can hold memorised sentences, when a guide becomes a teacher
_TRAINING_ONLY = "early_tags."


def stored(network: Network, state: Mapping[str, Tensor]) -> Weights:
    tensors = {name: t.numpy() for name, t in state.items() if not name.startswith(_TRAINING_ONLY)}
    names = network.outputs.tags, network.outputs.labels, network.outputs.rare_labels
    return Weights(network.alphabet, *names, quantise(tensors))


def continued(guide: Weights, alphabet: Alphabet, outputs: Outputs) -> Network:
    """Return a guide as a network with more rows. A new id starts as the unknown one."""
    network = _new(alphabet, outputs, guide.sizes, guide.adapters)
    network.load_state_dict(_regrown(guide, network))
    return network


def small_from(guide: Weights, outputs: Outputs) -> Network:
    """Return a new small network that starts with a guide's embeddings."""
    old = guide.sizes
    sizes = replace(SMALL_SIZES, character=old.character, bigram=old.bigram, word=old.word)
    network = _new(guide.alphabet, outputs, sizes)
    shared = (*(f"{kind}." for kind in KINDS), "character_flags.")
    state = {n: torch.tensor(t) for n, t in guide.state().items() if n.startswith(shared)}
    network.load_state_dict(state, strict=False)
    return network


def teacher_from(guide: Weights, outputs: Outputs, sample: Sequence[str]) -> Network:
    """Return a guide's network over the encoder.

    A guide knows its training sentences too well to leave the encoder anything to learn from them.
    So its LSTMs and larger tables are shrunk and perturbed (Ash and Adams 2020).
    """
    network = _new(guide.alphabet, outputs, guide.sizes, ADAPTERS)
    state, fresh = _regrown(guide, network), network.state_dict()
    for name in state:
        if "lstm" in name or name.startswith(("words.", "bigrams.")):
            state[name] = fresh[name].lerp(state[name], _KEPT)
    network.load_state_dict(state)
    assert network.encoder is not None
    network.encoder.standardise(sample)
    return network


def _new(
    alphabet: Alphabet, outputs: Outputs, sizes: Sizes, adapters: Adapters | None = None
) -> Network:
    torch.manual_seed(0)
    network = Network(alphabet, outputs, sizes)
    if adapters:
        from kozue.guide.encoder import Encoder
        from kozue.guide.pretrained import load_pretrained

        network.encoder = Encoder(load_pretrained(), adapters, sum(network.context_sizes))
    return network


def _regrown(guide: Weights, network: Network) -> dict[str, Tensor]:
    """Return the network's state, with all that the guide knows in its new rows."""
    state = {name: torch.tensor(tensor) for name, tensor in guide.state().items()}
    for kind in KINDS:
        old, new = items_of(guide.alphabet, kind), items_of(network.alphabet, kind)
        state[f"{kind}.weight"] = state[f"{kind}.weight"][_rows(old, new, RESERVED, UNKNOWN)]
    # A new tag starts as the least likely old one, and a new label as the class of rare ones.
    tags = _rows(guide.tags, network.outputs.tags, 0, int(state["tags.bias"].argmin()))
    labels = _rows(guide.labels, network.outputs.labels, NAMED_PHRASES, RARE_PHRASE)
    for part in ("weight", "bias"):
        state[f"tags.{part}"] = state[f"tags.{part}"][tags]
        by_level = torch.unflatten(state[f"labels.{part}"], 0, (LEVELS, -1))
        state[f"labels.{part}"] = by_level[:, labels].flatten(0, 1)
    fresh = network.state_dict().items()
    return {name: t for name, t in fresh if name.startswith((_TRAINING_ONLY, ENCODER))} | state


def _rows(old: Sequence[Any], new: Sequence[Any], reserved: int, missing: int) -> list[int]:
    rows = {item: row for row, item in enumerate(old, reserved)}
    return [*range(reserved), *(rows.get(item, missing) for item in new)]
