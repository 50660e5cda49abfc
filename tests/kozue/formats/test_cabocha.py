import pytest
from hypothesis import given

import kozue
from kozue.formats import render
from tests.kozue.analysis.trees import any_trees, pp, sentence_of


def test_chunks_and_words_are_laid_out_as_cabocha_does():
    tree = f"(IP-MAT {pp('案', 'を', 'OB1')} (VB 発表) (VB0 し) (AXD た) (PU 。))"
    assert render(sentence_of(tree), "cabocha").split("\n") == [
        "* 0 1D 0/1 0.000000",
        "案\t名詞,一般,*,*,*,*,案,*,*",
        "を\t助詞,*,*,*,*,*,を,*,*",
        "* 1 -1D 0/2 0.000000",
        "発表\t名詞,サ変接続,*,*,*,*,発表,*,*",
        "し\t動詞,自立,*,*,*,*,する,*,*",
        "た\t助動詞,*,*,*,*,*,た,*,*",
        "。\t記号,句点,*,*,*,*,。,*,*",
        "EOS",
    ]


def test_the_eighth_feature_is_the_reading():
    pytest.importorskip("sudachipy", reason="needs the morphemes extra")
    (sentence,) = kozue.Parser().parse_words([["猫", ",", "1000", "匹"]], morphemes=True)
    words = [line.split("\t") for line in render(sentence, "cabocha").split("\n") if "\t" in line]
    assert [features.split(",")[7:] for _, features in words] == [
        [reading, "*"] for reading in ("ネコ", "*", "セン", "ビキ")
    ]


@given(any_trees)
def test_a_plain_reader_gets_the_chunks_back(tree):
    sentence = sentence_of(tree)
    chunks = []
    for line in render(sentence, "cabocha").split("\n")[:-1]:
        if line.startswith("* "):
            chunks.append(["", int(line.split()[2].removesuffix("D"))])
        else:
            surface, features = line.split("\t")
            assert len(features.split(",")) == 9
            chunks[-1][0] += surface
    assert chunks == [[chunk.text, chunk.head] for chunk in sentence.chunks]
