"""Sudachi's units, fitted to the parser's words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from kozue.morphemes import sudachi
from kozue.morphemes.kana import KANA, katakana, sounds_like
from kozue.morphemes.morpheme import Morpheme

_MORA = re.compile(".[ァィゥェォャュョ]*", re.DOTALL)
_ALL_KANA = re.compile(f"[{KANA}]+")
_LAST_KANA = re.compile(f"[{KANA}]+$")
_LONGEST_ENTRY = 30  # characters. A longer piece is not worth looking up
_UNKNOWN = "補助記号-一般"
_SUITED = {  # for Keyaki's tags, UniDic's parts of speech from the likeliest down
    tag: tuple(parts_of_speech.split())
    for tags, parts_of_speech in {
        "P": "助詞-格助詞 助詞-係助詞 助詞",
        "AX AXD MD NEG PASS": "助動詞 形状詞-助動詞語幹",
        "VB VB0 VB2": "動詞 助動詞 名詞",
        "ADJI": "形容詞",
        "ADJN": "形状詞 名詞",
        "N NPR Q QN FN": "名詞 接尾辞",
        "PRO WPRO": "代名詞",
        "NUM WNUM": "名詞-数詞",
        "CL": "接尾辞 名詞",
        "D WD PNL": "連体詞",
        "ADV WADV": "副詞",
    }.items()
    for tag in tags.split()
}


def align(
    text: str, spans: Sequence[tuple[int, int]], tags: Sequence[str], units: Sequence[Morpheme]
) -> list[list[Morpheme]]:
    """Return each word's units, which cover it exactly. One that straddles two words is split."""
    waiting = [unit for unit in reversed(units) if not unit.text.isspace()]
    words, is_rest = [], False
    for (start, end), tag in zip(spans, tags, strict=True):
        own = []
        while waiting and waiting[-1].start < end:
            unit, is_part, is_rest = waiting.pop(), is_rest, False
            if unit.end <= start:
                continue
            if unit.start < start:
                unit, is_part = _split(unit, start)[1], True
            if unit.end > end:
                unit, rest = _split(unit, end)
                waiting.append(rest)
                is_part = is_rest = True
            own.append(_described(unit, tag) if is_part else unit)
        words.append(_covering(own, text, start, end))
    return words


def _covering(units: list[Morpheme], text: str, start: int, end: int) -> list[Morpheme]:
    """Give each character that Sudachi did not see to the unit before it."""
    if not units:
        word = text[start:end]
        return [Morpheme(word, start, end, word, word, word, _UNKNOWN)]
    cuts = [start, *[unit.start for unit in units[1:]], end]
    for i, unit in enumerate(units):
        if unit.start != cuts[i] or unit.end != cuts[i + 1]:
            own = text[cuts[i] : cuts[i + 1]]
            reading = own if unit.reading == unit.text else unit.reading
            units[i] = replace(unit, text=own, start=cuts[i], end=cuts[i + 1], reading=reading)
    return units


def _split(unit: Morpheme, place: int) -> tuple[Morpheme, Morpheme]:
    left, right = unit.text[: place - unit.start], unit.text[place - unit.start :]
    if unit.reading == katakana(unit.text):
        readings = katakana(left), katakana(right)
    else:
        cut = _cut(unit.reading, left, right)
        readings = unit.reading[:cut], unit.reading[cut:]
    return (
        replace(unit, text=left, end=place, reading=readings[0]),
        replace(unit, text=right, start=place, reading=readings[1]),
    )


def _cut(reading: str, left: str, right: str) -> int:
    """Return how much of a reading belongs to the left part of its spelling."""
    if left.isspace() or right.isspace():
        return 0 if left.isspace() else len(reading)
    for known in _readings(left):
        if len(known) < len(reading) and sounds_like(reading[: len(known)], known):
            return len(known)
    for known in _readings(right):
        if len(known) < len(reading) and sounds_like(reading[-len(known) :], known):
            return len(reading) - len(known)
    # Kana beside the cut show where it is, whatever the kanji around them say.
    before, after = _LAST_KANA.search(left[-_LONGEST_ENTRY:]), _ALL_KANA.match(right)
    if before and (found := reading.find(katakana(before[0]), 1, -1)) > 0:
        return found + len(katakana(before[0]))
    if after and (found := reading.rfind(katakana(after[0]), 1)) > 0:
        return found
    morae = _MORA.findall(reading)
    share = round(len(morae) * len(left) / len(left + right))
    return len("".join(morae[: max(1, min(share, len(morae) - 1))]))


def _readings(text: str) -> list[str]:
    """Return the ways to read a piece alone, the longest first."""
    if _ALL_KANA.fullmatch(katakana(text)):
        return [katakana(text)]
    return sorted([entry.reading for entry in _entries(text)], key=len, reverse=True)


def _entries(text: str) -> list[Morpheme]:
    return sudachi.entries(text) if len(text) <= _LONGEST_ENTRY else []


def _described(part: Morpheme, tag: str) -> Morpheme:
    """Give a part the dictionary's entry that sounds like it, and best suits its word's tag.

    With no such entry it is its own lemma, and keeps the whole unit's part of speech.
    """
    suited = _SUITED.get(tag, (part.pos.partition("-")[0],))

    def rank(entry: Morpheme) -> int:
        ranks = (rank for rank, pos in enumerate(suited) if entry.pos.startswith(pos))
        return next(ranks, len(suited))

    entries = [entry for entry in _entries(part.text) if sounds_like(part.reading, entry.reading)]
    if not entries:
        return replace(part, normalized=part.text, lemma=part.text)
    return replace(min(entries, key=rank), start=part.start, end=part.end, reading=part.reading)
