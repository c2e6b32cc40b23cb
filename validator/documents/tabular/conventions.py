"""How a column writes its numbers and dates, as its own cells show, and those cells in the usual form."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from validator.documents.options import ReadOptions
from validator.documents.spelling import UnlistedCode, loosely, read_quantity
from validator.documents.tabular.headings import DAY_FIRST, MONTH_FIRST, YEAR_FIRST, Column, factor_of
from validator.errors import ClausewiseError, listed, quoted
from validator.language.declarations import Fact
from validator.readers.sheets import Row, Sheet
from validator.readers.source import Numeral
from validator.values.numbers import plain_decimal
from validator.values.types import DATE, DOLLARS, Quantity, Text

_NUMERIC_DATE = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})(\2(?:[0-9]{4}|(?<!-)[0-9]{2})\b.*)", re.DOTALL)
_DIGITS = re.compile(r"[0-9.,][0-9.,\s]*")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_EXCHANGED = str.maketrans(".,", ",.")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # How some programs stop a spreadsheet from dropping zeros.
_RESAVED_CODE = re.compile(r"\s*([0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.0+)?\s*")  # Taken for a number.
_SHORT_YEAR_FIRST = re.compile(r"\s*[0-9]{2}([-/.]|[0-9]{4}\s*$)")
_WITH_UNIT = re.compile(r"(.*[0-9)])\s*([A-Za-z][A-Za-z /]{0,30})", re.DOTALL)
_PER_SOMETHING = re.compile(r"\s*(/|per )[A-Za-z /]+$")
_MONTHS = 12

_POINT, _COMMA, _DOUBTFUL_POINT, _DOUBTFUL_COMMA = "point", "comma", "doubtful point", "doubtful comma"


@dataclass(frozen=True)
class Convention:
    """What must be done to a column's cells before they are read in the usual way."""

    column: Column
    decimal_comma: bool = False
    date_order: str = DAY_FIRST

    def usual(self, cell: Any) -> Any:
        if not isinstance(cell, str) or not cell:
            return cell
        type_ = self.column.fact.type
        if self.column.codes is not None:
            return self.column.codes.get(loosely(cell), UnlistedCode(cell))
        if cell[0] == "=" and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
            cell = kept[1]
        elif isinstance(type_, Text) and (code := _RESAVED_CODE.fullmatch(cell)):
            return code[1].replace(",", "")
        if isinstance(type_, Quantity):
            return self._number(cell, type_)
        if self.date_order == MONTH_FIRST and (date := _NUMERIC_DATE.fullmatch(cell.strip())):
            return date.expand(r"\3\2\1\4")
        return (
            f"20{cell.strip()}" if self.date_order == YEAR_FIRST and _SHORT_YEAR_FIRST.match(cell) else cell
        )

    def _number(self, cell: str, type_: Quantity) -> str:
        if self.decimal_comma and not isinstance(cell, Numeral):  # One stored as a number is not in doubt.
            cell = cell.translate(_EXCHANGED)
        elif type_.dimension == DOLLARS.dimension and isinstance(cell, Numeral) and cell[-1].isalpha():
            cell = _PER_SOMETHING.sub("", cell)  # A price's format may say what it is for.
        figure, factor = cell, self.column.factor
        measured = _WITH_UNIT.fullmatch(cell) if cell.rstrip()[-1:].isalpha() else None
        if measured and (own := factor_of(measured[2], self.column.fact, self.column.units)):
            figure, factor = measured[1], own
        if (factor == 1 and figure is cell) or "%" in cell:
            return cell
        try:
            return plain_decimal(read_quantity(figure, type_).scaled(factor / type_.size))
        except ValueError:
            return cell  # The binder will say what is wrong with it.


