"""Reports read as a person would write them."""

import html
import re
from datetime import datetime
from fractions import Fraction
from io import BytesIO

import pytest
from openpyxl import load_workbook

from support import FIXTURES, register, run, run_json, write_document, write_rules
from validator.rulebooks.library import Library
from validator.values.display import for_people
from validator.values.numbers import parse_decimal
from validator.values.types import DOLLARS

LATEST = FIXTURES / "multinet-2023"
PROPOSAL = LATEST / "tariff_proposal-two-faults.json"
BILL = LATEST / "statement_of_charges-over-and-undercharged.json"
DOCUMENTS = sorted(path for name in Library().folders for path in (FIXTURES / name).glob("[!.]*"))
# A row's key, such as R/metro/block_1, is the document's own name for the row.
MACHINE_TALK = re.compile(
    r"(?<![\w/])[a-z]+_\w+(?![\w/])| /[a-z]+|--[a-z]|\$[1-9][0-9,]*\.[0-9]{5}|2025-09\b"
)


def page(*arguments):
    markup = run("check", *arguments, "--format", "html").stdout
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def book(*arguments):
    return load_workbook(BytesIO(run("check", *arguments, "--format", "xlsx").stdout_bytes))


def rows(sheet):
    headings, *others = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in others]


def proposal(tmp_path, year, **parts):
    document = {"arrangement": "multinet-2023", "kind": "tariff_proposal", "year": year, "x_factor": 0}
    return write_document(tmp_path / "a.json", document | parts)


def test_a_proposal_shows_its_year_x_and_prices():
    text = page(PROPOSAL)
    wanted = [
        "Year 2024/25",
        "X factor -1%",
        "Safeguard factor (by default) 0%",
        "R Metro Base $0.1973 $0.2072",
    ]
    assert [words for words in wanted if words not in text] == []
    sheets = book(PROPOSAL)
    summary = dict(sheets["Summary"].values)
    assert (summary["Year"], summary["X factor"]) == ("2024/25", -0.01)
    assert list(sheets["Prices"].values)[1] == ("R", "Metro", "Base", 0.1973, 0.2072, 0.0099, 5.02)


def test_a_workbook_has_numbers_their_differences_and_totals():
    sheets = book(BILL)
    figures = [(row["Expected"], row["Actual"], row["Difference"]) for row in rows(sheets["Findings"])]
    assert figures == [(82.71, 84.68, 1.97), (217.10, 112.15, -104.95)]
    [total] = rows(sheets["By rule"])
    assert (total["Findings"], total["Too high by"], total["Too low by"]) == (2, 1.97, 104.95)
    assert sheets["Findings"].row_dimensions[2].height >= 30  # Its message takes two lines.


def test_a_late_step_differs_by_days():
    notice = rows(book(LATEST / "pass_through-small-and-late.json")["Findings"])[0]
    assert (notice["Expected"], notice["Difference"]) == (datetime.fromisoformat("2025-02-24"), 7)


def test_a_code_is_never_a_number(tmp_path):
    rules = """document order "An order" fact code is text clause 1
    rule order.code "It has the code." requires code is "0620" or else "No." """
    order = write_document(tmp_path / "a.json", {"arrangement": "trial", "kind": "order", "code": "0621"})
    [row] = rows(book(order, "--rules", write_rules(tmp_path / "rules", rules))["Findings"])
    assert (row["Expected"], row["Actual"], row["Difference"]) == ("0620", "0621", None)


@pytest.mark.parametrize("cells", ["C,", "R,12000"], ids=["one cause", "too many"])
def test_a_report_that_cuts_findings_points_to_the_rest(tmp_path, cells):
    path = tmp_path / "a.csv"
    path.write_text("id,assigned_tariff,gas_gj\n" + "".join(f"p{n},{cells}\n" for n in range(110)))
    table = (path, "--arrangement", "multinet-2023", "--kind", "delivery_points", "--set", "days_of_data=365")
    assert "The Excel and JSON reports of the same check list every finding." in page(*table)
    assert "To list them all" in run("check", *table).stdout
    assert sum(row["Rule"] == "dp.tariff" for row in rows(book(*table)["Findings"])) == 110


