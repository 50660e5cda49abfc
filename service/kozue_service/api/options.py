"""What a request asks about each of its sentences, and one sentence's answer as JSON."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import perf_counter

from kozue import Parser
from kozue.formats import render

Timings = dict[str, float]

# Inside a JSON string every quote is escaped, so this matches nothing but our own fields.
_OFFSETS = re.compile(rb'"start":(\d+),"end":(\d+)')
_SENT_ID = b'"rendered":"# sent_id = '


@dataclass(frozen=True, slots=True)
class Question:
    engine: str | None = None  # None asks for the words alone
    pretokenised: bool = False
    n_best: int | None = None
    format: str | None = None

    def anchor(self, start: int) -> int:
        """Return where to answer for a sentence at `start`: at 0, if `shifted` can move it."""
        return start if self.format == "json" else 0

    def answer(
        self, parser: Parser, text: str, start: int, timings: Timings, deadline: float
    ) -> bytes:
        if self.engine is None:
            with timed("segment", timings):
                return _json(parser.segment_sentence(text, start=start).to_dict())
        sentence = parser.parse_sentence(
            text,
            start=start,
            pretokenised=self.pretokenised,
            n_best=self.n_best,
            engine=self.engine,
            timings=timings,
            deadline=deadline,
        )
        with timed("analyse", timings):
            fields = sentence.to_dict()
        with timed("render", timings):
            if self.format:
                fields["rendered"] = render(sentence, self.format, name="?")
            return _json(fields)


def shifted(answer: bytes, by: int) -> bytes:
    """Move all offsets, several times faster than decoding and encoding the JSON would."""
    if not by:
        return answer
    parts = _OFFSETS.split(answer)
    parts[1::3] = [b'"start":%d' % (int(start) + by) for start in parts[1::3]]
    parts[2::3] = [b',"end":%d' % (int(end) + by) for end in parts[2::3]]
    return b"".join(parts)


def numbered(answer: bytes, number: int) -> bytes:
    """Fill in CoNLL-U's sent_id, which an answer leaves open so that it serves any request."""
    return answer.replace(_SENT_ID + b"?", b"%b%d" % (_SENT_ID, number))


def status_of(answer: bytes) -> str:
    return "partial" if b'"status":"partial"' in answer else "complete"


@contextmanager
def timed(stage: str, timings: Timings) -> Iterator[None]:
    began = perf_counter()
    try:
        yield
    finally:
        timings[stage] = timings.get(stage, 0.0) + perf_counter() - began


def _json(fields: object) -> bytes:
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":")).encode()
