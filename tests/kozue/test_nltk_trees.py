import pytest

import kozue

nltk = pytest.importorskip("nltk", reason="needs the search extra")


def test_a_sentence_and_a_node_are_the_trees_that_their_brackets_describe():
    (sentence,) = kozue.parse("猫が魚を食べた。")
    assert sentence.to_nltk() == nltk.Tree.fromstring(sentence.bracket)
    subject = sentence.tree.children[0].children[0]
    assert subject.to_nltk() == nltk.Tree.fromstring("(PP-SBJ (NP (N 猫)) (P が))")
    assert subject.children[1].to_nltk() == nltk.Tree("P", ["が"])


def test_words_are_as_they_were_typed():
    (sentence,) = kozue.Parser().parse_words([["猫", "(", "ねこ", ")", "\\"]])
    assert sentence.to_nltk().leaves() == ["猫", "(", "ねこ", ")", "\\"]


def test_a_null_element_is_a_leaf():
    leaf = kozue.Node("NP-SBJ", 0, 0, text="", null="*pro*")
    assert leaf.to_nltk() == nltk.Tree("NP-SBJ", ["*pro*"])


def test_a_blank_sentence_is_a_bare_root():
    assert kozue.Parser().parse_sentence("").to_nltk() == nltk.Tree("ROOT", [])
