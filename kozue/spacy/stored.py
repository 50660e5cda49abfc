"""How a Doc keeps its phrases, bunsetsu and roles: as plain data, with offsets in characters.

They are the attributes of an empty span group. `DocBin` saves those without being asked, as it
does not `user_data`. Real spans would go stale as soon as a later component merged two tokens.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TypedDict

from spacy.tokens import Doc, Span, SpanGroup, Token

from kozue.errors import InputError

KEY = "kozue"
VERSION = 1
SPACE_TAG = "_SP"

Labelled = tuple[str, int, int]


class Parse(TypedDict):
    start: int
    end: int
    phrases: Sequence[Labelled]  # each before its children
    bunsetsu: Sequence[tuple[int, int, int]]  # start, end, and the head's index or -1
    predicates: Sequence[tuple[int, int, str, str, Sequence[Labelled]]]  # lemma, voice, arguments


def store(doc: Doc, parses: list[Parse]) -> None:
    doc.spans[KEY] = SpanGroup(doc, name=KEY, attrs={"version": VERSION, "sentences": parses})


def parses_in(span: Span) -> Sequence[Parse]:
    """Return the parse of each sentence that a span overlaps."""
    attrs = span.doc.spans[KEY].attrs if KEY in span.doc.spans else None
    if not attrs:
        raise InputError("this Doc has no parse. Give it to the pipeline: nlp(doc)")
    if attrs["version"] > VERSION:
        raise InputError("this Doc was saved by a newer kozue. Upgrade")
    parses: Sequence[Parse] = attrs["sentences"]
    first = bisect_left(parses, span.start_char + 1, key=lambda parse: parse["end"])
    return parses[first : bisect_left(parses, span.end_char, key=lambda parse: parse["start"])]


def as_span(stretch: Doc | Span | Token) -> Span:
    if isinstance(stretch, Token):
        return stretch.doc[stretch.i : stretch.i + 1]
    return stretch[:]


def tokens_at(doc: Doc, start: int, end: int) -> Span:
    """Return the tokens that hold some characters, even if they have been merged with others."""
    span = doc.char_span(start, end, alignment_mode="expand")
    assert span is not None
    return span
