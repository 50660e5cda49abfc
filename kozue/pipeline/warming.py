"""Running each kernel once. The first run after installing compiles them."""

from __future__ import annotations

import numpy as np

from kozue.model import Model
from kozue_grammars.earley.compiled_engine import Earley
from kozue_grammars.earley.evidence import Evidence
from kozue_grammars.earley.lark_engine import parse_survivors
from kozue_grammars.earley.nbest import n_best
from kozue_grammars.pcfg import START, Grammar, Nonterminal, Rule, Terminal
from kozue_segmenter.folding import fold

SAMPLE = "猫が魚を食べた。"
# The model's grammar may never take the sample down every path, so this one does.
_ONE_RULE = Grammar({START: Nonterminal("ROOT")}, {"N": Terminal("N")}, [Rule(START, ("N",), 0.0)])


def warm_rare_paths(model: Model) -> None:
    """Run the kernels that parsing the sample may not."""
    model.segmenter.segment(SAMPLE, fold(SAMPLE).cuts)
    search = Earley(_ONE_RULE).parse(Evidence(["猫"], np.zeros((1, 1))))
    search.best()
    search.pieces(["N"])
    n_best(search, 2)
    parse_survivors(search)
