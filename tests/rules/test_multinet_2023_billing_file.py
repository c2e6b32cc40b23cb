"""The market's Tariff V billing file, in the states that it comes in."""

import csv
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import validator
from support import FIXTURES, run_json

CODES = ("--data", FIXTURES / "example-data")
ONE_TARIFF = ("--set", "tariff=R", "--set", "zone=metro")
SIGNED = ("Billing_Days", "Variable_Peak", "Fixed_Charge", "Total", "GST_Amount", "Consumption_MJ")
DATED = ("Transaction_Date", "Current_Read_Date", "Previous_Read_Date")


@pytest.fixture
def rows():
    """Eight right rows. T105 cancels T104 and T106 rebills it; T107 and T108 do so for an earlier file."""
    path = FIXTURES / "multinet-2023" / "tariff_v_billing-billed-rightly.csv"
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.fixture
def check(tmp_path):
    """The exit status, and each finding's message by its rule, subject and outcome."""

    def result(rows, *options):
        with (path := tmp_path / "billing.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        status, report = run_json(path, *options)
        assert report["errors"] == []
        findings = report["documents"][0]["findings"]
        return status, {(f["rule"], f["subject"], f["outcome"]): f["message"] for f in findings}

    return result


def without(rows, *columns):
    return [{name: cell for name, cell in row.items() if name not in columns} for row in rows]


def in_positives(row):
    return row | {name: row[name].lstrip("-") for name in SIGNED}


def test_an_unmapped_code_says_how_to_map_it(check, rows):
    status, findings = check(rows[:1])
    assert (status, list(findings)) == (3, [("charge.haulage", "T101", "unknown")])
    [message] = findings.values()
    assert all(words in message for words in ("RES-M", "record of tariff codes", "the same tariff"))


def test_set_gives_every_row_one_tariff(check, rows):
    assert check(rows[:2], *ONE_TARIFF) == (0, {})
    assert check(without(rows[:2], "Network_Tariff_Code"), *ONE_TARIFF) == (0, {})
    found = check(rows[:3], *ONE_TARIFF, *CODES)[1]
    assert list(found) == [("charge.haulage", "T103", "fail"), ("billing.code", "T103", "review")]


def test_cancellations_may_all_be_positive_but_not_only_some(check, rows):
    assert check([in_positives(row) for row in rows], *CODES) == (0, {})
    rows[4] = in_positives(rows[4])
    assert list(check(rows, *CODES)[1]) == [("billing.cancellation_sign", "T105", "review")]


def test_the_order_of_rows_and_the_spelling_of_dates_and_headings_change_nothing(check, rows):
    for row in rows:
        for name in DATED:
            day = datetime.strptime(row[name], "%Y%m%d")
            row[name] = f"{day.day}/{day:%m/%Y}"
    respelt = [{name.replace("_", " ").upper(): row[name] for name in reversed(row)} for row in rows]
    assert check(respelt[::-1], *CODES) == (0, {})


def test_a_wrong_charge_stands_until_it_is_cancelled(check, rows):
    del rows[4]
    assert set(check(rows, *CODES)[1]) == {
        ("charge.haulage", "T104", "fail"),
        ("billing.rebill", "T106", "review"),
    }


def test_a_charge_that_comes_twice_fails_and_a_row_with_no_meter_casts_no_doubt_on_others(check, rows):
    again, no_meter = rows[0] | {"Transaction_ID": "again"}, rows[1] | {"Transaction_ID": "lost", "NMI": ""}
    assert set(check([*rows, again, no_meter], *CODES)[1]) == {
        ("billing.billed_once", "T101", "fail"),
        ("billing.billed_once", "again", "fail"),
        ("billing.billed_once", "lost", "unknown"),
        ("billing.check_digit", "lost", "unknown"),
    }


def test_rows_are_matched_in_a_long_file(check, rows):
    """Sixty rows are looked up through an index. One of the rebills comes twice."""
    named = ("Transaction_ID", "Old_Transaction_ID")
    many = [
        row | {name: row[name] and f"{row[name]}-{n}" for name in named} | {"NMI": f"53100000{n:02}"}
        for n in range(20)
        for row in rows[3:6]
    ]
    findings = check([*many, many[-1] | {"Transaction_ID": "again"}], *CODES)[1]
    assert {key for key in findings if key[0] != "billing.check_digit"} == {
        ("billing.rebill", "T106-19", "review"),
        ("billing.rebill", "again", "review"),
    }


@pytest.mark.parametrize(
    "column",
    [
        "NMI",
        "NMI_Checksum",
        "Old_Transaction_ID",
        "Adjustment_Indicator",
        "Total",
        "Consumption_MJ",
        "Current_Read_Date",
        "Previous_Read_Date",
        "Network_Tariff_Code",
    ],
)
def test_a_needed_column_that_is_missing_or_blank_is_unknown(check, rows, column):
    right = rows[:3] + rows[6:]
    for changed in (without(right, column), [row | {column: ""} for row in right]):
        status, findings = check(changed, *CODES)
        assert (status, {outcome for _, _, outcome in findings}) == (3, {"unknown"})


def test_the_other_columns_may_be_left_out(check, rows):
    optional = ("Invoice_Number", "Period", "Billing_Days", "Variable_Off_Peak", "GST_Amount", "Type_of_Read")
    assert check(without(rows, *optional), *CODES) == (0, {})


def check_digit(number):
    codes = "".join(str(ord(character) * (2 - place % 2)) for place, character in enumerate(number[::-1]))
    return -sum(map(int, codes)) % 10


def test_the_independent_check_digit_agrees_with_published_ones():
    """From jufemaiz/aemo (MIT licence)."""
    published = {"2001985733": 6, "6305888444": 6, "QCDWW00010": 2, "VKTS876150": 3}
    assert {number: check_digit(number) for number in published} == published


@settings(max_examples=30)
@given(st.text("0123456789ABCDEFGHJKLMNPQRSTUVWXYZ", min_size=10, max_size=10))
def test_only_one_check_digit_passes(number):
    rows = [{"transaction_id": str(digit), "nmi": number, "nmi_checksum": digit} for digit in range(10)]
    document = {"arrangement": "multinet-2023", "kind": "tariff_v_billing", "transactions": rows}
    findings = validator.check(document, include_all=True).findings
    passed = [f.subject for f in findings if (f.rule, f.outcome) == ("billing.check_digit", "pass")]
    assert passed == [str(check_digit(number))]
