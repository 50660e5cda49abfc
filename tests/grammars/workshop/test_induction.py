import pytest

from kozue_grammars.treebank import read_trees
from kozue_grammars.workshop.induction import Switches, induce, name_by_heads
from tests.grammars.workshop.toys import counts_of


def named(text):
    return [name_by_heads(tree) for tree in read_trees(text)]


@pytest.mark.parametrize(
    "text",
    [
        "(ROOT (IP-MAT (PP-SBJ (NP (N 猫)) (P が)) (VB 寝) (AXD た) (PU 。)))",
        "(X (X (X (N 猫) (P が)) (VB 寝) (AXD た) (PU 。)))",
        "( ( (((N 猫)) (P が)) (VB 寝) (AXD た) (PU 。)) (ID 1))",
        "(((N 猫) (P が)) (VB 寝) (AXD た) (PU 。))",
    ],
)
def test_labels_and_unary_chains_make_no_difference(text):
    assert str(named(text)[0]) == "(ROOT (VBP (PP (N 猫) (P が)) (VB 寝) (AXD た) (PU 。)))"


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("((N 猫) (AX だっ) (AXD た) (SYM ○) (PU 。))", "NP"),
        ("((-LRB- 「) ((ADV よく) (VB 寝る)) (-RRB- 」))", "VBP"),
        ("((SYM ○) (PU 。))", "PUP"),
        ("((INTJ はい))", "INTJ"),
    ],
)
def test_a_phrase_is_named_after_its_rightmost_head(text, label):
    assert named(text)[0].children[0].label == label


def test_whole_rules_are_counted():
    grammar = induce(named("((N a) (N b) (N c) (P が))" * 3 + "((N a) (P を))"))
    assert counts_of(grammar) == {"start: pp": 4, "pp: N N N P": 3, "pp: N P": 1}


def test_runs_of_one_tag_become_right_linear_under_a_helper():
    grammar = induce(named("((N a) (N b) (N c) (N d) (P が))"), Switches(right_linear=True))
    expected = {"start: pp": 1, "pp: _n__run P": 1, "_n__run: N _n__run": 2, "_n__run: N N": 1}
    assert counts_of(grammar) == expected
    assert grammar.labels == ["PP"]


def test_particles_and_their_phrases_are_told_apart_by_spelling():
    trees = named("(((N 猫) (P が) (PU 、)) ((N 魚) (P を)) (VB 見る))")
    grammar = induce(trees, Switches(particles=True))
    rules = {"start: vbp", "vbp: pp__ga pp__wo VB", "pp__ga: N P_GA PU", "pp__wo: N P_WO"}
    assert set(counts_of(grammar)) == rules
    assert grammar.labels == ["PP", "VBP"]


def test_punctuation_splits_into_end_marks_commas_and_the_rest():
    trees = named("((N a) (PU ・) (N b) (PU ，) (N c) (PU ？))")
    grammar = induce(trees, Switches(punctuation=True))
    assert "np: N PU N PU_COMMA N PU_END" in counts_of(grammar)
    assert "。" in grammar.terminals["PU_END"].spellings
