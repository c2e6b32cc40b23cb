"""A workbook's cell is read as it shows. The formats' meanings are from ECMA-376 part 1, 18.8.31."""

import io
import re
from datetime import date
from unittest.mock import patch

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from validator.errors import ClausewiseError
from validator.readers.sheets import Carried, Faulty
from validator.readers.xlsx import plain
from validator.readers.xlsx.cells import Workbook
from workbooks import SHEET, Shown, edited, parts_of, workbook, zipped

ACCOUNTING = '_-"$"* #,##0.00_-;\\-"$"* #,##0.00_-;_-"$"* "-"??_-;_-@_-'
BY_SIZE = '[>=1000000]0.0,," TJ";[>=1000]0.0," GJ";0" MJ"'


def grid(content):
    (sheet,), _ = Workbook(content, "a.xlsx").sheets()
    return [cells for _, cells in sheet.rows]


def lone(cell, code="General"):
    content = workbook({"a": [[Shown(1, code)]]})
    content = edited(content, ' fullCalcOnLoad="1"', "", "xl/workbook.xml")
    return grid(edited(content, r' t="n"><v>1</v>', cell))[0][0]


@pytest.mark.parametrize(
    ("code", "stored", "shown"),
    [
        ('0"%"', 1, "1%"),
        ("0.0\\%", 12.5, "12.5%"),
        ("0%", 1, "100%"),
        ("0.0%;(0.0%)", -0.07, "-7.0%"),
        ("0.00;0%", -0.5, "-50%"),
        ('0%;-0%;"-"', 0, "0%"),
        ('#,##0" MJ"', 58000, "58000 MJ"),
        ("0.0\\ \\M\\J", 5, "5.0 MJ"),
        ("0 MJ", 5, "5 MJ"),
        ('General" days"', 61, "61 days"),
        ('0" a;b"', 1, "1 a;b"),
        ('"INV-"0000', 12, "INV-0012"),
        ("000\\-000", 1234, "001234"),
        (ACCOUNTING, 84.6, "84.60"),
        (ACCOUNTING, -84.68, "-84.68"),
        (ACCOUNTING, 0, "0.00"),
        ("[$$-C09]#,##0.00;[Red]\\([$$-C09]#,##0.00\\)", -5, "-5.00"),
        ("[$AUD]\\ #,##0.00", 5, "5.00"),
        ('0.00" DR";0.00" CR"', -5, "-5.00"),
        ('"$"0.00" ex GST"', 5, "5.00"),
        ('"$"0.00" inc GST"', 5, "5.00 inc GST"),
        ('"$"0.00"/GJ"', 5, "5.00/GJ"),
        ("[$€-2]0.00", 5, "€5.00"),
        ("#,##0,", 58400, "58.4"),
        ('"$"0.0,"k"', 58400, "58400.0"),
        (BY_SIZE, 2500000, "2.5 TJ"),
        (BY_SIZE, 58000, "58.0 GJ"),
        (BY_SIZE, 58, "58 MJ"),
        ('"Yes";;"No"', 0, "No"),
        ('0;-0;"nil"', 0, "0"),
        (";;;", 7, "7"),
        ("0.0E+00", 1234.5, "1234.5"),
        ("# ?/8", 1.5, "1.5"),
        ("d/mm/yyyy", 45505.75, "2024-08-01"),
        ("dd.mm.yyyy;@", 45505.75, "2024-08-01"),
        ("[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", 45505.75, "2024-08-01"),
        ("d/mm/yyyy h:mm:ss.00", 45505.75, "2024-08-01 18:00:00"),
    ],
)
def test_a_number_is_read_as_its_format_shows_it(code, stored, shown):
    assert grid(workbook({"a": [[Shown(stored, code)]]})) == [[shown]]


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (f"><f>1024.4-1014.4</f><v>{1024.4 - 1014.4}</v>", "10"),
        (f"><f>B1-C1</f><v>{2000024.5 - 2000015.1:.15g}</v>", "9.4"),
        (f"><f>0.3-0.1-0.2</f><v>{0.3 - 0.1 - 0.2}</v>", "0"),
        (f"><v>{1024.4 - 1014.4}</v>", "10"),
        ("><f>1/3</f><v>0.33333333333333331</v>", "0.333333333333333"),
        ("><f>B1</f><v>10.00000001</v>", "10.00000001"),
        ("><v>10.0000000000001</v>", "10.0000000000001"),
        (' t="inlineStr"><v>20</v><is><t>20</t></is>', "20"),
        ("><v>20</v><is><t>20</t></is>", "20"),
    ],
)
def test_noise_is_dropped_and_digits_are_kept(cell, shown):
    assert lone(cell) == shown


