"""A sentence as the pieces that are parsed: one, unless it is very long."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_segmenter.folding import ALWAYS, NEVER, Folded
from kozue_segmenter.plain_forms import FixedWord

MAX_CHARACTERS = 300  # of a sentence that is parsed whole, folded
_PIECE = 100  # characters in each piece of a longer one: the chart's time is cubic
_BREAKS = ("。！？", "、", "」』）")  # where to end a piece, best first
_GIANT_ENDS = 16  # characters kept from each end of a word too long to be looked at whole


class Piece(NamedTuple):
    text: str  # folded; a giant word is shortened
    cuts: NDArray[np.int8]
    tags: Mapping[int, str]  # of the words that start at these positions, where it is known
    start: int  # in the folded sentence
    end: int


def cut_pieces(
    folded: Folded, pretokenised: bool, fixed_words: Iterable[FixedWord]
) -> Iterator[Piece]:
    text, cuts = folded.text, folded.cuts.copy()
    if pretokenised:
        cuts[1:-1] = np.where(np.not_equal(folded.starts[1:], folded.ends[:-1]), ALWAYS, NEVER)
    tags: dict[int, str] = {}
    for first, last, tag in fixed_words:
        listed = [ALWAYS, *[NEVER] * (last - first - 1), ALWAYS]
        if not pretokenised or cuts[first : last + 1].tolist() == listed:
            cuts[first : last + 1] = listed
            tags |= {first: tag} if tag else {}
    start = 0
    while start < len(text):
        end = len(text) if len(text) <= MAX_CHARACTERS else _piece_end(text, cuts, start)
        if end - start > MAX_CHARACTERS:
            part = text[start : start + _GIANT_ENDS] + text[end - _GIANT_ENDS : end]
            inner = np.full(len(part) + 1, NEVER, np.int8)
        else:
            part, inner = text[start:end], cuts[start : end + 1].copy()
        inner[0] = inner[-1] = ALWAYS
        known = {at - start: tags[at] for at in range(start, end) if at in tags} if tags else {}
        yield Piece(part, inner, known, start, end)
        start = end


def _piece_end(text: str, cuts: NDArray[np.int8], start: int) -> int:
    limit = start + _PIECE
    if limit >= len(text):
        return len(text)
    ends: list[int] = (start + 1 + np.flatnonzero(cuts[start + 1 : limit + 1] != NEVER)).tolist()
    if not ends:
        return next(end for end in range(limit, len(cuts)) if cuts[end] != NEVER)
    late = [end for end in ends if end > start + _PIECE // 3][::-1]
    for marks in _BREAKS:
        for end in late:
            if text[end - 1] in marks:
                return end
    return next((end for end in late if cuts[end] == ALWAYS), ends[-1])
