"""Labels for brackets, from the tags around them (Theeramunkong and Okumura 1996).

A bracket's type is the sequence of its daughters' names. Groups of types are merged, always the
two whose left and right contexts diverge least. The divergence is Jensen and Shannon's, weighted by
the groups' sizes, which is the information about the contexts that merging them loses.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.contexts import EDGE
from kozue_grammars.tree import Tree

_WHOLE_TYPES = 400  # the commonest; the rest are known by their name and last daughter alone
_MOST_TYPES = 1000  # past these, by their name alone
_LOSS = 0.1  # merging stops before it loses this share of the information

Floats = NDArray[np.float64]
_Type = tuple[str, ...]  # the bracket's name, then its daughters'


class _Bracket(NamedTuple):
    type: _Type
    left: str
    right: str


def cluster(trees: Sequence[Tree], loss: float = _LOSS) -> list[Tree]:
    """Relabel trees that `name_by_heads` gave. NP-C2 is the second cluster mostly named NP."""
    seen = Counter(bracket for tree in trees for bracket in _brackets(tree))
    if not seen:
        return list(trees)
    sizes: Counter[_Type] = Counter()
    for bracket, times in seen.items():
        sizes[bracket.type] += times
    rows = _rows(sizes)
    tags = {tag: i for i, tag in enumerate(sorted({t for b in seen for t in (b.left, b.right)}))}
    contexts = np.zeros((max(rows.values()) + 1, 2, len(tags)))
    for (kind, left, right), times in seen.items():
        contexts[rows[kind], (0, 1), (tags[left], tags[right])] += times
    groups = _merge(contexts, loss)
    labels = _labels({kind: groups[row] for kind, row in rows.items()}, sizes)

    def relabel(node: Tree) -> Tree:
        if node.is_leaf:
            return node
        return Tree(labels[_type(node)], tuple([relabel(child) for child in node.children]))

    return [Tree(tree.label, tuple(map(relabel, tree.children))) for tree in trees]


def _type(node: Tree) -> _Type:
    return node.label, *[child.label for child in node.children]


def _brackets(tree: Tree) -> Iterator[_Bracket]:
    tags = [EDGE, *(leaf.label for leaf in tree.leaves()), EDGE]
    for node, start, end in tree.spans():
        if node is not tree:
            yield _Bracket(_type(node), tags[start], tags[end + 1])


def _rows(sizes: Counter[_Type]) -> dict[_Type, int]:
    """Number the types. Rare ones, whose contexts say little, share numbers."""
    numbers: dict[_Type, int] = {}
    rows = {}
    for kind, _ in sizes.most_common():
        key = kind if len(numbers) < _WHOLE_TYPES else (kind[0], kind[-1])
        if len(numbers) >= _MOST_TYPES and key not in numbers:
            key = kind[:1]
        rows[kind] = numbers.setdefault(key, len(numbers))
    return rows


def _merge(contexts: Floats, loss: float) -> list[int]:
    """Return each row's group, given counts by [row, side, tag]."""
    groups, entropies = np.arange(len(contexts)), _entropy(contexts)
    budget = loss * (_entropy(contexts.sum(0)) - entropies.sum()) + 1e-9

    def divergences(row: int) -> Floats:
        found = np.full(len(contexts), np.inf)
        others = np.setdiff1d(groups, row)
        merged = _entropy(contexts[others] + contexts[row])
        found[others] = merged - entropies[others] - entropies[row]
        return found

    costs = np.array([divergences(row) for row in range(len(contexts))])
    while True:
        kept, gone = divmod(int(costs.argmin()), len(costs))
        budget -= costs[kept, gone]
        if budget < 0:
            return [int(group) for group in groups]
        groups[groups == gone] = kept
        contexts[kept] += contexts[gone]
        entropies[kept] = _entropy(contexts[kept])
        costs[gone] = costs[:, gone] = np.inf
        costs[kept] = costs[:, kept] = divergences(kept)


def _entropy(counts: Floats) -> Floats:
    """Return the nats that it takes to code the counts of both sides."""
    shares = counts.clip(1) / counts.sum(-1, keepdims=True)
    nats: Floats = -(counts * np.log(shares)).sum((-2, -1))
    return nats


def _labels(groups: dict[_Type, int], sizes: Counter[_Type]) -> dict[_Type, str]:
    names: dict[int, Counter[str]] = defaultdict(Counter)
    for kind, group in groups.items():
        names[group][kind[0]] += sizes[kind]
    numbers: dict[str, Iterator[int]] = defaultdict(lambda: count(1))
    labels = {}
    for group in sorted(names, key=lambda group: -names[group].total()):
        name = names[group].most_common(1)[0][0]
        labels[group] = f"{name}-C{next(numbers[name])}"
    return {kind: labels[group] for kind, group in groups.items()}
