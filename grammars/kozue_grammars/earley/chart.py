"""The compiled kernels of weighted Earley parsing (Earley 1970; Stolcke 1995 for the weights).

The chart grows a column at a time. In each, a word is scanned, items are completed from the
shortest span to the longest, and what they then await is predicted. A prediction is only a mark
on a symbol: its rules are started when their first daughter is found.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.earley.evidence import SpanScores
from kozue_grammars.earley.steps import NONE, Steps
from kozue_grammars.kernel import in_place_kernel

# The columns of `nodes`. Node 0 is never used, and stands for no node.
SYMBOL, LEVEL, START, END, LEFT, RIGHT = range(6)
# The columns of `waiting`.
NODE, STEP, AWAITED = range(3)
# The last axis of `cells`, and the first two places of `used`.
NODES, ITEMS, NODES_END, ITEMS_END = range(4)

# Widening every index alike spares compiling a kernel again for each integer type.
_index = cast(Callable[[Any], int], np.int64)
# An unsigned index is not tested for being negative, which counts in the innermost loops.
_plain = cast(Callable[[Any], int], np.uint32)


class Chart(NamedTuple):
    nodes: NDArray[np.int32]  # a symbol over a span, with the daughters of its best derivation
    score: NDArray[np.float64]  # [node]
    waiting: NDArray[np.int32]  # items: a node, and the step that awaits a symbol after it
    cells: NDArray[np.int32]  # [start, end]: the ranges of `nodes` and `waiting` for that span
    used: NDArray[np.int64]  # the number of nodes and of items


class Scratch(NamedTuple):
    reach: NDArray[np.int16]  # [position, symbol]: how far it may run; 0 where not predicted
    limit: NDArray[np.int16]  # [position, symbol]: the same, as the word and the spans allow
    label_limit: NDArray[np.int16]  # [label + 1]: the same at one position; first for no label
    finished: NDArray[np.int32]  # [start, symbol]: its best node that ends in the latest column
    node_at: NDArray[np.int32]  # [symbol, level]: its node in the latest cell
    best: NDArray[np.float64]  # [symbol]: the best completion so far in this cell, or -inf
    daughters: NDArray[np.int32]  # [symbol]: the two nodes that gave it
    agenda: NDArray[np.int32]  # symbols to visit
    queued: NDArray[np.bool_]  # [symbol]


def new_chart(steps: Steps, spans: SpanScores, capacity: int) -> tuple[Chart, Scratch]:
    """Allocate room for `capacity` items, and for as many nodes."""
    positions, symbols = len(spans.rows), len(steps.label)
    _, levels, labels = spans.scores.shape
    chart = Chart(
        np.empty((capacity + symbols * levels, 6), np.int32),
        np.empty(capacity + symbols * levels),
        np.empty((capacity, 3), np.int32),
        np.zeros((positions, positions, 4), np.int32),
        np.array([1, 0], np.int64),
    )
    scratch = Scratch(
        np.zeros((positions, symbols), np.int16),
        np.zeros((positions, symbols), np.int16),
        np.empty(labels + 1, np.int16),
        np.zeros((positions, symbols), np.int32),
        np.zeros((symbols, levels), np.int32),
        np.full(symbols, -np.inf),
        np.empty((symbols, 2), np.int32),
        np.empty(symbols, np.int32),
        np.zeros(symbols, np.bool_),
    )
    return chart, scratch


@in_place_kernel
def fill(
    steps: Steps,
    terminals: NDArray[np.float64],
    spans: SpanScores,
    beam: float,
    anywhere: bool,
    chart: Chart,
    scratch: Scratch,
) -> bool:
    """Fill the chart, or return False if it has no room. `anywhere` predicts every phrase."""
    words = len(terminals)
    _set_limits(steps, terminals, spans, scratch)
    scratch.reach[0, steps.start] = words
    for end in range(1, words + 1):
        _predict(steps, scratch, end - 1, anywhere)
        column = chart.used[NODES]
        for start in range(end - 1, -1, -1):
            cell = chart.cells[start, end]
            cell[NODES], cell[ITEMS] = chart.used[NODES], chart.used[ITEMS]
            if start == end - 1:
                found = _scan(terminals, scratch, start)
            else:
                found = _complete(steps, chart, scratch, start, end, column)
            if found:
                floor = _top_merit(steps, scratch, found) - beam
                _keep_best(steps, spans, floor, chart, scratch, start, end, found)
                _close_unary(steps, spans, floor, chart, scratch, start, end)
                if not _advance(steps, chart, scratch, start, end):
                    return False
            cell[NODES_END], cell[ITEMS_END] = chart.used[NODES], chart.used[ITEMS]
    return True


@in_place_kernel
def raise_level(
    steps: Steps, spans: SpanScores, symbol: int, level: int, start: int, end: int
) -> tuple[int, float]:
    """Return the level and the span score of a symbol built on `level` phrases over its span."""
    label, row = steps.label[symbol], spans.rows[start, end]
    if label == NONE:
        return level, 0.0
    if row == NONE:
        return level, -np.inf
    return min(level + 1, spans.scores.shape[1] - 1), float(spans.scores[row, level, label])


@in_place_kernel
def _set_limits(
    steps: Steps, terminals: NDArray[np.float64], spans: SpanScores, scratch: Scratch
) -> None:
    (_, levels, labels), words = spans.scores.shape, len(terminals)
    for start in range(words):
        limit, by_label = scratch.limit[start], scratch.label_limit
        for label in range(labels + 1):
            by_label[label] = 0 if label else words
        for end in range(start + 1, words + 1):
            row = spans.rows[start, end]
            for level in range(0 if row == NONE else levels):
                for label in range(labels):
                    is_allowed = spans.scores[row, level, label] > -np.inf
                    by_label[label + 1] = end if is_allowed else by_label[label + 1]
        for symbol in range(len(limit)):
            limit[symbol] = by_label[_plain(steps.label[symbol] + 1)]
        for terminal in range(terminals.shape[1]):
            limit[terminal] = words if terminals[start, terminal] > -np.inf else 0


@in_place_kernel
def _predict(steps: Steps, scratch: Scratch, position: int, anywhere: bool) -> None:
    """Spread the marks at a position from each symbol to those that can begin it."""
    reach, limit, size = scratch.reach[position], scratch.limit[position], 0
    for symbol in range(len(reach)):
        if anywhere and steps.label[symbol] != NONE:
            reach[symbol] = limit[symbol]
        if reach[symbol]:
            scratch.agenda[size], scratch.queued[symbol] = symbol, True
            size += 1
    while size:
        size -= 1
        symbol = scratch.agenda[size]
        scratch.queued[symbol] = False
        for place in range(steps.first_corner[symbol], steps.first_corner[symbol + 1]):
            corner = _plain(steps.corners[_plain(place)])
            far = min(reach[symbol], limit[corner])
            if far > reach[corner]:
                reach[corner] = far
                if not scratch.queued[corner]:
                    scratch.agenda[size], scratch.queued[corner] = corner, True
                    size += 1


@in_place_kernel
def _add_node(chart: Chart, symbol: int, level: int, start: int, end: int, score: float) -> int:
    node = int(chart.used[NODES])
    chart.used[NODES] += 1
    row = chart.nodes[node]
    row[SYMBOL], row[LEVEL], row[START], row[END] = symbol, level, start, end
    row[LEFT] = row[RIGHT] = 0
    chart.score[node] = score
    return node


@in_place_kernel
def _scan(terminals: NDArray[np.float64], scratch: Scratch, word: int) -> int:
    """Put the word's terminals on the agenda and return their number."""
    found = 0
    for terminal in range(terminals.shape[1]):
        if terminals[word, terminal] > -np.inf:
            scratch.agenda[found], scratch.best[terminal] = terminal, terminals[word, terminal]
            scratch.daughters[terminal, 0] = scratch.daughters[terminal, 1] = 0
            found += 1
    return found


