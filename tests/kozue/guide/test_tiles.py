import numba
import numpy as np
import pytest

from kozue.guide.tiles import panels_of, tile


@pytest.mark.parametrize("adds_pairs", [True, False], ids=["as on x86", "as on other CPUs"])
def test_a_tile_gets_its_exact_sums_and_leaves_the_rest(adds_pairs):
    random, fill = np.random.default_rng(0), tile(2, 2, adds_pairs)
    rows = random.integers(-(2**15), 2**15, (4, 10), np.int16)
    weights = random.integers(-128, 128, (64, 10), np.int8)
    sums, wanted = np.zeros((2, 4, 64), np.int32)
    numba.njit(lambda rows, panels, sums: fill(rows, panels, sums, 1, 2))(
        rows, panels_of(weights), sums
    )
    wanted[1:3, 32:] = rows[1:3].astype(int) @ weights[32:].T
    assert np.array_equal(sums, wanted)
