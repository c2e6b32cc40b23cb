"""A sheet's rows as the plain data of a list."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from validator import limits
from validator.documents.options import ReadOptions
from validator.documents.spelling import DIGITS_LOST, is_blank
from validator.documents.tabular.conventions import Convention, Evidence
from validator.documents.tabular.headings import Header, Headings
from validator.errors import ClausewiseError, Diagnostic, quoted
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement
from validator.readers.sheets import Row, Sheet
from validator.values.types import Quantity, Text

_TOTAL = re.compile(r"\s*(grand\s+)?totals?\s*:?\s*", re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # How some programs stop a spreadsheet from dropping zeros.
_ROWS_SAMPLED = 100


class Rows(NamedTuple):
    data: list[dict[str, Any]]
    numbers: list[int]
    notices: list[str]


def read_rows(
    sheet: Sheet,
    shape: Shape,
    arrangement: Arrangement,
    file: str,
    options: ReadOptions,
    blanks: Mapping[str, Any] | None = None,
) -> Rows:
    """`blanks` gives the value of a fact wherever a row leaves it blank."""
    header = Headings(shape, arrangement.units).header(sheet, file, blanks or ())
    body = list(rows_below(header, sheet))
    notices = list(header.notices)
    if body and is_total(body[-1]):
        notices.append(about_total(body.pop()))
    reader = RowReader(sheet, file, header, usual_lengths(header, body), [], blanks or {})
    faults = islice(filter(None, map(reader.fault, body)), limits.ERRORS_PER_FILE)
    if diagnostics := list(faults):
        raise ClausewiseError(*diagnostics)
    evidence = Evidence(sheet, file, options)
    evidence.note_rows(header.columns, body)
    reader.conventions = evidence.conventions()
    return Rows([reader.data(cells) for _, cells in body], [n for n, _ in body], notices + evidence.notices())


def rows_below(header: Header, sheet: Sheet) -> Iterator[Row]:
    rows = iter(sheet.rows)
    next(row for row in rows if row[0] == header.row)
    return (row for row in rows if not all(map(is_blank, row[1])))


def first_rows_below(header: Header, sheet: Sheet) -> list[Row]:
    """Of a sheet that holds only the opening of its file, and so may end within a cell."""
    rows = []
    with suppress(ClausewiseError):
        for row in islice(rows_below(header, sheet), _ROWS_SAMPLED):
            rows.append(row)
    return rows


def is_total(row: Row) -> bool:
    label = next(cell for cell in row[1] if not is_blank(cell))
    return isinstance(label, str) and bool(_TOTAL.fullmatch(label))


def about_total(row: Row) -> str:
    return f"Row {row[0]} is labelled Total, so it is not judged as a record."


def usual_lengths(header: Header, body: list[Row]) -> set[int]:
    """Separators may trail on every row, but one row with more than the rest has probably slipped."""
    lengths = Counter(len(cells) for _, cells in body[:_ROWS_SAMPLED] if len(cells) >= header.width)
    return {header.width, len(header.cells), *(length for length, _ in lengths.most_common(1))}


@dataclass
class RowReader:
    sheet: Sheet
    file: str
    header: Header
    lengths: Collection[int]
    conventions: list[Convention]
    blanks: Mapping[str, Any]

    def fault(self, row: Row) -> Diagnostic | None:
        number, cells = row
        width = self.header.width
        if not self.is_in_shape(cells):
            amount = "few" if len(cells) < width else "many"
            message = f"This row has too {amount} cells: {len(cells)}, where the header has {width}."
            hint = "Put quotation marks around a cell that holds the separator." if amount == "many" else None
            return self.sheet.diagnostic(self.file, number, message, hint)
        if number == self.header.row + 1 and self._gives_units(cells):
            hint = "Delete it, and put each unit in brackets after its heading."
            return self.sheet.diagnostic(
                self.file, number, "This looks like a row of units, not a record.", hint
            )
        for position, _, fact, _ in self.header.columns:
            cell = cells[position] if position < len(cells) else None
            if lost := digits_lost(fact, cell):
                return self.sheet.diagnostic(self.file, number, *lost)
        return None

    def is_in_shape(self, cells: list[Any]) -> bool:
        beyond_the_header = cells[self.header.width :]
        return not self.sheet.separator or (
            len(cells) in self.lengths and all(map(is_blank, beyond_the_header))
        )

    def _gives_units(self, cells: list[Any]) -> bool:
        """It names nothing, and has words or signs where the numbers belong."""
        filled = [
            (fact.type, str(cells[position]))
            for position, _, fact, _ in self.header.columns
            if position < len(cells) and not is_blank(cells[position])
        ]
        return any(isinstance(type_, Quantity) for type_, _ in filled) and not any(
            re.search(r"\w" if isinstance(type_, Text) else r"\d", cell) for type_, cell in filled
        )

    def data(self, cells: list[Any]) -> dict[str, Any]:
        row = dict(self.blanks)
        for convention in self.conventions:
            position, _, fact, _ = convention.column
            if position < len(cells) and not is_blank(cell := usual_cell(cells[position], convention)):
                row[fact.name] = cell
        return row


def digits_lost(fact: Fact, cell: Any) -> tuple[str, str] | None:
    """The message and hint for an id that has been rounded like a number."""
    if isinstance(fact.type, Text) and isinstance(cell, str) and DIGITS_LOST.fullmatch(cell):
        message = f"{fact.name}: a spreadsheet made this {quoted(cell)}; its digits were lost."
        return message, "Export it again, with the column as text."
    return None


def usual_cell(cell: Any, convention: Convention) -> Any:
    if isinstance(cell, str) and cell.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
        cell = kept[1]
    return cell if convention.is_usual else convention.usual(cell)
