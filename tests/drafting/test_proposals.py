"""A year's starter, suggested prices, and the cure for a breach."""

import json
import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import RULES, run, run_json
from validator.drafting.filling import fill
from validator.drafting.template import SAMPLE_NOTICE
from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.readers.source import Source
from validator.rulebooks.library import Library

LIBRARY = Library()
PROPOSAL = ("multinet-2023", "tariff_proposal")
CAPS = ("tariff.basket", "tariff.rebalancing")
FOUR_DECIMALS = Decimal("0.0001")


def started(*arguments):
    result = run("template", *arguments)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_float=str), result.stderr


def test_a_years_starter_has_the_schedule_and_no_sample():
    document, _ = started(*PROPOSAL, "--year", "2024/25")
    schedule = yaml.load((RULES / "multinet-2023/tables/haulage-2023-24.yaml").read_text(), yaml.BaseLoader)
    assert [
        (r["tariff"], r["zone"], r["component"], Decimal(r["previous"])) for r in document["haulage"]
    ] == [(r["tariff"], r["zone"], r["component"], Decimal(r["price"])) for r in schedule["rows"]]
    assert {(row["proposed"], row["quantity"]) for row in document["haulage"]} == {(None, None)}
    assert {"service": "special_meter_reading", "previous": "7.47", "proposed": "7.80"} in document[
        "ancillary"
    ]
    assert document["cpi"] == {"from": "130.8", "to": "136.1"}
    stated = {name for name, value in document.items() if value is not None}
    assert stated == {"arrangement", "kind", "year", "cpi", "haulage", "ancillary"}


def test_with_last_year_not_on_record_it_says_so_and_gives_what_follows():
    document, said = started(*PROPOSAL, "--year", "2026/27")
    assert [row["previous"] for row in document["haulage"]] == [None] * 44
    (reading,) = (row for row in document["ancillary"] if row["service"] == "special_meter_reading")
    assert (reading["previous"], reading["proposed"]) == ("8.00", "8.30")  # 8 x 100.32 / 96.81 is 8.29.
    assert "formula" in reading["note"]
    assert re.search("haulage.previous.*30 June 2026.*clausewise record.*--table haulage_prices", said)


def test_approved_factors_are_given():
    assert Decimal(started("multinet-2013", "tariff_proposal", "--year", "2015")[0]["x_factor"]) == Decimal(
        "-0.015"
    )


@pytest.mark.parametrize("form", ["json", "yaml", "xlsx", "csv"])
@pytest.mark.parametrize(
    ("name", "kind", "year"),
    [
        (*PROPOSAL, "2026/27"),
        ("multinet-2023", "default_tariffs", "2028/29"),
        ("multinet-2018", "tariff_proposal", "2022"),
        ("multinet-2018", "default_tariffs", "2022"),
        ("multinet-2013", "tariff_proposal", "2015"),
        ("apa-vts-2013", "tariff_proposal", "2014"),
        ("apa-vts-2013", "default_tariffs", "2014"),
    ],
)
def test_a_years_starter_is_accepted_and_breaks_no_rule(name, kind, year, form):
    content = run("template", name, kind, "--year", year, "--format", form).stdout_bytes
    flags = ["--arrangement", name, "--kind", kind, "--set", f"year={year}"] * (form == "csv")
    _, report = run_json("-", *flags, stdin=content)
    assert (report["errors"], report["documents"][0]["counts"]["fail"]) == ([], 0)


@pytest.mark.parametrize(
    ("kind", "year", "cause"),
    [
        ("tariff_proposal", "2023/24", "Too little is on record"),
        ("tariff_proposal", "soon", "soon"),
        ("tariff_proposal", "", "year"),
        ("credit_support", "2024/25", "There is one for tariff_proposal"),
    ],
)
def test_a_year_that_cannot_be_started(kind, year, cause):
    result = run("template", "multinet-2023", kind, "--year", year)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


@pytest.mark.parametrize("form", ["json", "yaml", "xlsx"])
def test_a_starter_with_samples_is_called_one_when_it_is_checked(form):
    plain = run("template", *PROPOSAL, "--format", form)
    assert "--year" in plain.stderr
    assert SAMPLE_NOTICE in run_json("-", stdin=plain.stdout_bytes)[1]["documents"][0]["notices"]


def case_of(document):
    source = Source("proposal", document)
    return Case(source, *LIBRARY.identify(source))


def cap_findings(document):
    return [f for f in case_of(document).result(Listing(include_all=True)).findings if f.rule in CAPS]


def breaks_a_cap(document):
    return any(finding.outcome == "fail" for finding in cap_findings(document))


def at_rise(document, rise):
    def price(row):
        return str((Decimal(row["previous"]) * (1 + rise)).quantize(FOUR_DECIMALS, ROUND_HALF_UP))

    return document | {
        "haulage": [row | {"proposed": row["proposed"] or price(row)} for row in document["haulage"]]
    }


