"""F1 of parsed trees against gold ones, matched on character spans so that words may differ."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import TYPE_CHECKING

from kozue_grammars.tree import ROOT, TRACE, Tree

if TYPE_CHECKING:
    from kozue.parser import Parser
    from kozue.sentence import Sentence

MEASURES = ("words", "tags", "brackets", "functions", "roles")
NULL_MEASURES = ("traces", "dropped", "nulls")
_ROLE = re.compile(r"-(SBJ|OB1|OB2|LGS)")

_Items = dict[str, Counter[tuple[int, int, str]]]


def parse_gold(
    parser: Parser, trees: Iterable[Tree], gold_words: bool = False, nulls: bool = False
) -> Iterator[Sentence]:
    """Parse the text of each gold tree."""
    texts = ((0, (" " if gold_words else "").join(tree.words())) for tree in trees)
    return parser.parse_each(texts, pretokenised=gold_words, nulls=nulls)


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


def score_nulls(pairs: Iterable[tuple[Tree, Tree | None]]) -> dict[str, float]:
    """Score the null elements of (gold, parsed) pairs of full trees.

    One matches on its label and on where its clause ends, final punctuation aside. `traces` is
    F1 over *T*, `dropped` over the other kinds taken as one, and `nulls` over all, each kind apart.
    """
    both: Counter[str] = Counter()
    either: Counter[str] = Counter()
    for gold_tree, tree in pairs:
        gold, found = _null_items(gold_tree), _null_items(tree)
        for measure in NULL_MEASURES:
            both[measure] += (gold[measure] & found[measure]).total()
            either[measure] += gold[measure].total() + found[measure].total()
    return {m: round(200 * both[m] / max(either[m], 1), 2) for m in NULL_MEASURES}


def _null_items(tree: Tree | None) -> dict[str, Counter[tuple[int, str, str]]]:
    items: dict[str, Counter[tuple[int, str, str]]] = {m: Counter() for m in NULL_MEASURES}
    if tree is None:
        return items
    position, content_ends = 0, [0]
    for leaf in tree.leaves():
        position += 0 if leaf.is_null else len(_characters(leaf))
        is_content = not leaf.is_null and leaf.label not in ("PU", "-RRB-")
        content_ends.append(position if is_content else content_ends[-1])
    for node, _, last in tree.spans():
        for leaf in node.children:
            if leaf.is_null:
                measure = "traces" if leaf.word == TRACE else "dropped"
                items[measure][content_ends[last], leaf.label, ""] += 1
                items["nulls"][content_ends[last], leaf.label, leaf.word] += 1
    return items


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
