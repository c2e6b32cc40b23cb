import json
import os
import re

import pytest

from support import FIXTURES, ROOT, register, run, run_json, run_process, write_document, write_rules
from validator.rulebooks.library import Library

DOCUMENTS = sorted(path for name in Library().folders for path in (FIXTURES / name).glob("[!.]*"))
LATE = FIXTURES / "multinet-2023" / "pass_through-small-and-late.json"
RULES = """
document order "An order"
fact budget is measured in dollars
fact fee is measured in dollars, by default $5
list lines of line keyed by id
  fact id is text
  fact price is measured in dollars
end
clause 1.2
define total as fee + sum of (price for each line)
rule order.total "The order is within its budget."
  requires total is at most budget and total exceeds $0
    or else "Too dear."
clause 1.3
rule order.cheap "No line is dear."
  requires all of (price is at most $40 for each line)
    or else "A line is dear."
"""


def explained(*arguments):
    result = run("explain", "--format", "json", *arguments)
    return result.exit_code, json.loads(result.stdout)


def findings(*arguments):
    return explained(*arguments)[1]["documents"][0]["findings"]


def nodes(tree, role=None):
    found = [node for step in tree["steps"] for node in (step, *nodes(step))]
    return [node for node in found if role in (None, node["role"])]


@pytest.fixture
def order(tmp_path):
    """The arguments for an order of 44 lines, at $1 to $44."""

    def arguments(**facts):
        lines = [{"id": f"n{price}", "price": price} for price in range(1, 45)]
        document = {"arrangement": "trial", "kind": "order", "lines": lines} | facts
        rules = write_rules(tmp_path / "rules", RULES)
        return write_document(tmp_path / "order.json", document), "--rules", rules

    return arguments


@pytest.mark.parametrize("document", DOCUMENTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_findings_and_status_are_those_of_check(document):
    status, report = explained(document, "--all")
    for finding in report["documents"][0]["findings"]:
        assert bool(finding["steps"]) or finding["outcome"] in ("not_applicable", "unknown")
        del finding["steps"], finding["needs"], finding["statement"]
    assert (status, report) == run_json(document, "--all")


def test_a_sum_shows_a_few_rows_and_is_opened_once(order):
    [finding] = findings(*order(budget=100), "--rule", "order.total")
    [total] = nodes(finding, "definition")
    assert (total["value"], total["unit"], total["clause"]) == ("995.00", "dollars", "1.2")  # 5 + 44 * 45 / 2
    assert total["formula"] == "fee + sum of (price for each line)"
    assert [(step["role"], step["label"], step["subject"]) for step in total["steps"]] == [
        ("default", "fee", None),
        ("fact", "price", "n1"),
        ("fact", "price", "n2"),
        ("fact", "price", "n3"),
        ("omitted", "and 41 more, of 44", None),
    ]


def test_rows_that_break_a_rule_are_the_ones_shown_with_their_lines(order):
    arguments = order()
    [finding] = findings(*arguments, "--rule", "order.cheap")
    assert [row["label"] for row in nodes(finding, "row")] == ["line n41", "line n42", "line n43"]
    lines = arguments[0].read_text().splitlines()
    shown = [lines[fact["line"] - 1].strip() for fact in nodes(finding, "fact")]
    assert shown == ['"price": 41', '"price": 42', '"price": 43']


def test_unknown_names_what_would_decide_it(order):
    [finding] = findings(*order(), "--rule", "order.total")
    assert (finding["outcome"], finding["needs"]) == ("unknown", ["/budget"])
    assert [(node["label"], node["line"]) for node in nodes(finding, "missing")] == [("budget", None)]
    assert "To decide it, give /budget." in run("explain", "--full", *order()).stdout


def test_a_definition_met_again_is_not_opened_again():
    [finding] = findings(LATE, "--rule", "pass_through.materiality")
    uses = [node for node in nodes(finding) if node["label"] == "is_material"]
    assert [(use["repeated"], bool(use["steps"])) for use in uses] == [(False, True), (True, False)]


def test_a_deadline_lists_the_holidays_skipped():
    [finding] = findings(LATE, "--rule", "pass_through.notice")
    days = [node["value"] for node in nodes(finding, "holiday")]
    assert days == ["2024-11-05", "2024-12-25", "2024-12-26", "2025-01-01", "2025-01-27"]


def test_a_table_row_has_its_source_and_line(tmp_path):
    document = write_document(tmp_path / "a.json", register(postcode="3950", zone="metro"))
    [cell] = nodes(findings(document, "--rule", "dp.zone")[0], "table")
    assert cell["value"] == "gippsland"
    assert "Appendix 6" in cell["source"]
    assert "3950" in (ROOT / cell["file"]).read_text(encoding="utf-8").splitlines()[cell["line"] - 1]


def test_which_findings_are_explained(tmp_path):
    assert {finding["outcome"] for finding in findings(LATE)} == {"fail"}
    clean = write_document(tmp_path / "a.json", register())
    assert findings(clean) == findings(clean, "--all") != []
    assert {finding["subject"] for finding in findings(clean, "--subject", "a")} == {"a"}


@pytest.mark.parametrize(
    ("flag", "wrong", "right"), [("--rule", "dp.tarif", "dp.tariff"), ("--subject", "nroth", "north")]
)
def test_an_unknown_name_gets_a_suggestion(tmp_path, flag, wrong, right):
    document = write_document(tmp_path / "a.json", register(id="north"))
    result = run("explain", document, flag, wrong)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"Did you mean '{right}'?" in result.stderr
    status, report = explained(document, flag, wrong)
    assert (status, report["verdict"]) == (2, "error")


def test_users_text_stays_text(order):
    text = run("explain", *order(lines=[{"id": "a\x1b[2J\nb", "price": 50}])).stdout
    assert "\x1b" not in text
    assert r"for a\x1b[2J\nb" in text


def test_an_ascii_console_gets_ascii_branches():
    result = run_process("explain", "--full", LATE, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert result.returncode == 1
    assert b"`- requires" in result.stdout
    assert b"\\u" not in result.stdout
    result = run_process("explain", LATE, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert b"= 1% x $220,000,000.00 = $2,200,000.00" in result.stdout


def test_text_shows_each_fact_once_unless_asked_for_all():
    arguments = [
        FIXTURES / "multinet-2023" / "statement_of_charges-billed-rightly.yaml",
        "--subject",
        "5310000001",
    ]
    short, full = run("explain", *arguments).stdout, run("explain", "--full", *arguments).stdout
    assert short.count("zone: Metro") == 1 < full.count("zone = metro")
    for price in ("0.1973", "9.5923", "6.4104", "3.1079", "1.5904", "1.1933"):
        assert price in short


@pytest.mark.parametrize("rows", [1, 9000])
def test_the_working_counts_a_table_in_rows(tmp_path, rows):
    path = tmp_path / "a.csv"
    path.write_text("id,assigned_tariff,gas_gj\n" + "".join(f"point{n},C,12000\n" for n in range(rows)))
    table = ("--arrangement", "multinet-2023", "--kind", "delivery_points")
    shown = run("explain", path, *table, "--subject", "point0").stdout
    assert set(re.findall(r"\[(line|row) (\d+)", shown)) == {("row", "2")}
