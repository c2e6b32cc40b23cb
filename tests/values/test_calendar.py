"""Business days and the shipped holidays, against the `holidays` package."""

from bisect import bisect_left, bisect_right
from datetime import date, timedelta

import holidays
import pytest
from hypothesis import given
from hypothesis import strategies as st

from validator.rulebooks.library import Library
from validator.values.unknown import Cause

YEARS = range(2012, 2037)
VICTORIA = set(holidays.country_holidays("AU", subdiv="VIC", years=YEARS))
ALL_DAYS = map(date.fromordinal, range(date(2012, 1, 1).toordinal(), date(2037, 1, 1).toordinal()))
WORKING_DAYS = [day for day in ALL_DAYS if day.isoweekday() <= 5 and day not in VICTORIA]

days = st.dates(date(2013, 1, 1), date(2035, 12, 31))


@pytest.fixture(scope="module")
def calendar():
    return Library().rulebook("multinet-2023").calendar()


def test_the_shipped_holidays_are_victorias(calendar):
    assert calendar.years_held == set(YEARS)
    assert set(calendar.holidays) == VICTORIA


@given(days, st.integers(1, 120))
def test_day_one_is_the_nearest_business_day_on_either_side(calendar, day, count):
    assert calendar.add_business_days(day, count) == WORKING_DAYS[bisect_right(WORKING_DAYS, day) + count - 1]
    assert calendar.add_business_days(day, -count) == WORKING_DAYS[bisect_left(WORKING_DAYS, day) - count]


@given(days, st.integers(-5, 200))
def test_neither_end_is_between(calendar, day, length):
    later = day + timedelta(length)
    assert calendar.business_days_between(day, later) == sum(day < other < later for other in WORKING_DAYS)


def test_a_count_that_leaves_the_years_held_is_unknown(calendar):
    for answer in (
        calendar.add_business_days(date(2036, 12, 24), 10),
        calendar.business_days_between(date(2036, 12, 24), date(2037, 1, 9)),
    ):
        assert [(gap.cause, gap.detail) for gap in answer.gaps] == [(Cause.TABLE, "2037")]
