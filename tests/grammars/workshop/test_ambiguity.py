from hypothesis import given, settings
from hypothesis import strategies as st

from kozue_grammars.earley.compiled_engine import Earley
from kozue_grammars.workshop.ambiguity import count_parses
from tests.grammars.workshop.toys import evidence, grammars, language, toy


def parses(rules, tags):
    grammar = toy(dict.fromkeys(rules, 1))
    return count_parses(Earley(grammar).parse(evidence(grammar, tags)))


def test_binary_bracketings_are_counted_by_the_catalan_numbers():
    rules = ["start: x", "x: x x", "x: A"]
    assert [parses(rules, "A" * n) for n in (1, 2, 3, 4, 5, 11)] == [1, 1, 2, 5, 14, 16796]


def test_long_rules_and_each_unary_chain_count():
    rules = ["start: x B x", "start: A B A", "x: A", "x: y", "x: z", "z: y", "y: A"]
    assert parses(rules, "ABA") == 3 * 3 + 1


def test_a_unary_cycle_is_not_gone_round():
    assert parses(["start: x", "x: y", "y: x", "x: x", "y: A"], "A") == 1


@settings(max_examples=60)
@given(grammars(), st.text("AB", min_size=1, max_size=4))
def test_just_the_sentences_of_the_language_have_parses(grammar, tags):
    count = count_parses(Earley(grammar).parse(evidence(grammar, tags)))
    assert (count > 0) == (tuple(tags) in language(grammar, 4))
