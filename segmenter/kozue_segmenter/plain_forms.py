"""A folded sentence as edited prose would have it, which is the Japanese that the models know.

A decoration is looked up as the punctuation that would stand in its place, and an unusual spelling
as the usual one. Offsets still point to what was typed.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kozue_segmenter.decorations import LONE_VERB, Kind, find_decorations
from kozue_segmenter.folding import ADDRESS, ALWAYS, NEVER, Folded
from kozue_segmenter.particles import PARTICLE
from kozue_segmenter.patterns import lazy
from kozue_segmenter.respelling import find_respellings
from kozue_segmenter.sure_words import find_sure_words
from kozue_segmenter.wordlist import WordList

FixedWord = tuple[int, int, str | None]  # its start and end in folded text, and its tag if known

# What a decoration is looked up as, and its tag, by its place in the sentence.
_StandIn = tuple[str, str]
_NOUN = (ADDRESS, "SYM")
_STOP = ("。", "PU")
_PAUSE = ("、", "PU")
_DOTS = ("…", "PU")
_MORE = ("！", "PU")

_PARTICLE = lazy(PARTICLE)
_NOUN_MAY_FOLLOW = lazy(r"(?<=^|[\p{P}はがをにのともでへやたるいなだう]|より|から|まで)")
_COPULA = lazy("だ|です|でし")
_AFTER_MARK = lazy("(?<=[。！？…])")
_CLOSES = lazy(r"[\p{Pe}\p{Pf}。！？…]")


class _Change(NamedTuple):
    start: int
    end: int
    text: str
    is_word: bool = False
    tag: str | None = None


def plain_forms(
    folded: Folded,
    fixed: Sequence[FixedWord],
    wordlist: WordList | None,
    tags: Collection[str],
    pretokenised: bool = False,
) -> tuple[Folded, Sequence[FixedWord]]:
    """Return the sentence to look up, and its fixed words: those given, and those known by rule.

    The given words stay as they are. `tags` are the model's: no word is given any other.
    """
    changes = list(_decorations(folded))
    for start, end, text, is_adjective in find_respellings(folded.text, wordlist):
        changes.append(_Change(start, end, text, is_adjective, "ADJI" if is_adjective else None))
    for start, end, text, tag in find_sure_words(folded.text, wordlist):
        changes.append(_Change(start, end, text, True, tag))
    if not changes:
        return folded, fixed
    is_taken = np.zeros(len(folded.text), bool)
    for start, end, _ in fixed:
        is_taken[start:end] = True
    kept = []
    for change in changes:
        start, end = change[:2]
        is_alone = _is_gap(folded, start) and _is_gap(folded, end)
        if is_taken[start:end].any() or any(_is_gap(folded, i) for i in range(start + 1, end)):
            continue
        if is_alone or not (pretokenised and change.is_word):
            is_taken[start:end] = True
            kept.append(change if change.tag in tags else change._replace(tag=None))
    return _apply(folded, fixed, sorted(kept, key=lambda change: change.start))


def _is_gap(folded: Folded, at: int) -> bool:
    return at in (0, len(folded.text)) or folded.ends[at - 1] != folded.starts[at]


def _decorations(folded: Folded) -> Iterator[_Change]:
    for row, kind in _rows(folded):
        first, rest = _stand_ins(folded.text, row[0][0], row[-1][1], kind, len(row))
        for place, (start, end) in enumerate(row):
            look_up, tag = rest if place else first
            yield _Change(start, end, look_up, True, tag)
        start = row[0][0]
        if first == _MORE and folded.text[start - 1] == "。":  # few rules have a mark after 。
            yield _Change(start - 1, start, _MORE[0])


def _stand_ins(
    text: str, start: int, end: int, kind: Kind, count: int
) -> tuple[_StandIn, _StandIn]:
    """Return what the first of a row of decorations is looked up as, and what the rest are."""
    if start and (end == len(text) or _CLOSES.match(text, end)):
        return _MORE if count > 1 or _AFTER_MARK.match(text, start) else _STOP, _MORE
    has_particle, has_copula = _PARTICLE.match(text, end), _COPULA.match(text, end)
    may_be_noun = bool(has_particle and not start)
    if kind is Kind.THING:
        may_be_noun = bool(has_particle or has_copula or LONE_VERB.match(text, end))
    if may_be_noun and _NOUN_MAY_FOLLOW.match(text, start):
        return _NOUN, _DOTS
    return _DOTS if not start or (has_particle and not has_copula) else _PAUSE, _DOTS


def _rows(folded: Folded) -> list[tuple[list[tuple[int, int]], Kind]]:
    """Return each row of decorations as words in folded text, with the kind of its first."""
    rows: list[tuple[list[tuple[int, int]], Kind]] = []
    for start, end, kind in find_decorations(folded.original):
        first, last = bisect_left(folded.starts, start), bisect_left(folded.starts, end)
        if first == last or (folded.text[first] == ADDRESS and kind is Kind.MOOD):
            continue
        if not rows or rows[-1][0][-1][1] != first:
            rows.append(([], kind))
        # A gap ends a word even within a kaomoji.
        edges = [first, *(i for i in range(first + 1, last) if _is_gap(folded, i)), last]
        rows[-1][0].extend(pairwise(edges))
    return rows


def _apply(
    folded: Folded, fixed: Sequence[FixedWord], changes: list[_Change]
) -> tuple[Folded, list[FixedWord]]:
    """The last character of a change stands for all the rest of what the change replaces."""
    characters, cuts = list(folded.text), folded.cuts.copy()
    is_kept = np.ones(len(cuts), bool)
    words = list(fixed)
    for start, end, text, is_word, tag in changes:
        characters[start : start + len(text)] = text
        is_kept[start + len(text) : end] = False
        if is_word:
            cuts[start] = cuts[end] = ALWAYS
            words.append((start, end, tag))
        elif text == "ー" and cuts[start] != ALWAYS:
            cuts[start] = NEVER
    kept, moved = np.flatnonzero(is_kept).tolist(), (np.cumsum(is_kept) - 1).tolist()
    plain = Folded(
        "".join([characters[i] for i in kept[:-1]]),
        [folded.starts[i] for i in kept[:-1]],
        [folded.ends[i - 1] for i in kept[1:]],
        cuts[is_kept],
        folded.original,
    )
    return plain, [(moved[start], moved[end], tag) for start, end, tag in words]
