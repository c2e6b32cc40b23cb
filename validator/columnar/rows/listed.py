"""The rows of a list in a document that has already been read."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np

from validator import limits
from validator.columnar.rows.long_list import Grid, Job, LongList, grid_of
from validator.language.declarations import RECORD_EXTRAS, Fact
from validator.readers.source import Source

ROWS = 50_000


class ListedRows(LongList):
    def __init__(self, source: Source, fact: Fact) -> None:
        assert fact.rows is not None
        self.fact = fact
        self._source = source
        self._rows = source.data[fact.name]
        self._facts = fact.rows.stated
        self._names = {fact.name for fact in self._facts}
        self._done = 0
        self._are_dicts = set(map(type, self._rows)) == {dict}
        records = self._rows if self._are_dicts else (row for row in self._rows if isinstance(row, Mapping))
        self._given: set[str] = set().union(*records)

    @property
    def source(self) -> Source:
        return self._source

    @property
    def share_read(self) -> float:
        return self._done / len(self._rows)

    def jobs(self) -> Iterator[Job]:
        for start in range(0, len(self._rows), ROWS):
            self._done = min(start + ROWS, len(self._rows))
            yield partial(self._grid, start, self._done)

    def may_state(self) -> set[Fact]:
        return {fact for fact in self._facts if fact.name in self._given}

    def hold(self, grid: Grid, row: int, position: int) -> Any:
        return self._rows[position]

    def _grid(self, start: int, end: int) -> Grid:
        given = self._rows[start:end]
        if self._are_dicts and self._given <= self._names:
            usual = {fact: list(map(dict.get, given, repeat(fact.name))) for fact in self.may_state()}
            return grid_of(usual, np.arange(start, end), given.__getitem__)
        regular = [self._is_regular(row) for row in given]
        rows: list[Mapping[str, Any]] = [
            row if is_regular else {} for row, is_regular in zip(given, regular, strict=True)
        ]
        columns = {fact: [row.get(fact.name) for row in rows] for fact in self.may_state()}
        grid = grid_of(columns, np.arange(start, end), given.__getitem__)
        grid.irregular |= ~np.array(regular)
        return grid

    def _is_regular(self, row: Any) -> bool:
        if type(row) is not dict and not isinstance(row, Mapping):
            return False
        return self._names.issuperset(row) or all(
            name in self._names or (name in RECORD_EXTRAS and _is_short_text(row[name])) for name in row
        )


def _is_short_text(value: object) -> bool:
    return value is None or (isinstance(value, str) and len(value) <= limits.VALUE_CHARACTERS)
