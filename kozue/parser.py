"""The library's front: text in, sentences out."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

from kozue.errors import ArgumentTypeError, InputError, LimitError
from kozue.model import Model
from kozue.pipeline.scheduling import Job, Timings, in_turns
from kozue.pipeline.stages import Pipeline
from kozue.sentence import Alternative, Segmentation, Sentence, Word
from kozue.userdict import UserDictionary
from kozue_segmenter import sentences

ENGINES = ("fast", "lark")
MAX_N_BEST = 50
_DECIMALS = 3

T = TypeVar("T")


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
        if user_dict is not None and not isinstance(user_dict, UserDictionary):
            user_dict = UserDictionary.load(user_dict, self.model.tags)
        self.user_dict = user_dict
        self._pipeline = Pipeline(self.model, self.model.guide if guide else None, user_dict)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that decides an answer, besides the text and a call's own options."""
        from kozue.storage.release import release_digest

        dictionary = self.user_dict.digest if self.user_dict else ""
        parts = release_digest(), self.model.id, dictionary, self._pipeline.guide is not None
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]

    def parse(self, text: str, n_best: int | None = None) -> list[Sentence]:
        """Split a text into sentences and parse each."""
        return list(self.parse_each(((s, text[s:e]) for s, e in self.split(text)), n_best=n_best))

    def parse_sentences(self, texts: Iterable[str], n_best: int | None = None) -> list[Sentence]:
        """Parse each string as one sentence."""
        return list(self.parse_each(((0, t) for t in _many(texts, "sentences")), n_best=n_best))

    def parse_words(
        self, word_lists: Iterable[Sequence[str]], n_best: int | None = None
    ) -> list[Sentence]:
        """Parse segmented sentences. Offsets are into each one's words, joined by spaces."""
        texts = [(0, " ".join(_many(words, "words"))) for words in _many(word_lists, "word lists")]
        return list(self.parse_each(texts, pretokenised=True, n_best=n_best))

    def segment(self, text: str) -> list[Segmentation]:
        """Split a text into sentences and words."""
        return list(self.segment_each((s, text[s:e]) for s, e in self.split(text)))

    def split(self, text: str) -> list[tuple[int, int]]:
        """Return where each sentence of a text starts and ends."""
        return sentences.split(_checked_text(text))

    def segment_sentence(self, text: str, *, start: int = 0) -> Segmentation:
        """Segment one sentence that stands at offset `start` of its document."""
        return next(self.segment_each([(start, text)]))

    def segment_each(self, passages: Iterable[tuple[int, str]]) -> Iterator[Segmentation]:
        """Segment (start, sentence) pairs, reading a few dozen ahead."""
        return in_turns((len(_checked_text(t)), self._segmentation(t, s)) for s, t in passages)

    def parse_sentence(
        self,
        text: str,
        *,
        start: int = 0,
        pretokenised: bool = False,
        n_best: int | None = None,
        engine: str | None = None,
        timings: Timings | None = None,
        deadline: float | None = None,
    ) -> Sentence:
        """Parse one sentence that stands at offset `start` of its document. See `parse_each`."""
        parsed = self.parse_each(
            [(start, text)],
            pretokenised=pretokenised,
            n_best=n_best,
            engine=engine,
            timings=timings,
            deadline=deadline,
        )
        return next(parsed)

    def parse_each(
        self,
        passages: Iterable[tuple[int, str]],
        *,
        pretokenised: bool = False,
        n_best: int | None = None,
        engine: str | None = None,
        timings: Timings | None = None,
        deadline: float | None = None,
    ) -> Iterator[Sentence]:
        """Parse (start, sentence) pairs, reading a few dozen ahead.

        `pretokenised` makes gaps the only word boundaries. Seconds per stage are added to
        `timings`. Once `time.monotonic()` is past `deadline`, the next stage raises TimeoutError.
        A sentence past a limit raises LimitError in its place, and the iterator can go on.
        """
        options = pretokenised, _checked_engine(engine or self.engine), _checked_n_best(n_best)
        jobs = ((len(_checked_text(t)), self._sentence(t, s, *options)) for s, t in passages)
        return in_turns(jobs, timings, deadline)

    def warm(self) -> None:
        """Read the whole model and load every kernel, so that no later call has to."""
        from kozue.pipeline.warming import warm

        warm(self)

    def _segmentation(self, text: str, start: int) -> Job[Segmentation]:
        spans = yield from self._pipeline.segment(text)
        words = [Word(text[first:last], start + first, start + last) for first, last in spans]
        return Segmentation(text, start, start + len(text), tuple(words))

    def _sentence(
        self, text: str, start: int, pretokenised: bool, engine: str, n_best: int | None
    ) -> Job[Sentence]:
        result = yield from self._pipeline.parse(text, pretokenised, engine, n_best or 1)
        ranked = [Alternative(tree, round(score, _DECIMALS) + 0.0) for tree, score in result.parses]
        return Sentence(
            text,
            start,
            start + len(text),
            "complete" if result.is_complete else "partial",
            ranked[0].log_prob if ranked else 0.0,
            ranked[0].syntax if ranked else None,
            tuple([(start + first, start + last) for first, last in result.spans]),
            None if n_best is None else tuple(ranked),
            self.model.analyser,
        )


def _checked_engine(engine: str) -> str:
    if engine not in ENGINES:
        raise InputError(f"there is no engine {engine!r}. Choose {' or '.join(ENGINES)}")
    return engine


def _checked_n_best(n_best: int | None) -> int | None:
    if n_best is not None and not (isinstance(n_best, int) and 1 <= n_best <= MAX_N_BEST):
        raise LimitError(f"n_best must be a whole number from 1 to {MAX_N_BEST}, not {n_best!r}")
    return n_best


def _checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise ArgumentTypeError(f"expected text as a str, not {type(text).__name__}")
    return text


def _many(items: Iterable[T], what: str) -> Iterable[T]:
    if isinstance(items, str | bytes):
        raise ArgumentTypeError(f"expected a list of {what}, not one string")
    return items
