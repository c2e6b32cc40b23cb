"""`fill` writes the form that is asked for, and keeps what the user typed."""

import json

import openpyxl
import pytest
import xlsxwriter

from tests.support import run, run_json

# A CPI of 5% takes $7.47 to $7.80, and with no X the cap takes $100 to $105.
PROPOSAL = {
    "arrangement": "multinet-2023",
    "kind": "tariff_proposal",
    "title": "=Mine",
    "year": "2026/27",
    "cpi": {"from": 100, "to": 105},
    "x_factor": "0%",
    "haulage": [
        {
            "tariff": "R",
            "zone": "metro",
            "component": "base",
            "previous": "$100",
            "quantity": 3,
            "note": '=A("b")',
        }
    ],
    "ancillary": [{"service": "special_meter_reading", "previous": 7.47}],
}
FLAGS = ["--arrangement", "multinet-2023", "--kind", "tariff_proposal"]
FLAGS += [f"--set={each}" for each in ("year=2026/27", "cpi.from=100", "cpi.to=105", "x_factor=0")]


def basket(path, *flags):
    findings = run_json(path, "--all", *flags)[1]["documents"][0]["findings"]
    return next((f["outcome"], f["actual"]) for f in findings if f["rule"] == "tariff.basket")


def suggest(source, output, *flags, status=0):
    result = run("fill", "--suggest", source, "--output", output, *flags)
    assert result.exit_code == status, result.stderr
    return result.stderr


@pytest.mark.parametrize("source", ["json", "yaml", "xlsx"])
@pytest.mark.parametrize(
    ("form", "opening"), [("json", b"{"), ("yaml", b"arr"), ("xlsx", b"PK"), ("csv", b"To check")]
)
def test_each_form_becomes_any_other(tmp_path, source, form, opening):
    given, output = tmp_path / f"in.{source}", tmp_path / f"out.{form}"
    assert run("fill", "-", "--output", given, stdin=json.dumps(PROPOSAL)).exit_code == 0
    said = suggest(given, output)
    assert output.read_bytes().startswith(opening)
    assert basket(output, *FLAGS * (form == "csv")) == ("pass", "1.05")
    assert ("leaves out ancillary" in said) == (form == "csv")


def test_a_new_workbook_has_numbers_as_numbers_and_words_as_words(tmp_path):
    run("fill", "--suggest", "-", "--output", tmp_path / "out.xlsx", stdin=json.dumps(PROPOSAL))
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [cell.value for cell in book["haulage"][4]] == ["R", "metro", "base", 100, 105, 3, '=A("b")']
    assert book["haulage"]["G4"].data_type == "s"
    assert ("title", "=Mine") in [row[:2] for row in book["document"].values]


def test_a_note_is_no_formula_in_a_new_csv():
    assert ',"=A(' not in run("fill", "-", "--format", "csv", stdin=json.dumps(PROPOSAL)).stdout


def own_workbook(path, heading, formula=None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Prices")
        sheet.write_row(0, 0, ["Tariff", "Zone", "Component", "Previous", heading, "Quantity", "Asked"])
        sheet.write_row(1, 0, ["R", "metro", "base", 100, None, None, "Ask finance"])
        sheet.write_formula(1, 5, "=1+2", None, 3)
        if formula:
            sheet.write_formula(1, 4, formula, None, " ")
        book.add_worksheet("Thoughts").write(0, 0, "Keep me")
    return path


@pytest.mark.parametrize(("heading", "cell"), [("Proposed", "E2"), ("Remarks", "H2")])
def test_a_workbook_keeps_its_formulas_columns_and_sheets(tmp_path, heading, cell):
    said = suggest(own_workbook(tmp_path / "in.xlsx", heading), tmp_path / "out.xlsx", *FLAGS)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [book["Prices"][at].value for at in (cell, "F2", "G2")] == [105, "=1+2", "Ask finance"]
    assert book["Thoughts"]["A1"].value == "Keep me"
    assert basket(tmp_path / "out.xlsx", *FLAGS) == ("pass", "1.05")
    assert "Recalculate" in said


def test_a_formula_that_shows_nothing_is_not_overwritten(tmp_path):
    said = suggest(
        own_workbook(tmp_path / "in.xlsx", "Proposed", '=" "'), tmp_path / "out.xlsx", *FLAGS, status=3
    )
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Prices"]["E2"].value == '=" "'
    assert "proposed should be 105.00" in said


def test_a_field_of_the_document_is_filled_beside_its_name(tmp_path):
    given, output = tmp_path / "in.xlsx", tmp_path / "out.xlsx"
    bill = json.loads(run("template", "multinet-2023", "statement_of_charges").stdout)
    run("template", "multinet-2023", "statement_of_charges", "--output", given)
    book = openpyxl.load_workbook(given)
    charges = [row["charged"] for row in bill["lines"] + bill["services"]]
    (cell,) = (row[1] for row in book["document"].rows if str(row[0].value).startswith("total"))
    suggest(given, output)
    assert openpyxl.load_workbook(output)["document"][cell.coordinate].value == pytest.approx(sum(charges))


def test_a_csv_keeps_its_columns_separator_and_decimal_commas(tmp_path):
    (tmp_path / "in.csv").write_text(
        "Tariff;Zone;Component;Previous;Quantity;Asked\nR;metro;base;0,20;3;Finance\n"
    )
    suggest(tmp_path / "in.csv", tmp_path / "out.csv", *FLAGS)
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "Tariff;Zone;Component;Previous;Quantity;Asked;proposed",
        "R;metro;base;0,20;3;Finance;0,21",
    ]


def test_a_form_that_is_only_read_is_refused(tmp_path):
    result = run("fill", "-", "--output", tmp_path / "out.xlsm", stdin=json.dumps(PROPOSAL))
    assert (result.exit_code, (tmp_path / "out.xlsm").exists()) == (2, False)
