"""Faults that users of similar tools have met."""

from datetime import date

import pytest

import validator
from support import HEADING, register, run_json, write_document, write_rules
from validator.rulebooks.library import Library

SLIP = {"arrangement": "trial", "kind": "slip", "size": 9}
RULES = """document slip "A slip"
fact size is a number
clause 1 "Café"
rule slip.size "It is small."
  requires {} or else "Café size."
"""


@pytest.mark.parametrize(
    ("condition", "size"),
    [
        ("size rounded to the nearest 0.05 is size", "4.35"),
        ("0.1 + 0.2 is size", "0.3"),
        ("(300.15 * 124 / 120) rounded to the nearest 0.01 is size", "310.16"),
    ],
)
def test_arithmetic_is_exact(tmp_path, condition, size):
    rules = write_rules(tmp_path, RULES.format(condition))
    assert validator.check(SLIP | {"size": size}, rules=rules).verdict == "pass"
    assert validator.check(SLIP | {"size": f"{size}0000000000000001"}, rules=rules).verdict == "fail"


@pytest.mark.parametrize(
    ("start", "count", "end"),
    [("2025-08-02", 3, "2025-08-06"), ("2025-09-25", 1, "2025-09-29"), ("2027-12-24", 1, "2027-12-29")],
)
def test_business_days_skip_weekends_and_holidays(start, count, end):
    calendar = Library().rulebook("multinet-2023").calendar()
    assert calendar.add_business_days(date.fromisoformat(start), count) == date.fromisoformat(end)


def test_a_year_past_the_last_price_table_does_not_reuse_its_prices():
    def judged(year):
        service = {"id": "a", "service": "special_meter_reading", "completed_on": f"{year}-08-15"}
        statement = {"arrangement": "multinet-2023", "kind": "statement_of_charges"}
        return validator.check(statement | {"services": [service | {"charged": "7.47"}]})

    assert judged(2023).verdict == "pass"
    (finding,) = judged(2027).findings
    assert (finding.rule, finding.outcome, finding.expected) == ("charge.ancillary", "unknown", None)


def test_files_split_over_calls_have_the_same_findings(tmp_path):
    paths = [write_document(tmp_path / f"{gas}.json", register(gas_gj=gas)) for gas in (15000, None, 4000)]
    together = run_json(*paths)[1]["documents"]
    assert together == [run_json(path)[1]["documents"][0] for path in paths]
    assert [document["verdict"] for document in together] == ["fail", "unknown", "pass"]


@pytest.mark.parametrize(
    ("encoding", "line_end", "space"),
    [("utf-8-sig", "\r\n", " "), ("utf-16", "\r", " "), ("cp1252", "\r\n", "\xa0"), ("utf-8", "\n", "\xa0")],
)
def test_a_rule_file_is_the_same_however_it_was_saved(tmp_path, encoding, line_end, space):
    text = (HEADING + RULES.format("size is at most 5")).replace("\n", line_end).replace(" ", space)
    (write_rules(tmp_path, "") / "trial/main.rules").write_bytes(text.encode(encoding))
    (finding,) = validator.check(SLIP, rules=tmp_path).findings
    assert (finding.outcome, finding.expected, finding.message.split()) == ("fail", "5", ["Café", "size."])


@pytest.mark.parametrize(
    ("condition", "limit"),
    [
        ("(" * 400_000, "64 levels"),
        # These are never finished, so only a refusal on the way can name the limit.
        ("not " * 200_000, "64 levels"),
        ("1 + " * 200_000, "64 levels"),
        (" " * 1_000_000, "1 MB"),
        ("size is " + "9" * 61, "60 digits"),
        ("1 July 2101 is after 1 July 2020", "1900 to 2100"),
    ],
    ids=["brackets", "prefixes", "operators", "size", "digits", "date"],
)
def test_a_rule_file_past_a_limit_is_refused_by_its_name(tmp_path, condition, limit):
    with pytest.raises(validator.ClausewiseError, match=limit):
        validator.check(SLIP, rules=write_rules(tmp_path, RULES.format(condition)))
