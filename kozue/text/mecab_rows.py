"""A row of a MeCab or Sudachi dictionary's CSV. Both start: word, left id, right id, cost."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from kozue.text.parts_of_speech import part_of_speech

# A spreadsheet may save 5000 as 5000.0 or 5.00E+03.
_NUMBER = re.compile(r"(?:-?\d{1,9}(?:\.\d{1,9})?(?:[eE]\+?0?\d)?|\*)?")
_KATAKANA = re.compile("[ァ-ヺー・]+")
_ESCAPE = re.compile(r"\\u(?:([0-9a-fA-F]{4})|\{(10[0-9a-fA-F]{4}|[0-9a-fA-F]{1,5})\})")
_FULL_IPADIC = 15  # columns, with NAIST-jdic's two more. UniDic has at least 17
_UNIDIC_NAMES = frozenset({"普通名詞", "形状詞", "補助記号", "接頭辞", "接尾辞", "地名", "数詞"})


class MecabRow(NamedTuple):
    spellings: tuple[str, ...]
    part_of_speech: str  # its levels, joined by hyphens
    lemma: str
    reading: str
    cost: int


def read_mecab_row(cells: Sequence[str]) -> MecabRow | None:
    """Return None for a row of any other kind."""
    if len(cells) < 5 or not all(_NUMBER.fullmatch(cell) for cell in cells[1:4]):
        return None
    word, cost = cells[0], int(float(cells[3].strip("*") or 0))
    cells = ["" if cell == "*" else cell for cell in cells] + [""] * 13
    if _is_sudachi(cells):
        # Sudachi looks a word up in lower case, and prints it as the fifth column has it.
        spellings = dict.fromkeys(_unescaped(cell) for cell in (word, cells[4]) if cell)
        return MecabRow((*spellings,), _levels(cells[5:9]), _unescaped(cells[12]), cells[11], cost)
    if not any(cells[1:4]) and not part_of_speech(cells[4]):
        return None
    lemma, reading = cells[10:12]
    if _is_unidic(cells):
        lemma, reading = cells[14] or cells[11].partition("-")[0], cells[10]
        reading = cells[13] if cells[9] else reading  # the other is the dictionary form's
    return MecabRow((word,), _levels(cells[4:8]), lemma, reading, cost)


def _is_sudachi(cells: Sequence[str]) -> bool:
    is_repeated = cells[4] == cells[0] and (cells[13] or any(cells[14:]) or cells[11] != cells[12])
    return bool(part_of_speech(cells[5]) and (is_repeated or not part_of_speech(cells[4])))


def _is_unidic(cells: Sequence[str]) -> bool:
    """UniDic has the reading before the lemma, and IPADIC after it."""
    if not _KATAKANA.fullmatch(cells[10]):
        return False
    is_swapped = cells[11] == cells[0] != cells[10]
    return is_swapped or any(cells[_FULL_IPADIC:]) or not _UNIDIC_NAMES.isdisjoint(cells[4:8])


def _levels(cells: Sequence[str]) -> str:
    return "-".join(cell for cell in cells if cell)


def _unescaped(cell: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1] or code[2], 16)), cell)
