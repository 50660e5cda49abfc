"""F1 of parsed trees against gold ones, matched on character spans so that words may differ."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import TYPE_CHECKING

from kozue_grammars.tree import ROOT, Tree

if TYPE_CHECKING:
    from kozue.parser import Parser
    from kozue.sentence import Sentence

MEASURES = ("words", "tags", "brackets", "functions", "roles")
_ROLE = re.compile(r"-(SBJ|OB1|OB2|LGS)")

_Items = dict[str, Counter[tuple[int, int, str]]]


def parse_gold(
    parser: Parser, trees: Iterable[Tree], gold_words: bool = False
) -> Iterator[Sentence]:
    """Parse the text of each gold tree."""
    texts = ((0, (" " if gold_words else "").join(tree.words())) for tree in trees)
    return parser.parse_each(texts, pretokenised=gold_words)


def score(pairs: Iterable[tuple[Tree, Tree | None]]) -> dict[str, float]:
    """Score (gold, parsed) pairs. A parse that is missing, or of other characters, has failed."""
    both: Counter[str] = Counter()
    either: Counter[str] = Counter()
    sentences = exact = failed = 0
    for gold_tree, tree in pairs:
        if tree is None or _characters(tree) != _characters(gold_tree):
            tree, failed = None, failed + 1
        gold, found = _items(gold_tree), _items(tree)
        sentences += 1
        exact += all(gold[measure] == found[measure] for measure in ("words", "functions"))
        for measure in MEASURES:
            both[measure] += (gold[measure] & found[measure]).total()
            either[measure] += gold[measure].total() + found[measure].total()
    scores = {m: round(200 * both[m] / max(either[m], 1), 2) for m in MEASURES}
    scores["exact"] = round(100 * exact / max(sentences, 1), 2)
    return scores | {"sentences": sentences, "failed": failed}


def _characters(tree: Tree) -> str:
    return "".join("".join(tree.words()).split())


def _items(tree: Tree | None) -> _Items:
    items: _Items = {measure: Counter() for measure in MEASURES}
    if tree is None:
        return items
    leaves = tree.leaves()
    offsets = [0, *accumulate(len(_characters(leaf)) for leaf in leaves)]
    for leaf, start, end in zip(leaves, offsets, offsets[1:], strict=False):
        items["words"][start, end, ""] += 1
        items["tags"][start, end, leaf.label] += 1
    for node, first, last in tree.spans():
        if node.label != ROOT:
            start, end = offsets[first], offsets[last]
            items["brackets"][start, end, node.label.split("-")[0]] += 1
            items["functions"][start, end, node.label] += 1
            items["roles"][start, end, node.label] += bool(_ROLE.search(node.label))
    return items
