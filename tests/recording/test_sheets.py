"""Recording a price list, and replacing figures. Every price after 2023/24 is made up."""

import re
from datetime import date

import pytest
import xlsxwriter

from support import ROOT

JULY = date(2024, 7, 1)
BASE = "tariff,zone,component,price\nR,metro,base,{}\n"
FOUR = {
    "R/metro/base": "0.21",
    "R/gippsland/base": "0.22",
    "C/metro/base": "0.33",
    "C/gippsland/base": "0.34",
}
LAYOUTS = {
    "plain": "Tariff,Zone,Component,Price ($)\nR,metro,base,0.21\n"
    "Residential,Gippsland,Base charge,$0.22 per day\n"
    "C,Metro,base,0.33\nC,gippsland,base,0.34\nD,metro,demand_1,n/a\n",
    "a column for each zone": "Tariff,Component,Metro,Yarra Valley,Gippsland\nR,Base charge,0.21,-,0.22\n"
    "C,Base charge,0.33,,0.34\n",
    "two header rows": "Our prices\n\n,Tariff R,,Tariff C,\n,Metro,Gippsland,Metro,Gippsland\n"
    "Base charge ($/day),$0.21,$0.22,$0.33,$0.34\n",
    "one heading for both": "Component,Unit,R Metro,R Gippsland,C Metro,C Gippsland\n"
    "Base,$/day,0.21,0.22,0.33,0.34\n",
    "blocks under one header": "Component,Metro,Gippsland\nTariff R\nBase,0.21,0.22\n"
    "Tariff C\nBase,0.33,0.34\n",
    "components across": "Tariff,Zone,Base,Block 1\nR,Metro,0.21,-\n,Gippsland,0.22,-\nC,Metro,0.33,-\n"
    ",Gippsland,0.34,-\n",
    "decimal commas": "Tariff;Component;Metro;Gippsland\nR;Base;0,21;0,22\nC;Base;0,33;0,34\n",
    "beside last year": ",,Metro,,Gippsland,\n,,2023/24,2024/25,2023/24,2024/25\nR,Base,0.1,0.21,0.1,0.22\n"
    "C,Base,0.1,0.33,0.1,0.34\n",
}
ANNEXURE = """\
Charges (excluding Goods and Services Tax $nominal)
Tariff V Residential – Multinet Yarra Valley Towns
Base Charge ($ per day),0.1973
Charge for the first 0.05 gigajoules of gas delivered ($ per gigajoule),11.7510
Charge for the next 0.05 gigajoules of gas delivered ($ per gigajoule),8.8613
Charge for the next 0.05 gigajoules of gas delivered ($ per gigajoule),5.9367
Charge for the next 0.10 gigajoules of gas delivered ($ per gigajoule),4.7292
Charge for additional gas delivered ($ per gigajoule),4.4244
Tariff V Non-Residential – Multinet Metro
Charge for the next 3.5 gigajoules of gas delivered ($ per gigajoule),0.8224
Tariff D – Multinet,Metro,Gippsland Towns
50 gigajoules or less ($ per GJ MHQ),671.0214,725.0355
Additional gigajoules ($ per GJ MHQ),114.1775,123.3513
Tariff L – Multinet Metro
Volume up to 5 gigajoules ($ per gigajoule),0.5791
Additional gigajoules ($ per gigajoule),0.1413
Rolling 12-month Maximum MHQ Distribution Demand tariff component ($/MHQ per day),0.6437
Peak MHQ Distribution Demand tariff component ($/MHQ per day),1.9255
Ancillary Reference Services,Charges excl. GST $nominal
Turn On / Reconnections,$49.17
Special meter reading,$7.47
Service Abolishment – Residential,$220.00
"""
REPORT = """\
Tariff V Business – Metro,2021 ($/GJ),2022 ($/GJ),% Change
Fixed Charge ($/day),0.3018,0.3018,0.0%
Peak 0.25 - 1.0 GJ/day,2.3486,2.5434,8.3%
May/Oct Shoulder >5 GJ/day,0.2353,0.2353,0.0%
Average Price Movement,$1.76,$1.84,4.9%
Tariff D (Annual MHQ GJ/hr),2021 ($/GJ),2022 ($/GJ),% Change
1 - 50 MHQ/day,598.9217,621.9090,3.8%
> 50 MHQ/day,101.9014,105.8207,3.8%
Tariff L- Non-Residential,2021 ($/GJ),2022 ($/GJ),% Change
Off Peak > 5 GJ/day,0.1026,0.1236,20.4%
Peak Demand [$/GJ (MHQ/d)],1.7846,1.7846,0.0%
"""


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_prices(record_sheet, held, layout):
    result = record_sheet(LAYOUTS[layout])
    assert result.exit_code == 0, result.stderr
    assert held(JULY) == FOUR


