"""Every report says what was taken on trust and what was not examined."""

import html
import json
from io import BytesIO

import pytest
from openpyxl import load_workbook

from support import run, write_document, write_rules

RULES = """
document bill "A bill"
clause 1
fact rise is a percentage
fact cap is a percentage
fact signed is yes or no
the figure cap is fixed by "the board"
rule bill.rise "The rise is within the cap." requires rise is at most cap or else "Too high."
rule bill.signed "It is signed." applies when signed is given requires signed or else "Unsigned."
"""
SENTENCES = ["cap (30%).", "1 rule, as the document leaves out 'signed'."]


@pytest.fixture
def check(tmp_path):
    def checked(*arguments, rise="1%"):
        document = {"arrangement": "trial", "kind": "bill", "rise": rise, "cap": "30%"}
        file = write_document(tmp_path / "bill.json", document)
        return run("check", file, "--rules", write_rules(tmp_path / "rules", RULES), *arguments)

    return checked


@pytest.mark.parametrize("form", ["text", "html", "junit", "sarif"])
def test_a_report_has_both_sentences(check, form):
    report = html.unescape(check("--format", form).stdout)
    assert [words for words in ["Taken on trust", "Not examined", *SENTENCES] if words not in report] == []


def test_the_workbook_has_both(check):
    rows = dict(load_workbook(BytesIO(check("--format", "xlsx").stdout_bytes))["Summary"].values)
    assert [rows["Taken on trust"], rows["Not examined"]] == SENTENCES


def test_json_has_both_lists(check):
    [document] = json.loads(check("--format", "json").stdout)["documents"]
    figure = {"fact": "cap", "subject": None, "value": "0.30", "clause": "1", "fixed_by": "the board"}
    assert document["on_trust"] == [figure]
    assert document["not_examined"] == [{"rule": "bill.signed", "needs": ["signed"]}]


def test_only_no_trust_changes_the_status_and_never_hides_a_failure(check):
    assert [check(*flags).exit_code for flags in ([], ["--strict"], ["--no-trust"])] == [0, 0, 3]
    assert check("--no-trust", rise="31%").exit_code == 1


def test_build_servers_see_why_no_trust_stopped_them(check):
    assert 'errors="1"' in check("--no-trust", "--format", "junit").stdout
    [result] = json.loads(check("--no-trust", "--format", "sarif").stdout)["runs"][0]["results"]
    assert (result["ruleId"], result["level"]) == ("taken-on-trust", "error")
