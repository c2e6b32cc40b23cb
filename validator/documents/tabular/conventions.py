"""How a column writes its numbers and dates, as its own cells show, and those cells in the usual form."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from validator.documents.options import ReadOptions
from validator.documents.spelling import read_quantity
from validator.documents.tabular.headings import Column
from validator.errors import listed, quoted
from validator.language.declarations import Fact
from validator.readers.sheets import Row, Sheet
from validator.readers.source import Numeral
from validator.values.numbers import plain_decimal
from validator.values.types import DATE, Quantity

_NUMERIC_DATE = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})(\2(?:[0-9]{4}|(?<!-)[0-9]{2})\b.*)", re.DOTALL)
_DIGITS = re.compile(r"[0-9.,][0-9.,\s]*")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_EXCHANGED = str.maketrans(".,", ",.")
_MONTHS = 12

_POINT, _COMMA, _DOUBTFUL_POINT, _DOUBTFUL_COMMA = "point", "comma", "doubtful point", "doubtful comma"
_DAY_FIRST, _MONTH_FIRST = "day-first", "month-first"


@dataclass(frozen=True)
class Convention:
    """What must be done to a column's cells before they are read in the usual way."""

    column: Column
    decimal_comma: bool = False
    month_first: bool = False

    @property
    def is_usual(self) -> bool:
        return not self.decimal_comma and not self.month_first and self.column.factor == 1

    def usual(self, cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        if self.month_first and (date := _NUMERIC_DATE.fullmatch(cell.strip())):
            return date.expand(r"\3\2\1\4")
        if self.decimal_comma and not isinstance(cell, Numeral):  # One stored as a number is not in doubt.
            cell = cell.translate(_EXCHANGED)
        type_ = self.column.fact.type
        if self.column.factor == 1 or not isinstance(type_, Quantity) or "%" in cell:
            return cell
        try:
            return plain_decimal(read_quantity(cell, type_).scaled(self.column.factor / type_.size))
        except ValueError:
            return cell  # The binder will say what is wrong with it.


@dataclass
class Evidence:
    """For each column, the first cell that shows each way of writing."""

    sheet: Sheet
    file: str
    options: ReadOptions
    signs: dict[Column, dict[str, tuple[int, str]]] = field(default_factory=dict)

    def bears_on(self, fact: Fact) -> bool:
        return fact.type == DATE or (isinstance(fact.type, Quantity) and self._may_have_decimal_commas)

    def note_rows(self, columns: Iterable[Column], rows: Sequence[Row]) -> None:
        for column in columns:
            at = column.position
            self.note(column, ((number, cells[at]) for number, cells in rows if at < len(cells)))

    def note(self, column: Column, cells: Iterable[tuple[int, Any]]) -> None:
        signs = self.signs.setdefault(column, {})
        sign_of = _date_sign if column.fact.type == DATE else _number_sign
        for row, cell in cells if self.bears_on(column.fact) else ():
            if isinstance(cell, str) and not isinstance(cell, Numeral) and (sign := sign_of(cell)):
                signs[sign] = min(signs.get(sign, seen := (row, cell.strip())), seen)

    def conventions(self) -> list[Convention]:
        return [
            Convention(column, self._has_decimal_comma(column), self._is_month_first(column))
            for column in self.signs
        ]

    def notices(self) -> list[str]:
        headings = [
            quoted(c.column.heading) for c in self.conventions() if c.month_first and self.signs[c.column]
        ]
        if not headings or self.options.date_order:
            return []
        row, cell = min(signs[_MONTH_FIRST] for signs in self.signs.values() if _MONTH_FIRST in signs)
        return [f"Dates under {listed(headings)} are read month first, because row {row} has {cell}."]

    @property
    def _may_have_decimal_commas(self) -> bool:
        """A workbook's text cells may, and a text file's unless commas part them."""
        return self.sheet.name is not None or self.sheet.separator not in (None, ",")

    def _anywhere(self, sign: str) -> bool:
        return any(sign in signs for signs in self.signs.values())

    def _is_month_first(self, column: Column) -> bool:
        if column.fact.type != DATE or self.options.date_order:
            return column.fact.type == DATE and self.options.date_order == _MONTH_FIRST
        signs = self.signs[column]
        self._refuse_both(column, _DAY_FIRST, _MONTH_FIRST, "dates both day first and month first")
        if _DAY_FIRST in signs or _MONTH_FIRST in signs:
            return _MONTH_FIRST in signs
        if signs and self._anywhere(_MONTH_FIRST) and self._anywhere(_DAY_FIRST):
            raise self._doubt(column, "either", "day first or month first", "--date-order")
        return self._anywhere(_MONTH_FIRST)

    def _has_decimal_comma(self, column: Column) -> bool:
        if not isinstance(column.fact.type, Quantity) or self.options.decimal_mark:
            return isinstance(column.fact.type, Quantity) and self.options.decimal_mark == _COMMA
        signs = self.signs[column]
        self._refuse_both(column, _POINT, _COMMA, "both a decimal point and a decimal comma")
        if _POINT in signs or _COMMA in signs:
            return _COMMA in signs
        for sign in signs:
            if self._anywhere(_COMMA) or (sign == _DOUBTFUL_COMMA and self.sheet.separator == ";"):
                raise self._doubt(column, sign, "a decimal or a number of thousands", "--decimal-mark")
        return False

    def _refuse_both(self, column: Column, one: str, other: str, what: str) -> None:
        signs = self.signs[column]
        if one in signs and other in signs:
            (first_row, first), (row, cell) = sorted((signs[one], signs[other]))
            message = f"The column {quoted(column.heading)} has {what}: {quoted(first)} in row {first_row}"
            raise self.sheet.error(
                self.file, row, f"{message}, and {quoted(cell)} here.", "Write them all one way."
            )

    def _doubt(self, column: Column, sign: str, readings: str, flag: str) -> Exception:
        row, cell = self.signs[column][sign]
        choices = (
            f"{_DAY_FIRST} or {flag} {_MONTH_FIRST}" if column.fact.type == DATE else f"point or {flag} comma"
        )
        message = f"{column.fact.name}: {quoted(cell)} is ambiguous. It could be {readings}."
        return self.sheet.error(self.file, row, message, f"Say which with {flag} {choices}.")


def _date_sign(cell: str) -> str | None:
    if not (date := _NUMERIC_DATE.fullmatch(cell.strip())):
        return None
    first, second = int(date[1]) > _MONTHS, int(date[3]) > _MONTHS
    return "either" if first == second else _DAY_FIRST if first else _MONTH_FIRST


def _number_sign(cell: str) -> str | None:
    digits = _DIGITS.search(cell)
    marks = re.sub(r"[^.,]", "", digits.group()) if digits else ""
    if not digits or not marks:
        return None
    if _EITHER_WAY.fullmatch(digits.group().strip()):
        return _DOUBTFUL_COMMA if marks == "," else _DOUBTFUL_POINT
    only_groups = len(marks) > 1 and len(set(marks)) == 1
    return _COMMA if (marks[-1] == ",") != only_groups else _POINT
