"""Dates as counts of days. Days and years are exact; months and business days are only bounded."""

from datetime import date
from typing import TYPE_CHECKING

import z3

from validator.authoring.proofs.logic.formulas import (
    INT,
    TRUE,
    Formula,
    both,
    either,
    implies,
    pick,
    real,
    same,
    whole,
)
from validator.authoring.proofs.logic.stand_ins import stand_in
from validator.authoring.proofs.logic.symbols import Symbol
from validator.language.terms import Apply
from validator.values.dates import MONTHS, DayOfYear
from validator.values.types import BUSINESS_DAYS, DAYS, fits

if TYPE_CHECKING:
    from validator.authoring.proofs.logic.translator import Translator

_ORDINARY = date(1000, 1, 1).toordinal(), date(3000, 1, 1).toordinal()  # Far from the calendar's ends.
_ORDINARY_MONTHS = 6000
Result = tuple[Formula, Formula]  # A value, and whether there is one.


def day_in(year: Formula, day: DayOfYear) -> Formula:
    leaps = year if day.month > 2 else year - 1  # The last year whose 29 February would have passed.
    return (year - 1) * 365 + leaps / 4 - leaps / 100 + leaps / 400 + date(1, *day).toordinal()


def year_from(year: Formula, opening: DayOfYear) -> tuple[Formula, Formula]:
    return day_in(year, opening), day_in(year + 1, opening) - 1


def _is_ordinary(day: Formula) -> Formula:
    return both(day >= _ORDINARY[0], day <= _ORDINARY[1])


def _year_around(t: "Translator", key: int, day: Formula, opening: DayOfYear) -> Result:
    first, last = year_from(t.world.variable(key, "year", INT), opening)
    t.world.hold(first <= day, day <= last)
    return (first, last), either(_is_ordinary(day), t.world.variable(key, "defined"))


def _offset(t: "Translator", term: Apply, key: int, length: Symbol, day: Symbol) -> Result:
    sign, unit = 1 if term.builtin.phrase == "after" else -1, term.operands[0].type
    if length.constant is not None and length.constant.denominator == 1:
        count, is_whole = whole(sign * length.constant.numerator), TRUE
    else:
        count, is_whole = sign * z3.ToInt(length.value), z3.IsInt(length.value)
    if fits(unit, DAYS):
        moved = day.value + count
        return moved, both(is_whole, moved >= 1, moved <= date.max.toordinal())
    is_business = fits(unit, BUSINESS_DAYS)
    moved, defined = stand_in(t, term, (length, day), "business days" if is_business else "months")
    gone = moved - day.value
    if is_business:
        bounds = both(implies(count >= 0, gone >= count), implies(count <= 0, gone <= count))
    else:
        bounds = pick(
            count >= 0,
            both(28 * count <= gone, gone <= 31 * count),
            both(31 * count <= gone, gone <= 28 * count),
        )
        is_near = both(count >= -_ORDINARY_MONTHS, count <= _ORDINARY_MONTHS)
        t.world.hold(implies(both(is_whole, is_near, _is_ordinary(day.value)), defined))
    t.world.hold(implies(defined, bounds))
    return moved, defined


def _anniversary(t: "Translator", term: Apply, key: int, yearly: Symbol, day: Symbol) -> Result | None:
    if yearly.constant is None:
        return None
    is_next = term.builtin.phrase == "next after"
    (first, last), defined = _year_around(t, key, day.value if is_next else day.value - 1, yearly.constant)
    return last + 1 if is_next else first, defined


def _month_containing(t: "Translator", term: Apply, key: int, day: Symbol) -> Result:
    (first, last), defined = stand_in(t, term, (day,), "months")
    t.world.hold(first <= day.value, day.value <= last, last - first >= 27, last - first <= 30)
    t.world.hold(implies(_is_ordinary(day.value), defined))
    return (first, last), defined


def _month_of(t: "Translator", term: Apply, key: int, day: Symbol) -> Result:
    name, _ = stand_in(t, term, (day,), "months")
    t.world.hold(either(*(same(name, t.world.encoded(month)) for month in MONTHS)))
    return name, TRUE


def _business_days_between(t: "Translator", term: Apply, key: int, start: Symbol, end: Symbol) -> Result:
    count, defined = stand_in(t, term, (start, end), "business days")
    t.world.hold(count >= 0, either(same(count, real(0)), count < z3.ToReal(end.value - start.value)))
    return count, defined


def _days_in(t: "Translator", term: Apply, key: int, period: Symbol) -> Result:
    first, last = period.value
    return pick(last < first, real(0), z3.ToReal(last - first + 1)), TRUE


MEANINGS = {
    "after": _offset,
    "before": _offset,
    "next after": _anniversary,
    "last before": _anniversary,
    "through": lambda t, term, key, first, last: ((first.value, last.value), TRUE),
    "first day of": lambda t, term, key, period: (period.value[0], TRUE),
    "last day of": lambda t, term, key, period: (period.value[1], TRUE),
    "days in": _days_in,
    "days between": lambda t, term, key, start, end: (z3.ToReal(end.value - start.value), TRUE),
    "is within": lambda t, term, key, day, period: (
        both(period.value[0] <= day.value, day.value <= period.value[1]),
        TRUE,
    ),
    "year containing": lambda t, term, key, day: _year_around(t, key, day.value, t.opening),
    "month containing": _month_containing,
    "month of": _month_of,
    "business days between": _business_days_between,
    "is a business day": lambda t, term, key, day: stand_in(t, term, (day,), "business days"),
    "months between": lambda t, term, key, *days: stand_in(t, term, days, "months"),
    "years between": lambda t, term, key, *days: stand_in(t, term, days, "months"),
}
