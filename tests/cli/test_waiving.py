import json
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
import yaml

from support import FIXTURES, run, run_json, write_document, write_rules

RULES = """document slip "A slip"
fact size is a number
clause 1 "Size"
rule slip.size "It is small."
  requires size is at most 5 or else "It is large." but review when size is 6 saying "It is borderline."
"""
FILING = yaml.load(
    (FIXTURES / "multinet-2023/tariff_proposal-wrong-rounding.yaml").read_bytes(), yaml.BaseLoader
)
PRICE = {"file": "a.json", "rule": "ancillary.price", "subject": "special_meter_reading", "reason": "Agreed."}
SIZE = {"file": "slip.json", "rule": "slip.size", "reason": "Agreed."}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path(".git").mkdir()
    for name in ("a.json", "b.json"):
        write_document(Path(name), FILING)


def waive(*waivers, file="clausewise.toml", heading="waivers"):
    lines = []
    for waiver in waivers:
        lines += [f"[[{heading}]]", *(f"{key} = {json.dumps(value)}" for key, value in waiver.items())]
    Path(file).write_text("\n".join(lines))


@pytest.mark.parametrize("command", ["check", "explain"])
@pytest.mark.parametrize(
    ("file", "heading"), [("clausewise.toml", "waivers"), ("pyproject.toml", "tool.clausewise.waivers")]
)
def test_a_waived_finding_stays_in_sight_but_sets_no_status(command, file, heading, monkeypatch):
    waive(PRICE, file=file, heading=heading)
    Path("below").mkdir()
    monkeypatch.chdir("below")
    text, data = run(command, "../a.json"), run(command, "../a.json", "--format", "json")
    assert text.exit_code == data.exit_code == 0
    assert all(words in text.stdout for words in ("fail (waived)", "Waived: Agreed.", "waived: 1 fail"))
    report = json.loads(data.stdout)
    (document,) = report["documents"]
    assert (report["verdict"], document["waived"], report["warnings"]) == ("fail", {"fail": 1}, [])
    assert [(each["outcome"], each["waived"]) for each in document["findings"]] == [("fail", "Agreed.")]


@pytest.mark.parametrize(("size", "outcome"), [(9, "fail"), (6, "review"), (None, "unknown")])
def test_a_finding_about_the_whole_document_is_waived_without_a_subject(size, outcome):
    write_rules(Path("own"), RULES)
    write_document(Path("slip.json"), {"arrangement": "trial", "kind": "slip", "size": size})
    waive(SIZE)
    status, report = run_json("slip.json", "--rules", "own", "--strict")
    assert (status, report["verdict"], report["documents"][0]["waived"]) == (0, outcome, {outcome: 1})


def report(output):
    """Of a waiver that matches and one that does not."""
    waive(PRICE, PRICE | {"subject": "disconnection"})
    result = run("check", "a.json", "--output", output)
    assert (result.exit_code, "matches nothing" in result.stderr) == (0, True)
    return Path(output)


def test_a_text_file_shows_waivers():
    text = report("r.txt").read_text()
    assert all(words in text for words in ("fail (waived)", "Waived: Agreed.", "matches nothing"))


def test_sarif_raises_no_alert_for_a_waived_finding():
    (whole,) = json.loads(report("r.sarif").read_text())["runs"]
    (finding,) = whole["artifacts"][0]["properties"]["not_raised"]
    assert (whole["results"], finding["outcome"], finding["waived"]) == ([], "fail", "Agreed.")
    (warning,) = whole["invocations"][0]["toolConfigurationNotifications"]
    assert (warning["level"], "matches nothing" in warning["message"]["text"]) == ("warning", True)


def test_junit_skips_a_waived_finding():
    root = ElementTree.parse(report("r.xml")).getroot()
    skipped = {mark.get("type"): mark.get("message") for mark in root.iter("skipped")}
    assert (root.get("failures"), root.get("errors"), skipped["waived"]) == ("0", "0", "Waived: Agreed.")
    assert "matches nothing" in skipped["warning"]


def test_a_workbook_marks_a_waived_finding():
    book = openpyxl.load_workbook(report("r.xlsx"))
    finding = dict(zip(*book["Findings"].values, strict=True))
    assert (finding["Outcome"], finding["Waived because"]) == ("fail (waived)", "Agreed.")
    summary = dict(book["Summary"].values)
    assert (summary["Of which waived"], "matches nothing" in summary["Warning"]) == ("1 fail", True)


def test_files_split_over_calls_leave_no_waiver_unmatched():
    waive(PRICE, PRICE | {"file": "b.json"})
    for files in (["a.json"], ["b.json"], ["a.json", "b.json"]):
        status, output = run_json(*files)
        assert (status, output["warnings"]) == (0, [])


def test_a_file_that_cannot_be_read_leaves_no_waiver_unmatched():
    waive(PRICE)
    Path("a.json").write_text("{")
    status, output = run_json("a.json")
    assert (status, output["warnings"]) == (2, [])


def test_another_file_s_finding_still_counts():
    waive(PRICE)
    assert run("check", "a.json", "b.json").exit_code == 1
    status, report = run_json("b.json")
    assert (status, report["warnings"]) == (1, [])
    assert run("check", "-", stdin=json.dumps(FILING)).exit_code == 1


def test_another_finding_in_the_file_still_counts():
    rows = [row | {"proposed": "1.00"} for row in FILING["ancillary"]]
    write_document(Path("a.json"), FILING | {"ancillary": rows})
    waive(PRICE)
    assert run("check", "a.json").exit_code == 1


@pytest.mark.parametrize(
    ("waiver", "cause"),
    [
        (PRICE | {"subject": "disconnection"}, "no such finding"),
        (PRICE | {"rule": "ancillary.previous"}, "no such finding"),
        (SIZE | {"file": "a.json", "rule": "ancillary.price"}, "whole document"),
        (PRICE | {"file": "gone.json"}, "there is no file gone.json"),
    ],
)
def test_a_waiver_that_matches_nothing_is_reported_and_hides_nothing(waiver, cause):
    waive(PRICE | {"file": "b.json"}, waiver)
    status, report = run_json("a.json")
    (warning,) = report["warnings"]
    assert (status, warning["file"], warning["line"]) == (1, "clausewise.toml", 6)
    assert cause in warning["message"]
    assert cause in run("check", "a.json").stdout
    assert cause in run("explain", "a.json").stdout


def test_a_document_to_which_no_rule_applied_cannot_be_waived():
    document = {"arrangement": "multinet-2023", "kind": "delivery_points", "points": []}
    write_document(Path("a.json"), document)
    findings = run_json("a.json", "--all")[1]["documents"][0]["findings"]
    waive(*(SIZE | {"file": "a.json", "rule": finding["rule"]} for finding in findings))
    status, report = run_json("a.json")
    assert (status, len(report["warnings"])) == (3, len(findings))


@pytest.mark.parametrize(
    ("waiver", "line", "cause"),
    [
        (PRICE | {"reason": " "}, 10, "'reason' is blank"),
        ({"file": "a.json", "rule": "x"}, 6, "has no 'reason'"),
        (PRICE | {"subject": 620}, 9, "string"),
        (PRICE | {"subjet": "x"}, 11, "Did you mean 'subject'"),
        (PRICE | {"file": "./a.json"}, 6, "repeats the one on line 1"),
    ],
)
def test_a_faulty_waiver_is_located(waiver, line, cause):
    waive(PRICE, waiver)
    status, report = run_json("a.json")
    assert (status, report["errors"][0]["line"]) == (2, line)
    assert cause in report["errors"][0]["message"]
