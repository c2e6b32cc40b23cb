"""Goes through a list again from the cells that were held, for rules that need no others."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np

from validator.columnar.columns import Column
from validator.columnar.lookups import HeldList
from validator.columnar.scanner import Batch, Progress, Scanner
from validator.columnar.threads import in_parallel
from validator.documents.records import Record
from validator.language.declarations import Fact

T = TypeVar("T")
_ROWS = 100_000


class _ReadWhenAsked(dict[Fact, Column]):
    def __init__(self, read: Callable[[Fact], Column]) -> None:
        self._read = read

    def __missing__(self, fact: Fact) -> Column:
        return self.setdefault(fact, self._read(fact))

    def get(self, fact: Fact, default: Any = None) -> Column:
        return self[fact]


class Replay(Scanner):
    def __init__(self, scanner: Scanner, held: HeldList) -> None:
        vars(self).update(vars(scanner))
        self._held = held

    def scan(self, work: Callable[[Batch], T], progress: Progress) -> Iterator[tuple[Batch, T]]:
        def worked(start: int) -> tuple[Batch, T]:
            grid = self._held.grid(start, min(start + _ROWS, len(self._held)))
            columns = _ReadWhenAsked(partial(self._held.stated, positions=start + np.arange(len(grid))))
            batch = Batch(grid, columns, grid.irregular, {}, start)
            return batch, work(batch)

        for batch, made in in_parallel(worked, range(0, len(self._held), _ROWS)):
            progress(batch.start / len(self._held))
            yield batch, made

    def record(self, batch: Batch, row: int) -> Record:
        return self._held.record(batch.start + row)
