"""Where a pattern matches a text, and what it then says of the text's words and phrases.

A pattern is a tree over folded words. A leaf spelt *2 is a variable: any words, of which at most
two were seen there. Its tag is * where it has none. Folded words hold no ASCII, so they cannot
be mistaken for one. The tree of a sentence pattern stands under ROOT, that of a dependency
pattern is a phrase, and that of a word pattern is a leaf, or neighbours under *. A pattern's
shape is its leaves, separated by spaces, with ^ before those of a sentence pattern.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from kozue.corrections.stored import tree_of
from kozue_grammars.tree import ROOT, Tree

VARIABLE = "*"
_WHOLE = "^"
_SLACK = 2  # words that a variable may take beyond those seen
_VARIABLES = re.compile(r"\*\d+")

Span = tuple[int, int]  # of folded characters


class Match(NamedTuple):
    offsets: list[int]  # where each of the pattern's leaves starts, and where the last ends
    is_snug: bool  # no variable took more words than were seen there
    is_aligned: bool  # it starts and ends where words do


class Chain(NamedTuple):
    """The labels of the phrases over one span, lowest first."""

    labels: tuple[str, ...]
    is_floating: bool = False  # it stands on a variable, which may be a phrase itself
    is_topped: bool = True  # no further phrase stands on it


class Claims(NamedTuple):
    """All that a tree or a matched pattern says of a stretch of text."""

    span: Span
    words: dict[Span, str]  # with their tags
    holes: dict[Span, str]  # the variables, with the tag that each has if it is one word
    chains: dict[Span, Chain]

    @property
    def length(self) -> int:
        return sum(end - start for start, end in self.words)

    @property
    def bounds(self) -> set[int]:
        return {bound for span in (*self.words, *self.holes) for bound in span}

    def leaves_open(self, span: Span) -> bool:
        """Say whether a span lies within a variable."""
        return any(start <= span[0] and span[1] <= end for start, end in self.holes)

    def contradicts(self, other: Claims) -> bool:
        return self._denies(other) or other._denies(self)

    def _denies(self, other: Claims) -> bool:
        bounds = other.bounds
        return any(
            other.words.get((start, end), tag) != tag
            or not bounds.isdisjoint(range(start + 1, end))
            for (start, end), tag in self.words.items()
        ) or any(self._denies_phrase(*phrase) for phrase in other.chains.items())

    def _denies_phrase(self, span: Span, chain: Chain) -> bool:
        if own := self.chains.get(span):
            is_level = not own.is_floating and not chain.is_floating
            return is_level and any(map(str.__ne__, own.labels, chain.labels))
        if self.chains and self.span[0] <= span[0] and span[1] <= self.span[1]:
            return not self.leaves_open(span)
        return any(start < span[0] < end < span[1] for start, end in self.chains)


def is_variable(word: str) -> bool:
    return word.startswith(VARIABLE)


def shape_of(tree: Tree) -> str:
    return " ".join([_WHOLE] * (tree.label == ROOT) + tree.words())


def kind_of(bracket: str) -> str:
    if bracket.startswith(f"({ROOT} "):
        return "sentence"
    return "dependency" if " (" in bracket and not bracket.startswith(f"({VARIABLE} ") else "word"


def anchor_of(shape: str) -> str:
    """Return the longest text that every match holds."""
    return max(_runs(shape), key=len) if VARIABLE in shape else shape.replace(" ", "")


def claims_of(tree: Tree, offsets: Sequence[int]) -> Claims:
    """Lay a tree over a text, with its leaves between these offsets."""
    words: dict[Span, str] = {}
    holes: dict[Span, str] = {}
    for leaf, start, end in zip(tree.leaves(), offsets, offsets[1:], strict=False):
        (holes if is_variable(leaf.word) else words)[start, end] = leaf.label
    whole = offsets[0], offsets[-1]
    chains: dict[Span, Chain] = {}
    for node, first, last in tree.spans():
        if node.label not in (ROOT, VARIABLE):
            span = offsets[first], offsets[last]
            labels = (*chains[span].labels, node.label) if span in chains else (node.label,)
            chains[span] = Chain(labels, span in holes, span != whole or tree.label == ROOT)
    return Claims(whole, words, holes, chains)


pattern_tree = lru_cache(1 << 14)(tree_of)


class Index:
    """Numbered shapes, found by their anchors."""

    def __init__(self) -> None:
        self._shapes: dict[str, tuple[tuple[int, str], ...]] = {}
        self._lengths: dict[str, set[int]] = defaultdict(
            set
        )  # of the anchors that start with these two characters

    def add(self, number: int, shape: str) -> None:
        anchor = anchor_of(shape)
        self._shapes[anchor] = (*self._shapes.get(anchor, ()), (number, shape))
        self._lengths[anchor[:2]].add(len(anchor))

    def find(self, text: str, bounds: Sequence[int]) -> Iterator[tuple[int, Match]]:
        anchors = {
            text[start : start + length]
            for start in range(len(text))
            for length in (1, *self._lengths.get(text[start : start + 2], ()))
        }
        for anchor in sorted(anchors & self._shapes.keys()):
            for number, shape in self._shapes[anchor]:
                yield from ((number, match) for match in matches(shape, text, bounds))


def matches(shape: str, text: str, bounds: Sequence[int]) -> Iterator[Match]:
    """`bounds` are the text's likely word boundaries, by which variables are measured."""
    leaves = shape.split(" ")
    if leaves[0] == _WHOLE:
        match = _match_from(0, leaves[1:], text, bounds, True)
        yield from [match] if match and match.offsets[-1] == len(text) else []
        return
    first = next(place for place, leaf in enumerate(leaves) if not is_variable(leaf))
    before = sum(int(leaf[1:]) for leaf in leaves[:first])
    run, at = next(filter(None, _runs(shape))), -1
    while (at := text.find(run, at + 1)) >= 0:
        if (word := bisect_left(bounds, at) - before) >= 0 and (
            match := _match_from(bounds[word] if before else at, leaves, text, bounds, False)
        ):
            yield match


def _runs(shape: str) -> list[str]:
    return _VARIABLES.split(shape.removeprefix(_WHOLE).replace(" ", ""))


def _match_from(
    start: int, leaves: list[str], text: str, bounds: Sequence[int], is_whole: bool
) -> Match | None:
    offsets, is_snug = [start], True
    for place, leaf in enumerate(leaves, 1):
        at = offsets[-1]
        if not is_variable(leaf):
            if not text.startswith(leaf, at):
                return None
            offsets.append(at + len(leaf))
            continue
        width, word = int(leaf[1:]), bisect_right(bounds, at) - 1
        following = _runs(" ".join(leaves[place:]))
        if is_whole and len(following) == 1:
            end = len(text) - len(following[0])
        elif following[0]:
            end = text.find(following[0], at + 1)
        else:  # nothing marks its end
            end = bounds[word + width] if word + width < len(bounds) else -1
        taken = bisect_left(bounds, end) - word
        if end <= at or taken > width + _SLACK:
            return None
        offsets.append(end)
        is_snug &= taken <= width
    return Match(offsets, is_snug, start in bounds and offsets[-1] in bounds)
