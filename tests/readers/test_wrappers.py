"""A table gives the same findings inside a message or a zip, and no part of either is skipped."""

import hashlib
import json
from dataclasses import replace

import pytest

import validator
from support import FIXTURES, run, run_json
from validator.checking.pipeline import open_case
from validator.documents.options import ReadOptions
from validator.readers.inputs import Input
from validator.rulebooks.library import Library
from workbooks import workbook, zipped

LIBRARY = Library()
OPTIONS = ReadOptions(settings={"tariff": "R", "zone": "metro"})
FLAGS = ["--set", "tariff=R", "--set", "zone=metro"]
CSV = (FIXTURES / "multinet-2023" / "tariff_v_billing-wrong-rows.csv").read_text(encoding="utf-8")
HEADER, *ROWS = CSV.splitlines()
ELEMENT = "CSVNetworkDUoSDataTariffV"
NIL = (
    f'<Transaction><{ELEMENT}><RecordCount>0</RecordCount><CSVData xsi:nil="true"/></{ELEMENT}></Transaction>'
)


def transaction(rows=ROWS, count=None, element=ELEMENT, header=HEADER, form="{}"):
    """Its header is on its second line."""
    table = form.format("\r\n".join([header, *rows]))
    stated = f"<RecordCount>{len(rows) if count is None else count:05}</RecordCount>"
    return f"<Transaction><{element}>{stated}\n<CSVData>{table}</CSVData></{element}></Transaction>"


def message(*transactions, encoding="UTF-8"):
    """The transactions begin on its third line."""
    root = '<ase:aseXML xmlns:ase="urn:aseXML:r40" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
    body = f"{root}\n<Transactions>{''.join(transactions)}</Transactions></ase:aseXML>"
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{body}'.encode(encoding)


def findings(content, name, shift=0):
    found = open_case(Input.of_bytes(content, name), LIBRARY, OPTIONS).result().findings
    return [replace(finding, line=finding.line - shift) for finding in found]


MESSAGE = message(transaction())
SAME = {
    "a.xml": (MESSAGE, 3),
    "<stdin>": (MESSAGE, 3),
    "utf-16.xml": (message(transaction(), encoding="UTF-16"), 3),
    "cdata.xml": (message(transaction(form="<![CDATA[\n{}\n]]>")), 4),
    "escaped-returns.xml": (MESSAGE.replace(b"\r", b"&#13;"), 3),
    "one-is-nil.xml": (message(NIL, transaction()), 3),
    "a.zip": (zipped({"in/": b"", "in/a.xml": MESSAGE, "__MACOSX/in/._a.xml": b"x"}), 3),
    "csv.zip": (zipped({"a.csv": CSV.encode()}), 0),
    "end-mark.csv": (CSV.encode() + b"\x1a", 0),
}


@pytest.mark.parametrize("name", SAME)
def test_findings_are_those_of_the_table_on_its_true_lines(name):
    content, shift = SAME[name]
    assert findings(content, name, shift) == findings(CSV.encode(), "a.csv") != []


def test_every_transaction_is_judged():
    content = message(transaction(ROWS[:1]), transaction(ROWS[1:]))
    lines, found = content.decode().split("\n"), findings(content, "a.xml")
    assert [f.subject for f in found] == [f.subject for f in findings(CSV.encode(), "a.csv")]
    assert all(finding.subject in lines[finding.line - 1] for finding in found)


def test_a_long_table_takes_the_columnar_path(monkeypatch):
    monkeypatch.setattr("validator.checking.pipeline.MANY_BYTES", 1000)
    at = HEADER.split(",").index("Transaction_ID")
    cells = ROWS[0].split(",")
    rows = [",".join([*cells[:at], f"T{number}", *cells[at + 1 :]]) for number in range(20)]
    rows[-1] = rows[-1].replace(",", ",x", 1)
    marked = "\n".join([HEADER, *rows[:-1], "\x1a"]).encode()
    assert open_case(Input.of_bytes(marked, "a.csv"), LIBRARY, OPTIONS).result().counts
    case = open_case(Input.of_bytes(zipped({"a.xml": message(transaction(rows))}), "a.zip"), LIBRARY, OPTIONS)
    assert case.is_batched
    with pytest.raises(validator.ClausewiseError, match=r"a\.zip:24: nmi_checksum"):
        case.result()


SPREADSHEET_2003 = b'<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>'
REFUSED = {
    "a:3: RecordCount is '00099', but the rows": message(transaction(count=99)),
    "a:3: RecordCount is '1', but the rows in CSVData number 0": message(NIL.replace(">0<", ">1<")),
    "a:3: The message has no records": message(NIL),
    "a:3: This transaction has no CSVData": message("<Transaction><Other/></Transaction>", transaction()),
    f"in '{ELEMENT}' and 'Other'": message(transaction(), transaction(element="Other")),
    "different kinds or columns": message(transaction(), transaction(header=HEADER.lower())),
    "holds 'CSVNetworkDUoSDataTariffD'": message(transaction(element="CSVNetworkDUoSDataTariffD")),
    "holds 'Other'. A table does not say": message(transaction(["1,2"], element="Other", header="a,b")),
    "holds an element, 'b'": message(transaction(form="<b/>{}")),
    "a:2: This XML has a DOCTYPE": MESSAGE.replace(b"<ase:", b'<!DOCTYPE a [<!ENTITY b "c">]><ase:', 1),
    "not well-formed": MESSAGE[:-30],
    "limit of 64 levels": message("<a>" * 70),
    "XML with no CSVData": b'<?xml version="1.0"?><project/>',
    "it holds 'a.xml' and 'b.xml'": zipped({"a.xml": MESSAGE, "b.xml": MESSAGE}),
    "it holds none": zipped({}),
    "This is a zip file": zipped({"b.zip": zipped({"a.xml": MESSAGE})}),
    "limit of 200 times": zipped({"a.xml": b" " * 5_000_000}),
    "a web page": b"\xef\xbb\xbf<!DOCTYPE html>\n<html><table><tr><td>id",
    "a web page (HTML)": "<table border=1><tr><td>id".encode("utf-16"),
    "an XML Spreadsheet 2003": SPREADSHEET_2003,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(cause):
    with pytest.raises(validator.ClausewiseError) as caught:
        findings(REFUSED[cause], "a")
    assert cause in str(caught.value)


def test_a_folder_check_takes_messages_and_names_what_it_passes_over(tmp_path):
    taken = {"a.xml": MESSAGE, "b.zip": SAME["a.zip"][0]}
    others = {"pom.xml": b"<project/>", "photos.zip": zipped({"a.png": b""}), "~$a.xlsx": b"\5", "a.pdf": b""}
    for name, content in (taken | others).items():
        (tmp_path / name).write_bytes(content)
    status, report = run_json(*FLAGS, tmp_path)
    assert (status, report["errors"]) == (1, [])
    digests = [each["input"] for each in report["provenance"]["sha256"]]
    assert digests == [hashlib.sha256(content).hexdigest() for content in taken.values()]
    assert all(name in report["warnings"][-1]["message"] for name in others.keys() - {"~$a.xlsx"})
    assert "lock file" in run("check", tmp_path / "~$a.xlsx").stderr


def test_fill_reads_a_zipped_workbook():
    content = zipped({"a.xlsx": workbook({"a": [["id", "charged"], ["x", 1]]})})
    flags = ["--arrangement", "multinet-2023", "--kind", "statement_of_charges"]
    assert json.loads(run("fill", *flags, "-", stdin=content).stdout)["lines"][0]["id"] == "x"
