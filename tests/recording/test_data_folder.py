"""What the data folder may hold, and what is said of what it lacks."""

import json
import shlex
import shutil
from datetime import date

import pytest
import xlsxwriter

from support import FIXTURES, run, run_json, write_document

LATER = FIXTURES / "multinet-2023" / "tariff_proposal-needs-later-prices.yaml"
OPENING = [["Table", "ancillary_prices"], ["Source", "Made up"], ["Year", "2024/25"], ["Service", "Price"]]


def test_other_files_get_a_notice_and_no_refusal(data):
    shutil.copytree(FIXTURES / "example-data", data)
    assert "not read" not in run("check", LATER, "--data", data).stdout
    others = {
        "staff.csv": b"table,chairs\n1,4\n",
        "broken.xlsx": b"PK",
        "empty.csv": b"",
        "notes.txt": b"Hello",
    }
    for name, content in others.items():
        (data / name).write_bytes(content)
    status, report = run_json(LATER, "--data", data)
    [notice] = report["documents"][0]["notices"]
    assert status == 0
    assert [name for name in others if name not in notice] == []


def test_a_workbook_is_read_and_is_not_overwritten(data, held):
    data.mkdir()
    with xlsxwriter.Workbook(data / "prices.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([*OPENING, ["Meter Removals", 73]]):
            sheet.write_row(number, 0, row)
        book.add_worksheet("Scratch").write(0, 0, "sums")
    assert held(date(2024, 7, 1), "ancillary_prices") == {"meter_removal": "73.00"}
    assert "prices.xlsx[Scratch]" in run("list", "multinet-2023", "--data", data).stdout
    assert "overwrite" in run("check", LATER, "--data", data, "--output", data / "prices.xlsx").stderr


def test_a_changed_sheet_is_noticed_and_its_faults_are_located(data):
    data.mkdir()
    for price, status in (("73", 0), ("lots", 2)):
        (data / "a.csv").write_text("\n".join(map(",".join, [*OPENING, ["meter_removal", price]])))
        result = run("list", "multinet-2023", "--data", data)
        assert result.exit_code == status
    assert "a.csv:5" in result.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.yaml", "format: 2\ntables: []\n"), ("a.csv", "format,2\ntable,ancillary_prices\nsource,Ours\n")],
)
def test_a_later_format_is_refused(data, name, text):
    data.mkdir()
    (data / name).write_text(text)
    assert f"{name}:1  error  This table file is in format '2'" in run("check", LATER, "--data", data).stderr


def test_list_shows_what_is_held_and_the_gaps(record_sheet, data):
    record_sheet("Service,Price\ndisconnection,65\n", table="ancillary_prices", year="2026/27")
    held = "8 rows, 1 July 2023 through 30 June 2024 and 1 July 2026 through 30 June 2027"
    assert held in run("list", "multinet-2023", "--data", data).stdout
    [listing] = json.loads(run("list", "multinet-2023", "--data", data, "--format", "json").stdout)[
        "arrangements"
    ]
    through = {table["name"]: table["through"] for table in listing["tables"]}
    assert (through["haulage_prices"], through["ancillary_prices"]) == ("2024-06-30", "2027-06-30")
    assert through["approved_factors"] is None


def test_the_command_that_a_report_gives_mends_the_finding(data, tmp_path):
    line = {"id": "a", "tariff": "R", "zone": "metro", "from": "2026-07-31", "to": "2026-08-10"}
    lines = [line | {"metered": False, "charged": "2.50"}]
    bill = {"arrangement": "multinet-2023", "kind": "statement_of_charges", "lines": lines}
    write_document(tmp_path / "bill.json", bill)
    [finding] = run_json("bill.json")[1]["documents"][0]["findings"]
    assert finding["message"] == "The record of haulage prices has nothing for 1 August 2026."
    [command] = [line for line in run("check", "bill.json").stdout.splitlines() if "--table" in line]
    (tmp_path / "FILE").write_text("Tariff R,Metro\nBase charge,0.25\n")
    assert run(*shlex.split(command.replace("YEAR", "2026/27"))[1:]).exit_code == 0
    assert run("check", "bill.json", "--data", "DIR").exit_code == 0
