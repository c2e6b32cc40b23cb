"""A column of rows of the long list itself, as a look-up finds them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from validator.columnar.columns import UNSURE, Coded, Column, Dense, Key, apart, is_exception
from validator.columnar.integers import Array, Unsuited
from validator.values.unknown import Value


@dataclass(slots=True, eq=False)
class FoundRows(Dense):
    positions: Array

    @classmethod
    def of(cls, column: Column) -> "FoundRows":
        if isinstance(column, FoundRows):
            return column
        if not (isinstance(column, Coded) and all(map(is_exception, column.values))):
            raise Unsuited
        return cls(np.zeros(len(column), np.intp), exceptions=apart(column, None)[1])

    def __len__(self) -> int:
        return len(self.positions)

    def take(self, rows: Array) -> "FoundRows":
        return FoundRows(self.positions.take(rows), exceptions=self.exceptions_at(rows))

    def _keys(self, plain: Array | None) -> list[Key]:
        return []

    def _values_at(self, rows: Array) -> Iterable[Value]:
        return [UNSURE] * len(rows)
