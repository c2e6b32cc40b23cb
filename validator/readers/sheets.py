"""A grid of cells."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from validator.errors import ClausewiseError, Diagnostic

Row = tuple[int, list[Any]]

_RECALCULATE = (
    "Open it in your spreadsheet program and recalculate (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in"
    " LibreOffice), as saving alone can keep a false zero. Save it once the cell shows a value."
)


class Faulty(str):
    """Stands for a cell that has no usable value. It completes the phrase "Cell B2 ..."."""

    __slots__ = ()


class Carried(str):
    """The text of a merged cell, in each place that it covers after its first."""

    __slots__ = ()


class Sheet(NamedTuple):
    """`rows` can be gone over more than once, and gives each row's true number with its cells.

    `separator` is that of a text file, in which every row must have the same number of cells.
    """

    name: str | None
    rows: Iterable[Row]
    separator: str | None = None
    is_keyed: bool = False  # Each row names its own cells, and the first row gathers those names.

    def diagnostic(self, file: str, row: int | None, message: str, hint: str | None = None) -> Diagnostic:
        return Diagnostic(message, file, row, hint=hint, sheet=self.name)

    def error(self, file: str, row: int | None, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(self.diagnostic(file, row, message, hint))


class Spelling(NamedTuple):
    """Where a fact's column is. Its numbers, times `factor`, are in the fact's own unit."""

    position: int
    factor: Fraction = Fraction(1)
    decimal_comma: bool = False


class Grid(NamedTuple):
    """A sheet of rows as it was understood, so that values can be written back into it."""

    sheet: Sheet
    header_row: int
    columns: dict[str, Spelling]


def cell_fault(
    sheet: Sheet, file: str, row: int, column: int, fault: Faulty, hint: str = _RECALCULATE
) -> Diagnostic:
    return sheet.diagnostic(file, row, f"Cell {cell_name(row, column)} {fault}.", hint)


def cell_name(row: int, column: int) -> str:
    """Row 2 of column 0 is A2."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row}"
