"""Months and years between dates, dates from 1900, and a table's row with no end."""

from datetime import date

import pytest

from tests.support import run, write_rules
from validator.documents.spelling import read_value
from validator.readers.xlsx.numbers import EPOCH_1900, EPOCH_1904, NumberFormat
from validator.values.dates import DayOfYear, whole_months
from validator.values.types import DATE


@pytest.mark.parametrize(
    ("start", "end", "months"),
    [("2025-01-15", "2025-02-14", 0), ("2025-01-15", "2025-02-15", 1), ("2025-01-31", "2025-02-28", 1),
     ("2024-01-31", "2024-02-28", 0), ("2024-02-29", "2025-02-28", 12), ("2025-03-14", "2025-01-15", -1)],
)  # fmt: skip
def test_only_whole_months_count(start, end, months):
    assert whole_months(date.fromisoformat(start), date.fromisoformat(end)) == months


def test_an_age_from_a_date_in_1900(tmp_path):
    rules = """document person "A person" fact born is a date
    define age as years between (born, 1 March 1965)
    example "birthday" of age given born is 1 March 1900 expect 65 years
    example "the day before" of age given born is 2 March 1900 expect 64 years
      confirm months between (born, 1 March 1965) is 779 months
    example "unborn" of age given born is 1 June 1966 expect -1 year"""
    assert "3 passed" in run("test", write_rules(tmp_path, rules)).stdout


def test_a_workbook_counts_a_leap_day_in_1900():
    read = [NumberFormat("yyyy-mm-dd").text_of(serial, EPOCH_1900) for serial in ("1", "59", "60", "61")]
    assert read == ["1900-01-01", "1900-02-28", "1900-02-29", "1900-03-01"]
    assert NumberFormat("yyyy-mm-dd").text_of("1", EPOCH_1904) == "1904-01-02"


def test_a_year_of_two_digits_is_still_from_1990():
    assert [read_value(f"1/7/{year}", DATE, DayOfYear(7, 1)).year for year in ("90", "00", "89")] == [
        1990,
        2000,
        2089,
    ]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("rows: [{from: 2020-01-01, to: no end, rate: 2}]", "2 passed"),
        ("to: No end\nrows: [{from: 2020-01-01, rate: 2}]", "2 passed"),
        ("rows: [{from: 2020-01-01, rate: 2}]", "This row has no to"),
        ("to: no end\nrows: [{from: 2020-01-01, rate: 2}, {from: 2021-01-01, rate: 3}]", "the same days"),
    ],
)
def test_a_row_with_no_end(tmp_path, rows, said):
    rules = """table rates of listed_rate, dated fact rate is a number end
    define rate_on (day is a date) as rate from rates on day
    document thing "A thing"
    example "far ahead" of rate_on (31 December 2100) expect 2
    example "before" of rate_on (31 December 2019) expect unknown"""
    (tables := write_rules(tmp_path, rules) / "trial/tables").mkdir()
    (tables / "rates.yaml").write_text(f"table: rates\nsource: Made up\n{rows}")
    result = run("test", tmp_path)
    assert said in result.stdout + result.stderr
