"""Keeps what is needed to look one row up from another: an index of each key, and the cells asked for."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache

import numpy as np

from validator.columnar.columns import UNSURE, Coded, Column, is_exception
from validator.columnar.found_rows import FoundRows
from validator.columnar.growing import Growing, GrowingStrings
from validator.columnar.integers import Array
from validator.columnar.keys import hashes_of, hashes_of_values
from validator.columnar.lists import LONGEST, Lists
from validator.columnar.merging import overwritten, widened
from validator.columnar.rows.long_list import Entry
from validator.columnar.scanner import Batch, Scanner
from validator.columnar.scope import Selection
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

    def add(self, batch: Batch, hashes: Array, unsure: Array, key_of: Callable[[int], Value]) -> None:
        rows = np.flatnonzero(unsure).tolist()
        keys = [key_of(row) for row in rows]
        hashes[rows] = hashes_of_values(keys)
        self._unknown += [
            batch.start + r for r, key in zip(rows, keys, strict=True) if isinstance(key, Unknown)
        ]
        self._added.add(hashes.astype(_SHORT))

    def finish(self) -> None:
        hashes = self._added.array
        self._positions = hashes.argsort(kind="stable").astype(_SHORT)
        hashes[:] = hashes[self._positions]
        self._hashes = hashes

    def positions(self, wanted: str) -> list[int]:
        (first,), (last,) = self._ranges(hashes_of_values([wanted]))
        return sorted({*self._positions[first:last].tolist(), *self._unknown})

    def candidates(self, wanted: Column) -> Lists:
        firsts, lasts = self._ranges(hashes_of(wanted))
        unsure = wanted.where(is_exception) | (lasts - firsts > LONGEST) | bool(self._unknown)
        counts, places = np.where(unsure, 0, lasts - firsts), []
        for place in range(int(counts.max())):
            rows = np.flatnonzero(counts > place)
            found = FoundRows(self._positions[firsts[rows] + place].astype(np.intp))
            places.append(widened(found, rows, len(wanted)))
        return Lists.of(overwritten(Lists(places, len(wanted)), unsure, UNSURE))

    def _ranges(self, hashes: Array) -> tuple[Array, Array]:
        short = hashes.astype(_SHORT)
        return self._hashes.searchsorted(short, "left"), self._hashes.searchsorted(short, "right")


class HeldList(IndexedRows):
    """Stands for the list in its document. A row taken from it has only the facts that are held."""

    def __init__(self, scanner: Scanner, facts: Iterable[Fact], indexes: dict[Term, HashIndex]) -> None:
        self.indexes = indexes
        self._scanner = scanner
        keys = (scanner.shape.facts[name] for name in scanner.shape.keys)
        held = {*facts, *keys} if indexes else ()
        self._growing = {fact: GrowingStrings() for fact in held if fact in scanner.readers}
        self._cells: dict[Fact, Strings] = {}
        self._numbers = Growing(np.uint32)
        self._irregular: dict[int, object] = {}
        self._record = lru_cache(_RECORDS_KEPT)(self._record_at)

    def add(self, batch: Batch) -> None:
        grid, long_list = batch.grid, self._scanner.long_list
        for fact, cells in self._growing.items():
            cells.add(grid.cells[fact] if fact in grid.cells else strings.blanks(len(batch)))
        self._numbers.add(grid.numbers)
        for row in np.flatnonzero(grid.irregular).tolist():
            self._irregular[batch.start + row] = long_list.hold(grid, row, batch.start + row)

    def finish(self) -> None:
        self._cells = {fact: growing.cells for fact, growing in self._growing.items()}
        for index in self.indexes.values():
            index.finish()
        self._scanner.long_list.fall_back_on(self._entry)

    def selection(self, positions: Array) -> Selection:
        def stated(fact: object) -> Column | None:
            if not isinstance(fact, Fact):
                return None
            if fact not in self._cells:
                return Coded.same(UNSURE, len(positions))
            column = self._scanner.readers[fact].read(strings.take(self._cells[fact], positions)).column
            return overwritten(column, np.isin(positions, self._irregular_positions), UNSURE)

        return Selection(len(positions), stated)

    @cached_property
    def _irregular_positions(self) -> Array:
        return np.array(list(self._irregular), np.intp)

    def __len__(self) -> int:
        return len(self._numbers.array)

    def __iter__(self) -> Iterator[Record]:
        return map(self._record, range(len(self)))

    def candidates(self, lookup: Term, wanted: str) -> list[Record]:
        return [self._record(position) for position in self.indexes[lookup].positions(wanted)]

    def _record_at(self, position: int) -> Record:
        return self._scanner.bound(self._entry(position)[1], position)

    def _entry(self, position: int) -> Entry:
        long_list = self._scanner.long_list
        cells = ((fact, column[position].as_py()) for fact, column in self._cells.items())
        stated = {f.name: raw for f, cell in cells if cell and not is_blank(raw := long_list.usual(f, cell))}
        data = self._irregular.get(position, {**long_list.blanks, **stated})
        return int(self._numbers.array[position]), data, []
