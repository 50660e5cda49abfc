"""The `._` attributes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from kozue.spacy.constituents import children, constituents, labels, parent, parse_string
from kozue.spacy.stored import as_span, parses_in, tokens_at

_Stretch = Doc | Span | Token
_Place = tuple[int, int]


class Predicate(NamedTuple):
    span: Span
    lemma: str
    voice: str
    arguments: dict[str, Span]  # by role


def add_extensions() -> None:
    extensions: dict[Callable[[Any], Any], tuple[Any, ...]] = {
        labels: (Span, Token),
        parse_string: (Span, Token),
        parent: (Span, Token),
        children: (Span,),
        constituents: (Span,),
        bunsetsu: (Doc, Span, Token),
        bunsetsu_head: (Span, Token),
        predicates: (Doc, Span),
    }
    for getter, owners in extensions.items():
        for owner in owners:
            owner.set_extension(getter.__name__, getter=getter, force=True)


def bunsetsu(stretch: _Stretch) -> list[Span] | Span | None:
    """Return the bunsetsu that a Doc or a Span overlaps, or the one that holds a token."""
    spans = [tokens_at(stretch.doc, *own) for own, _ in _bunsetsu(as_span(stretch))]
    return next(iter(spans), None) if isinstance(stretch, Token) else spans


def bunsetsu_head(stretch: Span | Token) -> Span | None:
    """Return the bunsetsu that the last one here depends on, or None for a sentence's root."""
    heads = [head for _, head in _bunsetsu(as_span(stretch))]
    return tokens_at(stretch.doc, *heads[-1]) if heads and heads[-1] else None


def predicates(stretch: Doc | Span) -> list[Predicate]:
    """Return the predicates that start in a Doc or a Span."""
    doc, within = stretch.doc, as_span(stretch)
    return [
        Predicate(
            tokens_at(doc, start, end),
            lemma,
            voice,
            {role: tokens_at(doc, first, last) for role, first, last in arguments},
        )
        for parse in parses_in(within)
        for start, end, lemma, voice, arguments in parse["predicates"]
        if within.start_char <= start < within.end_char
    ]


def _bunsetsu(span: Span) -> Iterator[tuple[_Place, _Place | None]]:
    """Yield the place of each bunsetsu that a span overlaps, and its head's."""
    for parse in parses_in(span):
        for start, end, head in parse["bunsetsu"]:
            if start < span.end_char and span.start_char < end:
                yield (start, end), parse["bunsetsu"][head][:2] if head >= 0 else None
