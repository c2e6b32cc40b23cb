"""The reader's own copy of an instrument, set beside the rules. The one here is made up."""

import io
import re
import sys

import pytest
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from support import load_rules, run, write_rules
from validator.authoring.book import book
from validator.authoring.book.figures import Figures
from validator.authoring.book.instrument import Instrument, read_instrument
from validator.authoring.book.placing import passages
from validator.errors import ClausewiseError
from validator.language.register import register

FERRY = """
clause 1 "Fares"
clause 1.1 "Adult fares"
document trip "A trip"
fact fare is measured in dollars
fact wait is measured in days
define top_fare as $12.50
rule trip.fare "The fare is capped." requires fare is at most top_fare or else "No."
clause 1.2 "Refunds"
rule trip.refund "Refunds are prompt." requires wait is at most 14 days or else "No."
clause 2 "Dogs" not checked because "Opinion."
clause 3 "Bicycles" not checked because "Opinion."
clause Schedule A "Routes" not checked because "A map."
"""
PAGES = [
    "Ferry By-law\nContents\n1. Fares 2\n1.1 Adult fares .. 2\n1.2 Refunds .. 3\n2 Dogs 3\n3 Bicycles 4\n1",
    "Ferry By-law\n1. Fares\n1.1 Adult fares\nA fare is at most $12.50. It may be returned under clause\n"
    "1.2 Refunds, if the ferry is cancelled.\nThe routes are in\nSchedule A.\n2",
    "Ferry By-law\n2 Dogs travel free with an adult.\nRefunds 1.2\nA refund is made within fourteen days.\n3",
    "Ferry By-law\n2 Dogs\nA dog must be calm.\nSCHEDULE A\nRoutes\nNorth pier to south pier.\n4",
]
TEXT = "\f".join(PAGES)


def pdf(pages):
    writer = PdfWriter()
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = {NameObject("/F"): DictionaryObject({NameObject(k): NameObject(v) for k, v in font.items()})}
    for text in pages:
        page, stream = writer.add_blank_page(595, 842), DecodedStreamObject()
        lines = " ".join(f"({line}) Tj T*" for line in text.splitlines())
        stream.set_data(f"BT /F 11 Tf 16 TL 50 800 Td {lines} ET".encode())
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
        page.replace_contents(stream)
    writer.write(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [TEXT.encode(), TEXT.replace("\n", "\r\n").encode("utf-16"), pdf(PAGES)],
    ids=["text", "utf-16", "pdf"],
)
def test_clauses_are_found_past_contents_headers_and_references(tmp_path, content):
    found = passages(read_instrument(content, "copy").text, register(load_rules(tmp_path, FERRY).arrangement))
    assert {reference: " ".join(passage.paragraphs) for reference, passage in found.items()} == {
        "1": "",
        "1.1": "A fare is at most $12.50. It may be returned under clause 1.2 Refunds,"
        " if the ferry is cancelled. The routes are in Schedule A. 2 Dogs travel free with an adult.",
        "1.2": "A refund is made within fourteen days.",
        "2": "A dog must be calm.",
        "Schedule A": "Routes North pier to south pier.",
    }


@pytest.mark.parametrize(
    ("right", "slip", "marked"),
    [("", "", []), ("$12.50", "$12.05", ["$12.05"]), ("14 days", "12.50 days", ["12.50 days"])],
)
def test_only_a_figure_that_its_own_clause_lacks_is_marked(tmp_path, right, slip, marked):
    html = book(load_rules(tmp_path, FERRY.replace(right, slip)), instrument=Instrument("copy", TEXT))
    assert re.findall("<mark>(.*?)</mark>", html) == ["marked figure", *marked]


@pytest.mark.parametrize(
    ("words", "there", "not_there"),
    [
        ("to the nearest 10 cents", "$0.10", "$10"),
        ("to the nearest dollar", "$1", "$0.01"),
        ("(1 + 0.02)", "2%", "20%"),
        ("thirty per cent", "30%", "30 days"),
        ("within twenty-five (25) Business\nDays", "25 business days", "25 days"),
        ("12 consecutive months", "12 months", "12 business days"),
        ("$2.5 million", "$2,500,000", "$2.50"),
        ("over 10,000 GJ", "10,000 GJ", "10,000 TJ"),
        ("on 1 July 2023", "1 July", "1 July 2024"),
        ("in 2023–2024", '"2023/24"', '"2024/25"'),
        ("3 bills under clause 23", "3", "23"),
    ],
)
def test_a_figure_is_matched_by_value_and_unit(words, there, not_there):
    assert there in Figures(words, ["GJ", "TJ"])
    assert not_there not in Figures(words, ["GJ", "TJ"])


def test_the_command_says_what_it_could_not_place_and_never_writes_over_the_copy(tmp_path):
    (copy := tmp_path / "copy.txt").write_text(TEXT)
    command = ("book", "trial", "--rules", write_rules(tmp_path / "rules", FERRY), "--instrument", copy)
    result = run(*command)
    for told in (result.stdout, result.stderr):
        assert "Clauses placed in copy.txt: 5 of 6. Not found: 3." in told
    assert run(*command, "--output", copy).exit_code == 2
    assert copy.read_text() == TEXT


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (pdf([""]), "no text"),
        (pdf(PAGES)[:200], "cannot be read"),
        (b"PK\3\4word", "neither"),
        (b"", "no text"),
    ],
    ids=["scan", "cut short", "docx", "empty"],
)
def test_a_copy_that_cannot_be_used_is_refused(content, fault):
    with pytest.raises(ClausewiseError, match=fault):
        read_instrument(content, "copy")


def test_a_pdf_needs_its_extra(monkeypatch):
    content = pdf(PAGES)
    monkeypatch.setitem(sys.modules, "pypdf", None)
    with pytest.raises(ClausewiseError, match="pip install pypdf"):
        read_instrument(content, "copy")
