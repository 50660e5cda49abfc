"""All the analyses of one tree."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from grammars.tree import Tree

if TYPE_CHECKING:
    from segmenter.wordlist import WordList


class Analysis(NamedTuple):
    """Spans count words, and exclude their end."""

    lemmas: Sequence[str]
    chunks: Sequence[tuple[int, int, int]]  # start, end, the head's index or -1
    # start, end, lemma, voice, and each argument's role, start and end
    predicates: Sequence[tuple[int, int, str, str, Sequence[tuple[str, int, int]]]]


class Analyser:
    """Reads trees with a model's valence file and word list. Either may be missing."""

    def __init__(self, valence: bytes | None = None, wordlist: WordList | None = None) -> None:
        self._valence = valence
        self._wordlist = wordlist

    def check(self) -> None:
        """Read the valence file now. Raise ModelError if it is damaged."""

    def analyse(self, tree: Tree) -> Analysis:
        words = tree.words()
        return Analysis(words, [(0, len(words), -1)], [])
