"""One column of a table, as a program or a spreadsheet saves it."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from kozue.text.charsets import DAMAGE
from kozue.text.documents.prose import Prose
from kozue.text.documents.records import (
    BAD_BYTES,
    ID_FIELD,
    SEPARATORS,
    TEXT_FIELD,
    Fault,
    Record,
    no_such_field,
)
from kozue.text.lines import NumberedText, lines_in

LONGEST_CELL = 10_000_000  # characters
_HEAD = 30  # lines in which to look for the header
_DECLARED = re.compile(r'"?sep=([^"\s]|\t)"?')
_QUOTE = re.compile('""')
_SENTENCE = re.compile("[。ぁ-ゖ]")
_BAD_QUOTES = 'Close each quoted cell, and write a " within it twice'


class _Row(NamedTuple):
    line: int
    cells: list[Prose]
    fault: str | None = None

    @property
    def names(self) -> list[str]:
        return [_folded(cell.text) for cell in self.cells]


class _Table(NamedTuple):
    separator: str
    column: int
    header: _Row | None


def read(chunks: Iterable[str], field: str | None) -> Iterator[Record | Fault]:
    """`field` is a name in the header, or else a column's number in a table that has none."""
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_CELL))
    lines = map(_without_marks, lines_in(chunks))
    head = list(islice(lines, _HEAD))
    declared = _DECLARED.fullmatch(head[0].text.rstrip(" ,;")[:7] or "-") if head else None
    head = head[bool(declared) :]
    table = _table(
        head, declared[1] if declared else SEPARATORS, TEXT_FIELD if field is None else field
    )
    if isinstance(table, _Table):
        yield from _records(_rows(chain(head, lines), table.separator), table)
    elif table:
        yield table


def _without_marks(line: NumberedText) -> NumberedText:
    text = line.text.lstrip("\ufeff")
    return NumberedText(line.line, line.start + len(line.text) - len(text), text.rstrip("\x1a"))


def _table(head: list[NumberedText], separators: str, field: str) -> _Table | Fault | None:
    """Take for the header the row with the field's name and most other cells. A title has none."""
    readings = [(row, mark) for mark in separators for row in _rows(head, mark) if not row.fault]
    readings.sort(key=lambda reading: (-min(2, sum(map(bool, reading[0].names))), reading[0].line))
    for row, separator in readings:
        exact = [index for index, cell in enumerate(row.cells) if cell.text == field]
        found = exact or [index for index, name in enumerate(row.names) if name == _folded(field)]
        if len(found) > 1:
            return Fault(row.line, f"the header has {field!r} twice. Rename one of the columns")
        if found and not (field.isdecimal() and _SENTENCE.search("".join(row.names))):
            return _Table(separator, found[0], row)
    if not readings:
        return next((Fault(row.line, row.fault) for row in _rows(head, ",") if row.fault), None)
    widest = max(
        separators, key=lambda mark: sum(len(r.cells) > 1 for r, m in readings if m == mark)
    )
    row = next((row for row, mark in readings if mark == widest), readings[0][0])
    if field.isdecimal() and len(field) < 6 and 1 <= int(field) <= len(row.cells):
        return _Table(widest, int(field) - 1, None)
    cause = no_such_field(field, (cell.text for cell in row.cells))
    return Fault(row.line, f"the table {cause}; with no header, give the column's number")


def _records(rows: Iterator[_Row], table: _Table) -> Iterator[Record | Fault]:
    header = table.header.names if table.header else []
    number = 0
    for row in rows:
        if table.header and (row.line <= table.header.line or row.names == header):
            continue
        number += 1
        cells = row.cells
        if cause := row.fault or _misfit(cells, len(header), table.column):
            yield Fault(row.line, cause)
        elif table.column < len(cells):
            ids = (cell.text for cell, name in zip(cells, header, strict=False) if name == ID_FIELD)
            yield Record(cells[table.column], row.line, number, next(ids, None))


def _misfit(cells: list[Prose], width: int, column: int) -> str | None:
    """Say why a row's text cannot be trusted to be whole and in its column."""
    if any(DAMAGE in cell.text for cell in cells):
        return f"the record {BAD_BYTES}"
    if width and any(cell.text.strip() for cell in cells[width:]):
        return (
            f"the record has {len(cells)} cells, and the header {width}. Put text that holds the"
            " separator in double quotes"
        )
    if column >= len(cells) and any(_SENTENCE.search(cell.text) for cell in cells):
        return "the record ends before the field. Put text that holds a line break in double quotes"
    return None


def _rows(lines: Iterable[NumberedText], separator: str) -> Iterator[_Row]:
    """Yield the rows that are not empty."""
    taken: list[NumberedText] = []

    def taking() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield f"{line.text}\n"

    reader = csv.reader(taking(), delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        taken.clear()
        try:
            cells = next(reader)
            row = _Row(taken[0].line, list(_placed(cells, _joined(taken))))
        except StopIteration:
            return
        except csv.Error as error:
            row = _misquoted(taken, separator, str(error))
        if row.fault or any(cell.text.strip() for cell in row.cells):
            yield row


def _joined(lines: list[NumberedText]) -> Prose:
    parts = []
    for _, start, text in lines:
        parts += [Prose.at("\n", start - 1), Prose.at(text, start)]
    return Prose.joined(parts[1:])


def _placed(cells: list[str], written: Prose) -> Iterator[Prose]:
    """Find each cell in the row as it was written."""
    at = 0
    for cell in cells:
        while written.text.startswith(" ", at):
            at += 1
        if written.text.startswith('"', at):
            end = at + len(cell) + cell.count('"') + 2
            yield written[at + 1 : end - 1].sub(_QUOTE, '"')
        else:
            end = at + len(cell)
            yield written[at:end]
        at = end + 1


def _misquoted(lines: list[NumberedText], separator: str, error: str) -> _Row:
    """Many programs write TSV with no quoting, so that a cell may start with a quotation."""
    first, last = lines[0].line, lines[-1].line
    if "limit" in error:
        return _Row(first, [], f"a cell is longer than {LONGEST_CELL:,} characters. {_BAD_QUOTES}")
    if first < last or "end of data" in error:
        return _Row(first, [], f"the quotes do not match, up to line {last}. {_BAD_QUOTES}")
    cells, start = [], lines[0].start
    for text in lines[0].text.split(separator):
        cell = Prose.at(text, start).strip()
        is_padded = cell.text.count('"') == 2 and cell.text[0] == cell.text[-1] == '"'
        cells.append(cell[1:-1] if is_padded else cell)
        start += len(text) + 1
    return _Row(first, cells)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name[:200]).strip().casefold()
