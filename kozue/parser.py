"""The pipeline: text to sentences, to words, to trees."""

from __future__ import annotations

import hashlib
import os
import time
from collections.abc import Iterable, Iterator, MutableMapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from grammars.earley import join_pieces
from grammars.evidence import Parse
from kozue.errors import InputError, LimitError
from kozue.guide.network import CharacterReading
from kozue.guide.scoring import advise_lattice
from kozue.learning.memory import Recollection
from kozue.learning.steering import WEIGHT, WordSteering
from kozue.model import Model
from kozue.pieces import Piece, cut_pieces
from kozue.search import EXACT_WORDS, Words, search
from kozue.sentence import Alternative, Segmentation, Sentence, Word
from kozue.userdict import UserDictionary
from segmenter import sentences
from segmenter.folding import Folded, fold
from segmenter.lattice import Advice

ENGINES = ("fast", "lark")
MAX_N_BEST = 50
LARK_WORDS = EXACT_WORDS  # the lark engine's longest sentence without the guide,
GUIDED_LARK_WORDS = 60  # and with it
_DECIMALS = 3

T = TypeVar("T")


class _Stopwatch:
    def __init__(self, timings: MutableMapping[str, float] | None = None) -> None:
        self._timings, self._last = timings, time.perf_counter()

    def lap(self, stage: str) -> None:
        if self._timings is not None:
            now = time.perf_counter()
            self._timings[stage] = self._timings.get(stage, 0.0) + now - self._last
            self._last = now


class _Segmented(NamedTuple):
    piece: Piece
    characters: CharacterReading | None  # the guide's reading
    ends: list[int]  # of its words
    steering: WordSteering | None


