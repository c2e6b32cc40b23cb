"""A workbook gives the findings that its cells show, or else an error that names the sheet and row."""

import csv
import io
import json
import random
import re
import struct
import zipfile
from dataclasses import replace
from datetime import date

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import validator
from support import FIXTURES, run, run_json
from validator.checking.pipeline import open_case
from validator.documents.options import ReadOptions
from validator.drafting.writing import write_json, write_yaml
from validator.engine.tally import Listing
from validator.readers.inputs import Input
from validator.readers.structured import read_file
from validator.rulebooks.library import Library
from workbooks import SHEET, Shown, as_typed, edited, parts_of, whole_workbook, workbook, zipped

LIBRARY = Library()
DOCUMENTS = sorted(
    path
    for name in LIBRARY.folders
    for path in (FIXTURES / name).iterdir()
    if path.suffix in (".json", ".yaml")
)
BILLS = ReadOptions("multinet-2023", "statement_of_charges")
FLAGS = ["--arrangement", BILLS.arrangement, "--kind", BILLS.kind]
HEADER = ["ID", "Tariff", "Zone", "From", "To", "Gas (GJ)", "Charged ($)"]
FIRST = [5310000001, "R", "metro", date(2023, 7, 10), date(2023, 9, 8), 20, 84.68]
SECOND = [Shown(620, "0000"), "R", "yarra_valley", date(2024, 3, 4), date(2024, 5, 5), 9.4, 95.02]
ROWS = [HEADER, FIRST, SECOND]
# 11.838 + 72.8407, and 12.2326 + 82.77482.
RIGHT = {"5310000001": ("pass", "84.68", "84.68"), "0620": ("fail", "95.01", "95.02")}
CLEAN = workbook({"Bills": ROWS})
G2 = r'<c r="G2".*?</c>'


def judged(content, options=BILLS):
    return open_case(Input.of_bytes(content, "a.xlsx"), LIBRARY, options).result(Listing(include_all=True))


def figures(result):
    return {
        f.subject: (f.outcome, f.expected, f.actual) for f in result.findings if f.rule == "charge.haulage"
    }


def refusal(content, options=BILLS):
    with pytest.raises(validator.ClausewiseError) as caught:
        judged(content, options)
    return str(caught.value)


def with_first(heading, cell, **options):
    row = [cell if name == heading else usual for name, usual in zip(HEADER, FIRST, strict=True)]
    return workbook({"Bills": [HEADER, row, SECOND]}, **options)


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_json_yaml_and_xlsx_give_the_same_findings(path):
    data = read_file(path).data
    forms = {"a.json": write_json(data).encode(), "a.yaml": write_yaml(data).encode()}
    outcomes = []
    for name, content in (forms | {"a.xlsx": whole_workbook(data)}).items():
        result = open_case(Input.of_bytes(content, name), LIBRARY).result(Listing(include_all=True))
        findings = sorted(repr(replace(finding, line=None, sheet=None)) for finding in result.findings)
        outcomes.append((result.verdict, result.values, result.notices, findings))
    assert outcomes[0] == outcomes[1] == outcomes[2]