@st.composite
def proposals(draw):
    name, year = draw(
        st.sampled_from([("multinet-2023", "2026/27"), ("multinet-2018", "2020"), ("multinet-2013", "2017")])
    )
    keys = st.tuples(
        st.sampled_from("RC"), st.sampled_from(["metro", "gippsland"]), st.sampled_from(["base", "block_1"])
    )
    rows = []
    for at, (tariff, zone, component) in enumerate(draw(st.lists(keys, min_size=1, max_size=6, unique=True))):
        previous = draw(st.decimals("0.0001", "0.3", places=4) | st.decimals("1", "900", places=4))
        fixed = draw(st.none() | st.none() | st.decimals("0.7", "1.1", places=2)) if at else None
        rows.append(
            {
                "tariff": tariff,
                "zone": zone,
                "component": component,
                "previous": str(previous),
                "proposed": fixed and str((previous * fixed).quantize(FOUR_DECIMALS)),
                "quantity": str(draw(st.integers(1, 10**8) | st.integers(0, 3))),
            }
        )
    factors = {
        "cpi": {"from": "100", "to": str(draw(st.decimals("95", "110", places=1)))},
        "x_factor": str(draw(st.decimals("-0.05", "0.2", places=4))),
    }
    if name == "multinet-2023":  # It is in one cap and not the other, so either may bind.
        factors["abolishment_factor"] = str(draw(st.decimals("-0.02", "0.06", places=3)))
    return {"arrangement": name, "kind": "tariff_proposal", "year": year, **factors, "haulage": rows}


@settings(max_examples=120, derandomize=True, deadline=None)
@given(proposals())
def test_suggested_prices_pass_and_one_more_step_would_not(document):
    filling = fill(case_of(document), suggesting=True)
    if filling.unfilled:  # Then no rise passes, or none is the highest.
        assert not filling.filled
        assert breaks_a_cap(at_rise(document, -1)) or not breaks_a_cap(at_rise(document, 9))
        return
    rise = Decimal(case_of(document).result().values["even_rise"])
    assert rise % FOUR_DECIMALS == 0
    assert [Fraction(row["proposed"]) for row in filling.data["haulage"]] == [
        Fraction(row["proposed"]) for row in at_rise(document, rise)["haulage"]
    ]
    sold = {f"{row['tariff']}/{row['zone']}" for row in document["haulage"] if row["quantity"] != "0"}
    for finding in cap_findings(filling.data):
        assert finding.outcome == ("pass" if finding.subject in (None, *sold) else "unknown")
    assert breaks_a_cap(at_rise(document, rise + FOUR_DECIMALS))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(proposals(), st.decimals("0.3", "2", places=3))
def test_the_cut_that_a_breach_names_cures_it(document, rise):
    document = at_rise(document, rise)
    for breach in (finding for finding in cap_findings(document) if finding.outcome == "fail"):
        kept = 1 - Decimal(re.search(r"by ([\d.]+)%, rounding down", breach.message)[1]) / 100
        rows = [
            row | {"proposed": str((Decimal(row["proposed"]) * kept).quantize(FOUR_DECIMALS, ROUND_DOWN))}
            for row in document["haulage"]
        ]
        after = {(f.rule, f.subject): f.outcome for f in cap_findings(document | {"haulage": rows})}
        assert after[breach.rule, breach.subject] == "pass"


def one_price(**row):
    price = {"tariff": "R", "zone": "metro", "component": "base", "previous": "100", "quantity": "3"} | row
    heading = {"arrangement": "multinet-2023", "kind": "tariff_proposal", "year": "2026/27"}
    return heading | {"cpi": {"from": "100", "to": "105"}, "x_factor": "0", "haulage": [price]}


def test_a_breach_is_given_in_dollars():
    basket, rebalancing = cap_findings(one_price(proposed="110"))
    assert "$15.00 too much" in basket.message
    assert "$8.70 too much" in rebalancing.message


def test_only_suggest_gives_haulage_prices_and_it_tells_the_rise():
    text = json.dumps(one_price())
    assert "proposed" not in run("fill", "-", stdin=text).stdout
    result = run("fill", "--suggest", "-", stdin=text)
    assert (result.exit_code, json.loads(result.stdout)["haulage"][0]["proposed"]) == (0, 105)
    assert "even rise 5%" in result.stderr


def test_what_a_suggestion_lacks_is_said_once():
    result = run("fill", "--suggest", "-", stdin=run("template", *PROPOSAL, "--year", "2024/25").stdout)
    (line,) = result.stderr.splitlines()
    assert result.exit_code == 3
    assert "x_factor" in line
    assert "quantity" in line
    assert "break a cap" not in line