@pytest.mark.parametrize(
    ("text", "more", "named", "rows"),
    [
        (ANNEXURE, [], {"year": "2023/24"}, 15),
        (ANNEXURE, [], {"year": "2023/24", "table": "ancillary_prices"}, 3),
        (REPORT, ["--set", "zone=metro"], {"year": "2022", "arrangement": "multinet-2018"}, 7),
        (REPORT, ["--set", "zone=metro"], {"year": "2021", "arrangement": "multinet-2018"}, 7),
    ],
    ids=["haulage", "ancillary", "2022", "2021"],
)
def test_a_published_list_agrees_with_the_shipped_schedule(record_sheet, text, more, named, rows):
    result = record_sheet(text, *more, **named)
    assert f"{rows} rows on record already.\nThere is nothing new" in result.stdout, result.stderr


def test_a_workbook_may_have_a_sheet_for_each_tariff(record, held, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        book.add_worksheet("Read me").write(0, 0, "Made up")
        for name, prices in {"Tariff R": [0.21, 0.22], "Non-Residential": [0.33, 0.34]}.items():
            sheet = book.add_worksheet(name)
            sheet.merge_range(0, 0, 0, 2, "Prices before GST, as approved")
            sheet.write_row(1, 1, ["Metro", "Gippsland"])
            sheet.write_row(2, 0, ["Base charge", *prices])
    options = ["--arrangement", "multinet-2023", "--table", "haulage_prices", "--set", "year=2024/25"]
    assert "Sheets that are not read: 'Read me'" in record("list.xlsx", *options).stderr
    assert held(JULY) == FOUR


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Tariff R,Metro\nBase charge (c/day),21\n", r":2 .*A2.*c/day"),
        ("Tariff R,Metro ($/MJ)\nBlock 1,0.01\n", r":2 .*MJ"),
        ("Tariff R,Metro\nBase,21 cents\n", r":2 .*21 cents"),
        ("Tariff R,Metro,Gipsland\nBase,0.21,0.22\n", r":2 .*C2.*Gipsland"),
        ("Tariff R,Metro,Gippsland\nBase,0.21,TBA\n", r":2 .*TBA"),
        ("Prices incl. GST\nTariff R,Metro\nBase,0.21\n", r":1 .*include tax"),
        ("Tariff R Metro\nBase,0.21\nTariff Q Metro\nBlock 1,3\n", r":4 .*tariff and zone"),
        ("Tariff C,Metro\nfirst 0.05 gigajoules,9\n", r":2 .*disagree"),
        ("Metro\nAdditional gigajoules,9\n", r":2 .*its tariff"),
        ("Tariff R,Metro\nBase,0.21\nBase,0.22\n", r":3 .*same days"),
        (BASE.format("-1"), r":2 .*at least"),
        ("tariff,zone,component,price\n", "no figures"),
        ("", "no figures"),
    ],
)
def test_a_doubtful_list_is_a_located_error(record_sheet, contents, text, words):
    result = record_sheet(text)
    assert (result.exit_code, contents()) == (2, None)
    assert re.search(words, result.stderr), result.stderr


def test_a_key_is_never_made_up(record_sheet, contents):
    result = record_sheet("tariff,zone\nR,metro\n", table="tariff_codes", year=None)
    assert (result.exit_code, contents()) == (2, None)
    assert "network_tariff_code" in result.stderr


