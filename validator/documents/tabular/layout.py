"""The one analysis of a table, whatever its format or length. Each of the user's other rows is named."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import chain, islice, zip_longest
from types import NoneType
from typing import Any, NamedTuple

from validator import limits
from validator.documents.guidance import help_for
from validator.documents.options import ReadOptions
from validator.documents.spelling import UnlistedCode, is_blank
from validator.documents.tabular.conventions import Convention, Evidence
from validator.documents.tabular.header import Header, opening_rows
from validator.documents.tabular.roles import Role, Roles
from validator.errors import ClausewiseError, Diagnostic, listed, quoted
from validator.readers.sheets import Carried, Faulty, Grid, Row, Spelling, cell_fault
from validator.readers.source import Numeral, OwnCell
from validator.values.dates import DayOfYear
from validator.values.types import Quantity

_ROWS_SAMPLED = 100
_PLAIN_FIGURE = re.compile(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,10})?")
_MERGED_AMOUNT = Faulty("is merged with another, so its amount may be for one of them or for each")
_CALLED = {
    Role.HEADER: ("the header again", "the header again"),
    Role.SUM: ("a sum", "sums"),
    Role.NOTE: ("a title or note", "titles or notes"),
}


class Rows(NamedTuple):
    data: list[dict[str, Any]]
    numbers: list[int]
    cells: list[list[Any]]


class Layout:
    """It is worked out from a sheet's first rows. `blanks` gives a fact's value where a row has none."""

    def __init__(
        self,
        header: Header,
        file: str,
        year_opening: DayOfYear,
        options: ReadOptions,
        blanks: Mapping[str, Any],
        *,
        is_alone: bool = True,
        title: str = "",
    ) -> None:
        """Unless the sheet `is_alone` in holding its list, its name goes before a row's number.

        The `title` and the help that a starter puts above its header are not the user's, and get no notice.
        """
        self._before_number = "" if is_alone else f"{header.sheet.name}:"
        self.header, self.sheet, self.file, self.blanks = header, header.sheet, file, blanks
        self.columns, self._unread = header.columns(file, blanks)
        self._starter_words = {title, *(help_for(column.fact) for column in self.columns)}
        self._types = {column.position: column.fact.type for column in self.columns}
        start = len(header.above) + len(header.rows)
        opening = opening_rows(self.sheet, start + _ROWS_SAMPLED)[start:]
        opening = [row for row in opening if row[0] < header.number + _ROWS_SAMPLED]
        self.roles = Roles(header, self.columns, year_opening, (cells for _, cells in opening))
        first = [row for row in opening if self.roles.of(row[1]) is Role.RECORD]
        # Separators may trail on every row, but one row with more than the rest has probably slipped.
        lengths = Counter(len(cells) for _, cells in first if len(cells) >= header.width)
        self.usual_length = max(lengths, key=lengths.__getitem__, default=len(header.cells))
        self._lengths = {header.width, len(header.cells), self.usual_length}
        self._aside: dict[int, tuple[Role, str]] = {}
        self.evidence, guess = (Evidence(self.sheet, file, options, self.columns) for _ in range(2))
        self.conventions = guess.conventions()  # Until `settle`, a guess from the first rows.
        with suppress(ClausewiseError):
            guess.note_rows(first[:-1])  # The last may have been cut short.
            self.conventions = guess.conventions()

    def read(self) -> Rows:
        """All the records at once."""
        records = list(chain(self.records_above(), self.records(self.header.below())))
        numbers, rows = [number for number, _ in records], [cells for _, cells in records]
        by_position = dict(enumerate(zip_longest(*rows)))
        columns = [by_position.get(column.position, [None] * len(rows)) for column in self.columns]
        kinds = [set(map(type, cells)) for cells in columns]
        is_suspect = self.sheet.separator or {Faulty, Carried} & set().union(*kinds)
        faults = filter(None, map(self.fault, records if is_suspect else ()))
        if first_faults := list(islice(faults, limits.ERRORS_PER_FILE)):
            raise ClausewiseError(*first_faults)
        # A column's cells repeat, so each is read once, where those that are equal are of one type.
        first_rows = [
            dict(zip(reversed(cells), reversed(numbers), strict=True)) if _is_uniform(own, cells) else None
            for cells, own in zip(columns, kinds, strict=True)
        ]
        for column, cells, first in zip(self.columns, columns, first_rows, strict=True):
            self.evidence.note(
                column, zip(*((first.values(), first) if first else (numbers, cells)), strict=True)
            )
        self.settle(numbers[-1] if numbers else 0)
        data = list(map(self._begun, numbers))
        for convention, cells, first in zip(self.conventions, columns, first_rows, strict=True):
            name, value_of = convention.column.fact.name, partial(self._value, convention)
            values = map({cell: value_of(cell) for cell in first}.get if first else value_of, cells)
            for row, value in zip(data, values, strict=True):
                if value is not None:
                    row[name] = value
        return Rows(data, numbers, rows)

    def records_above(self) -> list[Row]:
        return [row for row in self.header.above if self.is_record(row, is_above=True)]

    def records(self, rows: Iterable[Row]) -> Iterator[Row]:
        return filter(self.is_record, rows)

    def is_record(self, row: Row, *, is_above: bool = False) -> bool:
        """If not, the row is noted as set aside."""
        number, cells = row
        if not is_above and self.roles.is_plainly_a_record(cells):
            return True
        if is_above and all(is_blank(cell) or str(cell) in self._starter_words for cell in cells):
            return False
        role = self.roles.of(cells, is_above=is_above)
        if role is Role.OTHER_HEADER:
            message = (
                f"This is the header of another table, with other columns than row {self.header.number} has."
            )
            raise self.sheet.error(self.file, number, message, "Give each table a file or sheet of its own.")
        if role not in (None, Role.RECORD):
            self._aside[number] = role, quoted(str(next(c for c in cells if not is_blank(c))).strip())
        return role is Role.RECORD

    def settle(self, last_record: int) -> bool:
        """Takes account of what only the whole table shows. Says whether the first rows had misled."""
        for number, (role, _) in sorted(self._aside.items()):
            if role is Role.BARE_SUM and self.header.number < number < last_record:
                hint = "If it is a sum, label it Subtotal. If it is a record, fill in its other cells."
                raise self.sheet.error(self.file, number, "This row has amounts, and nothing else.", hint)
        guessed, self.conventions = self.conventions, self.evidence.conventions()
        return guessed != self.conventions

    def grid(self) -> Grid:
        columns = {
            each.column.fact.name: Spelling(each.column.position, each.column.factor, each.decimal_comma)
            for each in self.conventions
        }
        return Grid(self.sheet, self.header.number, columns)

    def notices(self) -> list[str]:
        unread = f"Not read, as no field has such a heading: {listed(map(quoted, self._unread), most=50)}."
        notices = [unread] if self._unread else []
        if key := self.header.row_key:
            notices.append(f"There is no column for {key.name}, so each row is named by its number.")
        for role, (one, many) in _CALLED.items():
            rows = [
                f"{number} ({label})" if role is not Role.HEADER else str(number)
                for number, (own, label) in sorted(self._aside.items())
                if role is (Role.SUM if own is Role.BARE_SUM else own)
            ]
            if len(rows) == 1:
                notices.append(f"Row {rows[0]} is {one}, and is not judged.")
            elif rows:
                notices.append(f"Rows {listed(rows, most=20)} are {many}, and are not judged.")
        return notices + self.evidence.notices()

    def fault(self, row: Row) -> Diagnostic | None:
        number, cells = row
        if not self.is_in_shape(cells):
            amount = "few" if len(cells) < self.header.width else "many"
            message = (
                f"This row has too {amount} cells: {len(cells)}, where the header has {self.header.width}."
            )
            hint = "Put quotation marks around a cell that holds the separator." if amount == "many" else None
            return self.sheet.diagnostic(self.file, number, message, hint)
        for column in self.columns if self.sheet.name is not None else ():
            if isinstance(cell := column.cell(cells), Faulty):
                return cell_fault(self.sheet, self.file, number, column.position, cell)
            if isinstance(cell, Carried) and isinstance(column.fact.type, Quantity):
                return cell_fault(
                    self.sheet, self.file, number, column.position, _MERGED_AMOUNT, "Unmerge them."
                )
        return None

    def is_in_shape(self, cells: list[Any]) -> bool:
        beyond_the_header = cells[self.header.width :]
        return not self.sheet.separator or (
            len(cells) in self._lengths and all(map(is_blank, beyond_the_header))
        )

    def own_cells(self, cells: list[Any]) -> list[OwnCell]:
        """A plain figure is a number, unless its column holds text or it may be an id."""
        own = []
        for position, (heading, cell) in enumerate(zip(self.header.cells, cells, strict=False)):
            text, type_ = "" if cell is None else str(cell), self._types.get(position)
            is_amount = isinstance(type_, Quantity) or (type_ is None and ("." in text or len(text) < 4))
            is_number = is_amount and self.sheet.separator != ";" and _PLAIN_FIGURE.fullmatch(text)
            own.append((str(heading).strip(), Numeral(text) if is_number else text))
        return [pair for pair in own if pair[0]]

    def _begun(self, number: int) -> dict[str, Any]:
        key = self.header.row_key
        return {**self.blanks, key.name: f"{self._before_number}{number}"} if key else dict(self.blanks)

    def data(self, number: int, cells: list[Any]) -> dict[str, Any]:
        row = self._begun(number)
        for convention in self.conventions:
            if (value := self._value(convention, convention.column.cell(cells))) is not None:
                row[convention.column.fact.name] = value
        return row

    def _value(self, convention: Convention, cell: Any) -> Any:
        """None if it is blank. How a workbook stored a cell has no bearing from here on."""
        if is_blank(value := convention.usual(cell)):
            return None
        return value if self.sheet.name is None or isinstance(value, UnlistedCode) else str(value)


def _is_uniform(kinds: set[type], cells: Iterable[Any]) -> bool:
    """Whether its filled cells are all text, or all stored as numbers."""
    if kinds - {NoneType} == {str, Numeral}:
        kinds = set(map(type, filter(None, cells)))
    return kinds - {NoneType} in ({str}, {Numeral})
