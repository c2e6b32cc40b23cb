"""Dates, deadlines and periods."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import partial

from validator.language.builtins.entry import Builtin, Mismatch, takes
from validator.values import dates
from validator.values.calendar import Calendar
from validator.values.dates import DayOfYear, Period, Year
from validator.values.types import (
    BUSINESS_DAYS,
    DATE,
    DAY_OF_YEAR,
    DAYS,
    MONTHS,
    PERIOD,
    TRUTH,
    YEAR,
    YEARS,
    ListOf,
    Text,
    Type,
    fits,
)
from validator.values.unknown import Unknown


def _offset_type(length: Type, start: Type) -> Type:
    if start != DATE or not any(fits(length, unit) for unit in (DAYS, BUSINESS_DAYS, MONTHS)):
        raise Mismatch("days, business days, months or years, and then a date")
    return DATE


def _offset(
    sign: int, calendar: Calendar, types: Sequence[Type], length: Fraction, day: date
) -> date | Unknown:
    if length.denominator != 1:
        raise ArithmeticError("a date moves only by whole days or months")
    count = sign * length.numerator
    if fits(types[0], BUSINESS_DAYS):
        return calendar.add_business_days(day, count)
    return dates.add_months(day, count) if fits(types[0], MONTHS) else day + count * dates.DAY


def _business_days_between(
    calendar: Calendar, _: Sequence[Type], start: date, end: date
) -> Fraction | Unknown:
    count = calendar.business_days_between(start, end)
    return count if isinstance(count, Unknown) else Fraction(count)


def _split_type(period: Type, table: Type) -> Type:
    if not (fits(period, PERIOD) and isinstance(table, ListOf) and getattr(table.item, "dated", False)):
        raise Mismatch("a period and a dated table")
    return ListOf(PERIOD)


ENTRIES = [
    Builtin("after", _offset_type, partial(_offset, +1), needs_calendar=True),
    Builtin("before", _offset_type, partial(_offset, -1), needs_calendar=True),
    Builtin("next after", takes(DAY_OF_YEAR, DATE, gives=DATE), DayOfYear.next_after),
    Builtin("last before", takes(DAY_OF_YEAR, DATE, gives=DATE), DayOfYear.last_before),
    Builtin("through", takes(DATE, DATE, gives=PERIOD), Period),
    Builtin("first day of", takes(PERIOD, gives=DATE), lambda period: period.first),
    Builtin("last day of", takes(PERIOD, gives=DATE), lambda period: period.last),
    Builtin("days in", takes(PERIOD, gives=DAYS), lambda period: Fraction(period.days)),
    Builtin("month of", takes(DATE, gives=Text(dates.MONTHS, True)), lambda day: dates.MONTHS[day.month - 1]),
    Builtin(
        "month containing",
        takes(DATE, gives=PERIOD),
        lambda day: Period(day.replace(day=1), dates.last_of_month(day)),
    ),
    Builtin(
        "year containing",
        takes(DATE, gives=YEAR),
        lambda calendar, _, day: Year.containing(day, calendar.year_opening),
        needs_calendar=True,
    ),
    Builtin(
        "days between",
        takes(DATE, DATE, gives=DAYS),
        lambda start, end: Fraction((end - start).days),
        takes_pair=True,
    ),
    Builtin(
        "months between",
        takes(DATE, DATE, gives=MONTHS),
        lambda start, end: Fraction(dates.whole_months(start, end)),
        takes_pair=True,
    ),
    Builtin(
        "years between",
        takes(DATE, DATE, gives=YEARS),
        lambda start, end: int(Fraction(dates.whole_months(start, end), 12)) * YEARS.size,
        takes_pair=True,
    ),
    Builtin(
        "business days between",
        takes(DATE, DATE, gives=BUSINESS_DAYS),
        _business_days_between,
        needs_calendar=True,
        takes_pair=True,
    ),
    Builtin(
        "is a business day",
        takes(DATE, gives=TRUTH),
        lambda calendar, _, day: calendar.is_business_day(day),
        needs_calendar=True,
    ),
    Builtin("split by month", takes(PERIOD, gives=ListOf(PERIOD)), Period.split_by_month),
    Builtin("split at changes in", _split_type, lambda period, table: period.split_at(table.changes)),
]
