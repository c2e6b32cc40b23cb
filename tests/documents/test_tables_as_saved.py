"""A table gives the same findings however it was saved, or else a message that names the cause."""

import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import validator
from support import run, run_json
from validator.checking.pipeline import open_case
from validator.documents.options import ReadOptions
from validator.readers.inputs import Input
from validator.rulebooks.library import Library

BILLS = ["--arrangement", "multinet-2023", "--kind", "statement_of_charges"]
POINTS = ["--arrangement", "multinet-2023", "--kind", "delivery_points"]
HEADER = ["id", "tariff", "zone", "from", "to", "gas_gj", "charged"]
ROWS = [
    ["0620", "R", "metro", "2023-07-10", "2023-09-08", "20", "84.68"],
    ["café", "R", "yarra_valley", "2024-03-04", "2024-05-05", "9.4", "95.02"],
    ["big", "C", "metro", "2023-07-20", "2023-09-18", "400", "1439.13"],
]
# 11.838 + 72.8407; 12.2326 + 82.77482; 19.524 + 419.607.
RIGHT = [
    ("0620", "pass", "84.68", "84.68"),
    ("café", "fail", "95.01", "95.02"),
    ("big", "fail", "439.13", "1439.13"),
]
LIBRARY = Library()


def table(header=HEADER, rows=ROWS, above=(), **dialect):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect).writerows([*above, header, *rows])
    return text.getvalue()


def with_column(name, cells, rows=ROWS):
    at = HEADER.index(name)
    return [[*row[:at], cell, *row[at + 1 :]] for row, cell in zip(rows, cells, strict=True)]


@pytest.fixture
def check(tmp_path):
    def judged(content, *flags, name="bills.csv", kind=BILLS):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return run_json("--all", *kind, *flags, tmp_path / name)[1]

    return judged


def findings(output, rule="charge.haulage"):
    assert output["errors"] == []
    return sorted(
        (f for f in output["documents"][0]["findings"] if f["rule"] == rule), key=lambda f: f["line"]
    )


def figures(output):
    return [(f["subject"], f["outcome"], f["expected"], f["actual"]) for f in findings(output)]


SAME = {
    "clean": table(),
    "marked UTF-8": table().encode("utf-8-sig"),
    "UTF-16 with tabs": table(delimiter="\t").encode("utf-16"),
    "Windows-1252 with CRLF": table().replace("\n", "\r\n").encode("cp1252"),
    "CR": table().replace("\n", "\r"),
    "semicolons": table(delimiter=";"),
    "a sep line": "sep=;\n" + table(delimiter=";"),
    "every cell quoted": table(quoting=csv.QUOTE_ALL),
    "trailing separators": table().replace("\n", ",,\n"),
    "trailing separators below the header": table(rows=[[*row, ""] for row in ROWS]),
    "an empty column": table(["", *HEADER], [["", *row] for row in ROWS]),
    "loose headings": table(["ID", " Tariff ", "ZONE", "From", "To", "Gas (GJ)", "Charged ($)"]),
    "another order": table(HEADER[::-1], [row[::-1] for row in ROWS]),
    "megajoules": table(
        [*HEADER[:5], "Gas (MJ)", "charged"], with_column("gas_gj", ["20000", "9,400", "4e5"])
    ),
    "money": table(rows=with_column("charged", ["$84.68", "\xa095.02 ", "$1,439.13"])),
    "decimal commas": table(
        rows=with_column(
            "gas_gj", ["20", "9,4", "400,000"], with_column("charged", ["84,68", "95,02", "1.439,13"])
        ),
        delimiter=";",
    ),
    "dates": table(rows=with_column("from", ["10/07/2023", "4-Mar-24", "20230720"])),
    "month first": table(
        rows=with_column(
            "to",
            ["09/08/2023", "05/05/2024", "9/18/2023"],
            with_column("from", ["7/10/2023", "3/4/2024", "2023-07-20"]),
        )
    ),
    "choices": table(
        rows=with_column("zone", ["Metro", "Yarra Valley", "METRO"], with_column("tariff", "rrc"))
    ),
    "an id kept as text": table(rows=with_column("id", ['="0620"', "café", "big"])),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_the_same_as_a_clean_file(check, content):
    assert figures(check(content)) == RIGHT


def test_json_lines_and_standard_input(check):
    lines = "".join(json.dumps(dict(zip(HEADER, row, strict=True))) + "\n" for row in ROWS)
    output = check(lines, name="bills.jsonl")
    assert (figures(output), [f["line"] for f in findings(output)]) == (RIGHT, [1, 2, 3])
    for content in (lines, table()):
        assert figures(run_json("--all", *BILLS, "-", stdin=content)[1]) == RIGHT


def test_rows_keep_their_true_numbers(check):
    output = check(table(above=[["Bills, July to May"], []], rows=[ROWS[0], [], [""] * 7, *ROWS[1:]]))
    assert [finding["line"] for finding in findings(output)] == [4, 7, 8]


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (table([*HEADER, "Customer"], [[*row, "x"] for row in ROWS]), "'Customer'"),
        (table(rows=[*ROWS, ["Total", "", "", "", "", "429.4", "1618.81"]]), "Row 5 ('Total') is a sum"),
        (SAME["month first"], "month first, because row 4 has 9/18/2023"),
    ],
)
def test_what_is_passed_over_or_inferred_is_said_once(check, content, notice):
    output = check(content)
    assert figures(output) == RIGHT
    assert [notice in text for text in output["documents"][0]["notices"]] == [True]


