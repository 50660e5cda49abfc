"""A PCFG counted from trees by relative frequency.

Markovising follows Klein and Manning (2003), "Accurate Unlexicalized Parsing". A phrase of three
or more daughters is built from the left through helpers, each of which remembers only its last
daughter. Left recursion is what an Earley parser does best. A tree has just one derivation, so
deleting a rule removes all that used it.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from kozue_grammars.names import Names, rule_name, terminal_name
from kozue_grammars.pcfg import START, Grammar, Nonterminal, Rule, Terminal
from kozue_grammars.tree import ROOT, Tree, category

Production = tuple[str, tuple[str, ...]]
DECIMALS = 4  # of a log-probability, here and in the file
_FEWEST = 4  # occurrences that earn a symbol of its own, however small the treebank


@dataclass(frozen=True, slots=True)
class Refinements:
    """A share is a count divided by the number of trees."""

    markov: bool = True
    parent_share: float = 0.01  # a label this common under one category gets a symbol for it
    helper_share: float = 0.003  # rarer helpers of a label are one, which remembers nothing
    spelt_tags: tuple[str, ...] = ("P", "PU", "AX")
    spelling_share: float = 0.01  # a word of those tags this common gets its own terminal


RAW = Refinements(markov=False, parent_share=math.inf, spelt_tags=())


def estimate(trees: Sequence[Tree], refinements: Refinements | None = None) -> Grammar:
    """Count a grammar from trees that stand under ROOT."""
    refinements = refinements or Refinements()
    symbols = _Symbols(trees, refinements)
    whole = Counter(production for tree in trees for production in symbols.productions(tree))
    counts = symbols.markovise(whole) if refinements.markov else whole
    return from_counts(counts, symbols.labels, symbols.terminals)


def from_counts(
    counts: Mapping[Production, float],
    labels: Mapping[str, str | None],
    terminals: Mapping[str, Terminal],
) -> Grammar:
    """Return the grammar with these rule counts: the start first, then symbols by name."""
    totals: dict[str, float] = defaultdict(float)
    uses: dict[str, float] = defaultdict(float)
    for (lhs, rhs), count in counts.items():
        totals[lhs] += count
        for symbol in rhs:
            uses[symbol] += count
    order = sorted(totals, key=lambda n: (n != START, n.lstrip("_").split("__")[0], n[0] == "_", n))
    rank = {name: place for place, name in enumerate(order)}
    rules = [
        Rule(lhs, rhs, round(math.log(count / totals[lhs]), DECIMALS))
        for (lhs, rhs), count in counts.items()
    ]
    return Grammar(
        {name: Nonterminal(labels[name], totals[name]) for name in order},
        {name: terminals[name]._replace(count=uses[name]) for name in sorted(terminals)},
        sorted(rules, key=lambda rule: (rank[rule.lhs], -rule.log_prob, rule.rhs)),
    )


def rule_counts(grammar: Grammar) -> dict[Production, float]:
    """Recover each rule's count. A nonterminal that states no count is taken as seen once."""
    return {
        (lhs, rhs): math.exp(log_prob) * (grammar.nonterminals[lhs].count or 1)
        for lhs, rhs, log_prob in grammar.rules
    }


def _plain(symbol: str) -> str:
    return symbol.split("__")[0].lower()


class _Symbols:
    """Names the symbols of a treebank's nodes, and remembers what each name stands for."""

    def __init__(self, trees: Sequence[Tree], refinements: Refinements) -> None:
        self.labels: dict[str, str | None] = {START: ROOT}
        self.terminals: dict[str, Terminal] = {}
        self._refinements = refinements
        self._parent_count = max(_FEWEST, refinements.parent_share * len(trees))
        self._spelling_count = max(_FEWEST, refinements.spelling_share * len(trees))
        self._helper_count = refinements.helper_share * len(trees)
        self._names = Names(frozenset([START]))
        self._seen = Counter(
            (child.label, child.word or category(node.label), child.is_leaf)
            for tree in trees
            for node in tree.nodes()
            for child in node.children
        )
        self._terminal = cache(self._name_terminal)
        self._phrase = cache(self._name_phrase)
        self._helper = cache(self._name_helper)

    def productions(self, tree: Tree) -> Iterator[Production]:
        stack = [(START, tree)]
        while stack:
            lhs, node = stack.pop()
            rhs = []
            for child in node.children:
                if child.is_leaf:
                    rhs.append(self._terminal(child.label, child.word))
                else:
                    rhs.append(self._phrase(child.label, category(node.label)))
                    stack.append((rhs[-1], child))
            yield lhs, tuple(rhs)

    def markovise(self, whole: Mapping[Production, int]) -> Counter[Production]:
        counts: Counter[Production] = Counter()
        seen: Counter[tuple[str | None, str]] = Counter()
        for (lhs, rhs), count in whole.items():
            for daughter in rhs[1:-1]:
                seen[self.labels[lhs], _plain(daughter)] += count
        for (lhs, rhs), count in whole.items():
            left, label = rhs[:1], self.labels[lhs]
            for daughter in rhs[1:-1]:
                is_common = seen[label, _plain(daughter)] >= self._helper_count
                helper = self._helper(label or "", _plain(daughter) if is_common else "")
                counts[helper, (*left, daughter)] += count
                left = (helper,)
            counts[lhs, left + rhs[1:][-1:]] += count
        return counts

    def _name_terminal(self, tag: str, word: str) -> str:
        is_spelt = (
            tag in self._refinements.spelt_tags
            and self._seen[tag, word, True] >= self._spelling_count
        )
        terminal = Terminal(tag, (word,) if is_spelt else ())
        name = self._names.get(terminal, terminal_name(tag, *terminal.spellings))
        self.terminals[name] = terminal
        return name

    def _name_phrase(self, label: str, parent: str) -> str:
        name = self._names.get(label, rule_name(label))
        if self._seen[label, parent, False] >= self._parent_count:
            name = self._names.get((label, "in", parent, 0), f"{name}__in_{rule_name(parent)}")
        self.labels[name] = label
        return name

    def _name_helper(self, label: str, last: str) -> str:
        name = self._names.get((label, last), f"_{rule_name(label)}__to_{last or 'other'}")
        self.labels[name] = None
        return name
