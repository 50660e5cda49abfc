import numpy as np
import pytest

from kozue_grammars.contexts import ContextModel, Contexts
from kozue_grammars.earley.compiled_engine import Earley
from kozue_grammars.earley.evidence import SpanScores
from kozue_grammars.treebank import read_trees
from tests.grammars.workshop.toys import evidence, toy

TREES = list(read_trees("(ROOT (IP (PP (NP (N 猫)) (P が)) (V 寝る)))" * 500))


def test_spans_and_phrases_are_counted_between_their_neighbours():
    contexts = Contexts.count(TREES[:1])
    assert contexts.phrases == {("", "P", "NP"): 1, ("", "V", "PP"): 1, ("", "", "IP"): 1}
    pairs = [("", "P"), ("", "V"), ("", ""), ("N", "V"), ("N", ""), ("P", "")]
    assert contexts.spans == dict.fromkeys(pairs, 1)
    assert Contexts.decode(contexts.encode()) == contexts


def test_the_probability_follows_the_counts_and_is_never_zero():
    rows, table = ContextModel(Contexts.count(TREES), ["NP", "PP"]).probabilities(["N", "P", "V"])
    assert table[rows[0, 1]] == pytest.approx([1, 0], abs=0.01)
    assert table[rows[0, 2]] == pytest.approx([0, 1], abs=0.01)
    assert table.min() > 0


def test_the_context_decides_between_parses_that_the_grammar_ranks_otherwise():
    grammar = toy({"start: pp V": 1, "start: N np": 3, "pp: N P": 1, "np: P V": 1})
    plain, engine = evidence(grammar, "NPV"), Earley(grammar)
    spans = ContextModel(Contexts.count(TREES), grammar.labels).span_scores("NPV", 1.0)
    assert str(engine.parse(plain).best().tree) == "(ROOT (N n) (NP (P p) (V v)))"
    best = engine.parse(plain._replace(spans=spans)).best()
    assert str(best.tree) == "(ROOT (PP (N n) (P p)) (V v))"


def test_given_scores_are_lowered_but_not_for_a_label_never_counted():
    rows = np.full((4, 4), -1, np.int32)
    rows[0, 2] = 0
    given = SpanScores(rows, np.full((1, 2, 3), 2, np.float32))
    model = ContextModel(Contexts.count(TREES), ["NP", "PP", "NEW"])
    found = model.span_scores("NPV", 1.0, given)
    assert (found.rows == rows).all()
    assert (found.scores[0, :, 0] < 0).all()
    assert (found.scores[0, :, 1:] == 2).all()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{"format": 2}', "Upgrade kozue"),
        (b'{"format": 1, "contexts": [["N", "P", 1, {"NP": 2}]]}', "out of range"),
        (b'{"format": 1, "contexts": [["N", "P", NaN, {}]]}', "out of range"),
    ],
)
def test_a_newer_or_damaged_file_is_refused(data, cause):
    with pytest.raises(ValueError, match=cause):
        Contexts.decode(data)
