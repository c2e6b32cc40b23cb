"""A table's rows, laid out to take little room."""

import re
from typing import NamedTuple

from validator.language.declarations import Fact
from validator.rulebooks.tables import TableData, TableRow
from validator.values.display import for_people
from validator.values.types import Quantity

_FIGURE = re.compile(r"(?P<whole>\d[\d,]*)(?:\.(?P<decimals>\d+))?")
_LONG = 24
_NARROW = 44  # Characters in a row that still fits beside another.


class Grid(NamedTuple):
    """The rows from one source. A column with one value throughout is in `shared`, not in each row."""

    source: str
    shared: dict[str, str]
    columns: list[str]
    figures: list[bool]
    rows: list[list[str]]

    @property
    def compact(self) -> bool:
        return len(self.rows) > _LONG and all(len(" ".join(row)) <= _NARROW for row in self.rows)


def grids(table: TableData) -> list[Grid]:
    by_source: dict[str, list[TableRow]] = {}
    for row in table:
        by_source.setdefault(row.source, []).append(row)
    return [_grid(source, table.shape.stated, rows) for source, rows in by_source.items()]


def _grid(source: str, facts: list[Fact], rows: list[TableRow]) -> Grid:
    cells = {fact: _column(rows, fact) for fact in facts}
    same = [fact for fact in facts if len(rows) > 1 and len(set(cells[fact])) == 1]
    varied = [fact for fact in facts if fact not in same]
    return Grid(
        source,
        {fact.name: cells[fact][0] for fact in same if cells[fact][0]},
        [fact.name for fact in varied],
        [isinstance(fact.type, Quantity) for fact in varied],
        [list(row) for row in zip(*(cells[fact] for fact in varied), strict=True)],
    )


def _column(rows: list[TableRow], fact: Fact) -> list[str]:
    """Figures get as many decimals as the longest has, so that their points line up."""
    cells = [_cell(row, fact) for row in rows]
    if not isinstance(fact.type, Quantity):
        return cells
    places = max(len(match["decimals"] or "") if (match := _FIGURE.search(cell)) else 0 for cell in cells)

    def padded(match: re.Match[str]) -> str:
        return f"{match['whole']}.{(match['decimals'] or '').ljust(places, '0')}"

    return [_FIGURE.sub(padded, cell, count=1) for cell in cells] if places else cells


def _cell(row: TableRow, fact: Fact) -> str:
    return for_people(row.values[fact.name], fact.type) if fact.name in row.values else ""
