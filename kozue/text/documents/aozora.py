"""The text of a work in Aozora Bunko's notation."""

import re
import unicodedata
from bisect import bisect
from collections.abc import Iterable, Iterator
from itertools import takewhile

from kozue.text.documents.prose import Prose
from kozue.text.lines import lines_in

_HEADER_LINES = 60  # the title, the authors and the legend of the notation
_TITLE_LINES = 8
_COLOPHON_LINES = 200
_BODY = re.compile("^　|。|［＃")
_RULE = re.compile(r"\s*-{10,}\s*")
_LEGEND = re.compile("テキスト中に現れる記号|^(?:《》|［＃］|｜)：")
_COLOPHON = re.compile(r"\s*(?:(?:翻訳の)?底本(?:の親本)?\s*[：:]|［＃本文終わり］)")
_LAST_LINE = "ボランティアの皆さんです"

# A note may quote text that holds notes.
_NOTE = r"［＃(?:[^［］]|［(?:[^［］]|［[^［］]*+］)*+］)*+］"
_MARKUP = re.compile(rf"※?{_NOTE}|《[^《》]*+》|｜(?=[^｜《]*+《[^《》]*+》)|／″?＼")
_UNICODE = re.compile(r"[、，]\s*U\+([0-9A-Fa-f]{4,5})(?![^「」]*+」)")
_JIS = re.compile(r"(?:水準|[、，])\s*([12])-(\d\d?)-(\d\d?)(?=[、，］])(?![^「」]*+」)")
_REPEATS = {"／＼": "〳〵", "／″＼": "〴〵"}
_ACCENTS = dict(zip("`'^~:_&", "\u0300\u0301\u0302\u0303\u0308\u0304\u030a", strict=True))
_ACCENTED = re.compile(r"(?i)[aeiouy][`'^~:_]|n~|a&|c,")
_LATIN = re.compile(r"〔[ -~]++〕")


def read(chunks: Iterable[str]) -> Iterator[Prose]:
    """Yield the lines of each work in the input."""
    lines = list(lines_in(chunks))
    texts = [line.text for line in lines]
    for first, stop, has_colophon in _works(texts):
        first += _header_length(texts[first : min(stop, first + _HEADER_LINES)], has_colophon)
        for _, start, text in lines[first:stop]:
            yield Prose.at(text, start).sub(_LATIN, _with_accents).sub(_MARKUP, _shown)


def _works(lines: list[str]) -> Iterator[tuple[int, int, bool]]:
    """Yield where each work starts, where its text stops, and whether a colophon follows."""
    first = 0
    ends = [number + 1 for number, line in enumerate(lines) if _LAST_LINE in line] + [len(lines)]
    for number, line in enumerate(lines):
        if number >= first and _COLOPHON.match(line):
            end = ends[bisect(ends, number)]
            if end - number <= _COLOPHON_LINES:
                yield first, number, True
                first = end
    yield first, len(lines), False


def _header_length(lines: list[str], has_colophon: bool) -> int:
    """A header ends with the legend. A whole work with no markup has none, and only a title."""
    rules = [number for number, line in enumerate(lines) if _RULE.fullmatch(line)]
    if len(rules) > 1 and any(map(_LEGEND.search, lines[rules[0] : rules[1]])):
        above = [line for line in lines[: rules[0]] if line.strip()]
        if len(above) <= _TITLE_LINES:
            return rules[1] + 1
    first = next((number for number, line in enumerate(lines) if line.strip()), 0)
    title = list(takewhile(str.strip, lines[first:]))
    is_title = len(title) <= _TITLE_LINES and not any(map(_BODY.search, title))
    has_body = any(map(str.strip, lines[first + len(title) :]))
    return first + len(title) if has_colophon and is_title and has_body else 0


def _shown(markup: re.Match[str]) -> str:
    if markup[0][0] == "※":
        return _named_character(markup[0][-80:]) or "※"
    return _REPEATS.get(markup[0], "")


def _named_character(note: str) -> str | None:
    if code := _UNICODE.search(note):
        character = chr(int(code[1], 16))
        return None if unicodedata.category(character) in ("Cc", "Cs") else character
    if place := _JIS.search(note):
        plane, row, cell = map(int, place.groups())
        try:
            return (b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])).decode("euc_jis_2004")
        except ValueError:
            return None
    return None


def _with_accents(latin: re.Match[str]) -> str:
    """〔cafe'〕 is café."""
    text = _ACCENTED.sub(lambda pair: pair[0][0] + _ACCENTS.get(pair[0][1], "\u0327"), latin[0])
    return latin[0] if text == latin[0] else unicodedata.normalize("NFC", text[1:-1])
