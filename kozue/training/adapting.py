"""A model with the words and rules of some more trees."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from kozue.model import COUNTS, GRAMMAR, VOCABULARY, Model
from kozue.teaching.amendments import with_rules
from kozue.teaching.derivations import Derivations
from kozue_grammars.tree import Tree

_LEARNT = re.compile(r"  \(learnt[^()]*\)(?=\r?\n)")


def with_trees(model: Model, trees: Sequence[Tree]) -> Model:
    """Count the trees' words, and add the rules that they need. Other rules stay as they are."""
    derivations = Derivations(model.grammar)
    missing = Counter(rule for tree in trees for rule in derivations.missing(tree))
    old = set(model.grammar_text.splitlines())
    lines = with_rules(model.grammar_text, model.grammar, missing).splitlines(keepends=True)
    # A rule marked as learnt would be taken out again when a correction is deleted.
    text = "".join(line if line.rstrip("\r\n") in old else _LEARNT.sub("", line) for line in lines)
    vocabulary, counts = model.counts.plus(trees).encode()
    return model.with_files({GRAMMAR: text.encode(), VOCABULARY: vocabulary, COUNTS: counts})
