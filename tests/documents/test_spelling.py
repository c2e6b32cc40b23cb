from datetime import date
from fractions import Fraction

import pytest

from validator.documents.spelling import read_value
from validator.values.dates import DayOfYear
from validator.values.types import DATE, DOLLARS, TRUTH, YEAR, Text

JULY = DayOfYear(7, 1)
DAYS = ["2024-04-03", "3/04/2024", "3 April 2024", "3-Apr-24", "20240403", "2024-04-03T00:00:00", "03/04/24"]
TIMES = ["9:15", "2:30 pm", "23:59:59.5", "0:00", "00:00:00", "12:00:00 AM"]


@pytest.mark.parametrize(
    ("type_", "spellings", "value"),
    [
        (DATE, DAYS, date(2024, 4, 3)),
        (DATE, [f"{day} {time}" for day in DAYS[:5] for time in TIMES], date(2024, 4, 3)),
        (DOLLARS, ["$1,234.50", "\u00a01234.5 ", "1\u00a0234.50", "1.2345e3"], Fraction(2469, 2)),
        (DOLLARS, ["(12.30)", "−12.3", "-$12.30", "($12.30)", "$(12.30)", "12.30-"], Fraction(-123, 10)),
        (DATE, ["Wednesday, 3 April 2024", "Wed 3 Apr 24", "Wednesday, April 3, 2024"], date(2024, 4, 3)),
        (DOLLARS, ["-AUD 1,234.50", "AUD -1234.5", "-1,234.50 AUD", "(A$1,234.50)"], Fraction(-2469, 2)),
        (DOLLARS, ["$-", " $ -  ", "0\u200b"], 0),
        (TRUTH, ["Yes", "Y", "TRUE", "1", True], True),
        (TRUTH, ["No", "n", "false", "0", False], False),
        (Text(("metro", "yarra_valley"), closed=True), ["Yarra Valley", "YARRA-VALLEY"], "yarra_valley"),
    ],
)
def test_each_usual_spelling_gives_the_value(type_, spellings, value):
    assert {read_value(spelling, type_, JULY) for spelling in spellings} == {value}


@pytest.mark.parametrize("text", ["2024/25", "2024-25", "2024/2025"])
def test_a_year_may_be_spelt_three_ways(text):
    assert read_value(text, YEAR, JULY).first == date(2024, 7, 1)


@pytest.mark.parametrize(
    ("type_", "text", "cause"),
    [
        (DATE, "24-04-03", "day or its year"),
        (DATE, "04/23/2024", "wrong way round"),
        (DATE, "2024-04-03T14:00:00Z", "universal time"),
        (DATE, "Monday, 3 April 2024", "that date is a Wednesday"),
        (DATE, "Wed 3/04/2024", "not a date"),
        (DOLLARS, "USD 12.50", "not a number"),
        (DOLLARS, "12,50", "not a number"),
        (DOLLARS, "0,500", "not a number"),
        (DOLLARS, "(-5)", "not a number"),
        (DOLLARS, "5%", "percentage"),
        (TRUTH, "maybe", "true or false"),
        (YEAR, "2024", "not a year"),
        (YEAR, "2024/26", "not a year"),
    ],
)
def test_a_doubtful_spelling_is_refused(type_, text, cause):
    with pytest.raises(ValueError, match=cause):
        read_value(text, type_, JULY)
