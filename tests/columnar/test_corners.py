"""Rules and files at the edges of what the columns do, each judged on both paths."""

import json
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import pytest
from both_paths import agreed, by_column, reference_only

import validator
from support import write_rules
from validator.checking import pipeline
from validator.columnar import numbers, scanner
from validator.columnar.integers import Unsuited
from validator.documents.options import ReadOptions
from validator.engine.tally import Listing
from validator.engine.waivers import Waivers
from validator.readers.inputs import Input
from validator.rulebooks.library import Library

FACTS = """
unit kg
unit tonne is 1,000 kg
unit stone is 6.35 kg
unit sack is 3 kg
document ledger "A ledger"
clause 1
fact level is a number
list rows of row keyed by id, the main list
  fact id is text
  fact link is text
  fact a is a number
  fact mass is measured in kg
  fact load is measured in sack
  fact day is a date
  section extra
    fact b is a number
  end
end
list notes of remark
  fact size is a number
end
"""
POSITIVE = 'rule row.a for each row "A" requires a exceeds 0 or else "It is {a}."\n'
AS_LEDGER = ReadOptions("trial", "ledger")


@pytest.fixture
def library(tmp_path):
    return lambda rules, facts=FACTS: Library(write_rules(tmp_path, facts + rules))


def ledger(rows, before=None, after=None):
    document = {"arrangement": "trial", "kind": "ledger", **(before or {}), "rows": rows, **(after or {})}
    return json.dumps(document, indent=1).encode()


def lines(*rows):
    return "".join(f"{row if isinstance(row, str) else json.dumps(row)}\n" for row in rows).encode()


def numbered(count, **facts):
    return [{"id": f"r{n}", "a": n + 1, **facts} for n in range(count)]


@pytest.fixture
def rows_bound(monkeypatch):
    """The position of each row that has been made a record, which costs far more than a column does."""
    positions, bound = [], scanner.Scanner.bound
    monkeypatch.setattr(
        scanner.Scanner, "bound", lambda self, data, at: positions.append(at) or bound(self, data, at)
    )
    return positions


# Errors


def test_faults_around_the_list_are_told_with_its_own_and_in_order(library):
    rows = [*numbered(5), {"id": "x", "a": "two"}, {"id": "r1"}]
    content = ledger(rows, {"level": "high"}, {"notes": [{"size": "big"}]})
    _, errors = agreed(content, "a.json", library(POSITIVE), rows=2)
    assert [error.message.split()[0] for error in errors] == ["level:", "a:", "The", "size:"]


def test_a_refused_row_still_counts_in_the_totals_of_other_refusals(library):
    rules = POSITIVE + (
        'refuse each row when a is 2 saying "Two."\n'
        'refuse when sum of (a for each row) is not level saying "They make {sum of (a for each row)}."'
    )
    for level, messages in ((21, ["Two."]), (1, ["Two.", "They make 21."])):
        _, errors = agreed(ledger(numbered(6), {"level": level}), "a.json", library(rules), rows=2)
        assert [error.message for error in errors] == messages


def test_a_key_that_breaks_its_limit_is_also_a_duplicate(library):
    facts = FACTS.replace("fact id is text", "fact id is a number, at least 0")
    _, errors = agreed(ledger([{"id": -1}, {"id": 2}, {"id": "-1.0"}]), "a.json", library(POSITIVE, facts))
    assert len(errors) == 3


def test_an_ambiguous_cell_is_quoted_without_its_padding(library):
    _, (error,) = agreed(lines("id;a", "x; 1,234"), "a.csv", library(POSITIVE), AS_LEDGER)
    assert "'1,234' is ambiguous" in error.message


# Reading


def test_a_decimal_comma_does_not_touch_the_numbers_of_json_lines(library):
    rules = 'rule row.a for each row "A" requires a exceeds 100 or else "No."'
    content = lines('{"id": "x", "a": 1.234}', '{"id": "y", "a": "1.234"}', '{"id": "z", "a": "1,5"}')
    options = ReadOptions("trial", "ledger", decimal_mark="comma")
    _, (result, *_) = agreed(content, "a.jsonl", library(rules), options, [Listing()])
    assert [finding.subject for finding in result.findings] == ["x", "z"]