def test_a_list_needs_its_days(record_sheet):
    assert "on which days" in record_sheet(BASE.format(1), year=None).stderr


def test_it_warns_of_what_differs_from_the_year_before(record_sheet):
    warnings = record_sheet("Component,R Metro\nBase,21\nblock_9,1\n").stderr
    assert "leaves out 43 rows that haulage_prices had on 30 June 2024: R/metro/block_1," in warnings
    assert re.search(r"has 1 row beyond.*R/metro/block_9", warnings)
    assert re.search(r"over twice.*R/metro/base", warnings)


@pytest.mark.parametrize("year", ["2023/24", "2024/25"], ids=["shipped", "recorded"])
def test_a_figure_is_replaced_only_when_told(record_sheet, held, contents, year):
    record_sheet(LAYOUTS["plain"])
    before, day = contents(), date(int(year[:4]), 7, 1)
    others = held(day)
    refused = record_sheet(BASE.format("0.25"), year=year)
    assert (refused.exit_code, contents()) == (2, before)
    assert re.search(r"list.csv:2 .*R/metro/base is given as \$0.25, but the record has", refused.stderr)
    assert record_sheet(BASE.format("0.25"), "--replace", year=year).exit_code == 0
    assert held(day) == others | {"R/metro/base": "0.25"}


def test_a_change_within_the_year_keeps_the_other_days_and_their_source(record_sheet, held, contents):
    record_sheet(BASE.format("0.21"), source="First decision")
    record_sheet(
        BASE.format("0.25"), "--replace", "--set", "from=2025-01-01", "--set", "to=2025-01-31", year=None
    )
    days = (date(2024, 12, 31), date(2025, 1, 1), date(2025, 2, 1))
    assert [held(day)["R/metro/base"] for day in days] == ["0.21", "0.25", "0.21"]
    assert b"".join(contents().values()).count(b"from: First decision") == 2


def test_replacing_keeps_the_rest_of_a_file_that_was_written_by_hand(record_sheet, data):
    head = "table: ancillary_prices\r\narrangement: multinet-2023\r\nsource: Ours\r\n"
    head += "from: 2024-07-01\r\nto: 2025-06-30\r\nrows:\r\n"
    rest = "  # Checked twice\r\n  - {service: reconnection, price: 51}\r\n"
    data.mkdir()
    (data / "ours.yaml").write_bytes(f"{head}  - service: disconnection\r\n    price: 60\r\n{rest}".encode())
    assert (
        record_sheet("Service,Price\nDisconnections,61\n", "--replace", table="ancillary_prices").exit_code
        == 0
    )
    assert (data / "ours.yaml").read_bytes() == (head + rest).encode()


def test_adding_a_column_keeps_the_shipped_ones(record_sheet, contents):
    text = "year,primed_pass_through_factor\n2022,0.1%\n"
    record_sheet(text, table="approved_factors", arrangement="multinet-2018", year=None)
    [written] = contents().values()
    assert b"x_factor: -1.00%, pass_through_factor: 0.00%, primed_pass_through_factor: 0.1%" in written


def test_the_manuals_examples_hold(record_sheet, held, data):
    page = (ROOT / "docs" / "the-record.md").read_text(encoding="utf-8")
    published, labels, _, sheet = re.findall(r"```(?:csv|yaml)\n(.*?)```", page, re.DOTALL)
    data.mkdir()
    (data / "labels.yaml").write_text(labels)
    (data / "services.csv").write_text(sheet)
    record_sheet(published)
    record_sheet("Domestic,Gippsland Network\nStanding charge,0.22\n")
    assert (len(held(JULY)), held(JULY)["R/gippsland/base"]) == (6, "0.22")
    assert held(JULY, "ancillary_prices") == {"disconnection": "61.00"}
    refused = record_sheet("Service,Price\ndisconnection,62\n", "--replace", table="ancillary_prices")
    assert re.search(r"services.csv:6 .*\n.*by hand", refused.stderr)
