from kozue_grammars.workshop.editing import rule_text
from kozue_grammars.workshop.usefulness import useless_rules
from tests.grammars.workshop.toys import toy


def test_rules_that_no_parse_can_use_are_named_with_the_cause():
    rules = ["start: x", "x: A", "x: x", "start: loop y", "loop: loop A", "y: B", "island: A"]
    found = useless_rules(toy(dict.fromkeys(rules, 1)))
    assert {rule_text(rule[:2]): cause for rule, cause in found.items()} == {
        "x: x": "it only repeats x",
        "start: loop y": "loop derives no words",
        "loop: loop A": "loop derives no words",
        "y: B": "no parse from start reaches y",
        "island: A": "no parse from start reaches island",
    }
