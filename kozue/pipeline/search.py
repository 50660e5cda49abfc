"""Words to trees: the chart under ever lighter pruning, then in pieces if nothing spans it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kozue.corrections.steering import WordSteering
from kozue.guide.network import WordScores
from kozue.model import Model
from kozue_grammars.earley.compiled_engine import ChartFull, Search, join_pieces
from kozue_grammars.earley.evidence import Evidence, Parse
from kozue_grammars.earley.forest import prune
from kozue_grammars.earley.nbest import n_best
from kozue_grammars.tree import Tree

EXACT_WORDS = 14  # up to this length the chart has no beam, so both engines search alike
_VETO = -25.0  # no counted rule is this rare, so a person has weighted it down


class Pruning(NamedTuple):
    least_tag: float  # a tag's probability, as a share of the word's best
    least_phrase: float  # the guide's probability of a span, and of a label there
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
    tags: Mapping[int, str]  # of the words whose tag is given
    reading: WordScores | None  # the guide's
    steering: WordSteering | None = None  # that of learnt patterns


class Outcome(NamedTuple):
    parses: list[Parse]  # best first
    is_complete: bool


def search(model: Model, words: Words, engine: str, wanted: int) -> Outcome:
    """Return up to `wanted` distinct trees, or one partial one."""
    charts, chosen = _charts(model, words), None
    for chart in charts:
        if chart.roots():
            chosen = chart
            if not _breaks_a_veto(chart):
                break
    best = chosen and (_lark_best(chosen) if engine == "lark" else chosen.best())
    if chosen and best:
        return Outcome(_with_runners_up(best, chosen, charts, wanted), True)
    return Outcome([best_effort(model, words)], False)


def _breaks_a_veto(chart: Search) -> bool:
    """Say whether the best tree has a rule so dear that a tree which was pruned may beat it."""
    if chart.engine.lowest_log_prob > _VETO:
        return False
    rules = chart.engine.grammar.rules
    return any(rules[index].log_prob <= _VETO for index in prune(chart, 0, 0).rules())


def _charts(model: Model, words: Words) -> Iterator[Search]:
    for pruning in _GUIDED if words.reading else _UNGUIDED:
        beam = pruning.beam if len(words.typed) > EXACT_WORDS else math.inf
        try:
            yield model.earley.parse(evidence(model, words, pruning), beam)
        except ChartFull:
            return


def evidence(model: Model, words: Words, pruning: Pruning) -> Evidence:
    """Return the scores of the terminals and spans that survive this pruning."""
    emissions, shares = model.terminals.scores(words.folded)
    scores, spans = emissions.copy(), None
    if words.reading and model.chart_scorer:
        tags = model.chart_scorer.tags(words.reading)
        scores += model.settings.tag_weight * tags
        shares = np.where(emissions > -np.inf, tags, -np.inf)
        spans = model.chart_scorer.spans(words.reading, pruning.least_phrase)
    if words.steering:
        spans = words.steering.steer(model, words.reading, scores, shares, spans)
    for word, tag in words.tags.items():
        is_other = [other != tag for other in model.terminals.tags]
        scores[word] = emissions[word]
        scores[word, is_other] = shares[word, is_other] = -np.inf
    if words.reading and model.chart_scorer:  # every parse takes one score from the first word
        scores[0] += model.chart_scorer.no_phrases(words.reading)
    if pruning.least_tag:
        best = shares.max(1, keepdims=True, initial=-np.inf)
        scores[shares < best + math.log(pruning.least_tag)] = -np.inf
    if model.context_model:
        likeliest = [model.terminals.tags[terminal] for terminal in shares.argmax(1)]
        spans = model.context_model.span_scores(likeliest, model.settings.context_weight, spans)
    return Evidence(words.typed, scores, spans)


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


def best_effort(model: Model, words: Words) -> Parse:
    """Return a partial tree after one narrow pass, in which any phrase may start anywhere."""
    pruning = _GUIDED_PARTIAL if words.reading else _UNGUIDED[0]
    tags = [
        words.tags.get(i) or model.terminals.likeliest_tag(w) for i, w in enumerate(words.folded)
    ]
    try:
        chart = model.earley.parse(evidence(model, words, pruning), pruning.beam, anywhere=True)
        pieces = chart.pieces(tags)
    except ChartFull:
        pieces = [Parse(Tree(t, word=w), 0.0) for t, w in zip(tags, words.typed, strict=True)]
    return join_pieces(pieces, model.earley.root_label)
