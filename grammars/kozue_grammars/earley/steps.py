"""A grammar as arrays of Earley steps.

A step joins one or two symbols into a head. The dotted rule A → X Y • Z … is a symbol of its
own, shared by all of A's rules that start with X Y, and it carries the best of their weights so
that a beam can judge it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.pcfg import START, Grammar

NONE = -1


class Steps(NamedTuple):
    """Symbols are numbered terminals first, then nonterminals, then dotted rules."""

    start: int
    label: NDArray[np.int32]  # [symbol]: its place in `Grammar.labels`, or NONE
    prior: NDArray[np.float64]  # [symbol]: the log of its share of all symbols seen
    first: NDArray[np.int32]  # [2s] to [2s + 1]: unary steps from s; on to [2s + 2]: binary ones
    head: NDArray[np.int32]  # [step]
    right: NDArray[np.int32]  # [step]: the symbol awaited, or NONE
    weight: NDArray[np.float64]  # [step]
    rule: NDArray[np.int32]  # [step]: the rule that it completes, or NONE
    first_corner: NDArray[np.int32]  # [s] to [s + 1]: the part of `corners` that s predicts
    corners: NDArray[np.int32]


def compile_steps(grammar: Grammar) -> Steps:
    ids = {name: i for i, name in enumerate([*grammar.terminals, *grammar.nonterminals])}
    columns = {label: i for i, label in enumerate(grammar.labels)}
    labels = [NONE] * len(grammar.terminals) + [
        NONE if name == START or label is None else columns[label]
        for name, (label, _) in grammar.nonterminals.items()
    ]
    counts = [terminal.count for terminal in grammar.terminals.values()]
    priors = _priors(counts + [symbol.count for symbol in grammar.nonterminals.values()])
    dotted: dict[tuple[int, int, int], tuple[int, float]] = {}
    rows: list[float] = []  # five to a step: head, left, right, rule, weight
    for index, (lhs, rhs, log_prob) in sorted(enumerate(grammar.rules), key=lambda r: -r[1][2]):
        head, left, paid = ids[lhs], ids[rhs[0]], 0.0
        for name in rhs[1:-1]:
            key = head, left, ids[name]
            if key not in dotted:
                dotted[key] = len(labels), log_prob
                rows += (len(labels), left, ids[name], NONE, log_prob - paid)
                labels.append(NONE)
                priors.append(priors[head])
            left, paid = dotted[key]
        rows += (head, left, ids[rhs[-1]] if len(rhs) > 1 else NONE, index, log_prob - paid)

    table = np.array(rows, np.float64).reshape(-1, 5)
    group = 2 * table[:, 1] + (table[:, 2] != NONE)
    order = np.argsort(group, kind="stable")
    heads, lefts, rights, rules = np.ascontiguousarray(table[order, :4].T, np.int32)
    symbols = len(labels)
    corners = np.sort(heads.astype(np.int64) * symbols + lefts)
    corners = corners[
        (np.diff(corners, prepend=-1) > 0) & (corners % symbols >= len(grammar.terminals))
    ]
    return Steps(
        ids[START],
        np.array(labels, np.int32),
        np.array(priors),
        np.searchsorted(group[order], np.arange(2 * symbols + 1)).astype(np.int32),
        heads,
        rights,
        table[order, 4],
        rules,
        np.searchsorted(corners // symbols, np.arange(symbols + 1)).astype(np.int32),
        (corners % symbols).astype(np.int32),
    )


def _priors(counts: Sequence[float | None]) -> list[float]:
    stated = [count for count in counts if count]
    usual = sum(stated) / len(stated) if stated else 1.0
    return [math.log((count or usual) / (usual * len(counts))) for count in counts]