def test_the_excess_over_the_basket_is_one_amount(tmp_path):
    # The cap is 136.1 / 130.8, so the excess is $2,000,000 - $1,040,519.87768 = $959,480.12232.
    row = {
        "tariff": "R",
        "zone": "metro",
        "component": "base",
        "previous": 1,
        "proposed": 2,
        "quantity": 10**6,
    }
    text = run("check", proposal(tmp_path, "2024/25", haulage=[row])).stdout
    assert re.findall(r"959,480\.[0-9]+", text) == ["959,480.12"] * 2


@pytest.mark.parametrize(
    ("sum_", "words"),
    [("3.2929115", "$3.2929"), ("19.524", "$19.524"), ("651395.345", "$651,395.35"), ("0.00003", "$0.00003")],
)
def test_a_sum_that_was_worked_out_is_rounded_and_one_that_was_written_is_not(sum_, words):
    assert for_people(Fraction(sum_), DOLLARS) == words
    assert for_people(parse_decimal(sum_), DOLLARS).replace(",", "") == f"${sum_}"


def test_working_reads_as_a_calculation():
    wanted = [
        "CPI rose 4.0520%: 136.1 over 130.8",
        "Indexed price = $7.47 \N{MULTIPLICATION SIGN} (1 + 4.0520%) = $7.7727",
        "Right price = $7.7727 rounded to the nearest $0.10 = $7.80, as $7.7727 is less than $20",
        "Not met: proposed ($7.77) is not right price ($7.80)",
    ]
    for text in (run("explain", PROPOSAL).stdout, page(PROPOSAL).replace(" : ", ": ").replace(" , ", ", ")):
        assert [words for words in wanted if words not in text] == []


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("a - (b - c)", "8 - (4 - (-2)) = 2"),
        ("a / (b / c)", "8 ÷ (4 ÷ (-2)) = -4"),
        ("(a + b) / c", "(8 + 4) ÷ (-2) = -6"),
        ("-(a + b)", "-(8 + 4) = -12"),
        ("(greater of (a, b)) - b", "(greater of (8, 4)) - 4 = 4"),
    ],
)
def test_a_formula_keeps_its_brackets(tmp_path, formula, shown):
    rules = f"""document order "An order" fact a is a number fact b is a number fact c is a number clause 1
    define total as {formula}
    rule order.total "It is nil." requires total is 0 or else "No." """
    order = write_document(
        tmp_path / "a.json", {"arrangement": "trial", "kind": "order", "a": 8, "b": 4, "c": -2}
    )
    assert (
        f"Total = {shown}" in run("explain", order, "--rules", write_rules(tmp_path / "rules", rules)).stdout
    )


def test_a_missing_quarter_is_named_without_its_base(tmp_path):
    services = [{"service": "reconnection", "previous": 50, "proposed": 52}]
    [document] = run_json(proposal(tmp_path, "2027/28", ancillary=services))[1]["documents"]
    [message] = [each["message"] for each in document["findings"] if each["rule"] == "ancillary.price"]
    assert "nothing for quarter ending 31 December 2026" in message


def test_a_missing_fact_has_its_name_for_programs_and_its_label_on_a_page(tmp_path):
    document = write_document(tmp_path / "a.json", register(days_of_data=None, gas_gj=5000))
    assert "days_of_data" in run_json(document)[1]["documents"][0]["findings"][0]["message"]
    assert "does not give “days of data”" in page(document)


@pytest.mark.parametrize("document", DOCUMENTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_no_working_talks_like_a_machine(document):
    result = run("explain", "--all", document)
    assert isinstance(result.exception, SystemExit | None)
    steps = [line.split("  [")[0] for line in result.stdout.splitlines() if re.match(r"    [A-Z0-9]", line)]
    assert steps
    assert [step for step in steps if MACHINE_TALK.search(step)] == []


def test_only_the_command_line_words_a_remedy_as_a_flag():
    billing = LATEST / "tariff_v_billing-billed-rightly.csv"
    assert "add --set tariff=VALUE --set zone=VALUE." in run("check", billing).stdout
    assert "--set" not in page(billing) + run("check", billing, "--format", "json").stdout


@pytest.mark.parametrize("name", Library().folders)
def test_no_rule_speaks_of_a_flag_or_of_a_name_as_files_spell_it(name):
    kinds = Library().rulebook(name).arrangement.kinds.values()
    messages = [step.message for kind in kinds for rule in kind.rules for step in rule.steps if step.message]
    texts = (re.sub(r"{[^}]*}", "", each.span.words) for each in messages if each.span.words[0] == '"')
    assert [text for text in texts if re.search(r"--[a-z]|[a-z]_[a-z]", text)] == []
