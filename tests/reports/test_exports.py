"""What `export` writes, and the cause that is told first when most rows fail."""

import csv
import io

import openpyxl
import pytest
from both_paths import agreed, by_column

from support import FIXTURES, run
from validator.checking.exports import open_export
from validator.documents.options import ReadOptions
from validator.readers.inputs import Input
from validator.rulebooks.library import Library

BILLS = ["--arrangement", "multinet-2023", "--kind", "statement_of_charges"]
HEADER = "id,tariff,zone,from,to,gas_gj,charged"
# Each line is for 60 days and 20 GJ, which come to $84.68.
LINE = "R,metro,2023-07-10,2023-09-08,20"
BILL = f"""{HEADER},Customer,Reason
007,{LINE},80,Ash,
=1+1,{LINE},84.68,Birch,
@x,{LINE},94.68,-Café,moved
4,{LINE},85.00,=2+2,
"""


@pytest.fixture
def bill(tmp_path):
    (tmp_path / "bill.csv").write_text(BILL, encoding="utf-8")
    return tmp_path / "bill.csv"


def rows_of(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig"))))


def test_disputes_are_largest_first_with_the_files_own_columns_and_no_formula(bill):
    rows = rows_of(run("export", "disputes", bill, *BILLS))
    own = ["id", "tariff", "zone", "from", "to", "gas_gj", "Customer", "Reason (as given)"]
    assert list(rows[0]) == ["subject", "charged", "expected", "difference", "clause", "reason", *own]
    assert [(row["subject"], row["expected"], row["difference"], row["Customer"]) for row in rows] == [
        ("'@x", "84.68", "10.00", "'-Café"),
        ("4", "84.68", "0.32", "'=2+2"),
        ("007", "84.68", "-4.68", "Ash"),
    ]


def test_a_workbook_has_numbers_as_numbers_and_text_as_text(bill):
    assert run("export", "disputes", bill, *BILLS, "--output", bill.with_suffix(".xlsx")).exit_code == 0
    header, *rows = openpyxl.load_workbook(bill.with_suffix(".xlsx")).active.rows
    cells = {name.value: (cell.value, cell.data_type) for name, cell in zip(header, rows[1], strict=True)}
    picked = [cells[name] for name in ("subject", "difference", "gas_gj", "Customer")]
    assert picked == [("4", "s"), (0.32, "n"), (20, "n"), ("=2+2", "s")]


MARKET = [
    FIXTURES / "multinet-2023" / "tariff_v_billing-wrong-rows.csv",
    "--set",
    "tariff=R",
    "--set",
    "zone=metro",
]


@pytest.mark.parametrize("name", ["disputes", "dispute_notification"])
def test_a_long_file_gives_the_same_table(bill, name):
    given = [bill, *BILLS] if name == "disputes" else MARKET
    short = rows_of(run("export", name, *given))
    with by_column(), pytest.MonkeyPatch.context() as patch:
        patch.setattr("validator.engine.tally._SAMPLES", 1)
        assert rows_of(run("export", name, *given)) == short != []


def test_what_cannot_be_exported_is_refused_and_nothing_is_written(bill):
    assert "Did you mean 'disputes'?" in run("export", "dispute", bill, *BILLS).stderr
    assert run("export", "disputes", bill, *BILLS, "--output", bill).exit_code == 2
    assert bill.read_text(encoding="utf-8") == BILL


def test_the_figures_of_a_column_show_the_same_places(bill, tmp_path):
    bill.write_text(f"{HEADER},Rate\n1,{LINE},90,0.221\n2,{LINE},91,10.7434\n", encoding="utf-8")
    run("export", "disputes", bill, *BILLS, "--output", tmp_path / "out.xlsx")
    _, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [row[-1].number_format for row in rows] == ["0.0000", "0.0000"]


def test_lines_that_cannot_be_priced_are_told_of(bill):
    bill.write_text(BILL.replace("2023-", "2026-"), encoding="utf-8")
    result = run("export", "disputes", bill, *BILLS)
    assert (rows_of(result), "could not be decided" in result.stderr) == ([], True)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (
            [f"{LINE},93.15"] * 25,
            "25 of 25 rows fail, and one cause would explain all of the first 20. The haulage",
        ),
        ([f"{LINE}000,84.68"] * 3, "MJ, not GJ"),
        ([f"{LINE.replace('07-10', '07-11')},84.68"] * 3, "first day billed"),
        ([f"{LINE},93.15", f"{LINE},93.15", f"{LINE},84.68", f"{LINE},84.68"], None),
        ([f"{LINE},93.15", f"{LINE},93.15", f"{LINE},90"], "would explain 2 of them"),
        ([f"{LINE},93.15", f"{LINE},90", f"{LINE},91"], None),
    ],
)
def test_one_cause_is_told_first_when_most_rows_fail(bill, lines, cause):
    content = "\n".join([HEADER, *(f"{number},{line}" for number, line in enumerate(lines))])
    _, (result, *_) = agreed(content.encode(), "a.csv", Library(), ReadOptions(*BILLS[1::2]))
    assert [cause in told for told in result.likely_causes] == [True] * bool(cause)
    bill.write_text(content, encoding="utf-8")
    assert ("one cause" in run("check", bill, *BILLS).stdout.partition("\n")[0]) == bool(cause)


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("disputes", BILL, ReadOptions(*BILLS[1::2])),
        ("disputes", BILL.replace("Customer", "meter"), ReadOptions(*BILLS[1::2])),
        ("disputes", MARKET[0].read_text(encoding="utf-8"), ReadOptions()),
        ("dispute_notification", MARKET[0].read_text(encoding="utf-8"), ReadOptions()),
    ],
    ids=["a bill", "a bill with meters", "a market file", "its notification"],
)
def test_a_long_file_is_exported_by_column(name, content, options):
    with by_column():
        _, case = open_export(name, Input.of_bytes(content.encode(), "a.csv"), Library(), options)
    assert case.is_batched
