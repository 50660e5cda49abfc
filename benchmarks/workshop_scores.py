"""The measures of benchmarks.workshop that `kozue eval` does not have."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from kozue_grammars.tree import Tree

Span = tuple[int, int]
Rows = Iterator[Sequence[object]]  # of a table, its heading first


def brackets(tree: Tree) -> set[Span]:
    """Return the spans of a tree's phrases of two words or more, whatever their labels."""
    return {(start, end) for _, start, end in tree.spans() if end - start > 1}


def crosses(span: Span, gold: Iterable[Span]) -> bool:
    start, end = span
    return any(a < start < b < end or start < a < end < b for a, b in gold)


def percent(part: float, whole: float) -> str:
    return f"{100 * part / max(whole, 1):.1f}"


@dataclass
class Bracketing:
    gold: int = 0
    found: int = 0
    matched: int = 0
    uncrossed: int = 0

    def add(self, gold_tree: Tree, tree: Tree) -> "Bracketing":
        gold, found = brackets(gold_tree), brackets(tree)
        self.gold += len(gold)
        self.found += len(found)
        self.matched += len(gold & found)
        self.uncrossed += sum(not crosses(span, gold) for span in found)
        return self

    @property
    def f1(self) -> float:
        return 200 * self.matched / max(self.gold + self.found, 1)

    def cells(self) -> list[str]:
        """Return recall, precision, and the share of brackets that cross no gold one."""
        shares = (self.matched, self.gold), (self.matched, self.found), (self.uncrossed, self.found)
        return [percent(*share) for share in shares]


def agreement(found: Sequence[str], gold: Sequence[str]) -> list[str]:
    """Return purity, and the V-measure (Rosenberg and Hirschberg 2007), of two labellings."""
    pairs = Counter(zip(found, gold, strict=True))
    commonest = {label: count for (label, _), count in reversed(pairs.most_common())}
    apart = _entropy(Counter(found).values()) + _entropy(Counter(gold).values())
    shared = apart - _entropy(pairs.values())
    return [percent(sum(commonest.values()), len(gold)), percent(2 * shared, apart)]


def _entropy(counts: Iterable[int]) -> float:
    seen = list(counts)
    total = sum(seen)
    return -sum(count * math.log(count / total) for count in seen)
