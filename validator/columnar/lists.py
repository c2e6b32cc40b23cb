"""A column of lists, held as a column for each place in them."""

from collections.abc import Iterable
from dataclasses import dataclass

from validator.columnar.columns import ABSENT, PLAIN, UNSURE, Coded, Column, Dense, Key, is_exception
from validator.columnar.integers import Array
from validator.values.unknown import Value

LONGEST = 400


@dataclass(slots=True, eq=False)
class Lists(Dense):
    """A row's list is its value in each of `places`, leaving out those that are ABSENT."""

    places: list[Column]
    size: int

    @classmethod
    def of(cls, column: Column) -> "Lists":
        if isinstance(column, Lists):
            return column
        assert isinstance(column, Coded)
        reasons = [v if is_exception(v) else UNSURE if len(v) > LONGEST else PLAIN for v in column.values]
        lists: list[list[Value]] = [
            items if reason is PLAIN else [] for items, reason in zip(column.values, reasons, strict=True)
        ]
        places: list[Column] = [
            Coded.of([items[place] if place < len(items) else ABSENT for items in lists], column.codes)
            for place in range(max(map(len, lists)))
        ]
        plain = all(reason is PLAIN for reason in reasons)
        return cls(places, len(column), exceptions=None if plain else Coded(reasons, column.codes))

    def __len__(self) -> int:
        return self.size

    def take(self, rows: Array) -> "Lists":
        return Lists(
            [place.take(rows) for place in self.places], len(rows), exceptions=self.exceptions_at(rows)
        )

    def _keys(self, plain: Array | None) -> list[Key]:
        return [key for place in self.places for key in place.keys()]  # noqa: SIM118

    def _values_at(self, rows: Array) -> Iterable[Value]:
        by_place = [place.values_at(rows) for place in self.places]
        for items in zip(*by_place, strict=True) if by_place else [()] * len(rows):
            unsure = any(item is UNSURE for item in items)
            yield UNSURE if unsure else [item for item in items if item is not ABSENT]

    def marked(self, mark: Value) -> Array:
        """A list with an unsure item is unsure."""
        mask = Dense.marked(self, mark)
        for place in self.places if mark is UNSURE else ():
            mask = mask | place.marked(mark)
        return mask