@dataclass
class Evidence:
    """For each column, the first cell that shows each way of writing."""

    sheet: Sheet
    file: str
    options: ReadOptions
    columns: Sequence[Column]
    signs: dict[Column, dict[str, tuple[int, str]]] = field(init=False)

    def __post_init__(self) -> None:
        self.signs = {column: {} for column in self.columns}

    def bears_on(self, fact: Fact) -> bool:
        return fact.type == DATE or (isinstance(fact.type, Quantity) and self._may_have_decimal_commas)

    def note_rows(self, rows: Sequence[Row]) -> None:
        for column in self.columns:
            self.note(column, ((number, column.cell(cells)) for number, cells in rows))

    def note(self, column: Column, cells: Iterable[tuple[int, Any]]) -> None:
        signs = self.signs[column]
        sign_of = _date_sign if column.fact.type == DATE else _number_sign
        for row, cell in cells if self.bears_on(column.fact) and not column.date_order else ():
            if isinstance(cell, str) and not isinstance(cell, Numeral) and (sign := sign_of(cell)):
                signs[sign] = min(signs.get(sign, seen := (row, cell.strip())), seen)

    def conventions(self) -> list[Convention]:
        return [
            Convention(column, self._has_decimal_comma(column), self._date_order(column))
            for column in self.signs
        ]

    def notices(self) -> list[str]:
        headings = [
            quoted(c.heading) for c in self.columns if self.signs[c] and self._date_order(c) == MONTH_FIRST
        ]
        if not headings or self.options.date_order or not self._anywhere(MONTH_FIRST):
            return []
        row, cell = min(signs[MONTH_FIRST] for signs in self.signs.values() if MONTH_FIRST in signs)
        return [f"Dates under {listed(headings)} are read month first, because row {row} has {cell}."]

    @property
    def _may_have_decimal_commas(self) -> bool:
        """A workbook's text cells may, and a text file's unless commas part them."""
        return self.sheet.name is not None or self.sheet.separator not in (None, ",")

    def _anywhere(self, sign: str) -> bool:
        return any(sign in signs for signs in self.signs.values())

    def _date_order(self, column: Column) -> str:
        if column.fact.type != DATE:
            return DAY_FIRST
        if stated := column.date_order or self.options.date_order:
            return stated
        signs = self.signs[column]
        self._refuse_both(column, DAY_FIRST, MONTH_FIRST, "dates both day first and month first")
        if DAY_FIRST in signs or MONTH_FIRST in signs:
            return MONTH_FIRST if MONTH_FIRST in signs else DAY_FIRST
        elsewhere = {c.date_order for c in self.columns}.union(*self.signs.values())
        if signs and elsewhere >= {DAY_FIRST, MONTH_FIRST}:
            raise self._doubt(column, "either", "day first or month first", "date_order")
        return MONTH_FIRST if MONTH_FIRST in elsewhere else DAY_FIRST

    def _has_decimal_comma(self, column: Column) -> bool:
        if not isinstance(column.fact.type, Quantity) or self.options.decimal_mark:
            return isinstance(column.fact.type, Quantity) and self.options.decimal_mark == _COMMA
        signs = self.signs[column]
        self._refuse_both(column, _POINT, _COMMA, "both a decimal point and a decimal comma")
        if _POINT in signs or _COMMA in signs:
            return _COMMA in signs
        for sign in signs:
            if self._anywhere(_COMMA) or (sign == _DOUBTFUL_COMMA and self.sheet.separator == ";"):
                raise self._doubt(column, sign, "a decimal or a number of thousands", "decimal_mark")
        return False

    def _refuse_both(self, column: Column, one: str, other: str, what: str) -> None:
        signs = self.signs[column]
        if one in signs and other in signs:
            (first_row, first), (row, cell) = sorted((signs[one], signs[other]))
            message = f"The column {quoted(column.heading)} has {what}: {quoted(first)} in row {first_row}"
            raise self.sheet.error(
                self.file, row, f"{message}, and {quoted(cell)} here.", "Write them all one way."
            )

    def _doubt(self, column: Column, sign: str, readings: str, option: str) -> Exception:
        row, cell = self.signs[column][sign]
        message = f"{column.fact.name}: {quoted(cell)} is ambiguous. It could be {readings}."
        return ClausewiseError(replace(self.sheet.diagnostic(self.file, row, message), settled_by=(option,)))


def _date_sign(cell: str) -> str | None:
    if not (date := _NUMERIC_DATE.fullmatch(cell.strip())):
        return None
    first, second = int(date[1]) > _MONTHS, int(date[3]) > _MONTHS
    return "either" if first == second else DAY_FIRST if first else MONTH_FIRST


def _number_sign(cell: str) -> str | None:
    digits = _DIGITS.search(cell)
    marks = re.sub(r"[^.,]", "", digits.group()) if digits else ""
    if not digits or not marks:
        return None
    if _EITHER_WAY.fullmatch(digits.group().strip()):
        return _DOUBTFUL_COMMA if marks == "," else _DOUBTFUL_POINT
    only_groups = len(marks) > 1 and len(set(marks)) == 1
    return _COMMA if (marks[-1] == ",") != only_groups else _POINT
