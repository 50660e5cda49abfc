from dataclasses import replace

import numpy as np
import pytest

from kozue import Model
from kozue.guide.features import EDGE, UNKNOWN
from kozue.guide.network import Segmented, Text
from kozue.guide.weights import Weights

SENTENCES = [
    ["東京"],
    ["都", "の", "雨", "は", "冷たい", "。"],
    ["\0", "𠮷"],
    ["昨日", "買っ", "た", "本", "を", "電車", "の", "中", "で", "読ん", "だ", "。"] * 5,
    ["猫", "が", "１２", "匹", "いる"],
    ["か"],
]


@pytest.fixture(scope="module")
def model():
    return Model.load()


def everything(guide, sentences):
    characters = guide.read_characters([Text("".join(words)) for words in sentences])
    words = guide.read_words(list(map(Segmented, sentences, characters)))
    return [[a.tobytes() for a in (*c, *w)] for c, w in zip(characters, words, strict=True)]


@pytest.mark.parametrize("size", ["small", "base"])
def test_every_score_is_the_same_to_the_bit_alone_and_among_others(model, size):
    guide = model.guide_of(size)
    alone = [everything(guide, [words])[0] for words in SENTENCES]
    assert everything(guide, SENTENCES) == alone
    assert everything(guide, SENTENCES[::-1] * 3) == alone[::-1] * 3


def test_no_listed_word_runs_from_one_sentence_into_the_next(model):
    found = model.guide.featuriser.characters(["東", "京", "東京"])
    assert [rows[:, :2].tolist() for rows in found.matches] == [
        [[0, 1]],
        [[0, 1]],
        [[0, 1], [0, 2], [1, 2]],
    ]
    edges = [0, 2, 3, 5, 6, 9]
    assert np.flatnonzero(found.ids == EDGE).tolist() == edges
    assert np.flatnonzero(~found.flags.any(1)).tolist() == edges
    assert UNKNOWN not in found.ids


def test_a_guide_with_any_tensor_missing_or_misshapen_is_refused(model):
    whole = Weights.decode(model.files["guide-small.npz"])
    tables = {"characters": whole.alphabet.characters[:1], "bigrams": whole.alphabet.bigrams[:1]}
    tensors = {
        name: tensor[:3] if name.startswith(("characters.", "bigrams.", "words.")) else tensor
        for name, tensor in whole.tensors.items()
    }
    light = replace(
        whole, alphabet=replace(whole.alphabet, **tables, words=["猫"]), tensors=tensors
    )
    assert Weights.decode(light.encode()).sizes == whole.sizes
    for name, tensor in tensors.items():
        others = {key: value for key, value in tensors.items() if key != name}
        for damaged in (others, others | {name: tensor[..., 1:]}):
            with pytest.raises((ValueError, KeyError)):
                Weights.decode(replace(light, tensors=damaged).encode())
