"""Words to trees: the chart under ever lighter pruning, then in pieces if nothing spans it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kozue.model import Model
from kozue.model.lexicon import Table
from kozue.pipeline.advice import Advice
from kozue.pipeline.chart_scores import ChartScores
from kozue_grammars.earley.compiled_engine import ChartFull, Search, join_pieces
from kozue_grammars.earley.evidence import Evidence, Parse
from kozue_grammars.earley.forest import prune
from kozue_grammars.earley.nbest import n_best
from kozue_grammars.tree import Tree

EXACT_WORDS = 14  # up to this length the chart has no beam, so both engines search alike
_VETO = -25.0  # no counted rule is this rare, so a person has weighted it down


class Pruning(NamedTuple):
    least_tag: float  # a tag's probability, as a share of the word's best
    least_phrase: float  # the probability of a span, and of a label there
    beam: float  # in nats, within each cell


# Tags always have a floor: a partial tree serves better than a whole one over absurd tags.
_GUIDED = (
    Pruning(1e-2, 1e-2, math.inf),
    Pruning(1e-4, 1e-4, math.inf),
    Pruning(1e-5, 1e-7, 40.0),
    Pruning(1e-5, 0, 40.0),
)
_GUIDED_PARTIAL = Pruning(1e-2, 1e-2, 15.0)
_UNGUIDED = (Pruning(1e-2, 0, 6.0), Pruning(1e-3, 0, 10.0), Pruning(1e-3, 0, 16.0))


@dataclass(frozen=True, slots=True)
class Words:
    """A piece of a sentence, segmented."""

    typed: Sequence[str]
    folded: Sequence[str]
    lexical: tuple[Table, Table]  # what `Terminals.scores` gives for them
    tags: Mapping[int, str]  # of the words whose tag is given
    advice: Sequence[Advice] = ()
    is_pruned: bool = False  # whether the advice rules out unlikely phrases


class Outcome(NamedTuple):
    parses: list[Parse]  # best first
    is_complete: bool
    scores: ChartScores
    chart: Search | None = None  # that of a complete parse


def search(model: Model, words: Words, engine: str, wanted: int) -> Outcome:
    """Return up to `wanted` distinct trees, or one partial one."""
    charts, chosen = _charts(model, words), None
    for chart, scores in charts:
        if chart.roots():
            chosen = chart, scores
            if not _breaks_a_veto(chart):
                break
    if chosen:
        chart, scores = chosen
        if best := _lark_best(chart) if engine == "lark" else chart.best():
            wider = (other for other, _ in charts)
            return Outcome(_with_runners_up(best, chart, wider, wanted), True, scores, chart)
    return best_effort(model, words)


def _breaks_a_veto(chart: Search) -> bool:
    """Say whether the best tree has a rule so unlikely that a tree which was pruned may beat it."""
    if chart.engine.lowest_log_prob > _VETO:
        return False
    rules = chart.engine.grammar.rules
    return any(rules[index].log_prob <= _VETO for index in prune(chart, 0, 0).rules())


def _charts(model: Model, words: Words) -> Iterator[tuple[Search, ChartScores]]:
    for pruning in _GUIDED if words.is_pruned else _UNGUIDED:
        beam = pruning.beam if len(words.typed) > EXACT_WORDS else math.inf
        scores = _chart_scores(model, words, pruning)
        try:
            yield model.earley.parse(_evidence(words, scores), beam), scores
        except ChartFull:
            return


def _chart_scores(model: Model, words: Words, pruning: Pruning) -> ChartScores:
    """Return the scores of the terminals and spans that survive this pruning."""
    emissions, counts = words.lexical
    scores = ChartScores(pruning.least_phrase, emissions.copy(), counts.copy())
    for advice in words.advice:
        advice.on_chart(scores)
    terminals, shares = scores.terminals, scores.shares
    for word, tag in words.tags.items():
        is_other = [other != tag for other in model.terminals.tags]
        terminals[word] = emissions[word]
        terminals[word, is_other] = shares[word, is_other] = -np.inf
    terminals[0] += scores.constant  # every parse takes one score from the first word
    best = shares.max(1, keepdims=True, initial=-np.inf)
    terminals[shares < best + math.log(pruning.least_tag)] = -np.inf
    if model.context_model:
        likeliest = [model.terminals.tags[terminal] for terminal in shares.argmax(1)]
        weight = model.settings.context_weight
        scores.spans = model.context_model.span_scores(likeliest, weight, scores.spans)
    return scores


def _evidence(words: Words, scores: ChartScores) -> Evidence:
    return Evidence(words.typed, scores.terminals, scores.spans)


def _lark_best(chart: Search) -> Parse | None:
    from kozue_grammars.earley.lark_engine import parse_survivors

    return parse_survivors(chart)


def _with_runners_up(
    best: Parse, chart: Search, wider: Iterator[Search], wanted: int
) -> list[Parse]:
    """The best tree does not depend on how many are wanted, though the rest may need more room."""
    others: list[Parse] = []
    bracket = best.tree.bracket() if wanted > 1 else ""
    current: Search | None = chart
    while current and len(others) < wanted - 1:
        found = [
            Parse(tree, min(score, best.log_prob))
            for tree, score in n_best(current, wanted + 1)
            if score <= best.log_prob + 1e-6 and tree.bracket() != bracket
        ]
        others = max(others, found, key=len)
        current = next(wider, None) if len(others) < wanted - 1 else None
    return [best, *others][:wanted]


def best_effort(model: Model, words: Words) -> Outcome:
    """Return a partial tree after one narrow pass, in which any phrase may start anywhere."""
    pruning = _GUIDED_PARTIAL if words.is_pruned else _UNGUIDED[0]
    tags = [
        words.tags.get(i) or model.terminals.likeliest_tag(w) for i, w in enumerate(words.folded)
    ]
    scores = _chart_scores(model, words, pruning)
    try:
        chart = model.earley.parse(_evidence(words, scores), pruning.beam, anywhere=True)
        pieces = chart.pieces(tags)
    except ChartFull:
        pieces = [Parse(Tree(t, word=w), 0.0) for t, w in zip(tags, words.typed, strict=True)]
    return Outcome([join_pieces(pieces, model.earley.root_label)], False, scores)