def test_a_late_key_of_json_lines_answers_a_doubt_about_an_early_one(library, monkeypatch):
    monkeypatch.setattr("validator.checking.long_lists._HEAD_BYTES", 50)
    content = lines(*numbered(320, links=2), {"id": "x", "a": 1, "link": "r1"})
    _, (result, *_) = agreed(content, "a.jsonl", library(POSITIVE), AS_LEDGER, block_bytes=2000)
    assert result.counts["pass"] == 321
    _, (error,) = agreed(lines(*numbered(320, links=2)), "a.jsonl", library(POSITIVE), AS_LEDGER)
    assert "close to link" in error.message


def test_late_keys_of_json_lines_are_named_in_the_order_of_the_file(library, monkeypatch):
    monkeypatch.setattr("validator.checking.long_lists._HEAD_BYTES", 50)
    content = lines(*numbered(320), {"id": "x", "first": 1}, {"second": 1, "id": "y"})
    _, (result, *_) = agreed(content, "a.jsonl", library(POSITIVE), AS_LEDGER)
    assert "'first' and 'second'" in result.notices[0]


@pytest.mark.parametrize(("mass", "by_columns"), [("1.50", 10), ("1.1234567891", 0)])
def test_a_number_is_worded_by_column_unless_its_written_digits_would_show(library, mass, by_columns):
    rules = 'rule row.a for each row "A" requires "{mass}" is not "1.1235 kg" or else "No."'
    content = lines("id,mass", *(f"r{n},{mass}" for n in range(10)))
    decided, (result, *_) = agreed(content, "a.csv", library(rules), AS_LEDGER)
    assert (decided, result.verdict) == (by_columns, "pass")


@pytest.mark.parametrize(
    ("fact", "unit", "total", "by_columns"),
    [("mass", "tonne", "1320000", 10), ("mass", "stone", "8382", 10), ("load", "kg", "440", 0)],
)
def test_a_column_in_another_unit_is_read_by_column_if_that_is_exact(library, fact, unit, total, by_columns):
    rules = f'rule row.a for each row "A" requires {fact} exceeds 0 kg or else "No."\n'
    rules += f"report all as sum of ({fact} for each row) rounded to the nearest 0.003 kg"
    content = lines(f"id,{fact} ({unit})", *(f"r{n},{n}.5" for n in range(127, 137)))  # These make 1,320.
    decided, (result, *_) = agreed(content, "a.csv", library(rules), AS_LEDGER)
    assert (decided, Decimal(result.values["all"])) == (by_columns, Decimal(total))


@pytest.mark.parametrize(
    "cell",
    ["1899-12-31", "2101-01-01", "0000-01-01", "2023-02-29", "2023-1-05", "+023-01-05", "2023-01-05T10:00",
     "2023-01-05 00:00", "2023-01-05Z", "2023-01- 5", "２023-01-05", "2023-01-00", "2023-13-01", "20230105"],
)  # fmt: skip
def test_a_date_among_iso_dates_is_read_as_it_would_be_alone(library, cell):
    rules = 'rule row.a for each row "A" requires day is after 5 January 2023 or else "No."'
    content = lines("id,day", *(f"r{n},2023-01-{n:02}" for n in range(1, 10)), f"x,{cell}", "y,2023-02-01")
    agreed(content, "a.csv", library(rules), AS_LEDGER, listings=[Listing(most=0)])


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nid;a\nx;1,5\ny;-2\n",
        "sep=:\nid:a\nx:1\ny:-2\n",
        "id\nx\n\ny\n \nTotal\n",
        "id,a\n,kg\nx,1\n",
        "id,a\nx,1\nTotal,1\ny,2\nTotal,3\n,\n",
        '"A title,\nin two lines"\n' + "Some words\n" * 98 + "id,a\nx,1\ny,0\n",
        "Some words\n" * 100 + "id,a\nx,1\n",
        "id,a\n",
        "id,a\nTotal,0\n",
    ],
)
@pytest.mark.parametrize("block_bytes", [4, 14, 1000])
def test_the_layout_of_a_table(library, text, block_bytes):
    agreed(text.encode(), "a.csv", library(POSITIVE), AS_LEDGER, block_bytes=block_bytes)


def test_a_mapping_may_hold_pythons_own_values(library, tmp_path):
    rules = POSITIVE + 'rule row.day for each row "B" requires day is after 5 January 2023 or else "No."\n'
    library(rules + "report all as sum of (a for each row)")
    figures = [0.1, 1e-7, 1e22, -0.0, Decimal("2.50"), Decimal("1E+3"), Fraction(1, 8), 7, "3"]
    days = [date(2023, 1, 5), datetime(2023, 1, 6), "6/1/2023"] * 3
    ids = [1, 2.0, 2.5, "x", Decimal(7), date(2023, 1, 1), 10**30, "é", "\ud800"]
    rows = tuple({"id": i, "a": a, "day": day} for i, a, day in zip(ids, figures, days, strict=True))
    document = {"arrangement": "trial", "kind": "ledger", "rows": rows}
    with reference_only():
        expected = validator.check(document, rules=tmp_path)
    with by_column():
        assert validator.check(document, rules=tmp_path) == expected
    assert expected.values == {"all": "10000000000000000001012.7250001"}


