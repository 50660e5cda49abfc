"""Small grammars, and slow but plain ways to tell what they derive."""

from itertools import product

import numpy as np
from hypothesis import strategies as st

from kozue_grammars.earley.evidence import Evidence
from kozue_grammars.estimation import from_counts, rule_counts
from kozue_grammars.names import default_label
from kozue_grammars.pcfg import Terminal
from kozue_grammars.workshop.editing import rule_text


def toy(counts):
    """Return the grammar of {"np: N N": count}. A name in capitals is a terminal of that tag."""
    rules = {(r.split(":")[0], tuple(r.split(":")[1].split())): n for r, n in counts.items()}
    labels = {lhs: default_label(lhs) for lhs, _ in rules} | {"start": "ROOT"}
    tags = {"A", "B"} | {name for _, rhs in rules for name in rhs if name.isupper()}
    return from_counts(rules, labels, {tag: Terminal(tag) for tag in tags})


def counts_of(grammar):
    return {rule_text(rule): round(count, 2) for rule, count in rule_counts(grammar).items()}


def evidence(grammar, tags):
    fits = [[terminal.tag == tag for terminal in grammar.terminals.values()] for tag in tags]
    return Evidence([tag.lower() for tag in tags], np.where(fits, 0.0, -np.inf))


@st.composite
def grammars(draw):
    """Unary cycles, helpers and useless rules all occur."""
    names = ["start", "x", "y", "_h"]
    bodies = st.lists(st.sampled_from(["A", "B", "A", *names[1:]]), min_size=1, max_size=4)
    return toy(
        {
            f"{lhs}: {' '.join(body)}": draw(st.integers(1, 9))
            for lhs in names
            for body in draw(st.lists(bodies, min_size=1, max_size=6))
        }
    )


def language(grammar, longest):
    """Return every sentence of at most so many words."""
    found = {name: {(name,)} for name in grammar.terminals}
    found |= {name: set() for name in grammar.nonterminals}
    size = None
    while size != (size := sum(map(len, found.values()))):
        for lhs, rhs, _ in grammar.rules:
            runs = {()}
            for name in rhs:
                runs = {a + b for a, b in product(runs, found[name]) if len(a + b) <= longest}
            found[lhs] |= runs
    return found["start"]
