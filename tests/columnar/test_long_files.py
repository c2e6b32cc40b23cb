"""Files that are long enough to switch the columnar path on by themselves."""

import json
import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from both_paths import agreed, by_column

import validator
from support import FIXTURES, register, run, run_json, write_document
from validator.checking import pipeline
from validator.documents.options import ReadOptions
from validator.engine import finding_store
from validator.engine.tally import Listing
from validator.readers.bulk import strings
from validator.readers.inputs import Input
from validator.rulebooks.library import Library

AS_BILLS = ("--arrangement", "multinet-2023", "--kind", "statement_of_charges")
HEADER = "id,tariff,zone,from,to,gas_gj,charged\n"
# 60 days at $0.1973, and 3, 3, 3, 6 and 5 GJ at Annexure B's five block prices, come to $84.6787.
RIGHT = "84.68"
# Of the rules about a line, charge.haulage, charge.period and charge.tariff apply to these.
LINE_RULES, APPLYING = 13, 3


def bills(count, changes=None):
    """Row n of the file has the id Bn. `changes` maps a row's number to its id, gas and charge."""
    cells = ((changes or {}).get(n, (f"B{n}", "20", RIGHT)) for n in range(2, count + 2))
    return HEADER + "".join(
        f"{name},R,metro,2023-07-10,2023-09-08,{gas},{sum_}\n" for name, gas, sum_ in cells
    )


@pytest.fixture
def overcharged(tmp_path):
    """6,000 lines, of which every hundredth is charged 32 cents too much."""
    path = tmp_path / "bills.csv"
    path.write_text(bills(6000, {n: (f"B{n}", "20", "85") for n in range(100, 6001, 100)}))
    return path


def test_a_bad_cell_in_the_millionth_row_is_reported_as_in_a_small_file(tmp_path):
    errors = []
    for row in (3, 1_000_000):
        (tmp_path / "a.csv").write_text(bills(row + 5, {row: ("B", "2O", RIGHT)}))
        status, report = run_json(tmp_path / "a.csv", *AS_BILLS)
        (error,) = report["errors"]
        assert (status, error.pop("line")) == (2, row)
        errors.append(error)
    assert errors[0] == errors[1]
    assert errors[0]["message"] == "gas_gj: '2O' is not a number."


def test_totals_and_repeated_keys_are_exact_across_batches(overcharged):
    with by_column(block_bytes=20_000, as_if_large=False):
        _, report = run_json(overcharged, *AS_BILLS, "--set", "total=508099.21")
        (document,) = report["documents"]
        assert document["values"] == {"overcharged": "19.20", "undercharged": "0.00"}
        assert document["findings"][0]["expected"] == "508099.20"  # 5,940 at $84.68 and 60 at $85.
        overcharged.write_text(bills(6000, {5000: (" B7", "20", RIGHT)}))
        (error,) = run_json(overcharged, *AS_BILLS)[1]["errors"]
    assert error["line"] == 5000
    assert error["message"] == "The line 'B7' is a duplicate: it appears twice. The first is on line 7."


def test_keys_that_only_share_a_hash_are_not_repeats(tmp_path, monkeypatch):
    monkeypatch.setattr(strings, "hashes", lambda cells: np.zeros(len(cells), np.uint64))
    (tmp_path / "a.csv").write_text(bills(2500))
    (tmp_path / "b.csv").write_text(bills(2500, {2400: ("B7", "20", RIGHT)}))
    assert run("check", tmp_path / "a.csv", *AS_BILLS).exit_code == 0
    assert [error["line"] for error in run_json(tmp_path / "b.csv", *AS_BILLS)[1]["errors"]] == [2400]


def test_a_late_date_shows_that_all_are_month_first(tmp_path):
    rows = [f"B{n},R,metro,07/10/2023,09/08/2023,20,{RIGHT}\n" for n in range(3000)]
    (tmp_path / "a.csv").write_text(HEADER + "".join(rows) + f"Z,R,metro,07/15/2023,09/13/2023,20,{RIGHT}\n")
    status, report = run_json(tmp_path / "a.csv", *AS_BILLS)
    assert (status, report["documents"][0]["counts"]["pass"]) == (0, 3001 * APPLYING)
    assert "month first, because row 3002" in report["documents"][0]["notices"][0]


def test_text_shows_the_first_few_of_a_rule_and_how_to_get_the_rest(overcharged):
    brief, whole = (run("check", overcharged, *AS_BILLS, *more) for more in ((), ("--limit", "0")))
    assert (brief.exit_code, brief.stdout.count("Charged $85.00")) == (1, 10)
    assert "... and 50 more of charge.haulage (fail).\nTo list them all, add --limit 0" in brief.stdout
    assert (whole.exit_code, whole.stdout.count("Charged $85.00")) == (1, 60)
    assert "more of" not in whole.stdout
    assert brief.stderr == ""


