"""What every format must do, and then what each does in its own way."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
import pytest

from support import FIXTURES, RULES, register, run, run_json, write_document, write_rules
from validator import __version__
from validator.reports import workbook
from validator.reports.formats import FORMATS

TRIAL = """
document order "An order"
list lines of line keyed by id, the main list
  fact id is text
  fact price is measured in dollars
end
clause 1.2
rule order.price for each line "No line is dear."
  requires price is at most $9
    or else "Too dear."
"""
REVIEW = FIXTURES / "multinet-2023" / "tariff_proposal-needs-later-prices.yaml"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_rules(tmp_path / "rules", TRIAL)


def order(*lines, name="a.json"):
    return write_document(Path(name), {"arrangement": "trial", "kind": "order", "lines": lines})


def dear(subject="a"):
    return {"id": subject, "price": 10}


def report(output, *arguments):
    run("check", "--rules", "rules", "--output", output, *arguments)
    return Path(output)


def sarif(*arguments):
    return json.loads(report("r.sarif", *arguments).read_text())["runs"][0]


def junit(*arguments):
    return ElementTree.parse(report("r.xml", *arguments)).getroot()


def sheets(*arguments):
    return openpyxl.load_workbook(report("r.xlsx", *arguments))


def digests(*arguments):
    (entry,) = run_json(*arguments)[1]["provenance"]["sha256"]
    return {name: entry[name] for name in ("input", "rules", "tables")}


@pytest.mark.parametrize("form", ["text", "json", "sarif", "junit", "xlsx"])
def test_every_report_records_the_version_and_digests(form):
    path = order(dear())
    output = report(f"r{FORMATS[form].suffixes[0]}", path)
    text = (ZipFile(output).read("xl/sharedStrings.xml") if form == "xlsx" else output.read_bytes()).decode()
    wanted = digests(path, "--rules", "rules")
    assert wanted["input"] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert [each for each in (__version__, *wanted.values()) if each not in text] == []


@pytest.mark.parametrize("rows", [1, 12_000])
@pytest.mark.parametrize("form", FORMATS)
def test_every_report_records_how_a_table_was_read(form, rows):
    Path("a.csv").write_text("id,price\n" + "".join(f"line{number},\n" for number in range(rows)))
    flags = ["--arrangement trial", "--kind order", "--set price=8"]
    flags += ["--decimal-mark comma", "--date-order month-first"]
    output = report(f"r{FORMATS[form].suffixes[0]}", "a.csv", *" ".join(flags).split())
    text = (ZipFile(output).read("xl/sharedStrings.xml") if form == "xlsx" else output.read_bytes()).decode()
    assert [flag for flag in flags if flag not in text] == []


def test_the_book_has_the_digests_of_a_report():
    data = ("--data", FIXTURES / "example-data")
    wanted, book = digests(REVIEW, *data), run("book", "multinet-2023", *data, "--output", "-").stdout
    assert [name for name in ("rules", "tables") if wanted[name] not in book] == []


def test_digests_follow_content_and_not_place():
    shipped = digests(REVIEW)
    shutil.copytree(RULES, "moved")
    for path in [*Path("moved").rglob("*.yaml"), *Path("moved").rglob("*.rules")]:
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))  # As git may check them out on Windows.
    assert digests(shutil.copy(REVIEW, "b.yaml"), "--rules", "moved") == shipped

    def changed(*arguments):
        return [name for name, digest in digests(REVIEW, *arguments).items() if digest != shipped[name]]

    assert changed("--data", FIXTURES / "example-data") == ["tables"]
    for pattern, names in [("*.yaml", ["tables"]), ("*.rules", ["rules", "tables"])]:
        with min(Path("moved/multinet-2023").rglob(pattern)).open("a") as file:
            file.write("# Changed\n")
        assert changed("--rules", "moved") == names


def test_the_flag_wins_over_the_ending():
    assert json.loads(report("r.xml", order(dear()), "--format", "json").read_text())["verdict"] == "fail"


@pytest.mark.parametrize(
    ("arguments", "levels", "marks"),
    [
        (lambda: [order({"id": "a", "price": 9})], set(), set()),
        (lambda: [order({"id": "a", "price": 9}), "--all"], set(), set()),
        (lambda: [order(dear())], {"error"}, {"failure"}),
        (lambda: [order({"id": "a"})], {"error"}, {"error"}),
        (lambda: [order()], {"error"}, {"error"}),
        (lambda: ["absent.json"], {"error"}, {"error"}),
        (lambda: [REVIEW], {"warning"}, {"skipped"}),
        (lambda: [REVIEW, "--strict"], {"error"}, {"error"}),
    ],
    ids=["pass", "all", "fail", "unknown", "no rule", "faulty", "review", "strict"],
)
def test_only_a_clean_run_looks_clean(arguments, levels, marks):
    assert {result["level"] for result in sarif(*arguments())["results"]} == levels
    root = junit(*arguments())
    assert {mark.tag for mark in root.iterfind(".//testcase/*")} == marks
    assert int(root.get("tests")) > 0
    assert (root.get("failures") != "0", root.get("errors") != "0") == ("failure" in marks, "error" in marks)


def test_sarif_places_are_relative_and_lines_start_at_one():
    whole = sarif(order(dear(), name="é #1.json").absolute(), "absent.json")
    assert [result["locations"][0]["physicalLocation"] for result in whole["results"]] == [
        {"artifactLocation": {"uri": "absent.json"}, "region": {"startLine": 1}},
        {"artifactLocation": {"uri": "%C3%A9%20%231.json"}, "region": {"startLine": 7}},
    ]
    rule = whole["tool"]["driver"]["rules"][whole["results"][1]["ruleIndex"]]
    assert (rule["id"], rule["shortDescription"]["text"]) == ("order.price", "No line is dear.")
    assert whole["invocations"][0]["executionSuccessful"] is False


def test_sarif_fingerprints_follow_the_subject_and_outcome_and_not_the_line():
    def prints(*lines):
        results = sarif(order(*lines))["results"]
        return {
            r["properties"]["subject"]: r["partialFingerprints"]["primaryLocationLineHash"] for r in results
        }

    before, after = prints(dear("a"), {"id": "b"}), prints(dear("c"), dear("b"), {"id": "a", "price": 11})
    assert before["a"] == after["a"]
    assert len({*before.values(), *after.values()}) == 4


def test_sarif_makes_no_link_or_placeholder_of_users_text():
    (result,) = sarif(order(dear("[a](b) {0}")))["results"]
    assert "[a] (b) {{0}}" in result["message"]["text"]


def test_junit_holds_any_text():
    test = junit(order(dear("<é>&\x01\uffff"))).find(".//testcase")
    assert test.get("name") == r"order.price <é>&\x01\uffff (clause 1.2)"


@pytest.mark.parametrize("in_memory", [0, 1000])
def test_workbook_cells_are_only_text(in_memory, monkeypatch):
    monkeypatch.setattr(workbook, "_FINDINGS_IN_MEMORY", in_memory)
    subjects = ["=1+1", "{=1+1}", "https://example.com", "0620", "<r>a & b</r>"]
    sheet = sheets(order(*map(dear, subjects)))["Findings"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in sheet["C"][1:]] == [
        (subject, "s", None) for subject in subjects
    ]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:M6")


def test_workbook_keeps_within_excels_limits(monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 3)
    book = sheets(order(*map(dear, ["a", "b", "c", "\U0001f525" * 20_000])), "absent.json")
    assert book.sheetnames == ["Summary", "By rule", "Findings", "Findings 2", "Errors"]
    assert (book["Summary"]["B1"].value, book["Findings 2"]["C2"].value) == ("error", "c")
    long = book["Findings 2"]["C3"].value
    assert long.endswith("[cut short]")
    assert len(long.encode("utf-16-le")) // 2 <= 32_767


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    monkeypatch.delitem(sys.modules, workbook.__name__)
    result = run("check", write_document(Path("a.json"), register()), "--output", "r.xlsx")
    assert (result.exit_code, Path("r.xlsx").exists()) == (2, False)
    assert "extra 'xlsx'" in result.stderr


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="Needs a terminal.")
def test_a_workbook_is_not_written_to_a_terminal():
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "validator", "check", "--format", "xlsx", REVIEW]
    result = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, check=False, timeout=60)
    os.close(screen)
    os.close(terminal)
    assert result.returncode == 2
    assert b"--output" in result.stderr
