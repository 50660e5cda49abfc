"""Fitting a sentence's answer to its place in one request.

This edits the JSON as bytes, several times faster than decoding and encoding it would be. Inside
a JSON string every quote is escaped, so the patterns match nothing but our own fields.
"""

import json
import re

from kozue.formats.json import json_line
from kozue.text.documents import Passage
from kozue_service.api.options import compact_json

_OFFSETS = re.compile(rb'"start":(\d+),"end":(\d+)')
_SENT_ID = b'"rendered":"# sent_id = '


def placed(answer: bytes, passage: Passage, number: int, format: str | None) -> bytes:
    """Give an answer the offsets and the record of a request's sentence, counted from 1."""
    if passage.start or passage.places:
        answer = _with_offsets(answer, passage)
    if passage.record is not None:
        answer = _OFFSETS.sub(rb'\g<0>,"record":%d' % passage.record, answer, count=1)
    if format == "conllu":
        return answer.replace(_SENT_ID + b"?", b"%b%d" % (_SENT_ID, number))
    if format == "json":
        return with_field(answer, "rendered", json_line(json.loads(answer)))
    return answer


def with_field(answer: bytes, name: str, value: object) -> bytes:
    return b'%b,"%b":%b}' % (answer[:-1], name.encode(), compact_json(value))


def status_of(answer: bytes) -> str:
    return "partial" if b'"status":"partial"' in answer else "complete"


def _with_offsets(answer: bytes, passage: Passage) -> bytes:
    parts = _OFFSETS.split(answer)
    spans = map(passage.span, map(int, parts[1::3]), map(int, parts[2::3]))
    parts[1::3] = [b'"start":%d,"end":%d' % span for span in spans]
    del parts[2::3]
    return b"".join(parts)
