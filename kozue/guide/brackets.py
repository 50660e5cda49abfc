"""A conditional random field over unlabelled, n-ary bracketings.

A bracketing of n words scores `spans[i, j]` for each bracket from word boundary i to j, and
`links[m, j]` for each daughter that ends at m, short of its mother's end j. In a head-final
language the second is a dependency. Inside-outside gives each part's probability in cubic time.
"""

import math

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.kernel import in_place_kernel

Table = NDArray[np.float32]  # (n + 1) × (n + 1), by word boundaries
_NEGLIGIBLE = 18.0  # a term this many nats below the largest of its sum is passed over


@in_place_kernel
def _log_add(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high if high - low > _NEGLIGIBLE else high + math.log1p(math.exp(low - high))


def marginals(spans: Table, links: Table) -> tuple[float, Table, Table]:
    """Return the log partition function and the probabilities of each span and each link."""
    shares = np.zeros((2, *spans.shape), np.float32)
    total = _inside_outside(spans, links, np.empty((4, *spans.shape)), shares)
    return total, shares[0], shares[1]


@in_place_kernel
def _inside_outside(spans: Table, links: Table, sums: NDArray[np.float64], shares: Table) -> float:
    n = len(spans) - 1
    one = sums[0]  # [i, j]: a single daughter, bracket or bare word
    many = sums[1]  # [i, j]: two or more daughters, up to their mother's end
    rest = sums[2]  # [j, i]: either of those
    onward = sums[3]  # [j, i]: the same, with the link into i
    for j in range(1, n + 1):
        for i in range(j - 1, -1, -1):
            if i == j - 1:
                rest[j, i] = one[i, j] = _log_add(0.0, spans[i, j] + 0.0)
            else:
                top = -np.inf
                for m in range(i + 1, j):
                    top = max(top, one[i, m] + onward[j, m])
                total = 0.0
                for m in range(i + 1, j):
                    term = one[i, m] + onward[j, m] - top
                    if term > -_NEGLIGIBLE:
                        total += math.exp(term)
                many[i, j] = top + math.log(total)
                one[i, j] = many[i, j] + spans[i, j]
                rest[j, i] = _log_add(one[i, j], many[i, j])
            onward[j, i] = rest[j, i] + links[i, j]

    span_share, link_share = shares[0], shares[1]
    for j in range(n, 0, -1):
        for i in range(j):
            share = 1.0 if (i == 0 and j == n) else float(link_share[i, j])
            if share == 0 and span_share[i, j] == 0:
                continue
            alone = share * math.exp(one[i, j] - rest[j, i])
            span_share[i, j] += alone
            if i == j - 1:
                span_share[i, j] *= math.exp(spans[i, j] - one[i, j])
                continue
            split = span_share[i, j] + max(share - alone, 0.0)
            if split < 1e-9:
                continue
            for m in range(i + 1, j):
                term = one[i, m] + onward[j, m] - many[i, j]
                if term > -_NEGLIGIBLE:
                    part = split * math.exp(term)
                    span_share[i, m] += part
                    link_share[m, j] += part
    return float(rest[n, 0])