class Parser:
    """Parses with one model. Safe to share between threads."""

    def __init__(
        self,
        model: str | os.PathLike[str] | Model | None = None,
        engine: str = "fast",
        guide: bool = True,
        user_dict: str | os.PathLike[str] | UserDictionary | None = None,
    ) -> None:
        self.engine = _checked_engine(engine)
        self.model = model if isinstance(model, Model) else Model.load(model)
        _ = self.model.grammar  # the file that people edit: report its faults at once
        self._guide = self.model.guide if guide else None
        if user_dict is not None and not isinstance(user_dict, UserDictionary):
            user_dict = UserDictionary.load(user_dict, self.model.tags)
        self.user_dict = user_dict

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that decides an answer, besides the text and a call's own options."""
        from kozue.release import release_digest

        dictionary = self.user_dict.digest if self.user_dict else ""
        parts = release_digest(), self.model.id, dictionary, self._guide is not None
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]

    def parse(self, text: str, n_best: int | None = None) -> list[Sentence]:
        """Split a text into sentences and parse each."""
        return [self.parse_sentence(text[s:e], start=s, n_best=n_best) for s, e in self.split(text)]

    def parse_sentences(self, texts: Iterable[str], n_best: int | None = None) -> list[Sentence]:
        """Parse each string as one sentence."""
        return [self.parse_sentence(text, n_best=n_best) for text in _many(texts, "sentences")]

    def parse_words(
        self, word_lists: Iterable[Sequence[str]], n_best: int | None = None
    ) -> list[Sentence]:
        """Parse sentences that are already segmented. Offsets are into the words joined by spaces."""
        texts = [" ".join(_many(words, "words")) for words in _many(word_lists, "word lists")]
        return [self.parse_sentence(text, pretokenised=True, n_best=n_best) for text in texts]

    def segment(self, text: str) -> list[Segmentation]:
        """Split a text into sentences and words."""
        return [self.segment_sentence(text[s:e], start=s) for s, e in self.split(text)]

    def split(self, text: str) -> list[tuple[int, int]]:
        """Return where each sentence of a text starts and ends."""
        return sentences.split(_checked_text(text))

    def segment_sentence(self, text: str, *, start: int = 0) -> Segmentation:
        """Segment one sentence that stands at offset `start` of its document."""
        if recalled := self._recall(_checked_text(text), False):
            spans = recalled.spans
        else:
            pieces = self._segmented(folded := fold(text), False, _Stopwatch())
            spans = [span for part in pieces for span in _offsets(folded, part.piece, part.ends)]
        words = [Word(text[first:last], start + first, start + last) for first, last in spans]
        return Segmentation(text, start, start + len(text), tuple(words))

    def parse_sentence(
        self,
        text: str,
        *,
        start: int = 0,
        pretokenised: bool = False,
        n_best: int | None = None,
        engine: str | None = None,
        timings: MutableMapping[str, float] | None = None,
        deadline: float | None = None,
    ) -> Sentence:
        """Parse one sentence that stands at offset `start` of its document.

        `pretokenised` makes gaps the only word boundaries. Seconds per stage are added to
        `timings`. Once `time.monotonic()` is past `deadline`, the next piece raises TimeoutError.
        """
        engine, wanted = _checked_engine(engine or self.engine), _checked_n_best(n_best)
        watch = _Stopwatch(timings)
        if recalled := self._recall(_checked_text(text), pretokenised):
            spans, parses, is_complete = recalled.spans, [Parse(recalled.tree, 0.0)], True
            if wanted > 1:
                parses += self._runners_up(recalled, wanted, watch, deadline)
            watch.lap("parse")
        else:
            spans, parses, is_complete = self._analyse(
                text, pretokenised, engine, wanted, watch, deadline
            )
        ranked = tuple(Alternative(tree, round(score, _DECIMALS) + 0.0) for tree, score in parses)
        return Sentence(
            text,
            start,
            start + len(text),
            "complete" if is_complete else "partial",
            ranked[0].log_prob if ranked else 0.0,
            ranked[0].syntax if ranked else None,
            tuple([(start + first, start + last) for first, last in spans]),
            None if n_best is None else ranked,
            self.model.analyser,
        )

    def warm(self) -> None:
        """Read the whole model and load every kernel, so that no later call has to."""
        from kozue.warming import warm

        warm(self)

    def _recall(self, text: str, pretokenised: bool) -> Recollection | None:
        return self.model.memory.recall(text, pretokenised) if self.model.memory else None

    def _runners_up(
        self, recalled: Recollection, wanted: int, watch: _Stopwatch, deadline: float | None
    ) -> list[Parse]:
        """Return the grammar's best other trees over a correction's words."""
        text, bracket = " ".join(recalled.tree.words()), recalled.tree.bracket()
        _, parses, is_complete = self._analyse(text, True, "fast", wanted, watch, deadline)
        others = [Parse(tree, min(score, 0)) for tree, score in parses if tree.bracket() != bracket]
        return others[: wanted - 1] if is_complete else []

    def _analyse(
        self,
        text: str,
        pretokenised: bool,
        engine: str,
        wanted: int,
        watch: _Stopwatch,
        deadline: float | None,
    ) -> tuple[list[tuple[int, int]], list[Parse], bool]:
        """Return the words' offsets, the parses, and whether they are complete."""
        folded = fold(text)
        offsets: list[tuple[int, int]] = []
        outcomes = []
        for segmented in self._segmented(folded, pretokenised, watch):
            piece, characters, ends, _ = segmented
            if deadline is not None and time.monotonic() > deadline:
                raise TimeoutError("the deadline passed before the sentence was parsed")
            spans = _offsets(folded, piece, ends)
            offsets += spans
            is_whole = piece.end - piece.start == len(folded.text)
            if engine == "lark":
                self._check_lark_limit(len(ends), is_whole)
            words = self._words(segmented, [text[a:b] for a, b in spans])
            watch.lap("guide" if characters else "segment")
            outcomes.append(search(self.model, words, engine, wanted if is_whole else 1))
            watch.lap("parse")
        parses: list[Parse] = [parse for outcome in outcomes for parse in outcome.parses]
        if len(outcomes) > 1:
            parses = [join_pieces(parses, self.model.earley.root_label)]
        return offsets, parses, len(outcomes) < 2 and all(o.is_complete for o in outcomes)

    def _segmented(
        self, folded: Folded, pretokenised: bool, watch: _Stopwatch
    ) -> Iterator[_Segmented]:
        for piece in cut_pieces(folded, pretokenised, self.user_dict):
            characters = word_steering = None
            if self._guide:
                watch.lap("segment")
                characters = self._guide.read_characters(piece.text)
                watch.lap("guide")
            ends = self._word_ends(piece, characters)
            if self.model.memory and (steering := self.model.memory.steering(piece.text, ends)):
                ends = self._word_ends(piece, characters, steering.boundaries(len(piece.text)))
                word_steering = steering.over(ends)
            watch.lap("segment")
            yield _Segmented(piece, characters, ends, word_steering)

    def _word_ends(
        self,
        piece: Piece,
        characters: CharacterReading | None,
        learnt: NDArray[np.float64] | None = None,
    ) -> list[int]:
        """`learnt` are log-odds for a boundary at each position, which add to the guide's."""
        cuts, advice = piece.cuts, None
        if characters:
            if learnt is not None:
                odds = characters.boundaries + learnt.astype(np.float32)
                characters = characters._replace(boundaries=odds)
            cuts, advice = advise_lattice(characters, cuts, self.model.settings)
        elif learnt is not None:
            advice = Advice(WEIGHT * learnt, np.zeros((0, 3), np.int32), 0.0)
        return self.model.segmenter.segment(piece.text, cuts, advice)

    def _words(self, segmented: _Segmented, typed: list[str]) -> Words:
        piece, characters, ends, steering = segmented
        starts = [0, *ends[:-1]]
        folded = [piece.text[first:last] for first, last in zip(starts, ends, strict=True)]
        tags = {starts.index(position): tag for position, tag in piece.tags.items()}
        reading = self._guide.read_words(folded, characters) if self._guide and characters else None
        return Words(typed, folded, tags, reading, steering)

    def _check_lark_limit(self, words: int, is_whole: bool) -> None:
        limit = GUIDED_LARK_WORDS if self._guide else LARK_WORDS
        if words > limit or not is_whole:
            length = f"has {words}" if is_whole else "is far longer"
            raise LimitError(
                f"the lark engine takes sentences of at most {limit} words"
                f" {'with' if self._guide else 'without'} the guide, and this one {length}."
                " Use the fast engine"
            )


def _offsets(folded: Folded, piece: Piece, ends: list[int]) -> list[tuple[int, int]]:
    bounds = [piece.start, *[piece.start + end for end in ends[:-1]], piece.end]
    return [(folded.starts[first], folded.ends[last - 1]) for first, last in pairwise(bounds)]


def _checked_engine(engine: str) -> str:
    if engine not in ENGINES:
        raise InputError(f"there is no engine {engine!r}. Choose {' or '.join(ENGINES)}")
    return engine


def _checked_n_best(n_best: int | None) -> int:
    if n_best is not None and not (isinstance(n_best, int) and 1 <= n_best <= MAX_N_BEST):
        raise LimitError(f"n_best must be a whole number from 1 to {MAX_N_BEST}, not {n_best!r}")
    return n_best or 1


def _checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"expected text as a str, not {type(text).__name__}")
    return text


def _many(items: Iterable[T], what: str) -> Iterable[T]:
    if isinstance(items, str | bytes):
        raise TypeError(f"expected a list of {what}, not one string")
    return items
