"""Days and jobs that are billed twice or not at all, in one file and across several, on both paths."""

import csv
import io
import random
from datetime import date, timedelta

import pytest
from both_paths import agreed, by_column, reference_only

from support import FIXTURES, run, run_json
from validator.checking import pipeline
from validator.columnar import replay
from validator.documents.options import ReadOptions
from validator.rulebooks.library import Library

STATEMENT = ("--arrangement", "multinet-2023", "--kind", "statement_of_charges")
CODES = ("--data", FIXTURES / "example-data")
TOGETHER = (*CODES, "--together")
HEADER = "id,meter,tariff,zone,from,to,gas_gj,charged,account\n"
WINTER = "R,metro,2023-07-10,2023-09-08,20,84.68"
SPRING = "R,metro,2023-09-08,2023-11-07,20,84.68"
PATHS = pytest.mark.parametrize("path", [reference_only, by_column])


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def saved(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return saved


def findings(*arguments):
    report = run_json(*arguments)[1]
    assert report["errors"] == []
    return {
        (document["file"], f["rule"], f["subject"], f["outcome"]): f["message"]
        for document in report["documents"]
        for f in document["findings"]
    }


def exported(*arguments):
    result = run("export", *arguments)
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout.removeprefix("\ufeff"))))


def market_rows(name):
    header, *rows = (FIXTURES / "multinet-2023" / f"{name}.csv").read_text(encoding="utf-8").splitlines(True)
    return header, {row.split(",")[3]: row for row in rows}


