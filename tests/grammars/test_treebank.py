import pytest

from kozue_grammars.errors import SourceError
from kozue_grammars.tree import Tree
from kozue_grammars.treebank import read_full_trees, read_trees


def surface(text):
    return [tree.bracket() for tree in read_trees(text, "bank.psd")]


def test_a_role_mark_moves_to_the_phrase_before_it_and_the_id_goes():
    psd = "( (IP-MAT (PP (NP (N 猫)) (P が))\n (NP-SBJ *が*) (VB 寝) (AXD た)) (ID 1_example))"
    assert surface(psd) == ["(ROOT (IP-MAT (PP-SBJ (NP (N 猫)) (P が)) (VB 寝) (AXD た)))"]


def test_a_null_element_marks_nothing_and_takes_its_empty_phrase_with_it():
    psd = "( (IP-MAT (PP (N 庭) (P で)) (NP-SBJ *pro*) (NP (NP-OB1 *T*)) (VB 寝る)))"
    assert surface(psd) == ["(ROOT (IP-MAT (PP (N 庭) (P で)) (VB 寝る)))"]


def test_labels_lose_their_notes_and_indices():
    psd = "( (IP-MAT (NP-SBJ;{CAT} (N 猫)) (PP-1 (N 庭)) (ADVP\u3000 (ADV すぐ))))"
    assert surface(psd) == ["(ROOT (IP-MAT (NP-SBJ (N 猫)) (PP (N 庭)) (ADVP (ADV すぐ))))"]


def test_a_plain_tree_is_put_under_root():
    assert surface("(NP (N 猫))(ROOT (NP (N 犬)))") == ["(ROOT (NP (N 猫)))", "(ROOT (NP (N 犬)))"]


@pytest.mark.parametrize("word", ["*", "(笑)", "\\", "a;b"])
def test_whatever_the_parser_prints_reads_back(word):
    tree = Tree("ROOT", (Tree("NP", (Tree("N", word="式"), Tree("SYM", word=word))),))
    assert list(read_trees(tree.bracket())) == [tree]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(NP (N 猫))\n(NP\n(N 犬)", "bank.psd:2: the tree that starts here lacks a closing"),
        ("(NP (N 猫))\r\n\r\n)", "bank.psd:3: ')' closes nothing"),
        ("\r猫が寝た。", "bank.psd:2: expected '(' but found '猫が寝た。'"),
        ("(NP\n(N 猫 犬))", "bank.psd:2: (N …) holds 2 words"),
        ("(NP (N 猫) が)", "bank.psd:1: the word 'が' in (NP …) has no tag"),
        ("(NP (N))", "bank.psd:1: (N) holds no word"),
        ("(" * 1000, "bank.psd:1: the tree is more than 200 levels deep"),
    ],
)
def test_a_broken_tree_is_reported_with_its_file_and_line(text, message):
    with pytest.raises(SourceError) as error:
        surface(text)
    assert str(error.value).startswith(message)


@pytest.mark.parametrize("split", ["train", "dev", "test"])
def test_keyakis_files_give_its_surface_trees(keyaki, split):
    files = sorted((keyaki / split).glob("*.psd"))
    found = [line for file in files for line in surface(file.read_text(encoding="utf-8"))]
    assert found == (keyaki / f"{split}.trees").read_text(encoding="utf-8").splitlines()


def test_a_printed_tree_keeps_its_nulls_apart_from_words_that_look_like_them():
    text = "(ROOT (IP-MAT (NP-SBJ *pro*) (SYM *) (N *pro*) (NP (NP *T*)) (VB 寝る)))"
    (surface,), (full,) = read_trees(text), read_full_trees(text)
    assert surface.words() == ["*", "*pro*", "寝る"]
    assert [leaf.is_null for leaf in full.leaves()] == [True, False, False, False]


def test_keyakis_nulls_lose_their_notes_and_second_parts():
    (full,) = read_full_trees(
        "( (IP-MAT (NP-SBJ;{A} *speaker+pro*) (PP (N 本) (P を)) (NP-OB1 *を*) "
        "(PP *ICH*-1) (VB 読む)))"
    )
    assert str(full) == "(ROOT (IP-MAT (NP-SBJ *speaker*) (PP-OB1 (N 本) (P を)) (VB 読む)))"
