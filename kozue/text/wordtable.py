"""A table of words and tags, as an editor or a spreadsheet saves it, or as MeCab has it."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import NamedTuple

from kozue.errors import SourceError
from kozue.text.lines import LINE_END
from kozue.text.mecab_rows import read_mecab_row
from kozue.text.parts_of_speech import part_of_speech

_WORD_HEADING = re.compile(
    "words?|terms?|surface(form)?|text|token|entry|単語名?|語句?|用語|表記|表層形?|見出し語?|登録語"
)
_TAG_HEADING = re.compile("tags?|pos(tag)?|partofspeech|label|品詞(名|タグ)?|タグ")
_LEMMA_HEADING = re.compile("lemma|base(form)?|dictionaryform|原形|基本形|辞書形|語彙素|正規化表記")
_READING_HEADING = re.compile(
    "reading|yomi|kana|読み(方|仮名|がな)?|よみ|ヨミ|ふりがな|フリガナ|カナ"
)
_KANA = re.compile("[ぁ-ゖァ-ヺー・ｦ-ﾟ]+")
_COMMENT = re.compile(r"\s*#(\s|#|$)")
_DECLARED = re.compile(r"sep=(.)")
_QUOTED = re.compile(r'"[^"]*"')
_PADDING = re.compile(r'" +(?=[\t,;])')
_TYPED = re.compile(r"(\S{0,999}[^\s，、])[\s，、]++([^\s，、]++)")
_TITLE_ROWS = 5  # that may stand above a header


class Row(NamedTuple):
    line: int
    word: str
    tag: str
    lemma: str = ""
    reading: str = ""
    cost: int | None = None  # only in a row of MeCab's or Sudachi's


class _Columns(NamedTuple):
    word: int
    tag: int
    lemma: int | None = None
    reading: int | None = None
    are_named: bool = False  # whether a header names more than the word and the tag


def read_rows(text: str, source: str, tags: Collection[str]) -> Iterator[Row]:
    """Yield the rows that are not blank, a comment, a title or the header."""
    rows = list(_cells(text, source, tags))
    # A spreadsheet writes the empty columns to the left of a table too.
    first = min((next(i for i, c in enumerate(cells) if c) for _, cells in rows), default=0)
    columns, rows = _find_columns(rows, first, tags)
    for line, cells in rows:
        if columns.word == first and (row := read_mecab_row(cells[first:])):
            yield from (Row(line, word, *row[1:]) for word in row.spellings)
            continue
        word, tag, lemma, reading = (_cell(cells, column) for column in columns[:4])
        if not columns.are_named:
            rest = cells[max(columns.word, columns.tag) + 1 :]
            lemma, reading = _unnamed_forms(word, tag, rest, source, line)
        if word or tag:
            yield Row(line, word, tag, lemma, reading)


def _find_columns(
    rows: list[tuple[int, list[str]]], first: int, tags: Collection[str]
) -> tuple[_Columns, list[tuple[int, list[str]]]]:
    """Return the columns, and the rows below the header if there is one."""
    for index, (_, cells) in enumerate(rows[: _TITLE_ROWS + 1]):
        word, tag = _column(cells, _WORD_HEADING), _column(cells, _TAG_HEADING)
        if word is None and tag and cells[tag - 1] and index == 0:
            word = tag - 1
        if word is None or _has_tag(cells, tags) or (tag is None and index > 0):
            continue
        if tag is None and (
            _names_a_tag(cells[word + 1 : word + 2], tags) or read_mecab_row(cells)
        ):
            continue
        are_named = sum(map(bool, cells)) > 1 + (tag is not None)
        tag = tag if tag is not None else len(cells) if are_named else word + 1
        lemma, reading = _column(cells, _LEMMA_HEADING), _column(cells, _READING_HEADING)
        return _Columns(word, tag, lemma, reading, are_named), rows[index + 1 :]
    if _has_tags_first([cells[first:] for _, cells in rows], tags):
        return _Columns(first + 1, first), rows
    return _Columns(first, first + 1), rows


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _unnamed_forms(word: str, tag: str, rest: list[str], source: str, line: int) -> tuple[str, str]:
    """Return the lemma and the reading. Kana alone after the tag are a reading, as in Janome."""
    lemma, reading, *more = *rest, "", ""
    if any(more) or (reading and not _KANA.fullmatch(reading)):
        raise SourceError(
            source,
            line,
            "expected a word, a tag, a lemma and a reading in kana, or a row of MeCab's or"
            " Sudachi's. Put a word that holds a comma in double quotes; for other columns, add a"
            " header that names word and tag",
        )
    if not reading and _KANA.fullmatch(lemma):
        is_katakana = not re.search("[ぁ-ゖ]", lemma)
        if not _KANA.fullmatch(word) or (is_katakana and part_of_speech(tag)):
            return "", lemma
    return lemma, reading


def _cells(text: str, source: str, tags: Collection[str]) -> Iterator[tuple[int, list[str]]]:
    lines = LINE_END.split(text.removesuffix("\x1a"))
    declared = _DECLARED.fullmatch(lines[0])
    numbered = islice(enumerate(lines, 1), bool(declared), None)
    for number, line in numbered:
        if _COMMENT.match(line):
            continue
        line = line.strip(" 　\ufeff")
        delimiter = declared[1] if declared else _delimiter(line, tags)
        typed = None if delimiter else _TYPED.fullmatch(line)
        if typed and (_names_a_tag([typed[2]], tags) or _column([typed[2]], _TAG_HEADING) == 0):
            yield number, [typed[1], typed[2]]
            continue
        # A quoted cell may go on over the next lines.
        row = (f"{part}\n" for part in chain([_PADDING.sub('"', line)], (n[1] for n in numbered)))
        try:
            reader = csv.reader(
                row, delimiter=delimiter or "\t", skipinitialspace=True, strict=True
            )
            cells = [cell.strip() for cell in next(reader)]
        except (csv.Error, ValueError):
            cause = "a cell's quotes do not match. Close them, and write a \" within them twice"
            raise SourceError(source, number, cause) from None
        if any(cells):
            yield number, cells


def _delimiter(line: str, tags: Collection[str]) -> str | None:
    bare = _QUOTED.sub("", line)
    marks = [mark for mark in "\t,;" if mark in bare]
    if "\t" in marks:
        return "\t"
    before_a_tag = [mark for mark in marks if _names_a_tag(bare.split(mark), tags)]
    return min(before_a_tag, key=bare.index, default=marks[0] if marks else None)


def _has_tags_first(rows: list[list[str]], tags: Collection[str]) -> bool:
    return all(
        any(cells[1:2]) and (not cells[0] or _names_a_tag(cells[:1], tags)) for cells in rows
    ) and not any(_names_a_tag(cells[1:2], tags) for cells in rows)


def _column(cells: list[str], heading: re.Pattern[str]) -> int | None:
    names = (re.sub(r"[\s_#-]", "", unicodedata.normalize("NFKC", c).lower()) for c in cells)
    return next((index for index, name in enumerate(names) if heading.fullmatch(name)), None)


def _has_tag(cells: list[str], tags: Collection[str]) -> bool:
    return any(unicodedata.normalize("NFKC", cell).strip().upper() in tags for cell in cells)


def _names_a_tag(cells: list[str], tags: Collection[str]) -> bool:
    return _has_tag(cells, tags) or any(part_of_speech(cell) for cell in cells)
