"""Another system's export is read through a profile, and one is drafted for it."""

import tomllib

import pytest
from both_paths import agreed

import validator
from support import run, run_json
from validator.documents.options import ReadOptions
from validator.documents.profile import read_profile
from validator.rulebooks.library import Library
from workbooks import workbook

BILLS = ["--arrangement", "multinet-2023", "--kind", "statement_of_charges"]
PROFILE = """arrangement = "multinet-2023"
kind = "statement_of_charges"

[columns]
"MIRN" = "meter"
"Start Date" = "first_day"
"End Date" = "to"
"Consumption (MJ)" = "gas_gj"
"Amount ex GST" = "charged"

[codes."Tariff Code"]
"RES-M" = { tariff = "R", zone = "metro" }
"COM-M" = { tariff = "C", zone = "metro" }
"""
# Sixty days each: 11.838 + 72.8407 is $84.68, and 19.524 + 419.607 is $439.13.
EXPORT = """Customer,MIRN,Tariff Code,Start Date,End Date,Consumption (MJ),Amount ex GST,Amount inc GST
Ash,5310000001,RES-M,11/07/2023,08/09/2023,20000,84.68,93.15
Birch,5310000002,com-m,11/07/2023,08/09/2023,400000,449.13,494.04
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bill.csv").write_text(EXPORT, encoding="utf-8")
    (tmp_path / "profile.toml").write_text(PROFILE, encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize("name", ["bill.csv", "bill.xlsx"])
def test_headings_codes_and_units_are_read_and_a_row_is_named_by_its_number(folder, name):
    (folder / "bill.xlsx").write_bytes(workbook({"July": [row.split(",") for row in EXPORT.splitlines()]}))
    (finding,) = validator.check(name, profile="profile.toml").findings
    assert (finding.subject, finding.line, finding.expected, finding.actual) == ("3", 3, "439.13", "449.13")


@pytest.mark.parametrize(("content", "is_judged"), [(EXPORT, True), (EXPORT.replace("com-m", "C"), False)])
def test_a_long_export_gives_the_same(content, is_judged):
    options = ReadOptions().with_profile(read_profile(PROFILE, "profile.toml"))
    by_column, _ = agreed(content.encode(), "bill.csv", Library(), options)
    assert bool(by_column) == is_judged


def test_a_heading_with_no_unit_can_be_given_one(folder):
    (folder / "bill.csv").write_text(EXPORT.replace("Consumption (MJ)", "Usage"), encoding="utf-8")
    given = PROFILE.replace('"Consumption (MJ)" = "gas_gj"', '"Usage" = { fact = "gas_gj", unit = "MJ" }')
    (folder / "profile.toml").write_text(given, encoding="utf-8")
    assert validator.check("bill.csv", profile="profile.toml").values["overcharged"] == "10.00"


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ('"COM-M" =', '"COM-Y" =', ("bill.csv", 3), "'com-m' is a code that the profile does not list"),
        ('"End Date"', '"End"', ("bill.csv", 1), "no column 'End', which the profile"),
        ("Amount ex", "Amount inc", ("bill.csv", 1), "includes tax"),
        ('"charged"', '"charge"', ("profile.toml", 9), "Did you mean 'charged'?"),
        ('tariff = "C"', 'tariff = "?"', ("profile.toml", 13), "does not yet say which tariff"),
        ('tariff = "C"', 'tariff = "X"', ("profile.toml", 13), "is not R, C, L or D"),
        ('"COM-M" =', '"res-m" =', ("profile.toml", 12), "given twice"),
        ("[columns]", "[column]", ("profile.toml", 4), "Did you mean 'columns'?"),
        ("arrangement =", "format = 2\narrangement =", ("profile.toml", 1), "not in format 1"),
        ('"meter"', "meter", ("profile.toml", 5), "not valid TOML"),
    ],
)
def test_a_fault_is_located(folder, old, new, place, cause):
    (folder / "profile.toml").write_text(PROFILE.replace(old, new), encoding="utf-8")
    with pytest.raises(validator.ClausewiseError) as refusal:
        validator.check("bill.csv", profile="profile.toml")
    fault = refusal.value.diagnostics[0]
    assert ((fault.file, fault.line), cause in fault.advice) == (place, True), fault


def test_the_draft_is_the_profile_that_a_person_would_write(folder):
    assert run("profile", "bill.csv", *BILLS, "--output", "draft.toml").exit_code == 0
    draft, wanted = tomllib.loads((folder / "draft.toml").read_text(encoding="utf-8")), tomllib.loads(PROFILE)
    assert draft["columns"] == wanted["columns"] | {"Customer": "", "Amount inc GST": ""}
    assert list(draft["codes"]["Tariff Code"].values()) == list(wanted["codes"]["Tariff Code"].values())
    assert run("check", "bill.csv", "--profile", "draft.toml").exit_code == 1
    assert run("profile", "bill.csv", *BILLS, "--output", "draft.toml").exit_code == 2


def test_a_draft_says_what_may_replace_its_doubts(folder):
    export = EXPORT.replace("RES-M", "X1").replace("Amount ex GST,Amount inc GST", "Gross Amt,Net Amt ($)")
    (folder / "bill.csv").write_text(export, encoding="utf-8")
    run("profile", "bill.csv", *BILLS, "--output", "draft.toml")
    draft = (folder / "draft.toml").read_text(encoding="utf-8")
    assert tomllib.loads(draft)["columns"]["Net Amt ($)"] == "charged"
    assert "#   zone: One of metro, yarra_valley or gippsland." in draft
    assert "One of R, C, L or D." in run("check", "bill.csv", "--profile", "draft.toml").stderr


def test_unknown_headings_are_refused_with_a_draft():
    status, output = run_json("bill.csv", *BILLS)
    assert (status, '"Start Date" = "first_day"' in output["errors"][0]["message"]) == (2, True)
    assert '    "End Date" = "to"' in run("check", "bill.csv", *BILLS).stderr
