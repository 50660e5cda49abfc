"""A probabilistic context-free grammar over parts of speech."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

START = "start"


class Rule(NamedTuple):
    lhs: str
    rhs: tuple[str, ...]
    log_prob: float


class Nonterminal(NamedTuple):
    label: str | None  # None for a helper, whose daughters take its place in the tree
    count: float | None = None  # type: ignore[assignment]


class Terminal(NamedTuple):
    tag: str
    spellings: tuple[str, ...] = ()  # none: every word of the tag that no other terminal spells
    count: float | None = None  # type: ignore[assignment]


@dataclass(frozen=True, slots=True)
class Grammar:
    """Symbols are keyed by their names in the grammar file. Parses start from `START`."""

    nonterminals: Mapping[str, Nonterminal]
    terminals: Mapping[str, Terminal]
    rules: Sequence[Rule]

    @property
    def labels(self) -> list[str]:
        """The phrase labels that can stand below the root, sorted."""
        found = {symbol.label for name, symbol in self.nonterminals.items() if name != START}
        return sorted(label for label in found if label)
