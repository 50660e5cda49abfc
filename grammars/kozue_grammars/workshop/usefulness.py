"""The rules that no parse can use (Hopcroft and Ullman's useless symbols)."""

from __future__ import annotations

from collections import defaultdict

from kozue_grammars.pcfg import START, Grammar, Rule


def useless_rules(grammar: Grammar) -> dict[Rule, str]:
    """Return each useless rule with the cause."""
    productive = _productive(grammar)
    reachable = _reachable([rule for rule in grammar.rules if productive.issuperset(rule.rhs)])
    causes = {}
    for rule in grammar.rules:
        if barren := [symbol for symbol in rule.rhs if symbol not in productive]:
            causes[rule] = f"{barren[0]} derives no words"
        elif rule.lhs not in reachable:
            causes[rule] = f"no parse from {START} reaches {rule.lhs}"
        elif rule.rhs == (rule.lhs,):
            causes[rule] = f"it only repeats {rule.lhs}"
    return causes


def _productive(grammar: Grammar) -> set[str]:
    lacking = [len(rule.rhs) for rule in grammar.rules]
    users: dict[str, list[int]] = defaultdict(list)
    for index, rule in enumerate(grammar.rules):
        for symbol in rule.rhs:
            users[symbol].append(index)
    found, agenda = set(grammar.terminals), list(grammar.terminals)
    while agenda:
        for index in users[agenda.pop()]:
            lacking[index] -= 1
            if not lacking[index] and (lhs := grammar.rules[index].lhs) not in found:
                found.add(lhs)
                agenda.append(lhs)
    return found


def _reachable(rules: list[Rule]) -> set[str]:
    daughters: dict[str, set[str]] = defaultdict(set)
    for rule in rules:
        daughters[rule.lhs].update(rule.rhs)
    found, agenda = {START}, [START]
    while agenda:
        new = daughters[agenda.pop()] - found
        found |= new
        agenda += new
    return found