@pytest.mark.parametrize("form", ["text", "html"])
@pytest.mark.parametrize("count", [30, 3000])
def test_one_cause_is_one_finding_with_a_count(tmp_path, form, count):
    """One row has its gas but no charge, and one is overcharged. No other has any gas."""
    changes = {n: (f"B{n}", "", RIGHT) for n in range(4, count + 2)} | {
        2: ("A", "20", ""),
        3: ("Z", "20", "85"),
    }
    (tmp_path / "a.csv").write_text(bills(count, changes))
    report = run("check", tmp_path / "a.csv", *AS_BILLS, "--format", form).stdout
    gas, charged = ("gas_gj", "charged") if form == "text" else ("“gas”", "“charged”")
    assert report.count(f"does not give {gas}.") == 1
    assert f"Another {count - 3:,} are unknown for " in report
    assert f"does not give {charged}." in report
    assert "Charged $85.00" in report
    assert "more of charge" not in report
    assert "left out" not in report
    (document,) = run_json(tmp_path / "a.csv", *AS_BILLS)[1]["documents"]
    assert sum(finding["missing"] == ["gas_gj"] for finding in document["findings"]) == count - 2


def test_bounds_decide_rows_that_lack_a_figure():
    """With no gas, 60 days cost $11.84 or more, so less is an undercharge."""
    charges = ["11.83", "11.84", "11.850", "-1", "500"]
    changes = {n: (f"B{n}", "" if n % 2 else "20.0", charges[n % 5]) for n in range(2, 202)}
    options = ReadOptions("multinet-2023", "statement_of_charges")
    _, (result, *_) = agreed(bills(200, changes).encode(), "a.csv", Library(), options, rows=70)
    assert (result.counts["fail"], result.counts["unknown"]) == (100 + 40, 60)


def test_rows_that_pass_or_do_not_apply_are_worded_as_the_reference_words_them():
    changes = {
        n: (f"B{n}", ["20.000", "0.123456789", "1e1"][n % 3], ["84.680", "$1085"][n % 2])
        for n in range(2, 32)
    }
    options = ReadOptions("multinet-2023", "statement_of_charges")
    decided, _ = agreed(bills(30, changes).encode(), "a.csv", Library(), options, [Listing(include_all=True)])
    assert decided > 15 * LINE_RULES


def test_findings_that_wait_on_disk_all_come_out_in_order(overcharged, monkeypatch):
    monkeypatch.setattr(finding_store, "_HELD", 10)
    monkeypatch.setattr(finding_store, "_RUN", 7)
    (document,) = run_json(overcharged, *AS_BILLS)[1]["documents"]
    assert [(f["subject"], f["line"], f["path"], f["expected"]) for f in document["findings"]] == [
        (f"B{n}", n, f"/lines/{n - 2}/charged", RIGHT) for n in range(100, 6001, 100)
    ]


def test_a_limited_json_report_counts_what_it_leaves_out(overcharged):
    (document,) = run_json(overcharged, *AS_BILLS, "--limit", "3")[1]["documents"]
    assert (len(document["findings"]), document["unlisted"]) == (3, {"charge.haulage": {"fail": 57}})


def test_a_waiver_reaches_a_row_that_would_not_be_listed(overcharged, monkeypatch):
    monkeypatch.chdir(overcharged.parent)
    waiver = (
        '[[waivers]]\nfile = "bills.csv"\nrule = "charge.haulage"\nsubject = "B5900"\nreason = "Agreed"\n'
    )
    (overcharged.parent / "clausewise.toml").write_text(waiver)
    output = run("check", "bills.csv", *AS_BILLS).stdout
    assert "bills.csv:5900  fail (waived)" in output
    assert "... and 49 more" in output
    assert "(60 fail, 17,940 pass, 60,005 not applicable; waived: 1 fail)" in output


def test_any_row_can_be_explained(overcharged):
    output = run("explain", overcharged, *AS_BILLS, "--subject", "B4321").stdout
    assert "bills.csv:4321  pass" in output
    assert "gas: 20 GJ  [row 4321]" in output
    assert "Name any other with --subject" in run("explain", overcharged, *AS_BILLS).stdout


