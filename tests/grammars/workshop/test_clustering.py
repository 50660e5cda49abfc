from kozue_grammars.treebank import read_trees
from kozue_grammars.workshop.clustering import cluster
from kozue_grammars.workshop.induction import name_by_heads


def clustered(text):
    return cluster([name_by_heads(tree) for tree in read_trees(text)])


def test_brackets_in_like_contexts_share_a_label_whatever_their_heads():
    trees = clustered(
        "((((D この) (N 猫)) (P が)) (VB 寝る))" * 2
        + "((((NUM 三) (CL 匹)) (P が)) (VB 寝る))"
        + "((N 猫) ((NUM 三) (N 時間)) (VB 寝る))"
    )
    labels = {"".join(node.words()): node.label for tree in trees for node in tree.nodes()}
    assert labels["この猫"] == labels["三匹"] == "NP-C1"
    assert labels["三時間"] == "NP-C2"
    assert labels["この猫が"] == labels["三匹が"] == "PP-C1"


def test_a_treebank_with_one_bracket_or_none_is_labelled():
    assert str(clustered("((N 猫) (P が))")[0]) == "(ROOT (PP-C1 (N 猫) (P が)))"
    assert str(clustered("((N 猫))")[0]) == "(ROOT (N 猫))"
