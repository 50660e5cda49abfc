"""All the analyses of one tree."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from kozue.analysis.bunsetsu import Chunk, find_chunks
from kozue.analysis.clauses import find_clauses
from kozue.analysis.heads import Label, find_heads
from kozue.analysis.lemmas import Lemmatiser
from kozue.analysis.predicates import Predication, find_predicates, settle_homographs
from kozue.analysis.roles import RoleModel
from kozue.analysis.tags import nearest_tag
from kozue.analysis.valence import Valence, read_valence
from kozue_grammars.tree import Tree
from kozue_segmenter.wordlist import WordList

# A word, its governor, the label of the word's largest phrase, and the category around them both.
Arc = tuple[int, int, Label, str]


class Analysis(NamedTuple):
    """Spans count words, and exclude their end."""

    tags: Sequence[str]  # the nearest of Keyaki's
    lemmas: Sequence[str]
    arcs: Sequence[Arc]
    chunks: Sequence[Chunk]
    predicates: Sequence[Predication]
    full_tree: Tree | None = None  # with null elements and settled function marks, if asked for


class Analyser:
    """Reads trees with a model's valence file and word list. Either may be missing."""

    def __init__(
        self,
        valence: bytes | None = None,
        wordlist: WordList | None = None,
        frames: bytes | None = None,
        nulls: bytes | None = None,
    ) -> None:
        self._frames, self._nulls = frames, nulls
        self._valence = valence
        self._wordlist = wordlist
        self._nearest_tag = partial(nearest_tag, wordlist=wordlist)
        self._lemmatiser = Lemmatiser(wordlist)

    def check(self) -> None:
        """Read the valence file now. Raise ModelError if it is damaged."""
        _ = self._roles

    def analyse(self, tree: Tree, nulls: bool = False, is_proofread: bool = False) -> Analysis:
        headed = find_heads(tree, self._nearest_tag)
        clauses = find_clauses(headed)
        lemmas = self._lemmatiser.lemmas(headed)
        settle_homographs(headed, clauses, lemmas)
        predicates = find_predicates(headed, clauses, lemmas, self._roles, self._lemmatiser)
        arcs = [
            (phrase.head, governor, phrase.label, kind) for phrase, governor, kind in headed.arcs
        ]
        return Analysis(
            headed.tags, lemmas, arcs, find_chunks(headed), predicates, tree if nulls else None
        )

    @cached_property
    def _roles(self) -> RoleModel:
        valence = Valence() if self._valence is None else read_valence(self._valence)
        return RoleModel(valence, self._wordlist)