REFUSED = {
    "a unit not known": (table([*HEADER[:5], "Gas (m3)", "charged"]), 1, "is in 'm3'"),
    "a unit of another kind": (table([*HEADER[:5], "Gas ($)", "charged"]), 1, "is in '$'"),
    "no unit": (table([*HEADER[:5], "Gas", "charged"]), 1, "close to gas_gj"),
    "a near miss": (table([*HEADER, "meterd"], [[*row, "no"] for row in ROWS]), 1, "close to metered"),
    "one fact twice": (table([*HEADER, "Gas (MJ)"], [[*row, "1"] for row in ROWS]), 1, "both give gas_gj"),
    "no header": (table(ROWS[0], ROWS[1:]), 1, "No header row"),
    "too few cells": (table(rows=[ROWS[0], ROWS[1][:-1]]), 3, "too few cells"),
    "too many cells": (table().replace("1439.13", "1,439.13"), 4, "too many cells"),
    "lost digits": (table(rows=with_column("id", ["1", "5.31E+09", "3"])), 3, "digits were lost"),
    "a doubtful comma": (
        table(rows=with_column("gas_gj", ["20", "9,400", "400"]), delimiter=";"),
        3,
        "--decimal-mark",
    ),
    "both marks": (
        table(rows=with_column("gas_gj", ["20.5", "9,4", "400"]), delimiter=";"),
        3,
        "both a decimal",
    ),
    "both orders": (
        table(rows=with_column("from", ["13/07/2023", "3/4/2024", "07/20/2023"])),
        4,
        "both day first",
    ),
    "an open quote": (table() + '"x,R\n', 5, "not closed"),
    "a bad cell": (
        table(rows=with_column("to", ["2023-09-08", "2024-02-30", "2023-09-18"])),
        3,
        "2024-02-30",
    ),
    "a repeated id": (table(rows=[*ROWS, ROWS[0]]), 5, "first is on line 2"),
    "a long line": (table() + "x" * 1_000_001 + "\n", 5, "limit of 1 MB"),
}


@pytest.mark.parametrize(("content", "row", "cause"), REFUSED.values(), ids=REFUSED)
def test_refused_with_its_row_and_cause(check, content, row, cause):
    (error,) = check(content)["errors"]
    assert (error["line"], cause in error["message"]) == (row, True), error


def test_a_flag_settles_a_doubtful_comma(check):
    rows = with_column(
        "gas_gj", ["20", "9,400", "400"], with_column("charged", ["84,68", "95,02", "1439,13"])
    )
    assert figures(check(table(rows=rows, delimiter=";"), "--decimal-mark", "comma")) == RIGHT


def test_set_gives_the_document_and_blank_cells_their_values(check):
    content = (
        "ID,Assigned tariff,Gas (TJ),Residential share (%),Hourly metered,Tariff D since\n"
        "home,r,0.058,50,N,\nflat,R,0.058,49.9%,,\nheld,D,7,0,No,3 April 2024\n"
    )
    flags = ["--set", "days_of_data=365", "--set", "hourly_metered=false", "--set", "as_at=3/04/2025"]
    output = check(content, *flags, kind=POINTS)
    assert [finding["outcome"] for finding in findings(output, "dp.tariff")] == ["pass", "fail", "pass"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "--arrangement and --kind"),
        ([*BILLS, "--set", "totl=5"], "Did you mean 'total'?"),
        ([*BILLS, "--set", "total=lots"], "is not a number"),
        ([*BILLS, "--set", "total"], "FIELD=VALUE"),
    ],
)
def test_faulty_options(tmp_path, flags, cause):
    (tmp_path / "bills.csv").write_text(table(), encoding="utf-8")
    result = run("check", *flags, tmp_path / "bills.csv")
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_a_header_alone_is_never_a_pass(check):
    assert check(table(rows=[]))["verdict"] == "unknown"


@settings(max_examples=200)
@given(
    st.sampled_from(["a.csv", "a.jsonl", "<stdin>"]),
    st.sampled_from(
        [table(), SAME["decimal commas"], SAME["month first"], '{"id": "1", "gas_gj": 5}\n{"id": 2}\n', ""]
    ),
    st.integers(0, 250),
    st.integers(0, 9),
    st.binary(max_size=6) | st.text('",;\t\n()%{}[]0', max_size=4).map(str.encode),
)
def test_damaged_bytes_give_a_result_or_a_located_error(name, text, at, length, damage):
    content = text.encode()[:at] + damage + text.encode()[at + length :]
    try:
        result = open_case(
            Input.of_bytes(content, name), LIBRARY, ReadOptions("multinet-2023", "statement_of_charges")
        ).result()
    except validator.ClausewiseError as error:
        places = {(fault.file, fault.line is not None) for fault in error.diagnostics}
    else:
        places = {(result.file, True)}
    assert places == {(name, True)}


@pytest.mark.parametrize("above", ["# July's bills\n", "Prepared: July\n", "kind: draft\n", "---\n"])
def test_notes_that_look_like_yaml_above_a_piped_table(above):
    assert figures(run_json("--all", *BILLS, "-", stdin=above + table())[1]) == RIGHT


def test_piped_yaml_that_leaves_out_its_kind_is_still_yaml():
    text = "# Two, at most\nlines:\n- {id: a, tariff: R}\n- {id: b,\n  tariff: C}\n"
    assert [f["subject"] for f in findings(run_json(*BILLS, "-", stdin=text)[1])] == ["a", "b"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (with_column("from", ["45117"] * 3), "a spreadsheet's day number"),
        (with_column("id", [""] * 3), "has no id"),
    ],
)
def test_what_a_spreadsheet_leaves_behind_is_named(check, rows, cause):
    error = check(table(rows=rows))["errors"][0]
    assert (error["line"], cause in error["message"]) == (2, True)
