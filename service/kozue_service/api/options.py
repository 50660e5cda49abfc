"""What a request asks about each of its sentences, and their answers as JSON."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from kozue import LimitError, Parser, Sentence
from kozue.formats import render
from kozue.formats.json import encoded
from kozue.morphemes import dictionary_version
from kozue_service.metrics import Timings, timed


@dataclass(frozen=True, slots=True)
class Options:
    engine: str | None = None  # None asks for the words alone
    pretokenised: bool = False
    n_best: int | None = None
    format: str | None = None
    nulls: bool = False
    confidence: bool = False
    morphemes: bool = False

    def scope(self, parser: Parser) -> str:
        """Name all that decides an answer, besides the sentence."""
        return f"{parser.fingerprint} {self} {dictionary_version() if self.morphemes else ''}"

    def answers(
        self, parser: Parser, timings: Timings, texts: Sequence[str], deadline: float
    ) -> list[bytes | LimitError]:
        """Answer for each sentence alone, so that the answer can be placed in any request."""
        passages = [(0, text) for text in texts]
        if self.engine is None:
            with timed("segment", timings):
                return [compact_json(words.to_dict()) for words in parser.segment_each(passages)]
        sentences = parser.parse_each(
            passages,
            pretokenised=self.pretokenised,
            n_best=self.n_best,
            engine=self.engine,
            nulls=self.nulls,
            confidence=self.confidence,
            morphemes=self.morphemes,
            timings=timings,
            deadline=deadline,
        )
        answers: list[bytes | LimitError] = []
        for _ in texts:
            try:
                answers.append(self._encoded(next(sentences), timings))
            except LimitError as error:
                answers.append(error)
        return answers

    def _encoded(self, sentence: Sentence, timings: Timings) -> bytes:
        with timed("analyse", timings):
            _ = sentence.analysis
        with timed("render", timings):
            fields = encoded(sentence, compact=self.format != "json")
            if self.format is None or self.format == "json":  # which waits for its offsets
                return fields
            rendered = compact_json(render(sentence, self.format, name="?"))
            return b"".join([memoryview(fields)[:-1], b',"rendered":', rendered, b"}"])


def compact_json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()
