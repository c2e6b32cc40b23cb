"""Columns of dates and of periods, each day held as its ordinal."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import numpy as np

from validator.columnar.columns import Coded, Column, Dense, Key, apart, keys_of
from validator.columnar.integers import ONE, Array, Integers, Unsuited
from validator.columnar.numbers import Numbers
from validator.values.dates import Period
from validator.values.unknown import Value

ANY_DAY = date(2000, 1, 1)
_LAST = date.max.toordinal()


@dataclass(slots=True, eq=False)
class Dates(Dense):
    days: Array

    @classmethod
    def of(cls, column: Column) -> "Dates":
        if isinstance(column, Dates):
            return column
        assert isinstance(column, Coded)
        values, exceptions = apart(column, ANY_DAY)
        return cls(_ordinals(values).take(column.codes), exceptions=exceptions)

    def __len__(self) -> int:
        return len(self.days)

    def take(self, rows: Array) -> "Dates":
        return Dates(self.days.take(rows), exceptions=self.exceptions_at(rows))

    def _keys(self, plain: Array | None) -> list[Key]:
        return keys_of([self.days], plain)

    def _values_at(self, rows: Array) -> Iterable[Value]:
        return map(date.fromordinal, self.days[rows].tolist())


@dataclass(slots=True, eq=False)
class Periods(Dense):
    firsts: Array
    lasts: Array

    @classmethod
    def of(cls, column: Column) -> "Periods":
        if isinstance(column, Periods):
            return column
        assert isinstance(column, Coded)
        values, exceptions = apart(column, Period(ANY_DAY, ANY_DAY))
        firsts, lasts = _ordinals(v.first for v in values), _ordinals(v.last for v in values)
        return cls(firsts.take(column.codes), lasts.take(column.codes), exceptions=exceptions)

    def __len__(self) -> int:
        return len(self.firsts)

    def take(self, rows: Array) -> "Periods":
        return Periods(self.firsts.take(rows), self.lasts.take(rows), exceptions=self.exceptions_at(rows))

    def _keys(self, plain: Array | None) -> list[Key]:
        return keys_of([self.firsts, self.lasts - self.firsts], plain)

    def _values_at(self, rows: Array) -> Iterable[Value]:
        firsts, lasts = (map(date.fromordinal, days[rows].tolist()) for days in (self.firsts, self.lasts))
        return map(Period, firsts, lasts)


def _ordinals(days: Iterable[date]) -> Array:
    return np.array([day.toordinal() for day in days], np.int64)


def moved(sign: int, length: Numbers, start: Dates) -> Dates:
    if length.divisors is not ONE or length.unit.denominator != 1:
        raise Unsuited
    days = Integers(start.days, _LAST).plus(length.counts.scaled(length.unit.numerator), sign).array
    if days.min() < 1 or days.max() > _LAST:
        raise Unsuited
    return Dates(days.astype(np.int64, copy=False))


def length(periods: Periods) -> Numbers:
    return counted(np.maximum(periods.lasts - periods.firsts + 1, 0))


def counted(days: Array) -> Numbers:
    return Numbers(Integers(days, _LAST).measured(), Fraction(1))


def split(periods: Periods, openings: Collection[date]) -> list[tuple[Array, Periods]]:
    """The first part of each period, then the second of those that have one, and so on, with their rows."""
    firsts, lasts = periods.firsts, periods.lasts
    rows = np.flatnonzero(firsts <= lasts)
    if len(rows) < len(firsts):
        firsts, lasts = firsts.take(rows), lasts.take(rows)
    cuts = np.append(np.sort(_ordinals(openings)), _LAST + 1)
    parts = []
    while len(rows):
        next_cut = cuts[_epochs(cuts, firsts)]
        parts.append((rows, Periods(firsts, np.minimum(lasts, next_cut - 1))))
        further = np.flatnonzero(next_cut <= lasts)
        rows, firsts, lasts = rows[further], np.broadcast_to(next_cut, len(rows))[further], lasts[further]
    return parts


def epoch_openings(dates: Dates, changes: Collection[date]) -> Coded:
    """For each date, the latest change on or before it. A dated table says the same on both days."""
    openings = sorted({date.min, *changes})
    epochs = _epochs(_ordinals(openings[1:]), dates.days)
    return Coded(openings, epochs) if len(epochs) > 1 else Coded.same(openings[epochs[0]], len(dates))


def _epochs(cuts: Array, days: Array) -> Array:
    """How many cuts fall on or before each day: just one count, if it is the same for all."""
    ends = cuts.searchsorted([days.min(), days.max()], "right")
    return ends[:1] if ends[0] == ends[1] else cuts.searchsorted(days, "right")