def test_a_merged_cell_stands_in_each_place_that_it_covers():
    rows = grid(workbook({"a": [["a", None, "b"], [None, None, "c"], ["d", "e"]]}, merged=["A1:B2", "B3:C3"]))
    assert rows == [["a", "a", "b"], ["a", "a", "c"], ["d", "e", "e"]]
    copies = [[at for at, cell in enumerate(row) if isinstance(cell, Carried)] for row in rows]
    assert copies == [[1], [0, 1], [2]]


def test_no_zero_of_an_array_that_was_never_worked_out_is_believed():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_array_formula("A1:A2", "{=B1:B2*2}")
        sheet.write_column("B1", [0, 2])
    faults = [[isinstance(cell, Faulty) for cell in row] for row in grid(content.getvalue())]
    assert faults == [[True, False], [True, False]]


def test_an_old_module_of_macros_is_not_a_missing_sheet():
    module = '<sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'
    assert grid(edited(workbook({"a": [["x"]]}), "</sheets>", module, "xl/workbook.xml")) == [["x"]]


def varied(**options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "d/m/yy", **options}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:C1", "Title")
        sheet.write_row("A3", ["a & <b>", " é_x001B_ ", 1.5, date(2024, 1, 2), True, None, "=1+1"])
        sheet.write_formula("B4", "=1/0", None, "#DIV/0!")
        sheet.write_formula("C4", '="a"&"b"', None, "ab")
        sheet.write_number("AB4", 0.5, book.add_format({"num_format": "0%"}))
        sheet.set_row(5, 30)
    return content.getvalue()


SAMPLES = [varied(), varied(constant_memory=True), workbook({"a": [["a", 1], [None, 2.5]]}, merged=["A1:A2"])]
DAMAGE = ["", " ", "0", "9", "B", "e", "/", "<", ">", '"', "&", "&#49;", "\r", "\x01", "<!--", "-->", "]]>"]
DAMAGE += [' r="2"', ' t="e"', "<f/>", "<v>1</v>", '<c r="B3"><v>1</v></c>', '<row r="2"/>', "</sheetData>"]


def reading(content):
    try:
        rows = [row for sheet in Workbook(content, "a.xlsx").sheets()[0] for row in sheet.rows]
    except ClausewiseError as error:
        return str(error)
    return [(number, [(type(cell), cell) for cell in cells]) for number, cells in rows]


def parsed(content):
    with patch.object(plain, "_items", side_effect=plain.NotPlain):
        return reading(content)


@pytest.mark.parametrize("content", SAMPLES, ids=["shared", "inline", "openpyxl"])
def test_what_the_usual_programs_write_is_read_by_pattern(content):
    with patch.object(Workbook, "merges", side_effect=AssertionError):
        by_pattern = reading(content)
    assert by_pattern == parsed(content)


@settings(max_examples=300)
@given(st.sampled_from(SAMPLES), st.randoms(), st.sampled_from(DAMAGE))
def test_patterns_and_parser_give_the_same_cells_or_the_same_error(content, chance, damage):
    parts = parts_of(content)
    name = chance.choice([SHEET, SHEET, *(name for name in parts if "sharedStrings" in name)])
    start = re.search(b"<sheetData|<si>|$", parts[name]).start()
    token = chance.choice([*re.compile(rb"<[^>]*>|$").finditer(parts[name], start)])
    at = chance.choice([token.start(), chance.randint(*token.span())])
    end = chance.choice([at, at + 1, token.end()])
    content = zipped(parts | {name: parts[name][:at] + damage.encode() + parts[name][end:]})
    assert reading(content) == parsed(content)
