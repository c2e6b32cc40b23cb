"""Finds repeated keys across batches. Only a hash of each key is kept; rows that share one are read again."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import TypeVar

import numpy as np

from validator.columnar.columns import Column
from validator.columnar.growing import Growing
from validator.columnar.integers import Array
from validator.columnar.merging import as_coded
from validator.columnar.scanner import Batch, Progress, Scanner
from validator.columnar.texts import Texts
from validator.columnar.threads import in_parallel
from validator.documents.records import Record
from validator.readers.bulk import strings
from validator.values.unknown import Value

T = TypeVar("T")

_CHECKED_AT_ONCE = 1000
_IN_A_PART = 600_000


def hashes_of(column: Column) -> Array:
    """That of an exception means nothing."""
    if isinstance(column, Texts):
        return strings.hashes(column.cells)
    coded = as_coded(column)
    return hashes_of_values(coded.values).take(coded.codes)


def hashes_of_values(values: Sequence[Value]) -> Array:
    return strings.hashes(strings.of([str(Fraction(v) if isinstance(v, Fraction) else v) for v in values]))


def may_repeat(hashes: Array) -> bool:
    """They are taken in parts, by their last bits, to share the work and to need little memory."""
    count = min(2 ** (len(hashes) // _IN_A_PART).bit_length(), 256)
    parts = hashes.astype(np.uint8) & np.uint8(count - 1)
    return any(list(in_parallel(lambda part: _may_repeat(hashes.compress(parts == part)), range(count))))


def _may_repeat(hashes: Array) -> bool:
    """Quicker than sorting. Each claims a slot of a table, and those that lose theirs try again."""
    while len(hashes) > 1:
        bits = len(hashes).bit_length()
        slots, table = (hashes >> np.uint64(64 - bits)).view(np.int64), np.zeros(2**bits, np.uint64)
        table[slots] = hashes
        won = table.take(slots) == hashes
        if np.count_nonzero(won) > np.count_nonzero(table):
            return True
        hashes = strings.mixed(hashes.compress(~won), np.uint64(1))
    return False


class KeySet:
    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._facts = [scanner.shape.facts[name] for name in scanner.shape.keys]
        self._hashes = Growing(np.uint64)

    def admitted(self, work: Callable[[Batch], T], progress: Progress) -> Iterator[tuple[Batch, T]]:
        """A scan that also gives the binder every fault of the list, repeated keys among them."""
        for batch, (hashes, made) in self._scanner.scan(lambda b: (self._hashed(b), work(b)), progress):
            self._scanner.admit(batch)
            self._add(batch, hashes)
            yield batch, made
        self._scanner.finish()
        self._refuse_repeats()

    def _hashed(self, batch: Batch) -> Array | None:
        return (
            reduce(strings.mixed, (hashes_of(batch.columns[f]) for f in self._facts)) if self._facts else None
        )

    def _add(self, batch: Batch, hashes: Array | None) -> None:
        if hashes is None:
            return
        if records := batch.records:
            keys = ([record.values.get(fact.name) for record in records.values()] for fact in self._facts)
            hashes[list(records)] = reduce(strings.mixed, map(hashes_of_values, keys))
        self._hashes.add(hashes)

    def _refuse_repeats(self) -> None:
        """Gives the binder the first few."""
        hashes = self._hashes.array
        if not may_repeat(hashes):
            return
        repeats = np.delete(np.arange(len(hashes)), np.unique(hashes, return_index=True)[1])
        binder = self._scanner.binder
        for start in range(0, len(repeats), _CHECKED_AT_ONCE):
            suspects = repeats[start : start + _CHECKED_AT_ONCE]
            rows = self._rows_at(np.flatnonzero(np.isin(hashes[: suspects[-1] + 1], hashes[suspects])))
            binder.refuse_repeated_keys(rows, self._scanner.shape.keys)
            if binder.faults:
                return

    def _rows_at(self, positions: Array) -> list[Record]:
        scanner, rows = self._scanner, []
        for batch, _ in scanner.scan(len, lambda _: None):
            first, last = positions.searchsorted([batch.start, batch.start + len(batch)])
            for position in positions[first:last].tolist():
                data = scanner.long_list.hold(batch.grid, position - batch.start, position)
                rows.append(scanner.keys_of(data, position))
            if last == len(positions):
                break
        return rows
