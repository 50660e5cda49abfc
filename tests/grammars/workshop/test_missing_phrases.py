from dataclasses import replace
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from kozue_grammars.earley.compiled_engine import Earley
from kozue_grammars.pcfg import Rule, Terminal
from kozue_grammars.workshop.missing_phrases import find_holes
from tests.grammars.workshop.toys import evidence, grammars, language


@settings(max_examples=60)
@given(grammars(), st.text("AB", min_size=1, max_size=4))
def test_a_hole_is_just_where_the_symbol_would_complete_the_sentence(grammar, tags):
    labelled = {name: symbol._replace(label=name) for name, symbol in grammar.nonterminals.items()}
    grammar = replace(grammar, nonterminals=labelled)
    holes = find_holes(Earley(grammar).parse(evidence(grammar, tags), anywhere=True))
    for symbol, name in enumerate(grammar.nonterminals, len(grammar.terminals)):
        terminals = {**grammar.terminals, "H": Terminal("H")}
        rules = [*grammar.rules, Rule(name, ("H",), 0.0)]
        sentences = language(replace(grammar, terminals=terminals, rules=rules), len(tags))
        for start, end in combinations(range(len(tags) + 1), 2):
            assert holes[start, end, symbol] == ((*tags[:start], "H", *tags[end:]) in sentences)
