"""A grammar from brackets alone (Shirai, Tokunaga and Tanaka 1995).

Japanese is head-final, so a phrase is named after the tag of its rightmost head: NP for N, VBP for
VB. The trees' own phrase labels are never looked at.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from kozue_grammars.estimation import Production, from_counts
from kozue_grammars.names import Names, rule_name, terminal_name
from kozue_grammars.pcfg import START, Grammar, Terminal
from kozue_grammars.tree import ROOT, Tree

PARTICLE, PUNCTUATION = "P", "PU"
_NEVER_HEADS = frozenset([PUNCTUATION, "-LRB-", "-RRB-", "QUOT", "SYM", "AX", "AXD"])
_MARKS = {"END": "。．.｡！!？?", "COMMA": "、，,､"}
_LEAST_PARTICLE_SHARE = 0.001  # rarer particles share one terminal, which also takes unseen ones


@dataclass(frozen=True, slots=True)
class Switches:
    right_linear: bool = False  # a run of one terminal is derived by two rules, however long
    particles: bool = False  # a particle, and the phrase that it heads, is told by its spelling
    punctuation: bool = False  # end marks, commas and the rest are three terminals


def name_by_heads(tree: Tree) -> Tree:
    """Collapse the unary chains of a tree under ROOT, and name its phrases."""

    def name(node: Tree) -> Tree:
        while len(node.children) == 1:
            node = node.children[0]
        if node.is_leaf:
            return node
        children = tuple([name(child) for child in node.children])
        head = _head_daughter(children)
        return Tree(head.label + "P" if head.is_leaf else head.label, children)

    return Tree(ROOT, (name(tree),))


def induce(trees: Sequence[Tree], switches: Switches | None = None) -> Grammar:
    """Count whole rules in trees whose phrases have been named."""
    symbols = _Symbols(trees, switches or Switches())
    counts = Counter(production for tree in trees for production in symbols.productions(tree))
    return from_counts(counts, symbols.labels, symbols.terminals)


def _head_daughter(daughters: Sequence[Tree]) -> Tree:
    """Return the last daughter that is not passed over, or else the very last."""
    heads = (d for d in reversed(daughters) if not (d.is_leaf and d.label in _NEVER_HEADS))
    return next(heads, daughters[-1])


class _Symbols:
    """Names the symbols of the trees' nodes, and remembers what each name stands for."""

    def __init__(self, trees: Sequence[Tree], switches: Switches) -> None:
        self.labels: dict[str, str | None] = {START: ROOT}
        self.terminals: dict[str, Terminal] = {}
        self._switches = switches
        self._names = Names(frozenset([START]))
        self._spellings = _spellings(trees, switches)
        self._terminal = cache(self._name_terminal)
        self._phrase = cache(self._name_phrase)

    def productions(self, tree: Tree) -> Iterator[Production]:
        stack = [(START, tree)]
        while stack:
            lhs, node = stack.pop()
            names = [self._symbol(child) for child in node.children]
            stack += [pair for pair in zip(names, node.children, strict=True) if pair[1].children]
            rhs: list[str] = []
            for name, group in groupby(names):
                run = list(group)
                if self._switches.right_linear and len(run) > 1 and name in self.terminals:
                    helper = self._names.get((name, "run"), f"_{name.lower()}__run")
                    self.labels[helper] = None
                    yield from [(helper, (name, helper))] * (len(run) - 2)
                    yield helper, (name, name)
                    run = [helper]
                rhs += run
            yield lhs, tuple(rhs)

    def _symbol(self, node: Tree) -> str:
        if node.is_leaf:
            return self._terminal(node.label, node.word)
        head = node
        while self._switches.particles and head.children:
            head = _head_daughter(head.children)
        is_spelt = head.label == PARTICLE and (PARTICLE, head.word) in self._spellings
        return self._phrase(node.label, head.word if is_spelt else "")

    def _name_terminal(self, tag: str, word: str) -> str:
        kind, spellings = self._spellings.get((tag, word), ("", ()))
        terminal = Terminal(tag, spellings)
        name = self._names.get(terminal, terminal_name(tag, kind))
        self.terminals[name] = terminal
        return name

    def _name_phrase(self, label: str, particle: str) -> str:
        wanted = rule_name(label) + (f"__{rule_name(particle)}" if particle else "")
        name = self._names.get((label, "headed by", particle, 0), wanted)
        self.labels[name] = label
        return name


def _spellings(
    trees: Sequence[Tree], switches: Switches
) -> dict[tuple[str, str], tuple[str, tuple[str, ...]]]:
    """Return, for each (tag, word) told apart, the name of its kind and all words of that kind."""
    found: dict[tuple[str, str], tuple[str, tuple[str, ...]]] = {}
    if switches.punctuation:
        for kind, marks in _MARKS.items():
            found |= {(PUNCTUATION, mark): (kind, tuple(marks)) for mark in marks}
    if switches.particles:
        seen = Counter(n.word for tree in trees for n in tree.leaves() if n.label == PARTICLE)
        least = _LEAST_PARTICLE_SHARE * seen.total()
        found |= {(PARTICLE, word): (word, (word,)) for word, n in seen.items() if n >= least}
    return found
