import os
import subprocess
import sys

import numpy as np
import pytest

from kozue.guide.layers import Linear, Lstm
from kozue.guide.weights import quantise


def linear(weights):
    return Linear(weights, np.ones(len(weights), np.float32), np.zeros(len(weights), np.float32))


@pytest.mark.parametrize("rows", [0, 1, 4, 7, 101])
@pytest.mark.parametrize(("outputs", "inputs"), [(1, 1), (47, 163), (130, 64)])
def test_a_layer_of_any_shape_gives_the_product_in_floats(rows, outputs, inputs):
    random = np.random.default_rng(0)
    weights = random.integers(-127, 128, (outputs, inputs), np.int8)
    scales, bias = random.random((2, outputs), np.float32) / 127
    given = random.standard_normal((rows, inputs), np.float32)
    wanted = given @ (weights * scales[:, None]).T + bias
    assert Linear(weights, scales, bias)(given) == pytest.approx(wanted, abs=0.01)


@pytest.mark.parametrize("weight", [np.int8(-128), np.int16(2047)])
def test_no_sum_overflows_when_every_term_is_at_its_largest(weight):
    layer = linear(np.full((3, 3072), weight))
    assert layer(np.full((5, 3072), 9, np.float32)) == pytest.approx(9 * 3072 * int(weight), 0.01)


def test_one_huge_input_and_a_row_of_zeros_are_both_kept():
    given = np.array([[1e9, 0, 0], [0, 0, 0], [0, 1e-6, 0]], np.float32)
    assert linear(np.eye(3, dtype=np.int8))(given) == pytest.approx(given, rel=1e-3, abs=0)


def test_an_input_of_the_wrong_width_is_refused():
    with pytest.raises(ValueError, match="a layer of 3 inputs was given 4"):
        linear(np.eye(3, dtype=np.int8))(np.zeros((1, 4), np.float32))


def test_an_lstm_reads_each_sentence_as_pytorchs_does():
    torch = pytest.importorskip("torch", reason="needs the train extra")
    torch.manual_seed(0)
    theirs, lengths = torch.nn.LSTM(9, 21, bidirectional=True), [3, 40, 1, 7, 7, 12]
    ours = Lstm(quantise({f"a.{k}": t.numpy() for k, t in theirs.state_dict().items()}), "a")
    sentences = [3 * torch.randn(length, 9) for length in lengths]
    wanted = torch.cat([theirs(sentence)[0] for sentence in sentences]).detach().numpy()
    found = ours(torch.cat(sentences).numpy(), np.cumsum([0, *lengths]))
    assert found == pytest.approx(wanted, abs=0.02)


@pytest.mark.parametrize("setting", [{"NUMBA_CPU_NAME": "generic"}, {"NUMBA_DISABLE_JIT": "1"}])
def test_a_product_is_right_with_no_wide_vectors_and_with_no_compiler(setting, tmp_path):
    code = """
import numpy as np
from kozue.guide.layers import Linear
weights = np.random.default_rng(0).integers(-99, 99, (70, 9), np.int8)
layer = Linear(weights, np.ones(70, "f4"), np.zeros(70, "f4"))
assert np.allclose(layer(np.eye(9, dtype="f4")), weights.T, atol=0.01)
"""
    environment = os.environ | setting | {"NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)