# Look-ups


def test_a_row_that_only_the_reference_can_read_does_not_seem_to_give_every_fact(library):
    rules = """
    decide label for each row when a is given then "full" otherwise "bare"
    rule row.a for each row "A"
      requires (each other in rows where other's label is link) is empty or else "One is bare."
    """
    rows = [*numbered(25, link="bare"), {"id": "x", "link": "none", "extra": {"b": 1}}]
    _, (result, *_) = agreed(ledger(rows), "a.json", library(rules))
    assert result.counts["fail"] == 25


def test_a_finding_points_to_a_row_that_was_looked_up_long_before(library):
    rules = """
    define figure_of (name is text)
      as (other's a for each other in rows where other's id is name) at position 1
    rule row.a for each row "A" requires figure_of (link) exceeds 0 or else "No."
    """
    content = lines("id,link,a", "x,x,", *(f"r{n},x,1" for n in range(30)))
    _, (result, *_) = agreed(content, "a.csv", library(rules), AS_LEDGER, block_bytes=40)
    assert {finding.line for finding in result.findings} == {2}


def test_rows_that_are_looked_up_again_and_again_are_read_once(library, rows_bound):
    rules = """
    rule row.a for each row "A"
      requires all of (other's a exceeds 0 for each other in rows where other's id is link) or else "No."
    """
    agreed(ledger(numbered(30)), "a.json", library(rules), listings=[Listing(most=0)])
    assert len(rows_bound) == 30


# What must stay quick


def test_rows_are_counted_without_being_read(library, rows_bound):
    rules = POSITIVE + "report few as number of (each row where a exceeds 10)"
    _, (result, *_) = agreed(ledger(numbered(30)), "a.json", library(rules), listings=[Listing()])
    assert (result.values, rows_bound) == ({"few": "20"}, [])


@pytest.mark.parametrize(
    ("key", "cell", "subject"),
    [
        ("a number", "{}.0", "7.0"),
        ("a date", "{}/1/2023", "2023-01-07"),
        ("a year", "20{:02}/{:02}", "2007/08"),
    ],
)
def test_a_waiver_reads_only_its_own_row_whatever_the_key(library, rows_bound, key, cell, subject):
    facts = FACTS.replace("fact id is text", f"fact id is {key}")
    content = ledger([{"id": cell.format(n, n + 1), "a": 0} for n in range(1, 13)])
    with by_column():
        case = pipeline.open_case(Input.of_bytes(content, "a.json"), library(POSITIVE, facts))
        result = case.result(Listing(most=0), Waivers({("row.a", subject): "Agreed", ("row.a", "?"): "None"}))
    assert (result.waived, rows_bound) == ({"fail": 1}, [6])


def test_unlike_fractions_are_not_brought_to_one_huge_unit():
    with pytest.raises(Unsuited):
        numbers.common_unit([Fraction(1, n) for n in range(10**9, 10**9 + 1000)])


# Plans


@pytest.mark.parametrize(
    "total",
    [
        "sum of (a * sum of (a for each row) for each row)",
        "sum of (sum of (a * number of (each row where yes) for each other in rows) for each row)",
        "sum of (sum of (row's a for each row in twins) for each row)",
        "sum of (a for each row where a is number of (each row where a is least of (a for each row)))",
    ],
)
def test_a_total_within_a_total(library, total):
    rules = POSITIVE + "define twins for each row as (each other in rows where other's id is id)\n"
    _, (result, *_) = agreed(ledger(numbered(6)), "a.json", library(f"{rules}report all as {total}"), rows=4)
    assert "all" in result.values


def test_the_long_list_need_not_be_the_main_one(library):
    rules = POSITIVE + (
        'rule remark.size for each remark "B" requires size is at most sum of (a for each row) or else "No."'
    )
    content = ledger(numbered(2), after={"notes": [{"size": n} for n in range(10)]})
    decided, (result, *_) = agreed(content, "a.json", library(rules), rows=4)
    assert (decided, result.counts["fail"]) == (10, 6)
