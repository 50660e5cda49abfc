"""The routes that take text."""

import json
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from tempfile import SpooledTemporaryFile
from typing import IO

from flask import Response, abort, g
from werkzeug.exceptions import ServiceUnavailable
from werkzeug.wsgi import FileWrapper

from kozue.errors import LimitError
from kozue_service import metrics
from kozue_service.api.context import current
from kozue_service.api.options import Question, Timings, numbered, status_of, timed
from kozue_service.api.routes import Routes
from kozue_service.api.schemas import (
    Input,
    ParseAnswer,
    ParseOptions,
    ParseRequest,
    SegmentAnswer,
    SegmentRequest,
)

_HELD_IN_MEMORY = 1 << 18

routes = Routes("parsing")


@routes.declare(
    "POST",
    "/v1/parse",
    body=ParseRequest,
    text_field="text",
    query=ParseOptions,
    answer=ParseAnswer,
)
def parse(body: ParseRequest, query: ParseOptions) -> Response:
    """Parse text into trees.

    An option in the body overrides the same one in the query string.
    """
    engine = body.engine or query.engine or current().settings.engine
    question = Question(
        engine, bool(body.words), body.n_best or query.n_best, body.format or query.format
    )
    return _respond(question, body.text or body.sentences or list(map(" ".join, body.words)))


@routes.declare(
    "POST", "/v1/segment", body=SegmentRequest, text_field="text", query=Input, answer=SegmentAnswer
)
def segment(body: SegmentRequest, query: Input) -> Response:
    """Split text into sentences and words."""
    return _respond(Question(), body.text or body.sentences)


def _respond(question: Question, source: str | Sequence[str]) -> Response:
    timings: Timings = {}
    try:
        return _answer(question, source, timings)
    except TimeoutError:
        raise ServiceUnavailable(
            f"the request passed its deadline of {current().settings.deadline_seconds:g} s. "
            "Send less at a time, or try again: what was parsed is cached",
            retry_after=1,
        ) from None
    finally:
        for stage, seconds in timings.copy().items():  # abandoned work may still add to it
            metrics.STAGE_SECONDS.labels(stage).observe(seconds)


def _answer(question: Question, source: str | Sequence[str], timings: Timings) -> Response:
    service, characters = current(), _count_characters(source)
    parser = service.live.serving.parser  # read once: a swap cannot split an answer
    deadline = time.monotonic() + service.settings.deadline_seconds
    g.facts = {"model": parser.model.id, "characters": characters}
    with service.lanes.admit(characters, slow=question.engine == "lark") as lane:

        def work(text: str, start: int) -> bytes:
            try:
                return lane.run(
                    lambda: question.answer(parser, text, start, timings, deadline), deadline
                )
            except LimitError as error:
                number = [piece[1] for piece in pieces].index(text) + 1
                raise LimitError(f"sentence {number}: {error}") from None

        if isinstance(source, str):
            with timed("split", timings):
                pieces = [(start, source[start:end]) for start, end in parser.split(source)]
        else:
            pieces = [(0, text) for text in source]
        answers = service.memo.answers(parser.fingerprint, question, pieces, work, timings)
        file = SpooledTemporaryFile(_HELD_IN_MEMORY)  # noqa: SIM115 (the response closes it)
        try:
            with closing(answers):
                statuses = _write(file, parser.model.id, answers)
        except BaseException:
            file.close()
            raise
    if question.engine:
        for status, count in statuses.items():
            metrics.SENTENCES.labels(status).inc(count)
    return _response(file)


def _count_characters(source: str | Sequence[str]) -> int:
    count = len(source) if isinstance(source, str) else sum(len(text) or 1 for text in source)
    if count > (limit := current().settings.max_characters):
        abort(413, f"the text has {count:,} characters, past the limit of {limit:,}. Send less")
    return count


def _write(file: IO[bytes], model: str, answers: Iterable[tuple[bytes, bool]]) -> Counter[str]:
    statuses: Counter[str] = Counter()
    hits, comma = 0, b""
    file.write(b'{"model":%b,"sentences":[' % json.dumps(model).encode())
    for number, (answer, cached) in enumerate(answers, 1):
        fields = numbered(answer, number)[:-1]
        file.write(b'%b%b,"cached":%b}' % (comma, fields, b"true" if cached else b"false"))
        statuses[status_of(answer)] += 1
        hits, comma = hits + cached, b","
    file.write(b"]}\n")
    g.facts |= {"sentences": statuses.total(), "cached": hits}
    return statuses


def _response(file: IO[bytes]) -> Response:
    size = file.tell()
    file.seek(0)
    pieces = FileWrapper(file, _HELD_IN_MEMORY)
    return Response(pieces, headers={"Content-Length": str(size)}, mimetype="application/json")