def random_lines(seed, count):
    """Few meters and few days, so that periods often meet, overlap and leave gaps."""
    chance = random.Random(seed)
    for number in range(count):
        start = date(2023, 7, 1) + timedelta(10 * chance.randrange(12))
        end = start + timedelta(chance.choice([10, 10, 10, 20, 50]))
        meter = chance.choice(["", *(f"{letter}{n}" for letter in "mM" for n in range(count // 5))])
        shown = chance.choice([start] * 12 + [f"{start:%d %B %Y}", ""])
        yield f"{seed}-{number},{meter},R,metro,{shown},{end},1,{chance.choice([9, 9, 9, -9])},x\n"


@PATHS
def test_an_overlap_in_one_file_fails_and_names_the_other_row(save, path):
    file = save("a.csv", f"{HEADER}1,M1,{WINTER},x\n2,M2,{WINTER},x\n3,M1,{WINTER},y\n")
    with path():
        [(found, message)] = findings(file, *STATEMENT).items()
        [row] = exported("disputes", file, *STATEMENT)
    assert found == ("a.csv", "charge.overlap", "3", "fail")
    assert "but row 2 already bills it to 8 September 2023" in message
    assert [row[name] for name in ("subject", "expected", "difference", "account")] == [
        "3",
        "0.00",
        "84.68",
        "y",
    ]


@PATHS
def test_statements_that_are_checked_together_see_each_other(save, path):
    late = "R,metro,2023-09-09,2023-11-08,20,84.68"
    first = save("a.csv", f"{HEADER}1,M1,{WINTER},x\n2,M2,{WINTER},x\n3,M3,{WINTER},x\n")
    second = save("b.csv", f"{HEADER}1,M1,{SPRING},x\n2,M2,{late},x\n3,M3,{WINTER},x\n")
    with path():
        assert findings(first, second, *STATEMENT, "--separately") == {}
        found = findings(first, second, *STATEMENT)
    assert set(found) == {("b.csv", "charge.gap", "2", "review"), ("b.csv", "charge.overlap", "3", "review")}
    assert "between row 3 of a.csv and this one" in found["b.csv", "charge.gap", "2", "review"]
    assert "row 4 of a.csv also bills it" in found["b.csv", "charge.overlap", "3", "review"]


@PATHS
def test_a_faulty_file_is_left_out_and_the_rest_keep_their_order(save, path):
    files = [
        save("a.csv", f"{HEADER}1,M1,{WINTER},x\n"),
        save("b.csv", f"id,tariff,zone,from,to,gas_gj,charged\n1,{WINTER}\n"),
        save("c.csv", f"{HEADER}1,M1,{WINTER},x\n1,M2,{WINTER},x\n"),
        save("d.csv", f"{HEADER}1,M2,{WINTER},x\n"),
    ]
    with path():
        status, report = run_json(*files, *STATEMENT)
    assert (status, {error["file"] for error in report["errors"]}) == (2, {"c.csv"})
    assert [(d["file"], d["verdict"]) for d in report["documents"]] == [
        (name, "pass") for name in ("a.csv", "b.csv", "d.csv")
    ]


@pytest.mark.parametrize("seed", range(2))
def test_both_paths_agree_on_one_statement(seed, monkeypatch):
    monkeypatch.setattr(replay, "_ROWS", 25)
    content = (HEADER + "".join(random_lines(seed, 60))).encode()
    options = ReadOptions(arrangement="multinet-2023", kind="statement_of_charges")
    decided, (result, *_) = agreed(content, "a.csv", Library(), options, block_bytes=1000)
    assert decided
    assert result.counts["review"]


def test_long_and_short_statements_agree_with_the_reference(save, monkeypatch):
    sizes = {"a.csv": 60, "b.csv": 10, "c.csv": 60}
    files = [save(name, HEADER + "".join(random_lines(name, size))) for name, size in sizes.items()]
    with reference_only():
        expected = run_json(*files, *STATEMENT, "--all")
    for long_from in (1, 2000):
        with by_column(block_bytes=1000), monkeypatch.context() as patch:
            patch.setattr(pipeline, "MANY_BYTES", long_from)
            patch.setattr(pipeline, "MANY_ROWS", 1000)
            assert run_json(*files, *STATEMENT, "--all") == expected
    assert any("of b.csv" in finding["message"] for finding in expected[1]["documents"][2]["findings"])


@PATHS
def test_a_cancellation_finds_its_original_in_another_file(save, path):
    header, rows = market_rows("tariff_v_billing-billed-rightly")
    first, second = save("a.csv", header + rows["T104"]), save("b.csv", header + rows["T105"] + rows["T106"])
    with path():
        assert {outcome for *_, outcome in findings(first, *TOGETHER)} == {"fail"}
        assert findings(first, second, *TOGETHER) == {}
        apart = run_json(first, second, *CODES)[1]
        assert (apart["verdict"], "--together" in apart["warnings"][0]["message"]) == ("fail", True)
        assert (
            run_json(second, first, *TOGETHER)[1]["documents"][0]["values"]["unmatched_cancellations"] == "0"
        )


@PATHS
def test_a_part_cancellation_names_the_other_file_and_row(save, path):
    header, rows = market_rows("tariff_v_billing-wrong-rows")
    with path():
        found = findings(
            save("a.csv", header + rows["T201"]), save("b.csv", header + rows["T205"]), *TOGETHER
        )
    assert found == {
        ("b.csv", "billing.cancellation", "T205", "fail"): (
            "It reverses $72.84, but T201 (row 2 of a.csv) charged $84.68."
        )
    }


@PATHS
def test_a_copy_of_a_market_file_bills_nothing_twice_but_another_invoice_does(save, path):
    header, rows = market_rows("tariff_v_billing-billed-rightly")
    whole = header + "".join(rows.values())
    again = header + rows["T101"].replace(rows["T101"].split(",")[2], "INV-99")
    with path():
        assert findings(save("a.csv", whole), save("b.csv", whole), *TOGETHER) == {}
        found = findings("a.csv", save("c.csv", again), *TOGETHER)
    assert set(found) == {(file, "billing.billed_once", "T101", "review") for file in ("a.csv", "c.csv")}
    assert "T101 (row 2 of c.csv)" in found["a.csv", "billing.billed_once", "T101", "review"]


@PATHS
def test_only_the_repeat_and_the_overcharge_are_disputed_each_in_full(save, path):
    header, rows = market_rows("tariff_v_billing-wrong-rows")
    text = header + rows["T201"] + rows["T202"] + rows["T203"] + rows["T201"].replace("T201", "T208")
    with path():
        disputes = exported("dispute_notification", save("a.csv", text), *CODES)
    columns = (
        "Transaction_ID",
        "Disputed_Amount_GST_Excl",
        "Disputed_Amount_GST_Incl",
        "Dispute_Reason_Code",
    )
    assert [[row[name] for name in columns] for row in disputes] == [
        ["T202", "53.64", "59.00", "BDDF"],
        ["T208", "84.68", "93.15", "DUPL"],
    ]


@PATHS
def test_the_excluded_services_file_is_known_inside_a_message(save, path):
    header, rows = market_rows("excluded_services-wrong-rows")
    element = "CSVNetworkDUoSDataExcludedServices"
    table = f"<RecordCount>5</RecordCount><CSVData>{header}{''.join(rows.values())}</CSVData>"
    file = save(
        "a.xml",
        f"<?xml version='1.0'?><aseXML><Transaction><{element}>{table}</{element}></Transaction></aseXML>",
    )
    with path():
        disputes = exported("dispute_notification", file, *CODES)
    columns = ("Transaction_ID", "Disputed_Amount_GST_Excl", "Disputed_GST_Amount", "Dispute_Reason_Code")
    assert [[row[name] for name in columns] for row in disputes] == [
        ["S201", "51.00", "5.10", "ESDF"],
        ["S203", "7.47", "0.75", "DUPL"],
    ]


@pytest.mark.parametrize(
    ("opening", "line", "cause"),
    [
        ("from", "2023-07-11,2023-09-08,20,84.68", "from is the first day billed"),
        ("from", "2023-07-09,2023-09-08,20,84.68", "a day fewer"),
        ("first_day", "2023-07-10,2023-09-08,20,84.68", "first_day is the day of the previous reading"),
        ("first_day", "2023-07-12,2023-09-08,20,84.68", "a day more"),
        ("from", "2023-07-10,2023-09-08,20,93.15", "include GST"),
        ("from", "2023-07-10,2023-09-08,20000,84.68", "in MJ"),
    ],
)
def test_one_cause_is_named_for_a_statement(save, opening, line, cause):
    file = save("a.csv", f"id,tariff,zone,{opening},to,gas_gj,charged\n1,R,metro,{line}\n2,R,metro,{line}\n")
    [told] = run_json(file, *STATEMENT)[1]["documents"][0]["likely_causes"]
    assert cause in told


def test_last_years_prices_are_named(save):
    """Unmetered for 100 days, at 2014's base price."""
    arguments = ("--arrangement", "multinet-2013", "--kind", "statement_of_charges")
    line = "C,metro,no,2015-01-10,2015-04-20,25.74"
    file = save("a.csv", f"id,tariff,zone,metered,from,to,charged\n1,{line}\n2,{line}\n")
    [told] = run_json(file, *arguments)[1]["documents"][0]["likely_causes"]
    assert "last year's prices" in told
