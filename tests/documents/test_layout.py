"""Every row that is not empty is a header, a record, a sum or a note, and no record goes unjudged."""

import csv
import io
import json

import pytest
from both_paths import agreed, judged
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from validator.documents.options import ReadOptions
from validator.engine.tally import Listing
from validator.rulebooks.library import Library

LIBRARY = Library()
BILLS = ReadOptions("multinet-2023", "statement_of_charges")
POINTS = ReadOptions("multinet-2023", "delivery_points", {"as_at": "2025-03-01"})
HEADER = ["id", "tariff", "zone", "from", "to", "gas_gj", "charged"]
# 60 days at $0.1973, and 20 GJ through the blocks at $72.8407.
RIGHT = ["R", "metro", "2023-07-10", "2023-09-08", "20", "84.68"]
WRONG = [*RIGHT[:-1], "99.99"]
CLUTTER = [
    [],
    ["Bills for July"],
    ["Invoice date:", "10/09/2023", "Prepared by", "Accounts"],
    ["* Prices exclude GST"],
    ["Page 1 of 2"],
    ["-----"] * 7,
    ["Subtotal", "", "", "", "", "40", "169.36"],
    ["", "", "", "", "", "GST (10%)", "16.94"],
    ["Total for metro", "", "", "", "", "", "$186.30"],
    HEADER,
]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def as_workbook(*sheets):
    book = Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Month {number}")
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def outcome(content, name="a.csv", options=BILLS):
    """The result, or else the first error. A text table must give the same on both paths."""
    if name.endswith(".xlsx"):
        return judged(content, name, LIBRARY, Listing(), options)[1][0]
    return agreed(content, name, LIBRARY, options, [Listing()], block_bytes=150)[1][0]


def failures(result):
    return [(finding.subject, finding.line, finding.expected) for finding in result.findings]


def test_what_is_not_a_record_is_named():
    rows = [
        CLUTTER[1],
        HEADER,
        ["1", *RIGHT],
        CLUTTER[6],
        HEADER,
        ["2", *RIGHT],
        [""] * 6 + ["169.36"],
        CLUTTER[3],
    ]
    result = outcome(as_csv(rows))
    assert (result.verdict, result.notices) == (
        "pass",
        [
            "Row 5 is the header again, and is not judged.",
            "Rows 4 ('Subtotal') and 7 ('169.36') are sums, and are not judged.",
            "Rows 1 ('Bills for July') and 8 ('* Prices exclude GST') are titles or notes,"
            " and are not judged.",
        ],
    )


@settings(max_examples=30)
@given(st.lists(st.sampled_from(CLUTTER), max_size=8), st.data())
def test_clutter_changes_no_finding(clutter, data):
    rows = [HEADER, ["1", *RIGHT], ["2", *WRONG], ["3", *RIGHT]]
    for row in clutter:
        rows.insert(data.draw(st.integers(0, len(rows))), row)
    expected = [("2", rows.index(["2", *WRONG]) + 1, "84.68")]
    assert failures(outcome(as_csv(rows))) == failures(outcome(as_workbook(rows), "a.xlsx")) == expected


DISGUISES = [
    lambda row: row,
    lambda row: ["", *row],
    lambda row: row[::-1],
    lambda row: ["; ".join(row)],
    lambda row: [cell.lower() for cell in row],
    lambda row: [row[0], "r", "Metro", "10 July 2023", "8 Sep 2023", "20 GJ", "$99.99"],
]
OTHER_HEADERS = [[*HEADER, "metered"], HEADER[::-1], HEADER[:-1]]


@settings(max_examples=100)
@given(
    st.sampled_from(["7", "Total", "GST", "id", "see note", "*", ""]),
    st.sampled_from(DISGUISES),
    st.lists(st.sampled_from(CLUTTER + OTHER_HEADERS), max_size=5),
    st.sampled_from(["a.csv", "a.xlsx", "a.jsonl"]),
    st.data(),
)
def test_a_wrong_record_is_never_passed_wherever_it_is(key, disguise, clutter, name, data):
    sheets = [[HEADER, ["1", *RIGHT], ["2", *RIGHT]], *[[] for _ in range(2 * (name == "a.xlsx"))]]
    for row in [*clutter, disguise([key, *WRONG])]:
        rows = sheets[data.draw(st.integers(0, len(sheets) - 1))]
        rows.insert(data.draw(st.integers(0, len(rows))), row)
    if name == "a.jsonl":
        objects = (dict(zip([*HEADER, "remark"], row, strict=False)) for row in sheets[0])
        content = "\n".join(map(json.dumps, objects)).encode()
    else:
        content = as_csv(sheets[0]) if name == "a.csv" else as_workbook(*sheets)
    assert getattr(outcome(content, name), "verdict", "refused") != "pass"