@in_place_kernel
def _complete(
    steps: Steps, chart: Chart, scratch: Scratch, start: int, end: int, column: int
) -> int:
    """Move items over what they await. Put the heads on the agenda and return their number."""
    found = 0
    for middle in range(start + 1, end):
        if chart.cells[middle, end, NODES] == chart.cells[middle, end, NODES_END]:
            continue
        finished, cell = scratch.finished[middle], chart.cells[start, middle]
        for item in range(cell[ITEMS], cell[ITEMS_END]):
            right = finished[chart.waiting[item, AWAITED]]
            if right < column:
                continue
            left, step = chart.waiting[item, NODE], chart.waiting[item, STEP]
            head = steps.head[step]
            total = chart.score[left] + chart.score[right] + steps.weight[step]
            if total > scratch.best[head] and scratch.reach[start, head] >= end:
                if scratch.best[head] == -np.inf:
                    scratch.agenda[found] = head
                    found += 1
                scratch.best[head] = total
                scratch.daughters[head, 0], scratch.daughters[head, 1] = left, right
    return found


@in_place_kernel
def _top_merit(steps: Steps, scratch: Scratch, found: int) -> float:
    """A beam compares symbols by their inside score and their prior (Goodman 1997)."""
    top = -np.inf
    for place in range(found):
        symbol = scratch.agenda[place]
        top = max(top, scratch.best[symbol] + steps.prior[symbol])
    return top


