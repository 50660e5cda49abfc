from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from kozue_grammars.contexts import Contexts
from kozue_grammars.pcfg import Rule
from kozue_grammars.workshop.editing import rule_text
from kozue_grammars.workshop.repair import Proposer
from tests.grammars.workshop.toys import evidence, grammars, language, toy

RULES = {"start: ip": 9, "ip: pp pp pp V": 9, "pp: np P": 27, "np: N": 27, "advp: ADV": 1}
GRAMMAR = toy(RULES | {"advp: D D": 1})
TAGS = ["N", "P", "D", "N", "P", "N", "P", "V"]


def proposals(grammar, tags, phrases=None, most=10):
    phrases = phrases or {}
    contexts = Contexts({(left, right): 1000 for left, right, _ in phrases}, phrases)
    return Proposer(grammar, contexts).propose(evidence(grammar, tags), tags, most)


def test_the_category_likeliest_between_the_neighbouring_tags_comes_first():
    first = proposals(GRAMMAR, TAGS, {("P", "P", "NP"): 900, ("P", "N", "PP"): 100})[0]
    assert (rule_text(first.rule), first.cuts, first.completes) == ("np: D N", (2, 3, 4), True)
    first = proposals(GRAMMAR, TAGS, {("P", "P", "NP"): 100, ("P", "N", "PP"): 900})[0]
    assert (first.rule[0], first.cuts[0], first.cuts[-1]) == ("pp", 2, 5)


def test_the_daughters_scores_break_a_tie():
    phrases = {("P", "P", "NP"): 900, ("D", "P", "NP"): 1}
    first, second = proposals(GRAMMAR, TAGS, phrases)[:2]
    assert first.probability == second.probability
    assert [rule_text(first.rule), rule_text(second.rule)] == ["np: D N", "np: D np"]


def test_a_phrase_over_all_the_words_is_proposed_as_a_sentence():
    found = proposals(GRAMMAR, ["ADV"], {("", "", "ADVP"): 900, ("", "", "IP"): 50})
    assert rule_text(found[0].rule) == "start: advp"


def test_a_markovised_clause_can_be_continued_from_its_helper():
    rules = ["start: ip", "ip: _ip__to_c D", "_ip__to_c: _ip__to_b C", "_ip__to_b: A B", "x: E"]
    found = proposals(toy(dict.fromkeys(rules, 1)), "ABCE", {("", "", "IP"): 900})
    assert "ip: _ip__to_c E" in [rule_text(proposal.rule) for proposal in found]


def test_where_no_one_rule_is_enough_the_pieces_are_joined():
    tags = ["D", "N", "P", "ADV", "ADV", "P", "V", "V", "V", "V"]
    found = proposals(GRAMMAR, tags, {("", "N", "NP"): 1, ("P", "P", "NP"): 900})
    assert not any(proposal.completes for proposal in found)
    assert (found[0].rule[0], found[0].cuts) == ("np", (3, 4, 5))


@settings(max_examples=60)
@given(grammars(), st.text("AB", min_size=1, max_size=5))
def test_a_completing_proposal_is_a_short_rule_with_which_the_sentence_parses(grammar, tags):
    assume(tuple(tags) not in language(grammar, len(tags)))
    found = proposals(grammar, tags, most=5)
    assert len({proposal.rule for proposal in found}) == len(found)
    assert len(tags) > 3 or found[0].completes
    for (lhs, rhs), _, _, completes in found:
        mended = replace(grammar, rules=[*grammar.rules, Rule(lhs, rhs, 0.0)])
        assert 1 <= len(rhs) <= 3
        assert not completes or tuple(tags) in language(mended, len(tags))