def test_each_sheet_with_the_header_is_judged():
    result = outcome(
        as_workbook([HEADER, ["1", *RIGHT]], [["August"], HEADER[::-1], ["2", *WRONG][::-1]]), "a.xlsx"
    )
    assert [(finding.sheet, finding.line, finding.expected) for finding in result.findings] == [
        ("Month 1", 3, "84.68")
    ]


@pytest.mark.parametrize(
    ("rows", "row", "cause"),
    [
        ([HEADER, ["1", *RIGHT], HEADER[::-1], ["2", *RIGHT][::-1]], 3, "header of another table"),
        ([HEADER, ["1", *RIGHT], [""] * 6 + ["99.99"], ["2", *RIGHT]], 3, "amounts, and nothing else"),
        ([[*HEADER[:-1], "Charged (inc. GST)"], ["1", *RIGHT]], 1, "includes tax"),
        ([HEADER, [""] * 5 + ["m3", "$"], ["1", *RIGHT]], 1, "is in 'm3'"),
        ([HEADER, ["1", *RIGHT], ["1\u200b", *RIGHT]], 3, "duplicate"),
        ([HEADER, ["1001", *RIGHT], ["1,001.00", *RIGHT]], 3, "duplicate"),
        ([HEADER, ["1", *RIGHT[:2], "2023-07-09T14:00:00Z", *RIGHT[3:]]], 2, "universal time"),
        ([HEADER, ["1", *RIGHT[:4], "20 kg", "84.68"]], 2, "is not a number"),
    ],
)
def test_refused_at_its_row(rows, row, cause):
    error = outcome(as_csv(rows))
    assert (error.line, cause in error.message) == (row, True)


@pytest.mark.parametrize(
    "rows",
    [
        [
            [*HEADER[:3], "Period", "", "Gas", "charged"],
            ["", "", "", "from", "to", "(MJ)", "$"],
            ["1", *WRONG[:4], "20000", "99.99"],
        ],
        [
            [*HEADER[:-1], "Amount", "Charged ex GST", "Charged inc GST"],
            ["1", *WRONG[:-1], "1", "99.99", "84.68"],
        ],
        [[*HEADER[:-1], "Charged ($, excl. GST)"], ["1", *WRONG]],
        [
            [*HEADER[:3], "From (mm/dd/yyyy)", "To", *HEADER[5:]],
            ["1", *WRONG[:2], "07/10/2023", "09/08/2023", *WRONG[4:]],
        ],
        [[*HEADER[:3], "From yy/mm/dd", *HEADER[4:]], ["1", *WRONG[:2], "23/07/10", *WRONG[3:]]],
        [
            HEADER,
            ["1.0", *WRONG[:2], "10/07/2023 9:15 AM", "2023-09-08T14:02:00+10:00", "20,000 MJ", "99.99"],
        ],
        [["retailer", *HEADER], ["Total", "1", *WRONG]],
        [[*HEADER, "remark"], ["1", *WRONG, "metered"]],
    ],
)
def test_read_as_the_plain_table_is(rows):
    assert failures(outcome(as_csv(rows))) == [("1", len(rows), "84.68")]


@pytest.mark.parametrize(
    ("first", "lone", "verdict"), [("1", "Notes", "pass"), ("1", "2", "unknown"), ("a", "b", "unknown")]
)
def test_a_lone_cell_is_a_record_if_it_is_like_the_keys(first, lone, verdict):
    assert outcome(as_csv([HEADER, [first, *RIGHT], [lone] + [""] * 6])).verdict == verdict


def test_a_sparse_record_above_a_wide_header_is_judged():
    header = [
        "id",
        "assigned_tariff",
        "metered",
        "gas_gj",
        "days_of_data",
        "max_hourly_gj",
        "postcode",
        "zone",
    ]
    rows = [["7", "D", "no"] + [""] * 5, header, ["8", "C", "no"] + [""] * 5]
    result = outcome(as_csv(rows), options=POINTS)
    assert ("7", 1) in [
        (finding.subject, finding.line) for finding in result.findings if finding.outcome == "fail"
    ]


def test_a_format_may_say_what_an_amount_is_for():
    book = Workbook()
    for row in (HEADER, ["1", *WRONG[:-1], 99.99]):
        book.active.append(row)
    book.active["G2"].number_format = '"$"0.00"/period"'
    book.save(content := io.BytesIO())
    assert [finding.actual for finding in outcome(content.getvalue(), "a.xlsx").findings] == ["99.99"]
