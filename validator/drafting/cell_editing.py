"""Finds the cell of a table or workbook in which each filled value belongs, and writes a table back."""

import csv
import io
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from validator.documents.spelling import folded, is_blank
from validator.readers.sheets import Grid, Spelling
from validator.readers.source import Numeral, Source
from validator.values.numbers import plain_decimal
from validator.values.unknown import Path

Cells = dict[tuple[int, int], str]  # By row, from 1, and column, from 0. A Numeral is a number.


class Edits(NamedTuple):
    by_sheet: dict[str | None, Cells]
    unplaced: list[Path]


def edits_for(source: Source, values: Mapping[Path, bool | str]) -> Edits:
    """A fact with no column is given one, to the right of everything else."""
    edits = Edits({}, [])
    editors = {grid.sheet.name: _Editor(grid) for grid in source.grids}
    for path, value in values.items():
        editor, row = editors.get(source.sheet_of(path)), source.line_of(path)
        start = max((at + 1 for at, step in enumerate(path) if isinstance(step, int)), default=0)
        name = ".".join(map(str, path[start:]))
        if editor and row and (column := editor.column(name) if start else editor.beside(name, row)):
            editor.put(row, column, value)
            edits.by_sheet[source.sheet_of(path)] = editor.cells
        else:
            edits.unplaced.append(path)
    return edits


class _Editor:
    def __init__(self, grid: Grid) -> None:
        self.cells: Cells = {}
        self._grid = grid
        self._columns = dict(grid.columns)
        self._rows = dict(grid.sheet.rows)
        self._width = max(map(len, self._rows.values()), default=0)

    def column(self, name: str) -> Spelling:
        if name not in self._columns:
            has_commas = any(column.decimal_comma for column in self._columns.values())
            self._columns[name] = Spelling(self._width, decimal_comma=has_commas)
            self.cells[self._grid.header_row, self._width] = name
            self._width += 1
        return self._columns[name]

    def beside(self, name: str, row: int) -> Spelling | None:
        """On a sheet of fields, the empty cell after the field's name."""
        cells = [*self._rows.get(row, ()), ""]
        at = next((at for at, cell in enumerate(cells) if not is_blank(cell)), None)
        if at is None or not folded(cells[at]).startswith(folded(name)) or not is_blank(cells[at + 1]):
            return None
        return Spelling(at + 1)

    def put(self, row: int, column: Spelling, value: bool | str) -> None:
        text = ("no", "yes")[value] if isinstance(value, bool) else value
        if isinstance(text, Numeral) and column.factor != 1:
            text = Numeral(plain_decimal(Fraction(text) / column.factor))
        if isinstance(text, Numeral) and self._grid.sheet.separator and column.decimal_comma:
            text = text.replace(".", ",")
        self.cells[row, column.position] = text


def table_with(grid: Grid, cells: Cells) -> bytes:
    """Every row and column of a delimited table, with its own separator."""
    rows = {number: list(row) for number, row in grid.sheet.rows}
    width = max((column + 1 for _, column in cells), default=0)
    for row in filter(None, rows.values()):
        row += [""] * (width - len(row))
    for (number, column), value in cells.items():
        rows[number][column] = value
    text = io.StringIO()
    csv.writer(text, delimiter=grid.sheet.separator or ",").writerows(rows.values())
    return csv_bytes(text.getvalue())


def csv_bytes(text: str) -> bytes:
    """Without the mark, Excel reads UTF-8 as the system's code page."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="backslashreplace")
