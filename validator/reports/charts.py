"""Lays out the HTML report's charts: which rows are drawn, and where each figure falls on its axis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import count
from typing import Generic, TypeVar

from validator.errors import counted
from validator.explain.comparisons import CappedRule, Deadline, Movement
from validator.values.numbers import fixed, plain_decimal

Row = TypeVar("Row", Movement, Deadline)

ROWS_DRAWN = 80
_MOST_INTERVALS = 4
_PLACES = range(2, 13)
_FEWEST_DAYS = 16
_MOST_DATES = 3
_MARGIN = 6  # Per cent of the width at each end, for marks and labels.


@dataclass(frozen=True)
class Axis:
    low: Fraction
    high: Fraction
    ticks: dict[Fraction, str]

    def at(self, value: Fraction | date) -> str:
        """How far along a value lies, as an SVG length."""
        number = value.toordinal() if isinstance(value, date) else value
        share = (number - self.low) / (self.high - self.low)
        return f"{fixed(_MARGIN + share * (100 - 2 * _MARGIN), 2)}%"


@dataclass(frozen=True)
class Chart(Generic[Row]):
    axis: Axis
    rows: list[Row]
    left_out: int


def cap_chart(capped: CappedRule) -> Chart[Movement]:
    rows = _worst(capped.movements)
    rates = [Fraction(0), *(rate for row in rows for rate in (row.change, row.cap) if rate is not None)]
    step = next(step for step in _round_steps() if max(rates) - min(rates) <= step * _MOST_INTERVALS)
    first = math.floor(min(rates) / step)
    last = max(math.ceil(max(rates) / step), first + 1)
    ticks = {step * n: f"{plain_decimal(step * n * 100)}%" for n in range(first, last + 1)}
    return Chart(Axis(step * first, step * last, ticks), rows, len(capped.movements) - len(rows))


def timeline(deadlines: list[Deadline]) -> Chart[Deadline] | None:
    if not deadlines:
        return None
    rows = _worst(sorted(deadlines, key=lambda deadline: deadline.due))
    days = [day for row in rows for day in (row.due, row.done) if day]
    first, last = min(days).toordinal(), max(days).toordinal()
    slack = max(_FEWEST_DAYS - (last - first), 0) // 2
    low, high = max(first - slack, 1), min(last + slack, date.max.toordinal())
    ticks = _calendar_ticks([date.fromordinal(day) for day in range(low, high + 1)])
    return Chart(Axis(Fraction(low), Fraction(high), ticks), rows, len(deadlines) - len(rows))


def percentages(movement: Movement) -> list[str]:
    """The change and its cap, with as many decimals as show a breach to be one."""
    change, cap, places = movement.change, movement.cap, _PLACES[0]
    if change is not None and cap is not None and change > cap:
        places = next((n for n in _PLACES if fixed(change * 100, n) != fixed(cap * 100, n)), _PLACES[-1])
    return [
        "–" if rate is None else f"{'+' * (rate > 0)}{fixed(rate * 100, places)}%" for rate in (change, cap)
    ]


def lateness(deadline: Deadline) -> str:
    if deadline.done is None:
        return "no date given"
    days = (deadline.done - deadline.due).days
    if not days:
        return "on the last day"
    return f"{counted(abs(days), 'calendar day')} {'after' if days > 0 else 'before'}"


def _worst(rows: list[Row]) -> list[Row]:
    """As many as are drawn, in their own order. Passes are the first to go."""
    kept = sorted(range(len(rows)), key=lambda index: rows[index].outcome.rank)[:ROWS_DRAWN]
    return [rows[index] for index in sorted(kept)]


def _calendar_ticks(days: list[date]) -> dict[Fraction, str]:
    """A few evenly spaced Mondays or, where the span is long enough, firsts of months."""
    if len(marks := [day for day in days if day.day == 1]) > 1:
        labels = [f"{day:%b %Y}" for day in marks]
    else:
        marks = [day for day in days if not day.weekday()]
        labels = [f"{day.day} {day:%b}" for day in marks]
    ticks = [(Fraction(day.toordinal()), label) for day, label in zip(marks, labels, strict=True)]
    return dict(ticks[:: math.ceil(len(ticks) / _MOST_DATES)])


def _round_steps() -> Iterator[Fraction]:
    return (digit * Fraction(10) ** power for power in count(-3) for digit in (1, 2, 5))
