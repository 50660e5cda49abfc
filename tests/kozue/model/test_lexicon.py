import numpy as np
import pytest

from kozue import Model


@pytest.mark.parametrize(
    ("word", "tag"), [("ぬめらせる", "VB"), ("７７７７７", "NUM"), ("鰻沢さん", "NPR"), ("を", "P")]
)
def test_a_word_is_tagged_by_its_counts_or_else_its_script_and_ending(word, tag):
    assert Model.load().terminals.likeliest_tag(word) == tag


def test_a_spelt_word_belongs_to_its_own_terminal_and_not_the_plain_one(tiny_model):
    model = Model.load(tiny_model)
    emissions, _ = model.terminals.scores(["が", "さえ"])
    ga, other = (dict(zip(model.grammar.terminals, row, strict=True)) for row in emissions)
    assert (ga["P_GA"], ga["P"], other["P_GA"]) == (0, -np.inf, -np.inf)
    assert -np.inf < other["P"] < 0
