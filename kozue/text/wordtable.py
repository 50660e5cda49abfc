"""A table of words and tags, as an editor or a spreadsheet saves it."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import NamedTuple

from kozue.errors import SourceError
from kozue.text.lines import LINE_END

_WORD_HEADING = re.compile(
    "words?|terms?|surface(form)?|text|token|entry|単語名?|語句?|用語|表記|表層形?|見出し語?|登録語"
)
_TAG_HEADING = re.compile("tags?|pos(tag)?|partofspeech|label|品詞(名|タグ)?|タグ")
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


def read_rows(text: str, source: str, tags: Collection[str]) -> Iterator[Row]:
    """Yield the rows that are not blank, a comment, a title or the header."""
    rows = list(_cells(text, source, tags))
    # A spreadsheet writes the empty columns to the left of a table too.
    word_column = min((next(i for i, c in enumerate(cells) if c) for _, cells in rows), default=0)
    tag_column = word_column + 1
    if _has_tags_first([cells[word_column:] for _, cells in rows], tags):
        word_column, tag_column = tag_column, word_column
    has_notes = False
    for index, (_, cells) in enumerate(rows[: _TITLE_ROWS + 1]):
        word, tag = _column(cells, _WORD_HEADING), _column(cells, _TAG_HEADING)
        if word is None and tag and cells[tag - 1] and index == 0:
            word = tag - 1
        if word is None or _has_tag(cells, tags) or (tag is None and index > 0):
            continue
        has_notes = sum(map(bool, cells)) > 1 + (tag is not None)
        word_column, rows = word, rows[index + 1 :]
        tag_column = tag if tag is not None else len(cells) if has_notes else word + 1
        break
    for line, cells in rows:
        cells = cells + [""] * (max(word_column, tag_column) + 1 - len(cells))
        if not has_notes and any(cells[max(word_column, tag_column) + 1 :]):
            raise SourceError(
                source,
                line,
                "expected a word and at most one tag. Put a word that holds a comma in double"
                " quotes; for more columns, add a header that names word and tag",
            )
        if cells[word_column] or cells[tag_column]:
            yield Row(line, cells[word_column], cells[tag_column])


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
        if typed and (_has_tag([typed[2]], tags) or _column([typed[2]], _TAG_HEADING) == 0):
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
    return max(
        marks, key=lambda mark: mark == "\t" or _has_tag(bare.split(mark), tags), default=None
    )


def _has_tags_first(rows: list[list[str]], tags: Collection[str]) -> bool:
    return all(
        any(cells[1:2]) and (not cells[0] or _has_tag(cells[:1], tags)) for cells in rows
    ) and not any(_has_tag(cells[1:2], tags) for cells in rows)


def _column(cells: list[str], heading: re.Pattern[str]) -> int | None:
    names = (re.sub(r"[\s_#-]", "", unicodedata.normalize("NFKC", c).lower()) for c in cells)
    return next((index for index, name in enumerate(names) if heading.fullmatch(name)), None)


def _has_tag(cells: list[str], tags: Collection[str]) -> bool:
    return any(unicodedata.normalize("NFKC", cell).strip().upper() in tags for cell in cells)
