"""dp.tariff from end to end, against a classification written here in plain Python."""

from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.readers.source import Source
from validator.rulebooks.library import Library

AS_AT = date(2025, 3, 1)
# Values on, and to each side of, every boundary.
FACTS = {
    "assigned_tariff": "RCLD",
    "gas_gj": [0, 2000, 2001, 10_000, 10_001],
    "days_of_data": [365, 1, 73, 366],
    "max_hourly_gj": [0, 10, 11],
    "residential_share": ["0", "0.499", "0.5", "1"],
    "gas_last_6_months_gj": [5000, 5001],
    "gas_next_6_months_gj": [5000, 5001],
    "tariff_d_since": ["2024-02-29", "2024-03-01", "2025-03-01"],
}
# An absent fact with a default is not missing, so these are always given.
DEFAULTED = {
    "metered": [True, True, True, False],
    "hourly_metered": [True, False],
    "single_dwelling": [True, False],
    "tariff_l_at_2023_06_30": [True, False],
}
points = st.fixed_dictionaries({name: st.sampled_from(each) for name, each in (FACTS | DEFAULTED).items()})


def proper_tariff(point):
    if not point["metered"]:
        return "C"
    if point["gas_gj"] * 365 > 10_000 * min(point["days_of_data"], 365):
        return "D"
    if point.get("max_hourly_gj", 0) > 10:
        return "D"
    if point["single_dwelling"] and Fraction(point["residential_share"]) * 2 >= 1:
        return "R"
    large = max(point["gas_last_6_months_gj"], point["gas_next_6_months_gj"]) > 5000
    return "L" if point["assigned_tariff"] == "L" and point["tariff_l_at_2023_06_30"] and large else "C"


def proper_outcome(point):
    held = point["metered"] and point["assigned_tariff"] == "D" and point["tariff_d_since"] >= "2024-03-01"
    return "pass" if held or point["assigned_tariff"] == proper_tariff(point) else "fail"


@pytest.fixture(scope="module")
def judge():
    library = Library()

    def finding(point):
        heading = {"arrangement": "multinet-2023", "kind": "delivery_points", "as_at": str(AS_AT)}
        source = Source("register", heading | {"points": [{"id": "1", **point}]})
        findings = Case(source, *library.identify(source)).result(Listing(include_all=True)).findings
        return next(finding for finding in findings if finding.rule == "dp.tariff")

    return finding


@settings(max_examples=300)
@given(points, st.sets(st.sampled_from(list(FACTS)), min_size=1), st.lists(points, min_size=3, max_size=3))
def test_a_definite_outcome_holds_however_the_missing_facts_turn_out(judge, point, hidden, others):
    assert judge(point).outcome == proper_outcome(point)
    if not point["hourly_metered"] and "max_hourly_gj" in hidden:  # None is owed, so none is missing.
        point = {name: value for name, value in point.items() if name != "max_hourly_gj"}
        hidden = hidden - {"max_hourly_gj"}
    finding = judge({name: value for name, value in point.items() if name not in hidden})
    if finding.outcome == "unknown":
        assert finding.missing
        assert set(finding.missing) <= hidden
        return
    for other in (point, *others):
        completed = point | {name: other[name] for name in hidden}
        assert finding.outcome == proper_outcome(completed)
        if finding.outcome == "fail" and finding.expected:
            assert finding.expected == proper_tariff(completed)
