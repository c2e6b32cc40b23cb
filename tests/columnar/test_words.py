"""Numbers that are worded by pattern read as they do when worded one by one."""

from fractions import Fraction
from functools import partial

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from validator.columnar import numbers
from validator.columnar.columns import Coded
from validator.columnar.numbers import Numbers
from validator.columnar.words import worded
from validator.values import display, types

TYPES = [types.NUMBER, types.PERCENTAGE, types.DOLLARS, types.DAYS, types.YEARS, types.base_unit("m3")]
TYPES += [types.DOLLARS.per(types.DAYS), types.Quantity(printed=True)]
COUNTS = st.integers(-12, 12) | st.integers(-(10**7), 10**7) | st.integers(-(10**22), 10**22)
DIVISORS = st.sampled_from([1, 1, 3, 8, 10, 12, 100, 1000, 10**8, 10**9])


def column_of(wholes):
    return Numbers.of(Coded([Fraction(whole) for whole in wholes], np.arange(len(wholes))))


@given(st.lists(st.tuples(COUNTS, DIVISORS), min_size=2, max_size=30), st.sampled_from(TYPES))
def test_a_pattern_gives_each_number_its_own_words(ratios, type_):
    column = numbers.divide(*map(column_of, zip(*ratios, strict=True))).spread(len(ratios))
    for show, unit in ((display.for_people, display.shown_in), (display.for_programs, display.size_of)):
        words = worded(column, partial(show, type_=type_), unit(type_)).values_at(np.arange(len(ratios)))
        assert words == [show(Fraction(*ratio), type_) for ratio in ratios]


def test_a_sum_is_rounded_by_pattern_as_it_is_alone():
    sums = {
        "3.29295": "$3.2930",
        "-4.29294": "-$4.2929",
        "0.00512": "$0.00512",
        "1.99999": "$2.0000",
        "999.99999": "$1,000.0000",
        "9999.12345": "$9,999.1235",
        "10000.12545": "$10,000.13",
    }
    column = Numbers.of(Coded(list(map(Fraction, sums)), np.arange(len(sums))))
    words = worded(column, partial(display.for_people, type_=types.DOLLARS)).values_at(np.arange(len(sums)))
    assert words == list(sums.values())