def test_the_html_report_counts_every_row(tmp_path):
    (tmp_path / "a.csv").write_text(bills(3000, {n: (f"B{n}", "20", "85") for n in range(10, 3001, 10)}))
    page = run("check", tmp_path / "a.csv", *AS_BILLS, "--set", "total=1", "--format", "html").stdout
    assert "leaves out <b>195 findings</b>" in page
    assert f"{3000 * APPLYING - 300:,}" in page


def test_a_chart_of_a_long_list_says_that_it_is_not_of_every_row(tmp_path):
    late = {"reclassification_requested_on": "2024-01-08", "reclassification_considered_on": "2024-12-02"}
    document = register(**late) | {"as_at": "2025-01-01"}
    for count in (1, 1000):
        points = [document["points"][0] | {"id": n} for n in range(count)]
        path = write_document(tmp_path / "a.json", document | {"points": points})
        page = run("check", path, "--format", "html").stdout
        assert "<h2>Deadlines</h2>" in page
        assert ("a chart draws and counts only" in page) == (count > 1)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_a_long_table_may_come_through_a_named_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "a.csv")
    threading.Thread(
        target=pipe.write_text, args=[bills(3000, {2999: ("Z", "20", "1")})], daemon=True
    ).start()
    status, report = run_json(pipe, *AS_BILLS)
    assert (status, [finding["line"] for finding in report["documents"][0]["findings"]]) == (1, [2999])


def test_a_long_table_may_come_on_standard_input(monkeypatch):
    monkeypatch.setattr("validator.readers.inputs._HELD_BYTES", 150_000)
    status, report = run_json("-", *AS_BILLS, stdin=bills(6000, {5999: ("Z", "20", "1")}))
    assert (status, report["documents"][0]["findings"][0]["line"]) == (1, 5999)


def test_a_file_that_changes_between_passes_is_refused(overcharged):
    case = pipeline.open_case(Input.of_path(overcharged), Library(), ReadOptions(*AS_BILLS[1::2]))
    case.result()
    overcharged.write_text(bills(6000))
    with pytest.raises(validator.ClausewiseError, match="changed while"):
        case.result()


def test_a_large_json_document_takes_the_same_path(tmp_path):
    line = {"tariff": "R", "zone": "metro", "from": "2023-07-10", "to": "2023-09-08", "gas_gj": 20}
    lines = [line | {"id": n, "charged": 85 if n == 1500 else 84.68} for n in range(2000)]
    document = {"arrangement": "multinet-2023", "kind": "statement_of_charges", "lines": lines}
    case = pipeline.open_case(Input.of_bytes(json.dumps(document, indent=1).encode(), "a.json"), Library())
    (finding,) = case.result().findings
    assert (finding.subject, finding.line, case.by_column) == (
        "1500",
        4 + 9 * 1500 + 8,
        2000 * LINE_RULES - 1,  # The first few failures are read as records, to look for a common cause.
    )
    assert [finding.subject for finding in validator.check(document).findings] == ["1500"]


def test_without_the_extra_the_verdict_is_the_same_and_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "find_spec", lambda _: None)
    (tmp_path / "a.csv").write_text(bills(1000))
    status, report = run_json(tmp_path / "a.csv", *AS_BILLS)
    assert (status, report["documents"][0]["counts"]["pass"]) == (0, 1000 * APPLYING)
    assert "extra 'fast'" in report["documents"][0]["notices"][0]


def test_a_small_check_does_not_load_the_columnar_libraries():
    fixture = FIXTURES / "multinet-2023" / "tariff_v_billing-billed-rightly.csv"
    script = f"import sys, validator; validator.check({str(fixture)!r}); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert "validator.checking.tables" in modules.split()
    assert {"numpy", "pyarrow"}.isdisjoint(modules.split())


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_is_shown_the_progress(overcharged):
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "validator", "check", overcharged, *AS_BILLS]
    subprocess.run(command, stderr=terminal, stdout=subprocess.DEVNULL, check=False)
    shown = os.read(screen, 10_000).decode()
    os.close(screen)
    os.close(terminal)
    assert "bills.csv" in shown
    assert "100%" in shown


@pytest.mark.parametrize(
    "odd", ["0.020", "020.000", ".020", "20000", "2.0000", "2-.000", "20,000", "-0.000", "20.00 "]
)
def test_a_cell_unlike_the_others_of_a_column_with_fixed_places(odd):
    changes = {n: (f"B{n}", f"{n}.{n:03}", f"{n}.50") for n in range(2, 30)} | {17: ("Z", f'"{odd}"', "9.50")}
    options = ReadOptions(*AS_BILLS[1::2])
    decided, same = agreed(bills(28, changes).encode(), "a.csv", Library(), options)
    assert decided >= 27 or same[0].line == 17
