"""Keeps what is needed to look one row up from another: an index of each key, and the cells asked for."""

import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache

import numpy as np

from validator.columnar.columns import UNSURE, Coded, Column
from validator.columnar.growing import Growing, GrowingStrings
from validator.columnar.integers import Array
from validator.columnar.keys import hashes_of_values
from validator.columnar.merging import overwritten
from validator.columnar.rows.long_list import Entry, Grid
from validator.columnar.scanner import Batch, Scanner
from validator.columnar.sequence import Ranks
from validator.documents.records import Record
from validator.documents.spelling import is_blank
from validator.engine.matching import IndexedRows, Match
from validator.language.declarations import Fact
from validator.language.terms import Term
from validator.readers.bulk import strings
from validator.readers.bulk.strings import Strings
from validator.values.unknown import Unknown, Value

_SHORT = np.uint32
_RECORDS_KEPT = 20_000  # Many rows may look up the same ones.


class HashIndex:
    """Rows with different keys may share a hash. That does no harm, as the whole condition is still tried."""

    def __init__(self, match: Match) -> None:
        self.match = match
        self._added = Growing(_SHORT)
        self._unknown: list[int] = []  # These rows may match anything.
        self._positions: Array | None = None
        self._sorting = threading.Lock()

    def add(self, batch: Batch, hashes: Array, unsure: Array, key_of: Callable[[int], Value]) -> None:
        rows = np.flatnonzero(unsure).tolist()
        keys = [key_of(row) for row in rows]
        hashes[rows] = hashes_of_values(keys)
        self._unknown += [
            batch.start + r for r, key in zip(rows, keys, strict=True) if isinstance(key, Unknown)
        ]
        self._added.add(hashes.astype(_SHORT))

    @property
    def has_unknown_keys(self) -> bool:
        return bool(self._unknown)

    def positions(self, wanted: str) -> list[int]:
        (first,), (last,) = self.ranges(hashes_of_values([wanted]))
        return sorted({*self.positions_at(np.arange(first, last)).tolist(), *self._unknown})

    def ranges(self, hashes: Array) -> tuple[Array, Array]:
        """Where each begins and ends among the rows, as sorted by hash."""
        in_order, short = self._sorted()[0], hashes.astype(_SHORT)
        return in_order.searchsorted(short, "left"), in_order.searchsorted(short, "right")

    def positions_at(self, places: Array) -> Array:
        return self._sorted()[1][places].astype(np.intp)

    def _sorted(self) -> tuple[Array, Array]:
        """Put off until a row asks, as in a sound document none may."""
        with self._sorting:
            if self._positions is None:
                hashes = self._added.array
                self._positions = hashes.argsort(kind="stable").astype(_SHORT)
                hashes[:] = hashes[self._positions]
            return self._added.array, self._positions


class HeldList(IndexedRows):
    """Stands for the list in its document. A row taken from it has only the facts that are held."""

    def __init__(self, scanner: Scanner, facts: Iterable[Fact], indexes: dict[Term, HashIndex]) -> None:
        self.fact = scanner.long_list.fact
        self.indexes = indexes
        self._scanner = scanner
        keys = (scanner.shape.facts[name] for name in scanner.shape.keys)
        self._facts = {*facts, *keys}.intersection(scanner.readers)
        self.ranks: list[Ranks] = []  # Of each batch, if the rows are ordered within a key.
        self._growing: dict[Fact, GrowingStrings] = {}
        self._cells: dict[Fact, Strings] = {}
        self._numbers = Growing(np.uint32)
        self._irregular: dict[int, object] = {}
        self.record = lru_cache(_RECORDS_KEPT)(self._record_at)

    def add(self, batch: Batch) -> None:
        grid, long_list = batch.grid, self._scanner.long_list
        for fact in self._facts.intersection(grid.cells).difference(self._growing):
            self._growing[fact] = GrowingStrings()
            self._growing[fact].add(strings.blanks(len(self)))
        for fact, cells in self._growing.items():
            cells.add(grid.cells[fact] if fact in grid.cells else strings.blanks(len(batch)))
        self._numbers.add(grid.numbers)
        for row in np.flatnonzero(grid.irregular).tolist():
            self._irregular[batch.start + row] = long_list.hold(grid, row, batch.start + row)

    def finish(self) -> None:
        self._cells = {fact: growing.cells for fact, growing in self._growing.items()}
        self._scanner.long_list.fall_back_on(self._entry)

    def stated(self, fact: Fact, positions: Array) -> Column:
        if fact not in self._facts:
            return Coded.same(UNSURE, len(positions))
        reader = self._scanner.readers[fact]
        column: Column = Coded.same(reader.blank, len(positions))
        if fact in self._cells:
            column = reader.read(strings.take(self._cells[fact], positions)).column
        return overwritten(column, np.isin(positions, self._irregular_positions), UNSURE)

    def position_of(self, grid: Grid) -> int:
        """That of its first row."""
        return int(self._numbers.array.searchsorted(np.uint32(grid.numbers[0])))

    def grid(self, start: int, end: int) -> Grid:
        cells = {fact: column[start:end] for fact, column in self._cells.items()}
        irregular = np.isin(np.arange(start, end), self._irregular_positions)
        return Grid(cells, irregular, self._numbers.array[start:end], lambda row: self._entry(start + row)[1])

    @cached_property
    def _irregular_positions(self) -> Array:
        return np.array(list(self._irregular), np.intp)

    def __len__(self) -> int:
        return len(self._numbers.array)

    def __iter__(self) -> Iterator[Record]:
        return map(self.record, range(len(self)))

    def candidates(self, lookup: Term, wanted: str) -> list[Record]:
        return [self.record(position) for position in self.indexes[lookup].positions(wanted)]

    def _record_at(self, position: int) -> Record:
        return self._scanner.bound(self._entry(position)[1], position)

    def _entry(self, position: int) -> Entry:
        long_list = self._scanner.long_list
        cells = ((fact, column[position].as_py()) for fact, column in self._cells.items())
        stated = {f.name: raw for f, cell in cells if cell and not is_blank(raw := long_list.usual(f, cell))}
        data = self._irregular.get(position, {**long_list.blanks, **stated})
        return int(self._numbers.array[position]), data, []