SAME = {
    "clean": CLEAN,
    "a cached formula": edited(CLEAN, G2, '<c r="G2"><f>80+4.68</f><v>84.68</v></c>'),
    "a cached formula of text": edited(CLEAN, r'<c r="B2".*?</c>', '<c r="B2" t="str"><f>Z1</f><v>R</v></c>'),
    "binary noise": edited(CLEAN, G2, '<c r="G2"><v>84.680000000000007</v></c>'),
    "an understated size": edited(CLEAN, r'<dimension ref="[^"]*"', '<dimension ref="A1:B2"'),
    "1904 dates": workbook({"Bills": ROWS}, epoch=CALENDAR_MAC_1904),
    "a merged title": workbook({"Bills": [["Bills"], [], [], *ROWS]}, merged=["A1:G2"]),
    "a merged choice": workbook({"Bills": ROWS}, merged=["B2:B3"]),
    "a wide column": workbook({"Bills": ROWS}, merged=["G1:H1", "G2:H2", "G3:H3"]),
    "a wide column under a tall header": workbook({"Bills": [HEADER, [], FIRST, SECOND]}, merged=["G1:H2"]),
    "a unit in a format": with_first("Gas (GJ)", Shown(20000, '#,##0" MJ"')),
    "a cover sheet": workbook({"Cover": [["Prepared for", "us"]], "Bills": ROWS, "Empty": []}),
    "an old copy, hidden": workbook({"lines": [HEADER, FIRST], "Bills": ROWS}, hidden=["lines"]),
    "a total not worked out": workbook({"Bills": [*ROWS, ["Total", *[None] * 5, "=SUM(G2:G3)"]]}),
    "an error in a spare column": workbook({"Bills": [[*HEADER, "Lookup"], [*FIRST, "#N/A"], SECOND]}),
    "a date as text": with_first("From", "10/07/2023"),
    "money as text": with_first("Charged ($)", "$84.68"),
    "a decimal comma in text": with_first("Charged ($)", "84,68"),
    "a format that rounds": with_first("Charged ($)", Shown(84.68, '"$"#,##0')),
    "another unit": workbook(
        {
            "Bills": [
                [*HEADER[:5], "Gas (MJ)", HEADER[6]],
                [*FIRST[:5], 20000, 84.68],
                [*SECOND[:5], 9400, 95.02],
            ]
        }
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_however_it_was_saved(name):
    assert figures(judged(SAME[name])) == RIGHT


def test_a_stored_number_has_fifteen_digits():
    content = edited(CLEAN, G2, '<c r="G2"><v>7.7999999999999998</v></c>')
    assert figures(judged(content))["5310000001"] == ("fail", "84.68", "7.80")


def test_a_decimal_comma_applies_only_to_text():
    content = with_first("Charged ($)", "84,68")
    assert figures(judged(content, replace(BILLS, decimal_mark="comma"))) == RIGHT


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("share", Shown(0.5, "0%")), ("share (%)", Shown(0.5, "0.0%")), ("share (%)", 50), ("share", 0.5)],
)
def test_a_percentage_is_scaled_once(heading, cell):
    content = workbook({"Sheet1": [["id", f"Residential {heading}"], ["a", cell]]})
    case = open_case(
        Input.of_bytes(content, "a.xlsx"), LIBRARY, ReadOptions("multinet-2023", "delivery_points")
    )
    assert case.document.values["points"][0].values["residential_share"] * 2 == 1


def test_findings_and_their_working_name_the_sheet_and_row(tmp_path):
    (path := tmp_path / "a.xlsx").write_bytes(SAME["a merged title"])
    (finding,) = validator.check(path, arrangement=BILLS.arrangement, kind=BILLS.kind).findings
    assert (finding.sheet, finding.line) == ("Bills", 6)
    assert "a.xlsx[Bills]:6" in run("check", *FLAGS, tmp_path).stdout
    assert "<stdin>[Bills]:6" in run("check", *FLAGS, "-", stdin=path.read_bytes()).stdout
    assert "sheet Bills, row 6" in run("explain", *FLAGS, path).stdout
    assert json.loads(run("fill", *FLAGS, path).stdout)["lines"][1]["id"] == "0620"


def test_the_market_file_is_recognised_in_a_workbook():
    path = FIXTURES / "multinet-2023" / "tariff_v_billing-wrong-rows.csv"
    rows = [list(map(as_typed, row)) for row in csv.reader(path.read_text(encoding="utf-8").splitlines())]
    options = ReadOptions(settings={"tariff": "R", "zone": "metro"})
    as_text = open_case(Input.of_path(path), LIBRARY, options).result(Listing(include_all=True))
    findings = judged(workbook({"Sheet1": rows}), options).findings
    assert [replace(finding, sheet=None) for finding in findings] == as_text.findings


def test_an_error_in_json_names_its_sheet():
    status, report = run_json(*FLAGS, "-", stdin=with_first("Zone", "mars"))
    assert (status, report["errors"][0]["sheet"], report["errors"][0]["line"]) == (2, "Bills", 2)


def test_sheets_that_are_not_read_are_named():
    assert "Sheets that are not read: 'Cover'." in judged(SAME["a cover sheet"]).notices


