"""Tells whether a row is a header, a record, a sum or a note. A row that could be a record is one."""

import re
from collections.abc import Callable, Iterable
from enum import Enum, auto
from statistics import median
from typing import Any

from validator.documents.spelling import folded, is_blank, loosely, read_value
from validator.documents.tabular.header import Header
from validator.documents.tabular.headings import Column
from validator.readers.sheets import Carried, Faulty
from validator.values.dates import DayOfYear
from validator.values.types import DATE, Quantity, Text

# An id or a date in digits. Arrow's expressions must read it as Python's do.
CODE = "[!-~]*[0-9]"

_CODE = re.compile(CODE)
_BARE_SUM = re.compile(r"\W*(grand|sub)?[ -]?totals?\W*", re.IGNORECASE)
_SUM = re.compile(
    r"\b((sub-?)?totals?|sum|gst|tax|balance|rounding"
    r"|(amount|now) (due|payable)|(brought|carried) forward)\b",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(A\$|AUD|\W)*\d[\d\s.,]*([eE][-+]?\d+)?\W*[A-Za-z]{0,4}\W*")
_DATE = re.compile(r"(\w+,? )?(\d\w{0,3}[-/. ]\w{1,9}[-/., ]+\d{2,4}|[A-Za-z]{3,9} \d\d?,? \d{4})|\d{5,8}\b")
_LONGEST = 200  # No value but a free text is longer.


class Role(Enum):
    RECORD = auto()
    HEADER = auto()
    OTHER_HEADER = auto()  # Of a second table.
    SUM = auto()
    BARE_SUM = auto()  # Amounts with no label.
    NOTE = auto()


class Roles:
    """A row's role turns only on its own cells and the table's first rows, however long the table is."""

    def __init__(
        self, header: Header, columns: list[Column], year_opening: DayOfYear, first: Iterable[list[Any]]
    ) -> None:
        self._header, self._columns, self._year_opening = header, columns, year_opening
        self._header_rows = [_spelling(cells) for _, cells in header.rows]
        self._amounts = [column for column in columns if isinstance(column.fact.type, Quantity)]
        self._typed = sorted((c for c in columns if not _is_free_text(c)), key=self._amounts.__contains__)
        # One of these shows at a glance that a row below the header is a record.
        self.choices = {
            c.position: frozenset(c.fact.type.choices)
            for c in columns
            if isinstance(c.fact.type, Text) and c.fact.type.choices
        }
        self.codes = [
            c.position
            for c in columns
            if (_is_free_text(c) or c.fact.type == DATE) and not _CODE.fullmatch(c.heading)
        ]
        self._signs: list[tuple[int, Callable[[str], object]]] = [
            *((position, words.__contains__) for position, words in self.choices.items()),
            *((position, _CODE.fullmatch) for position in self.codes),
        ]
        self._key_forms: set[tuple[bool, bool]] = set()
        self._enough_values = float("inf")
        records = [cells for cells in first if self.of(cells) is Role.RECORD and len(_filled(cells)) > 1]
        keys = (column.cell(cells) for column in columns if self._is_key(column) for cells in records)
        self._key_forms = set(map(_form, keys if records else ("a", "a b", "1", "1 2")))
        usual = median([sum(not is_blank(c.cell(cells)) for c in self._typed) for cells in records] or [0])
        self._enough_values = max(3, 0.75 * usual)

    def of(self, cells: list[Any], *, is_above: bool = False) -> Role | None:
        """None if the row is empty."""
        if not is_above and self.is_plainly_a_record(cells):
            return Role.RECORD
        if not (filled := _filled(cells)):
            return None
        if role := self._as_header(cells, filled) or self._as_sum(filled):
            return role
        given = [(column, filled[column.position]) for column in self._columns if column.position in filled]
        values = sum(self._is_value(*each) for each in given)
        if is_above:  # A title may have a date or a number that falls under such a column by chance.
            is_record = values > max(1, len(given) - values)
        else:  # So is a row that fills most columns with what cannot be read, unless it has a label.
            is_full = 2 * sum(bool(folded(str(cell))) for _, cell in given) > len(self._columns)
            is_record = values > 0 or (is_full and not str(given[0][1]).rstrip().endswith(":"))
        return Role.RECORD if is_record or self.holds_a_record(cells) else Role.NOTE

    def fits_exactly(self, cells: list[Any]) -> bool:
        """Whether a row from elsewhere has a value of the right type for most columns, and nothing else."""
        given = [(column, cell) for column in self._columns if not is_blank(cell := column.cell(cells))]
        is_full = len(given) > max(2, len(self._columns) / 2)
        return is_full and all(self._is_value(*each) or _is_free_text(each[0]) for each in given)

    def is_plainly_a_record(self, cells: list[Any]) -> bool:
        for position, shows_it in self._signs:
            if position < len(cells) and isinstance(cell := cells[position], str) and shows_it(cell):
                return True
        return False

    def _as_header(self, cells: list[Any], filled: dict[int, Any]) -> Role | None:
        if _spelling(cells) in self._header_rows:
            return Role.HEADER
        named = {fact.name for fact in self._header.headings.facts_named(cells)}
        if len(named) < 2 or any(
            isinstance(cell, str) and re.match(r"\W*\d", cell) for cell in filled.values()
        ):
            return None
        has_key = not named.isdisjoint(self._header.headings.shape.keys) and 2 * len(named) > len(filled)
        return Role.OTHER_HEADER if has_key or 2 * len(named) > len(self._columns) else None

    def _as_sum(self, filled: dict[int, Any]) -> Role | None:
        (place, label), *_ = filled.items()
        others = [column for column in self._columns if column not in self._amounts]
        if filled.keys() <= {column.position for column in self._amounts} and _NUMBER.fullmatch(
            str(label)[:_LONGEST]
        ):
            return Role.BARE_SUM if len(others) > 1 else None
        if len(filled) == 1 or not isinstance(label, str) or not _SUM.search(label):
            return None
        is_whole = all(column.position in filled for column in self._columns)
        facts = [c for c in others if c.position != place and c.position in filled]
        if len(facts) > 1 or any(self._is_value(c, filled[c.position]) for c in facts):
            return None
        return None if is_whole and not _BARE_SUM.fullmatch(label) else Role.SUM

    def holds_a_record(self, row: list[Any]) -> bool:
        """In whatever columns, or run together in one cell."""
        cells = list(_filled(row).values())
        cells = re.split("[,;\t|]", cells[0]) if len(cells) == 1 and isinstance(cells[0], str) else cells
        unused = cells[:_LONGEST]
        for column in self._typed:
            if found := [place for place, cell in enumerate(unused) if self._is_value(column, cell)]:
                del unused[found[0]]
        return len(cells[:_LONGEST]) - len(unused) >= self._enough_values

    def _is_value(self, column: Column, cell: Any) -> bool:
        """Whether it is meant as one. It need not be sound."""
        if isinstance(cell, Faulty) or not isinstance(cell, str):
            return True
        text, type_ = cell.strip()[:_LONGEST], column.fact.type
        if column.codes is not None:
            return loosely(text) in column.codes
        if isinstance(type_, Quantity):
            return bool(_NUMBER.fullmatch(text))
        if type_ == DATE:
            return bool(_DATE.match(text))
        if isinstance(type_, Text) and not type_.closed:
            is_like_a_key = self._is_key(column) and _form(text) in self._key_forms and text[:1].isalnum()
            is_a_name = (is_like_a_key or not self._header.headings.shape.keys) and text[-1:] not in ".:"
            if is_a_name or _CODE.fullmatch(text):
                return True
        try:
            value = read_value(text, type_, self._year_opening)
        except ValueError:
            return False
        return not isinstance(type_, Text) or value in type_.choices

    def _is_key(self, column: Column) -> bool:
        return column.fact.name in self._header.headings.shape.keys


def _is_free_text(column: Column) -> bool:
    return isinstance(column.fact.type, Text) and not column.fact.type.choices


def _filled(cells: list[Any]) -> dict[int, Any]:
    """A cell that is merged across counts once."""
    return {
        position: cell
        for position, cell in enumerate(cells)
        if not is_blank(cell) and not (isinstance(cell, Carried) and position and cells[position - 1] == cell)
    }


def _spelling(cells: list[Any]) -> dict[int, str]:
    return {position: " ".join(str(cell).casefold().split()) for position, cell in _filled(cells).items()}


def _form(key: Any) -> tuple[bool, bool]:
    """Whether it has a digit, and whether it has a space."""
    return bool(re.search(r"\d", str(key))), " " in str(key).strip()