@in_place_kernel
def _keep_best(
    steps: Steps,
    spans: SpanScores,
    floor: float,
    chart: Chart,
    scratch: Scratch,
    start: int,
    end: int,
    found: int,
) -> None:
    """Make nodes of the agenda's symbols whose merit reaches the floor."""
    for place in range(found):
        symbol = _index(scratch.agenda[place])
        level, extra = raise_level(steps, spans, symbol, _index(0), start, end)
        if extra > -np.inf and scratch.best[symbol] + steps.prior[symbol] >= floor:
            node = _add_node(chart, symbol, level, start, end, scratch.best[symbol] + extra)
            chart.nodes[node, LEFT] = scratch.daughters[symbol, 0]
            chart.nodes[node, RIGHT] = scratch.daughters[symbol, 1]
        scratch.best[symbol] = -np.inf


@in_place_kernel
def _close_unary(
    steps: Steps,
    spans: SpanScores,
    floor: float,
    chart: Chart,
    scratch: Scratch,
    start: int,
    end: int,
) -> None:
    """Apply unary rules in a cell until no score improves."""
    first = chart.cells[start, end, NODES]
    for node in range(first, chart.used[NODES]):
        scratch.node_at[chart.nodes[node, SYMBOL], chart.nodes[node, LEVEL]] = node
    again = True
    while again:
        again, node = False, _index(first)
        while node < chart.used[NODES]:
            symbol, below = chart.nodes[node, SYMBOL], _index(chart.nodes[node, LEVEL])
            for step in range(steps.first[2 * symbol], steps.first[2 * symbol + 1]):
                head = _index(steps.head[step])
                inside = chart.score[node] + steps.weight[step]
                if scratch.reach[start, head] < end or inside + steps.prior[head] < floor:
                    continue
                level, extra = raise_level(steps, spans, head, below, start, end)
                total = inside + extra
                parent = _index(scratch.node_at[head, level])
                if total <= (chart.score[parent] if parent >= first else -np.inf):
                    continue
                if parent < first:
                    parent = _add_node(chart, head, level, start, end, total)
                    scratch.node_at[head, level] = parent
                chart.score[parent] = total
                chart.nodes[parent, LEFT], chart.nodes[parent, RIGHT] = node, 0
                again |= parent < node
            node += 1


@in_place_kernel
def _advance(steps: Steps, chart: Chart, scratch: Scratch, start: int, end: int) -> bool:
    """Publish a cell's nodes, and start the items that the next word could carry on."""
    first, finished = chart.cells[start, end, NODES], scratch.finished[start]
    for node in range(first, chart.used[NODES]):
        rival = finished[chart.nodes[node, SYMBOL]]
        if rival < first or chart.score[node] > chart.score[rival]:
            finished[chart.nodes[node, SYMBOL]] = node
    item, reach, limit = chart.used[ITEMS], scratch.reach[start], scratch.limit[end]
    for node in range(first, chart.used[NODES]):
        symbol = chart.nodes[node, SYMBOL]
        if finished[symbol] != node:
            continue
        for step in range(steps.first[2 * symbol + 1], steps.first[2 * symbol + 2]):
            awaited, head = _plain(steps.right[_plain(step)]), _plain(steps.head[_plain(step)])
            far = min(reach[head], limit[awaited])  # one test, which seldom passes, is quickest
            if far <= end:
                continue
            if item == len(chart.waiting):
                return False
            scratch.reach[end, awaited] = max(far, scratch.reach[end, awaited])
            row = chart.waiting[item]
            row[NODE], row[STEP], row[AWAITED] = node, step, awaited
            item += 1
    chart.used[ITEMS] = item
    return bool(chart.used[NODES] <= len(chart.waiting))
