"""The lark engine: Lark generates an Earley parser, and the best tree is read off its forest.

Lark's priorities are integers on rule names, so the log-probabilities are summed here. The parser
reads one made-up letter for each word, and a terminal is the class of the letters that it may be.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import lark
import numpy as np
from lark.parsers.earley_forest import SymbolNode

from kozue_grammars.earley.chart import START as NODE_START
from kozue_grammars.earley.chart import SYMBOL
from kozue_grammars.earley.compiled_engine import Search
from kozue_grammars.earley.evidence import Evidence, Parse, SpanScores
from kozue_grammars.earley.forest import prune
from kozue_grammars.pcfg import START, Grammar, Rule
from kozue_grammars.tree import Tree

WHOLE_GRAMMAR = 60  # rules; a larger grammar is pruned for each sentence
_BEAM = 4.0
_EDGES_PER_WORD = 8
_FIRST_LETTER = 0x4E00

# For each number of phrases stacked on a node's span: the best score, and its trees.
_Readings = dict[int, tuple[float, tuple[Tree, ...]]]


def parse_survivors(search: Search) -> Parse | None:
    """Parse with the rules and tags that lie on a full parse within a beam of the chart's best."""
    grammar, evidence = search.engine.grammar, search.evidence
    if len(grammar.rules) <= WHOLE_GRAMMAR:
        return parse(grammar, evidence)
    forest = prune(search, _BEAM, _EDGES_PER_WORD * len(evidence.words))
    terminals = np.full_like(evidence.terminals, -np.inf)
    for symbol, word in search.chart.nodes[list(forest.slack)][:, [SYMBOL, NODE_START]]:
        if symbol < terminals.shape[1]:
            terminals[word, symbol] = evidence.terminals[word, symbol]
    rules = [grammar.rules[index] for index in forest.rules()]
    return parse(grammar, evidence._replace(terminals=terminals), rules)


def parse(
    grammar: Grammar, evidence: Evidence, rules: Sequence[Rule] | None = None
) -> Parse | None:
    """Return the best parse by the given rules of the grammar, or by all of them."""
    rules = grammar.rules if rules is None else rules
    names = {name: f"T{i}" for i, name in enumerate(grammar.terminals)}
    names |= {name: f"n{i}" for i, name in enumerate(grammar.nonterminals)}
    letters = "".join(chr(_FIRST_LETTER + word) for word in range(len(evidence.words)))
    source = _source(rules, names, evidence, letters)
    parser = lark.Lark(source, start=names[START], lexer="dynamic", ambiguity="forest")
    try:
        root = parser.parse(letters)
    except lark.UnexpectedInput:
        return None
    readings = _Scorer(grammar, rules, names, evidence).best(root)
    score, trees = max(readings.values(), key=lambda reading: reading[0], default=(0.0, ()))
    return Parse(trees[0], score) if trees else None


def _source(rules: Sequence[Rule], names: dict[str, str], evidence: Evidence, letters: str) -> str:
    alternatives: dict[str, list[str]] = defaultdict(list)
    for lhs, rhs, _ in rules:
        alternatives[names[lhs]].append(" ".join(names[symbol] for symbol in rhs))
    lines = ['NEVER: "!"']
    for name in sorted(
        {names[s] for rule in rules for s in (rule.lhs, *rule.rhs)} | {names[START]}
    ):
        if name.startswith("T"):
            words = np.flatnonzero(evidence.terminals[:, int(name[1:])] > -np.inf)
            lines.append(f"{name}: /{name}|[?{''.join(letters[word] for word in words)}]/")
        else:
            lines.append(f"{name}: {' | '.join(alternatives[name] or ['NEVER'])}")
    return "\n".join(lines)


class _Scorer:
    """Viterbi over Lark's shared packed forest. Unary cycles are relaxed until none improves."""

    def __init__(
        self, grammar: Grammar, rules: Sequence[Rule], names: dict[str, str], evidence: Evidence
    ) -> None:
        self._evidence = evidence
        self._tags = [terminal.tag for terminal in grammar.terminals.values()]
        self._labels = {names[name]: symbol.label for name, symbol in grammar.nonterminals.items()}
        self._columns = {label: column for column, label in enumerate(grammar.labels)}
        self._start = names[START]
        self._spans = evidence.spans or SpanScores.neutral(len(evidence.words), len(self._columns))
        self._weights = {tuple(names[s] for s in (lhs, *rhs)): weight for lhs, rhs, weight in rules}
        self._readings: dict[int, _Readings] = defaultdict(dict)

    def best(self, root: Any) -> _Readings:
        for _, group in groupby(sorted(_nodes(root), key=_width), _width):
            nodes = list(group)
            while sum(self._relax(node) for node in nodes):
                pass
        return self._readings[id(root)]

    def _relax(self, node: Any) -> bool:
        readings, improved = self._readings[id(node)], False
        for packed in node:
            for level, score, trees in list(self._derive(node, packed)):
                if score > readings.get(level, (-np.inf,))[0]:
                    readings[level], improved = (score, trees), True
        return improved

    def _derive(self, node: Any, packed: Any) -> Iterator[tuple[int, float, tuple[Tree, ...]]]:
        lefts = self._of(packed.left).values() if packed.left else [(0.0, ())]
        for left_score, left_trees in lefts:
            for right_level, (right_score, right_trees) in self._of(packed.right).items():
                level = 0 if packed.left else right_level
                score, trees = left_score + right_score, left_trees + right_trees
                if not node.is_intermediate:
                    name = str(node.s.name)
                    score += self._weights[name, *(str(s.name) for s in packed.rule.expansion)]
                    label = self._labels[name]
                    trees = (Tree(label, trees),) if label else trees
                    if label and name != self._start:
                        row = self._spans.rows[node.start, node.end]
                        if row < 0:
                            return
                        score += float(self._spans.scores[row, level, self._columns[label]])
                        level = min(level + 1, self._spans.scores.shape[1] - 1)
                yield level, score, trees

    def _of(self, node: Any) -> _Readings:
        if isinstance(node, SymbolNode):
            return self._readings[id(node)]
        word, terminal = ord(node.token) - _FIRST_LETTER, int(node.token.type[1:])
        leaf = Tree(self._tags[terminal], word=self._evidence.words[word])
        return {0: (float(self._evidence.terminals[word, terminal]), (leaf,))}


def _width(node: Any) -> int:
    return int(node.end - node.start)


def _nodes(root: Any) -> list[Any]:
    """Return the forest's symbol nodes, daughters mostly before their mothers."""
    found, seen = [root], {id(root)}
    for node in found:
        for packed in node:
            for child in (packed.left, packed.right):
                if isinstance(child, SymbolNode) and id(child) not in seen:
                    seen.add(id(child))
                    found.append(child)
    return found[::-1]
