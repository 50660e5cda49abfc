import re

from hypothesis import given

from kozue.analysis.derivation import derive
from kozue.formats import render
from tests.kozue.analysis.trees import any_trees, pp, sentence_of


def steps(bracket):
    """Each step but the words, as its schema, text and sign."""
    lines = render(sentence_of(bracket), "derivation").split("\n")
    plain = [" ".join(re.sub(r"\d+ ", "", line).split()) for line in lines]
    return [line for line in plain if not line.startswith("word")]


def test_endings_join_first_and_each_argument_removes_a_lack():
    subject = "(PP-SBJ (NP (D この) (N 野良) (N 猫)) (P が))"
    tree = f"(IP-MAT {subject} {pp('魚', 'を', 'OB1')} (VB 食べ) (AXD た) (PU 。))"
    assert steps(tree) == [
        "promotion この [head: adnominal; modifies: noun]",
        "compound-noun 野良猫 [head: noun]",
        "specifier-head 野良猫が [head: noun が]",
        "promotion 野良猫が [head: noun が; modifies: predicate]",
        "modifier-head この野良猫が [head: noun が; modifies: predicate]",
        "specifier-head 魚を [head: noun を]",
        "promotion 魚を [head: noun を; modifies: predicate]",
        "specifier-head 食べた [head: verb active; lacks: agent object]",
        "promotion 食べた [head: verb active; lacks: agent object]",
        "complement-head (object-head) 魚を食べた [head: verb active; lacks: agent]",
        "complement-head (agent-head) この野良猫が魚を食べた [head: verb active]",
        "head-modifier この野良猫が魚を食べた。 [head: verb active]",
    ]


def test_a_relative_clause_is_a_modifier_that_lacks_its_noun():
    tree = f"(NP (IP-REL {pp('母', 'が', 'SBJ')} (VB 作る)) (N 料理))"
    assert steps(tree)[-3:] == [
        "complement-head (agent-head) 母が作る [head: verb active; modifies: noun; lacks: object]",
        "promotion 料理 [head: noun]",
        "modifier-head 母が作る料理 [head: noun]",
    ]


@given(any_trees)
def test_any_tree_gives_one_binary_derivation_with_a_promotion_for_each_chunk(tree):
    sentence = sentence_of(tree)
    derivation = derive(sentence.analysis, tree.words())
    used = sorted(daughter for step in derivation for daughter in step.daughters)
    assert used == list(range(len(derivation) - 1))
    assert derivation[-1].sign[:2] == (0, len(sentence.tokens))
    assert sum(step.schema == "promotion" for step in derivation) == len(sentence.chunks)
    for schema, daughters, sign in derivation:
        assert len(daughters) == {"word": 0, "promotion": 1}.get(schema, 2)
        if len(daughters) == 2:
            left, right = (derivation[daughter].sign for daughter in daughters)
            assert (left.start, left.end, right.end) == (sign.start, right.start, sign.end)
