"""A match as one line of output."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from kozue.formats.json import json_line
from kozue.search.entry import Entry, Span
from kozue.search.matching import Match

_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029]+")


def _marked(source: str, entry: Entry, match: Match) -> str:
    before, text, after = _parts(entry, match)
    name = "" if entry.id is None else f"({entry.id}) "
    shown = text or match.node.word
    return _CONTROLS.sub(" ", f"{source}:{entry.line}: {name}{before}⟦{shown}⟧{after}")


def _bracket(source: str, entry: Entry, match: Match) -> str:
    return match.node.bracket()


def _json(source: str, entry: Entry, match: Match) -> str:
    before, text, after = _parts(entry, match)
    start, end = _stretch(entry.offsets, match)
    names = {"id": entry.id, "record": entry.record}
    return json_line(
        {
            "file": source,
            "line": entry.line,
            **{name: value for name, value in names.items() if value is not None},
            "label": match.node.label,
            "text": text,
            "start": start,
            "end": end,
            "bracket": match.node.bracket(),
            "sentence": entry.text,
            "before": before,
            "after": after,
        }
    )


def _parts(entry: Entry, match: Match) -> tuple[str, str, str]:
    start, end = _stretch(entry.spans, match)
    return entry.text[:start], entry.text[start:end], entry.text[end:]


def _stretch(words: Sequence[Span], match: Match) -> Span:
    if match.first < match.stop:
        return words[match.first][0], words[match.stop - 1][1]
    point = words[match.first][0] if match.first < len(words) else words[-1][1]
    return point, point


RESULTS: dict[str, Callable[[str, Entry, Match], str]] = {
    "text": _marked,
    "json": _json,
    "bracket": _bracket,
}
