"""Each starter is accepted as it comes, and tells its reader what to enter."""

import csv
import io
import shlex
import sys

import openpyxl
import pytest

from support import load_rules, run, run_json
from validator.checking.pipeline import open_case
from validator.drafting.starters import starter_file
from validator.engine.tally import Listing
from validator.readers.inputs import Input
from validator.rulebooks.library import Library

LIBRARY = Library()
KINDS = [(name, kind) for name in LIBRARY.folders for kind in LIBRARY.rulebook(name).arrangement.kinds]
POINTS = ("multinet-2023", "delivery_points")


def starter(name, kind, form):
    arrangement = LIBRARY.rulebook(name).arrangement
    return starter_file(arrangement, arrangement.kind(kind), form)


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_json_yaml_and_xlsx_starters_are_one_document(name, kind):
    outcomes = []
    for form in ("json", "yaml", "xlsx"):
        result = open_case(Input.of_bytes(starter(name, kind, form), "<stdin>"), LIBRARY).result(
            Listing(include_all=True)
        )
        findings = {(f.rule, f.subject, f.outcome, f.expected) for f in result.findings}
        outcomes.append(findings)
    assert outcomes[0] == outcomes[1] == outcomes[2]


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_a_csv_starter_is_accepted_by_the_command_that_it_gives(name, kind):
    written = run("template", name, kind, "--format", "csv")
    if LIBRARY.rulebook(name).arrangement.kind(kind).main_list is None:
        assert (written.exit_code, "Use the xlsx" in written.stderr) == (2, True)
        return
    title = next(csv.reader(io.StringIO(written.stdout)))[0]
    flags = shlex.split(title.partition("clausewise check FILE")[2])
    _, report = run_json("-", *flags, stdin=written.stdout_bytes)
    assert (report["errors"], report["documents"][0]["kind"]) == ([], kind)
    assert report["verdict"] != "fail"
    assert report["verdict"] != "unknown" or "CSV cannot hold" in written.stdout


def test_a_workbook_has_units_help_and_drop_down_lists(tmp_path):
    assert run("template", *POINTS, "--output", tmp_path / "mine.xlsx").exit_code == 0
    book = openpyxl.load_workbook(tmp_path / "mine.xlsx")
    sheet = book["points"]
    columns = {cell.value: cell.column_letter for cell in sheet[3]}
    assert sheet[f"{columns['gas_gj (GJ)']}2"].value.startswith("A number of GJ, at least 0 GJ.")
    assert sheet.column_dimensions[columns["id"]].number_format == "@"

    def offered(heading):
        (rule,) = (r for r in sheet.data_validations.dataValidation if f"{columns[heading]}900" in r.sqref)
        name, cells = rule.formula1.split("!")
        return {cell.value for (cell,) in book[name.strip("'")][cells.replace("$", "")]}

    assert offered("assigned_tariff") == {"R", "C", "L", "D"}
    assert offered("metered") == {"yes", "no"}


def test_yaml_has_help_above_its_fields():
    lines = [line.strip() for line in starter(*POINTS, "yaml").decode().splitlines()]
    at = next(number for number, line in enumerate(lines) if line.startswith("gas_gj:"))
    assert lines[at - 1].startswith("# A number of GJ")


def test_deep_lists_and_awkward_text_come_back_whole(tmp_path):
    rules = """document order "An order"
    list boxes of box, the main list
      fact label is text
      section lid "The lid"
        fact colour is one of ("red, dark", "blue")
      end
      list bags of bag keyed by id
        fact id is text
        fact weights is a list, each a number
      end
    end
    clause 1 "Boxes"
    rule box.label for each box "It has a label." requires label is given or else "It has none."
    template given box (label is "=1+1", lid (colour is "red, dark"), bag (id is "007", weights is (1, 2))),
      box (label is "b", bag (id is "007", weights is (3, 4)))
    """
    arrangement = load_rules(tmp_path, rules).arrangement
    kind = arrangement.kind("order")
    content = starter_file(arrangement, kind, "xlsx")
    assert open_case(Input.of_bytes(content, "a.xlsx"), Library(tmp_path)).source.data["boxes"] == [
        {"label": "=1+1", "lid": {"colour": "red, dark"}, "bags": [{"id": "007", "weights": ["1", "2"]}]},
        {"label": "b", "bags": [{"id": "007", "weights": ["3", "4"]}]},
    ]
    assert b'"=""=1+1"""' in starter_file(arrangement, kind, "csv")


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.delitem(sys.modules, "validator.drafting.workbook", raising=False)
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    result = run("template", *POINTS, "--format", "xlsx")
    assert (result.exit_code, "the extra 'xlsx'" in result.stderr) == (2, True)


def test_only_the_users_own_notes_in_a_starter_get_a_notice(tmp_path):
    draft = tmp_path / "draft.xlsx"
    run("template", "multinet-2023", "tariff_proposal", "--year", "2024/25", "--output", draft)
    book = openpyxl.load_workbook(draft)
    book["ancillary"]["A1"] = "Second draft"
    book.save(draft)
    notes = [line.strip() for line in run("check", draft).stdout.splitlines() if "not judged" in line]
    assert notes == ["Note: Sheet 'ancillary': Row 1 ('Second draft') is a title or note, and is not judged."]


def test_a_section_that_is_half_on_record_is_said_to_be_blank():
    told = run("template", "multinet-2023", "tariff_proposal", "--year", "2027/28").stderr
    assert "Left blank: cpi.from and cpi.to." in told


def test_a_missing_key_column_is_described(tmp_path):
    (sheet := tmp_path / "cpi.csv").write_text("Quarter ending,Index\n31/12/2026,104.3\n", encoding="utf-8")
    given = ["--arrangement", "multinet-2023", "--table", "cpi_series", "--data", tmp_path / "record"]
    assert "base: One of 2011-12 or 2025-09." in run("record", sheet, "--source", "made-up", *given).stderr
