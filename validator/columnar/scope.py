"""The rows that a term is being worked out for, and what its variables hold for them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from validator.columnar.columns import UNSURE, Column, Key
from validator.columnar.integers import Array
from validator.values.unknown import Value


@dataclass(slots=True, eq=False)
class OwnRow(Column):
    """Each row as a record. Only its facts and definitions can be had from it."""

    size: int

    def __len__(self) -> int:
        return self.size

    def take(self, rows: Array) -> "OwnRow":
        return OwnRow(len(rows))

    def keys(self) -> list[Key]:
        return []

    def values_at(self, rows: Array) -> list[Value]:
        return [UNSURE] * len(rows)

    def where(self, test: Callable[[Value], bool]) -> Array:
        return np.zeros(self.size, bool)


@dataclass(slots=True, eq=False)
class Selection:
    """Some rows of the list, with the columns that are known for them. `fetch` gets one from elsewhere."""

    size: int
    fetch: Callable[[object], Column | None]
    known: dict[object, Column] = field(default_factory=dict)

    def narrowed(self, rows: Array) -> "Selection":
        return Selection(
            len(rows), lambda key: None if (whole := self.recall(key)) is None else whole.take(rows)
        )

    def recall(self, key: object) -> Column | None:
        if key not in self.known and (column := self.fetch(key)) is not None:
            self.known[key] = column
        return self.known.get(key)

    def remember(self, key: object, work_out: Callable[[], Column]) -> Column:
        if (column := self.recall(key)) is None:
            column = self.known[key] = work_out()
        return column


class Scope(NamedTuple):
    selection: Selection
    variables: Mapping[str, Column]

    @property
    def size(self) -> int:
        return self.selection.size

    def narrowed(self, rows: Array) -> "Scope":
        if len(rows) == self.size:
            return self
        variables = {name: column.take(rows) for name, column in self.variables.items()}
        return Scope(self.selection.narrowed(rows), variables)
