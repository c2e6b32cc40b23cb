"""Goes through a long list batch by batch, on all the machine's cores, and holds it to the declared facts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from validator import limits
from validator.columnar.cells import CellReader, Samples
from validator.columnar.columns import UNSURE, Coded, Column
from validator.columnar.integers import Array
from validator.columnar.rows.long_list import Grid, Job, LongList
from validator.columnar.scope import Selection
from validator.columnar.threads import in_parallel
from validator.documents.binder import Binder
from validator.documents.records import Record
from validator.documents.spelling import is_blank, read_value
from validator.errors import ClausewiseError, Diagnostic
from validator.language.declarations import Fact
from validator.values.dates import DayOfYear
from validator.values.unknown import Value

T = TypeVar("T")
Progress = Callable[[float], None]


@dataclass(slots=True)
class Batch:
    """`start` is the position of its first row in the list. An `irregular` row is for the reference alone."""

    grid: Grid
    columns: dict[Fact, Column]
    irregular: Array
    samples: dict[Fact, Samples]
    start: int = 0
    records: dict[int, Record] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.grid)

    def selection(self) -> Selection:
        return Selection(len(self), lambda key: self.columns.get(key) if isinstance(key, Fact) else None)


class Scanner:
    def __init__(self, long_list: LongList, document: Record, year_opening: DayOfYear) -> None:
        assert long_list.fact.rows is not None
        self.long_list = long_list
        self.document = document
        self.shape = long_list.fact.rows
        self.readers = {
            fact: CellReader(fact, long_list, year_opening, is_key=fact.name in self.shape.keys)
            for fact in self.shape.stated
        }
        self.binder = Binder(long_list.source, year_opening)
        self._year_opening = year_opening
        self._malformed: list[Diagnostic] = []
        self._stopped: ClausewiseError | None = None

    @property
    def is_faulty(self) -> bool:
        return bool(self._malformed or self.binder.faults)

    def scan(self, work: Callable[[Batch], T], progress: Progress) -> Iterator[tuple[Batch, T]]:
        """Each batch in order, with what `work` made of it on another thread."""
        start = 0
        for batch, made in in_parallel(lambda job: self._worked(job, work), self.long_list.jobs()):
            progress(self.long_list.share_read)
            if batch is not None:
                batch.start, start = start, start + len(batch)
                yield batch, made  # type: ignore[misc]

    def admit(self, batch: Batch) -> None:
        """Notes the faults of its irregular rows. Every batch must pass through here, on the first pass."""
        self.long_list.note(batch.grid, batch.samples)
        for row in np.flatnonzero((batch.grid if self._stopped else batch).irregular).tolist():
            data = self.long_list.hold(batch.grid, row, batch.start + row)
            if isinstance(data, Diagnostic):
                self._malformed.append(data)
                if len(self._malformed) >= limits.ERRORS_PER_FILE:
                    raise ClausewiseError(*self._malformed)
            elif not self._stopped:
                try:
                    batch.records[row] = self.bound(data, batch.start + row)
                except ClausewiseError as error:
                    self._stopped = error

    def finish(self) -> None:
        """Raises what a small file with these faults would, but for the binder's, which may yet grow."""
        if self._malformed:
            raise ClausewiseError(*self._malformed)
        self.long_list.finish()
        if self._stopped:
            raise self._stopped

    def record(self, batch: Batch, row: int) -> Record:
        if row not in batch.records:
            batch.records[row] = self.bound(
                self.long_list.hold(batch.grid, row, batch.start + row), batch.start + row
            )
        return batch.records[row]

    def bound(self, data: object, position: int) -> Record:
        return self.binder.record(data, self.shape, self.document, (self.long_list.fact.name, position))

    def keys_of(self, data: object, position: int) -> Record:
        """A record of nothing but a row's keys."""
        given = data if isinstance(data, Mapping) else {}
        raw = ((self.shape.facts[name], given.get(name)) for name in self.shape.keys)
        values = {fact.name: self.key(fact, cell) for fact, cell in raw if not is_blank(cell)}
        return Record(self.shape, values, self.document, (self.long_list.fact.name, position))

    def key(self, fact: Fact, raw: object) -> Value:
        """None if it cannot be read. One beyond its fact's limits is still a key, and may be repeated."""
        try:
            return read_value(raw, fact.type, self._year_opening)
        except ValueError:
            return None

    def _worked(self, job: Job, work: Callable[[Batch], T]) -> tuple[Batch, T] | tuple[None, None]:
        grid = job()
        if not len(grid):
            return None, None
        batch = Batch(grid, {}, grid.irregular.copy(), {})
        for fact, reader in self.readers.items():
            if fact in grid.cells:
                batch.columns[fact], batch.samples[fact] = reader.read(grid.cells[fact])
            else:
                batch.columns[fact] = Coded.same(reader.blank, len(grid))
            batch.irregular |= batch.columns[fact].marked(UNSURE)
        return batch, work(batch)
