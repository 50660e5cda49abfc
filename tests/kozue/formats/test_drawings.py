"""The two formats that draw: `tree` and `svg`."""

import re
from dataclasses import replace
from itertools import accumulate, pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from wcwidth import wcswidth

from kozue.drawing.layout import lay_out
from kozue.formats import render
from kozue.sentence import Alternative, Sentence
from kozue_grammars.tree import Tree
from kozue_grammars.treebank import read_trees

SVG = "{http://www.w3.org/2000/svg}"
CAT = "(ROOT (IP-MAT (PP-SBJ (NP (N 猫)) (P が)) (VB 食べ) (AXD た) (PU 。)))"
BLANK = Sentence("", 0, 0, "complete", 0.0, None, ())


def sentence_of(tree):
    tree = next(read_trees(tree)) if isinstance(tree, str) else tree
    ends = list(accumulate(map(len, tree.words()), initial=0))
    return Sentence("".join(tree.words()), 0, ends[-1], "complete", -1.5, tree, (*pairwise(ends),))


def trees(labels, words):
    def phrases(children):
        return st.builds(Tree, labels, st.lists(children, min_size=1, max_size=3).map(tuple))

    return phrases(st.recursive(st.builds(Tree, labels, word=words), phrases, max_leaves=6))


def columns_of(line):
    """Return the columns that each run of text on a line fills."""
    return [
        range(wcswidth(line[: run.start()]), wcswidth(line[: run.end()]))
        for run in re.finditer(r"\S+", line)
    ]


def texts(figure):
    return [text.text for text in ElementTree.fromstring(figure.encode()).iter(f"{SVG}text")]


def test_a_short_sentence_is_drawn_from_the_top_down():
    assert render(sentence_of(CAT), "tree").split("\n") == [
        "         ROOT",
        "          │",
        "        IP-MAT",
        "  ┌──────┬┴────┬───┐",
        "PP-SBJ   │     │   │",
        "┌─┴─┐    │     │   │",
        "NP  │    │     │   │",
        "│   │    │     │   │",
        "N   P    VB   AXD  PU",
        "猫  が  食べ   た  。",
    ]


@given(
    trees(
        st.sampled_from(["N", "NP", "PP-SBJ", "名詞句"]),
        st.sampled_from(["猫", "a", "ｶﾀｶﾅ", "か\u3099", "東京都", "👨\u200d👩\u200d👧", "e\u0301"]),
    ).filter(lambda tree: lay_out(tree, lambda _: 6, 2)[0].width <= 80)
)
def test_every_word_stands_under_its_tag_and_branch_whatever_its_width(tree):
    *_, branches, tags, words = render(sentence_of(tree), "tree").split("\n")
    assert words.split() == tree.words()
    feet = [column for column, mark in enumerate(branches) if mark in "│┌┬┐┼├┤"]
    for foot, tag, word in zip(feet, columns_of(tags), columns_of(words), strict=True):
        assert foot in tag
        assert foot in word


def test_a_tree_too_wide_for_a_terminal_becomes_an_outline_with_its_words_in_a_column():
    name = "寿限無" * 13
    wide = f"(ROOT (IP-MAT (PP (名詞句 (NPR {name})) (P が)) (VB 寝る)))"
    assert render(sentence_of(wide), "tree").split("\n") == [
        "ROOT ─ IP-MAT",
        "├ PP",
        f"│ ├ 名詞句 ─ NPR ┈ {name}",
        "│ └ P ┈┈┈┈┈┈┈┈┈┈┈┈ が",
        "└ VB ┈┈┈┈┈┈┈┈┈┈┈┈┈ 寝る",
    ]


def test_text_cannot_steer_the_terminal():
    tree = Tree("ROOT", (Tree("N\x1b[2J", word="a\u202eb\udc80"),))
    assert render(sentence_of(tree), "tree").split()[-2:] == ["N\ufffd[2J", "a\ufffdb\ufffd"]


def test_the_figure_holds_every_label_and_then_the_words_in_order():
    labels = ["ROOT", "IP-MAT", "PP-SBJ", "VB", "AXD", "PU", "NP", "P", "N"]
    assert texts(render(sentence_of(CAT), "svg")) == [*labels, "猫", "が", "食べ", "た", "。"]


def test_markup_stays_text_in_the_figure():
    word = "</text><script>alert('&amp;')</script>]]>"
    assert texts(render(sentence_of(Tree("<A>", (Tree('"', word=word),))), "svg")) == [
        "<A>",
        '"',
        word,
    ]


ANY_TEXT = st.text(
    st.characters(exclude_categories=()) | st.sampled_from("<&\0\n\ud800\uffff"), min_size=1
)


@given(trees(ANY_TEXT, ANY_TEXT))
def test_the_figure_is_one_line_of_well_formed_xml_whatever_the_text(tree):
    figure = render(sentence_of(tree), "svg")
    assert len(figure.splitlines()) == 1
    assert len(texts(figure)) == len(list(tree.nodes())) + len(tree.words())


@given(trees(st.text("A", min_size=1, max_size=20), st.text("a", min_size=1, max_size=20)))
def test_nodes_of_one_level_never_touch(tree):
    def measure(node):
        return 2 * max(len(node.label), len(node.word)) + 1

    for left, right in pairwise(lay_out(tree, measure, gap=1)):
        if left.depth == right.depth:
            assert right.centre - left.centre > (measure(left.node) + measure(right.node)) / 2


@pytest.mark.parametrize("format", ["tree", "svg"])
def test_the_n_best_are_drawn_in_order_with_their_scores(format):
    best, second = read_trees(CAT + CAT.replace("PP-SBJ", "PP-OB1"))
    both = (Alternative(best, -1.5), Alternative(second, -4.25))
    drawing = render(replace(sentence_of(best), alternatives=both), format)
    assert re.search("1. log_prob -1.5.*PP-SBJ.*2. log_prob -4.25.*PP-OB1", drawing, re.DOTALL)


@pytest.mark.parametrize("format", ["tree", "svg"])
def test_a_tree_deeper_than_the_call_stack_is_drawn(format):
    tree = Tree("N", word="猫")
    for _ in range(2000):
        tree = Tree("NP", (tree,))
    assert render(sentence_of(tree), format).count("NP") == 2000


def test_a_sentence_with_no_words_draws_nothing():
    assert render(BLANK, "tree") == ""
    assert texts(render(BLANK, "svg")) == []


def test_a_sentence_shows_itself_as_its_figure_in_a_notebook():
    assert texts(sentence_of(CAT)._repr_svg_())[0] == "ROOT"