def uncalculated():
    """XlsxWriter stores 0 for a formula, and asks for it to be worked out on opening."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Bills")
        sheet.write_row(0, 0, ["id", "charged"])
        sheet.write_row(1, 0, ["a", "=80+4.68"])
    return content.getvalue()


def claiming(size):
    content = bytearray(CLEAN)
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, size)
    return bytes(content)


def padded(content):
    """So that it is not past the limit of unpacking."""
    return zipped(parts_of(content) | {"noise": random.Random(0).randbytes(50_000)})


FAR_RIGHT = "".join(f'<row><c r="XFD{number}"><v>1</v></c></row>' for number in range(4, 704))
COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)
REFUSED = {
    "a.xlsx[Bills]:2: Cell G2 holds the error #REF!": lambda: with_first("Charged ($)", "#REF!"),
    "a.xlsx[Bills]:2: Cell A2 holds the error #N/A": lambda: with_first("ID", "#N/A"),
    "a.xlsx[Bills]:2: Cell F2 has a formula with no cached value": lambda: with_first("Gas (GJ)", "=4*5"),
    "a.xlsx[Bills]:2: Cell B2 has a formula with no cached value": uncalculated,
    "a.xlsx[Bills]:1: Cell H1 holds the error": lambda: workbook({"Bills": [[*HEADER, "#REF!"], FIRST]}),
    "a.xlsx[Bills]:3: Cell F3 is merged": lambda: workbook({"Bills": ROWS}, merged=["F2:F3"]),
    "digits were lost": lambda: with_first("ID", 53100000011234567),
    "45117' is a spreadsheet's day number": lambda: with_first("From", 45117),
    "a.xlsx[August]:1: This row is like those of": lambda: workbook({"July": ROWS, "August": ROWS[1:]}),
    "a.xlsx[Service]: This sheet seems to hold services": lambda: workbook(
        {"lines": ROWS, "Service": [["x"]]}
    ),
    "are both named for lines": lambda: workbook({"lines": ROWS, "Lines ": ROWS}),
    "The workbook is empty": lambda: workbook({"Sheet1": []}),
    "a PDF, which cannot be read. Get the spreadsheet": lambda: b"%PDF-1.7\n",
    "(.xls) or another old Office file, which cannot be read. Open it": lambda: COMPOUND_FILE,
    "locked with a password, which cannot be read. Save a copy": lambda: (
        COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le")
    ),
    "an OpenDocument file": lambda: zipped({"content.xml": b"<a/>"}),
    "not an xlsx workbook, whatever its name": lambda: b"id,charged\na,1\n",
    "cut short": lambda: CLEAN[:-40],
    "out of order": lambda: edited(CLEAN, '<row r="3"', '<row r="2"'),
    "DOCTYPE": lambda: edited(CLEAN, "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "limit of 2 GB": lambda: claiming(2_000_000_001),
    "limit of 200 times": lambda: zipped(parts_of(CLEAN) | {SHEET: b" " * 5_000_000}),
    "limit of 10,000 parts": lambda: zipped(dict.fromkeys(map(str, range(10_001)), b"")),
    "limit of 64 levels": lambda: edited(CLEAN, G2, "<a>" * 70 + "</a>" * 70),
    "limit of 1 MB": lambda: padded(edited(CLEAN, G2, f'<c r="G2"><v>{"1" * 1_200_000}</v></c>')),
    "limit of 10,000,000 empty cells": lambda: edited(CLEAN, "(?=</sheetData>)", FAR_RIGHT),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(cause):
    assert cause in refusal(REFUSED[cause]())


FIELDS = [
    ["A request for credit support"],
    ["Field", "Value", "Help"],
    ["Arrangement", "multinet-2023"],
    ["Kind", "credit_support"],
    ["Requested on", date(2024, 6, 3), "Not read"],
    ["Amount requested ($)", 100],
    ["as_at", None, "Left blank"],
    ["support.undrawn_amount", 90],
]
STATEMENTS = [["id", "due_on", "amount"], [7, date(2024, 4, 1), 50], ["b", date(2024, 5, 1), 60]]
PAYMENTS = [["statement_id", "paid_on", "amount"], ["7", date(2024, 4, 9), 20], [7, date(2024, 4, 10), 30]]
WHOLE = {"Document": FIELDS, "Statements": STATEMENTS, "Payments": PAYMENTS}


def source_of(sheets, hidden=(), **options):
    return open_case(
        Input.of_bytes(workbook(sheets, hidden), "a.xlsx"), LIBRARY, ReadOptions(**options)
    ).source


def test_a_whole_document_and_where_each_value_is():
    source = source_of(WHOLE, hidden=["Payments"])
    paid = [{"paid_on": "2024-04-09", "amount": "20"}, {"paid_on": "2024-04-10", "amount": "30"}]
    assert source.data == {
        "arrangement": "multinet-2023",
        "kind": "credit_support",
        "requested_on": "2024-06-03",
        "amount_requested": "100",
        "support": {"undrawn_amount": "90"},
        "statements": [
            {"id": "7", "due_on": "2024-04-01", "amount": "50", "payments": paid},
            {"id": "b", "due_on": "2024-05-01", "amount": "60", "payments": []},
        ],
    }
    places = {
        ("support", "undrawn_amount"): ("Document", 8),
        ("statements", 1, "amount"): ("Statements", 3),
        ("statements", 0, "payments", 1, "amount"): ("Payments", 3),
    }
    assert {path: (source.sheet_of(path), source.line_of(path)) for path in places} == places


def test_fields_and_their_title_may_be_merged_across():
    fields = [["A title"], ["arrangement", None, "multinet-2023"], ["kind", None, "credit_support"]]
    content = workbook({"document": fields}, merged=["A1:D1", "A2:B2", "C2:D2", "A3:B3"])
    assert judged(content, ReadOptions()).kind == "credit_support"


def test_a_list_with_no_sheet_or_no_rows_is_not_given():
    assert "payments" not in source_of({"document": FIELDS, "statements": STATEMENTS}).data["statements"][0]
    assert "statements" not in source_of({"document": FIELDS, "statements": STATEMENTS[:1]}).data


def test_set_supplies_only_what_is_blank():
    data = source_of(WHOLE, settings={"as_at": "2024-07-01", "amount_requested": "5"}).data
    assert (data["as_at"], data["amount_requested"]) == ("2024-07-01", "100")


def test_named_sheets_need_no_sheet_of_fields():
    services = [["id", "service", "charged"], ["s", "reconnection", 1]]
    subjects = {f.subject for f in judged(workbook({"services": services, "lines": ROWS})).findings}
    assert subjects >= {"s", "0620"}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"Document": [*FIELDS, ["retaler", "x"]]},
            "[Document]:9: credit_support has no field 'retaler'. Did",
        ),
        ({"Document": [*FIELDS, ["as_at", "1/7/2024"]]}, "[Document]:9: The field as_at appears twice"),
        ({"Document": [*FIELDS, ["retailer", "#REF!"]]}, "[Document]:9: Cell B9 holds the error"),
        ({"Document": [*FIELDS, ["support.provided_on", "soon"]]}, "[Document]:9: provided_on: 'soon'"),
        ({"Document": FIELDS[:3]}, "[Document]:1: The document does not name its kind"),
        ({"Payments": [*PAYMENTS, ["c", None, 1]]}, "[Payments]:4: This row belongs to no row of statements"),
        ({"Payments": [*PAYMENTS, ["b", None, -1]]}, "[Payments]:4: amount is -$1.00"),
        ({"Payments": [], "Paymnts": [["amount"], [1]]}, "[Paymnts]: This sheet seems to hold payments"),
        ({"Payments": [], "Receipts": PAYMENTS}, "[Receipts]: This sheet seems to hold payments"),
    ],
)
def test_faults_of_a_whole_document(changes, cause):
    assert cause in refusal(workbook(WHOLE | changes), ReadOptions())


def assert_judged_or_located(content, name="a.xlsx"):
    try:
        files = {open_case(Input.of_bytes(content, name), LIBRARY, BILLS).result().file}
    except validator.ClausewiseError as error:
        files = {fault.file for fault in error.diagnostics}
    assert files == {name}


SAMPLES = [CLEAN, SAME["a merged choice"], workbook(WHOLE)]


@settings(max_examples=200)
@given(
    st.sampled_from(["a.xlsx", "a.csv", "a.tsv", "a.jsonl", "<stdin>"]),
    st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"id,charged\n", b'{"id": ']),
    st.binary(max_size=200),
)
def test_arbitrary_bytes_give_a_result_or_a_located_error(name, opening, rest):
    assert_judged_or_located(opening + rest, name)


@settings(max_examples=300)
@given(st.sampled_from(SAMPLES), st.randoms(use_true_random=True), st.binary(min_size=1, max_size=4))
def test_a_damaged_zip_gives_a_result_or_a_located_error(content, chance, damage):
    at = chance.randrange(chance.choice([0, content.index(b"PK\x01\x02")]), len(content))
    assert_judged_or_located(content[:at] + damage + content[at + len(damage) :])


@settings(max_examples=400)
@given(
    st.sampled_from(SAMPLES),
    st.randoms(use_true_random=True),
    st.sampled_from(["", "0", "-1", "9" * 400, "1e308", "nan", "e", "s", "b", "d", "A1", "ZZZ9999999", "<"])
    | st.text(max_size=4),
)
def test_damaged_parts_give_a_result_or_a_located_error(content, chance, damage):
    """One attribute or text is replaced, so that the XML mostly stays well formed."""
    parts = parts_of(content)
    name = chance.choice([name for name in parts if "theme" not in name and "docProps" not in name])
    value = chance.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name])))
    parts[name] = parts[name][: value.start()] + damage.encode() + parts[name][value.end() :]
    assert_judged_or_located(zipped(parts, zipfile.ZIP_STORED))
