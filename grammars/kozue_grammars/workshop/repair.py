"""Rules that a failed sentence may be missing (Theeramunkong and others).

A proposal puts a category over up to three adjacent phrases or words of the partial chart, at a
place where that completes the parse. Proposals rank by the probability of the category between the
tags on either side, then by the daughters' scores. If no one rule is enough, they are rules that
join the best pieces, and so leave fewer.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, combinations, islice, pairwise, product
from typing import NamedTuple

import numpy as np

from kozue_grammars.contexts import ContextModel, Contexts
from kozue_grammars.earley.chart import NODES, NODES_END, SYMBOL
from kozue_grammars.earley.compiled_engine import Earley, Search
from kozue_grammars.earley.evidence import Evidence
from kozue_grammars.estimation import Production
from kozue_grammars.pcfg import START, Grammar
from kozue_grammars.workshop.missing_phrases import find_holes

MAX_DAUGHTERS = 3
_PER_PLACE = 2  # proposals for one label over one span; more would crowd out the other places
_PER_CELL = 3  # symbols tried as a daughter over one span
_INSIDE_WEIGHT = 0.3  # of a daughter's best derivation, where that of its context is 1
_DAUGHTER_COST = 8.0  # in nats: fewer, longer daughters are preferred

Span = tuple[int, int]


class Proposal(NamedTuple):
    rule: Production
    cuts: tuple[int, ...]  # the word at which each daughter starts, and one past the last word
    probability: float  # of the category in this context
    completes: bool


class _Daughter(NamedTuple):
    score: float
    name: str


class Proposer:
    def __init__(self, grammar: Grammar, contexts: Contexts) -> None:
        self.grammar = grammar
        self.names = [*grammar.terminals, *grammar.nonterminals]
        self.contexts = ContextModel(contexts, grammar.labels)
        columns = {label: column for column, label in enumerate(grammar.labels)}
        self.columns = {
            name: columns[symbol.label]
            for name, symbol in grammar.nonterminals.items()
            if symbol.label and name != START
        }
        self.rules = {(lhs, rhs) for lhs, rhs, _ in grammar.rules}
        self.helpers_of: dict[str, set[str]] = defaultdict(set)
        for lhs, rhs in self.rules:
            self.helpers_of[self.family(lhs)].update(filter(self.is_helper, rhs))
        # The engine finds stray phrases only if they have labels, so helpers get some.
        labelled = {n: s._replace(label=s.label or n) for n, s in grammar.nonterminals.items()}
        self._engine = Earley(replace(grammar, nonterminals=labelled))

    def propose(self, evidence: Evidence, tags: Sequence[str], most: int) -> list[Proposal]:
        """Return the best proposals for words that the grammar fails. May raise ChartFull."""
        failure = _Failure(self, self._engine.parse(evidence, anywhere=True), tags)
        return list(islice(failure.completing(), most)) or list(islice(failure.joining(), most))

    def is_helper(self, name: str) -> bool:
        return name in self.grammar.nonterminals and not self.grammar.nonterminals[name].label

    def family(self, name: str) -> str:
        """Return what symbols that differ only in their refinement have in common."""
        return self.grammar.nonterminals[name].label or name


class _Failure:
    """One sentence's partial chart."""

    def __init__(self, proposer: Proposer, search: Search, tags: Sequence[str]) -> None:
        self._proposer, self._search, self._tags = proposer, search, tags
        self._rows, self._table = proposer.contexts.probabilities(tags)
        self._phrases: dict[Span, list[_Daughter]] = defaultdict(list)  # and words; best first
        self._helpers: dict[Span, list[_Daughter]] = defaultdict(list)
        self._taken = set(proposer.rules)  # and those proposed
        self._cuts: dict[Span, list[tuple[int, ...]]] = {}
        for span in combinations(range(len(tags) + 1), 2):
            for daughter in sorted(self._daughters(span), reverse=True):
                kind = self._helpers if proposer.is_helper(daughter.name) else self._phrases
                kind[span].append(daughter)
        self._filled = {*self._phrases, *self._helpers}

    def completing(self) -> Iterator[Proposal]:
        names, first = self._proposer.names, len(self._proposer.grammar.terminals)
        steps = np.zeros((len(self._tags) + 1,) * 2, bool)
        for span in self._filled:
            steps[span] = True
        powers = (np.linalg.matrix_power(steps, n + 1) for n in range(MAX_DAUGHTERS))
        is_covered = np.any(list(powers), 0)[:-1, :, None]
        holes = np.argwhere(find_holes(self._search)[:, :, first : len(names)] & is_covered)
        ranked = self._ranked([(names[first + s], (a, b)) for a, b, s in holes.tolist()], True)
        return heapq.merge(self._as_sentences(), ranked, key=lambda found: -found.probability)

    def joining(self) -> Iterator[Proposal]:
        pieces = self._search.pieces(self._tags)
        cuts = [0, *accumulate(len(piece.tree.leaves()) for piece in pieces)]
        spans = [s for n in range(2, MAX_DAUGHTERS + 1) for s in zip(cuts, cuts[n:], strict=False)]
        return self._ranked(product(self._proposer.columns, spans), False)

    def _as_sentences(self) -> list[Proposal]:
        """Where a phrase spans all the words, the start may only lack a rule for it."""
        whole = 0, len(self._tags)
        rules = [(START, (daughter.name,)) for daughter in self._phrases[whole][:_PER_PLACE]]
        found = [Proposal(r, whole, self._probability(r[1][0], whole), True) for r in rules]
        new = [proposal for proposal in found if proposal.rule not in self._taken]
        self._taken.update(rules)
        return sorted(new, key=lambda proposal: -proposal.probability)

    def _ranked(self, holes: Iterable[tuple[str, Span]], completes: bool) -> Iterator[Proposal]:
        places: dict[float, dict[tuple[str, Span], list[str]]] = defaultdict(dict)
        for name, span in holes:
            tied = places[self._probability(name, span)]
            tied.setdefault((self._proposer.family(name), span), []).append(name)
        for probability in sorted(places, reverse=True):
            found = [
                entry
                for (_, span), names in places[probability].items()
                for entry in heapq.nlargest(_PER_PLACE, self._rules(names, span))
            ]
            for _, rule, cuts in sorted(found, reverse=True):
                if rule not in self._taken:
                    self._taken.add(rule)
                    yield Proposal(rule, cuts, probability, completes)

    def _rules(
        self, names: list[str], span: Span
    ) -> Iterator[tuple[float, Production, tuple[int, ...]]]:
        """Yield new rules over a span, for the commonest of one family's symbols."""
        proposer = self._proposer
        lhs = max(names, key=lambda name: proposer.grammar.nonterminals[name].count or 0)
        helpers = proposer.helpers_of[proposer.family(lhs)]
        for cuts in self._divisions(span):
            choices = [
                self._phrases[part][:_PER_CELL]
                + [d for d in self._helpers[part] if d.name in helpers][:1]
                for part in pairwise(cuts)
            ]
            for daughters in product(*choices):
                rhs = tuple(daughter.name for daughter in daughters)
                if rhs != (lhs,) and (lhs, rhs) not in self._taken:
                    yield sum(daughter.score for daughter in daughters), (lhs, rhs), cuts

    def _divisions(self, span: Span) -> list[tuple[int, ...]]:
        if span not in self._cuts:
            start, end = span
            ways = (
                (start, *inner, end)
                for size in range(MAX_DAUGHTERS)
                for inner in combinations(range(start + 1, end), size)
            )
            self._cuts[span] = [cuts for cuts in ways if self._filled.issuperset(pairwise(cuts))]
        return self._cuts[span]

    def _daughters(self, span: Span) -> Iterator[_Daughter]:
        """A daughter scores its best derivation and, if a phrase, its category in its context."""
        chart, names = self._search.chart, self._proposer.names
        first, last = chart.cells[span][[NODES, NODES_END]]
        for node in first + np.flatnonzero(chart.nodes[first:last, SYMBOL] < len(names)):
            name = names[chart.nodes[node, SYMBOL]]
            score = _INSIDE_WEIGHT * float(chart.score[node]) - _DAUGHTER_COST
            if name in self._proposer.columns:
                score += math.log(self._probability(name, span))
            if name != START:
                yield _Daughter(score, name)

    def _probability(self, name: str, span: Span) -> float:
        """The start and the helpers are no categories, and so come last."""
        column = self._proposer.columns.get(name)
        return 0.0 if column is None else float(self._table[self._rows[span], column])
