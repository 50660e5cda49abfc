"""The way of one sentence: pieces, words, chart, tree. Each method is a job for `scheduling`."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue.corrections.recall import Recollection
from kozue.corrections.steering import WEIGHT, WordSteering, steered
from kozue.errors import LimitError
from kozue.guide.network import CharacterScores, Guide
from kozue.guide.scoring import advise_lattice
from kozue.model import Model
from kozue.pipeline.long_sentences import Piece, cut_pieces
from kozue.pipeline.scheduling import Job
from kozue.pipeline.search import EXACT_WORDS, Words, best_effort, search
from kozue.userdict import UserDictionary
from kozue_grammars.earley.compiled_engine import join_pieces
from kozue_grammars.earley.evidence import Parse
from kozue_segmenter.folding import Folded, fold
from kozue_segmenter.lattice import Advice

LARK_WORDS = EXACT_WORDS  # the lark engine's longest sentence without the guide,
GUIDED_LARK_WORDS = 60  # and with it

Span = tuple[int, int]


class Result(NamedTuple):
    spans: list[Span]  # of the words
    parses: list[Parse]  # best first
    is_complete: bool


class _Segmented(NamedTuple):
    characters: CharacterScores | None  # the guide's reading
    ends: list[int]  # of the piece's words
    steering: WordSteering | None


@dataclass(frozen=True, slots=True)
class Pipeline:
    model: Model
    guide: Guide | None
    user_dict: UserDictionary | None

    def segment(self, text: str) -> Job[list[Span]]:
        if recalled := self._recall(text, False):
            return recalled.spans
        folded, spans = fold(text), []
        for piece in cut_pieces(folded, False, self.user_dict):
            spans += _offsets(folded, piece, (yield from self._segment_piece(piece)).ends)
        return spans

    def parse(self, text: str, pretokenised: bool, engine: str, wanted: int) -> Job[Result]:
        if not (recalled := self._recall(text, pretokenised)):
            return (yield from self._search(text, pretokenised, engine, wanted))
        parses = [Parse(recalled.tree, 0.0)]
        if wanted > 1:  # the grammar's best other trees over the correction's words
            found = yield from self._search(" ".join(recalled.tree.words()), True, "fast", wanted)
            bracket = recalled.tree.bracket()
            others = found.parses if found.is_complete else []
            parses += [Parse(t, min(score, 0)) for t, score in others if t.bracket() != bracket]
        yield "parse"
        return Result(recalled.spans, parses[:wanted], True)

    def _recall(self, text: str, pretokenised: bool) -> Recollection | None:
        return self.model.memory.recall(text, pretokenised) if self.model.memory else None

    def _search(self, text: str, pretokenised: bool, engine: str, wanted: int) -> Job[Result]:
        folded, offsets, pieces = fold(text), [], []
        for piece in cut_pieces(folded, pretokenised, self.user_dict):
            segmented = yield from self._segment_piece(piece)
            spans = _offsets(folded, piece, segmented.ends)
            offsets += spans
            is_whole = piece.end - piece.start == len(folded.text)
            if engine == "lark":
                self._check_lark_limit(len(spans), is_whole)
            words = self._words(piece, segmented, [text[start:end] for start, end in spans])
            yield "guide" if self.guide else "segment"
            if is_whole:
                outcome = search(self.model, words, engine, wanted)
                yield "parse"
                return Result(spans, *outcome)
            pieces.append(best_effort(self.model, words))
            yield "parse"
        if not pieces:
            return Result([], [], True)
        return Result(offsets, [join_pieces(pieces, self.model.earley.root_label)], False)

    def _segment_piece(self, piece: Piece) -> Job[_Segmented]:
        characters = word_steering = None
        if self.guide:
            features = self.guide.featuriser.characters(piece.text)
            yield "segment"
            characters = self.guide.read_characters(features)
            yield "guide"
        ends = self._word_ends(piece, characters)
        if self.model.memory and (steering := self.model.memory.steering(piece.text, ends)):
            ends = self._word_ends(piece, characters, steering.boundaries(len(piece.text)))
            word_steering = steering.over(ends)
        yield "segment"
        return _Segmented(characters, ends, word_steering)

    def _word_ends(
        self,
        piece: Piece,
        characters: CharacterScores | None,
        learnt: NDArray[np.float64] | None = None,
    ) -> list[int]:
        """`learnt` are log-odds for a boundary at each position, which add to the guide's."""
        cuts, advice = piece.cuts, None
        if characters:
            if learnt is not None:
                characters = characters._replace(boundaries=steered(characters.boundaries, learnt))
            cuts, advice = advise_lattice(characters, cuts, self.model.settings)
        elif learnt is not None:
            advice = Advice(WEIGHT * learnt, np.zeros((0, 3), np.int32), 0.0)
        return self.model.segmenter.segment(piece.text, cuts, advice)

    def _words(self, piece: Piece, segmented: _Segmented, typed: list[str]) -> Words:
        characters, ends, steering = segmented
        bounds = [0, *ends]
        folded = [piece.text[start:end] for start, end in pairwise(bounds)]
        tags = {bounds.index(position): tag for position, tag in piece.tags.items()}
        reading = self.guide.read_words(folded, characters) if self.guide and characters else None
        return Words(typed, folded, tags, reading, steering)

    def _check_lark_limit(self, words: int, is_whole: bool) -> None:
        limit = GUIDED_LARK_WORDS if self.guide else LARK_WORDS
        if words > limit or not is_whole:
            length = f"has {words}" if is_whole else "is far longer"
            raise LimitError(
                f"the lark engine takes sentences of at most {limit} words"
                f" {'with' if self.guide else 'without'} the guide, and this one {length}."
                " Use the fast engine"
            )


def _offsets(folded: Folded, piece: Piece, ends: list[int]) -> list[Span]:
    bounds = [piece.start, *[piece.start + end for end in ends[:-1]], piece.end]
    return [(folded.starts[first], folded.ends[last - 1]) for first, last in pairwise(bounds)]
