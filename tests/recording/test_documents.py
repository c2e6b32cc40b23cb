"""Recording an approved document. Every price after 2023/24 is made up."""

import json
import re
from datetime import date
from fractions import Fraction

import pytest

from support import FIXTURES, run, run_json, write_document
from validator import files
from validator.rulebooks.library import Library

PROPOSALS = FIXTURES / "multinet-2023"
WITHIN = PROPOSALS / "tariff_proposal-within-the-caps.json"
WORKED = PROPOSALS / "tariff_proposal-factors-match-workings.yaml"
JULY = date(2024, 7, 1)


def factors(data, arrangement="multinet-2023"):
    table = Library(data=data).rulebook(arrangement).tables["approved_factors"]
    return {str(row.values["year"]): row.values for row in table}


def proposal(**changes):
    return json.loads(WITHIN.read_text(encoding="utf-8"), parse_float=str) | changes


def test_a_proposals_prices_hold_for_its_year_and_no_longer(record, held):
    result = record(WITHIN)
    prices = {f"{r['tariff']}/{r['zone']}/{r['component']}": r["proposed"] for r in proposal()["haulage"]}
    assert result.exit_code == 0
    assert held(JULY) == held(date(2025, 6, 30)) == prices
    assert held(date(2025, 7, 1)) == {}
    assert held(JULY, "ancillary_prices")["special_meter_reading"] == "7.80"
    assert "{service: special_meter_reading, price: 7.80}" in result.stdout


@pytest.mark.parametrize("file", [WITHIN, WORKED])
def test_recording_twice_changes_nothing(record, contents, file):
    record(file)
    first, again = contents(), record(file, source="Other words")
    assert (again.exit_code, contents()) == (0, first)
    assert "nothing new" in again.stdout


def test_only_recording_takes_x_off_trust(record, data, contents):
    assert "Would record 52 rows" in record(WITHIN, "--dry-run").stdout
    assert contents() is None
    record(WITHIN)
    assert run("check", "--no-trust", WITHIN).exit_code == 3
    assert run("check", "--no-trust", WITHIN, "--data", data).exit_code == 0


@pytest.mark.parametrize(("stated", "outcome"), [("0.68%", "pass"), ("0.682%", "pass"), ("0.683%", "fail")])
def test_next_years_proposal_starts_from_the_record(record, data, tmp_path, stated, outcome):
    record(WORKED)
    rows = [row | {"previous": None} for row in proposal()["haulage"]]
    workings = {"real_wacc": "3%", "pass_through": {"amount": 0, "previous": stated}}
    workings |= {"safeguard": {"estimate": 0, "true_up": 1}, "abolishment": {"estimate": 0}}
    later = proposal(year="2025/26", submitted_on="2025-03-03", haulage=rows, ancillary=[], workings=workings)
    _, report = run_json(write_document(tmp_path / "next.json", later), "--data", data, "--all")
    [document] = report["documents"]
    assert [each["fact"] for each in document["on_trust"] if "previous" in each["fact"]] == []
    carried = [
        f
        for f in document["findings"]
        if (f["rule"], f["subject"]) == ("tariff.carried", "pass_through_factor")
    ]
    assert [finding["outcome"] for finding in carried] == [outcome]


def test_the_primed_factor_is_the_amount_over_indexed_revenue(record, data):
    record(WORKED)
    rows = re.findall(r"previous: ([\d.]+), proposed: [\d.]+, quantity: ([\d.]+)", WORKED.read_text())
    revenue = sum(Fraction(price) * Fraction(quantity) for price, quantity in rows)
    primed = 2_000_000 / (revenue * Fraction(1361, 1308) * Fraction(101, 100))
    assert factors(data)["2024/25"]["primed_pass_through_factor"] == round(primed, 10)


def test_a_primed_factor_is_not_guessed_across_a_gap(record, data, tmp_path):
    later = proposal(year="2025/26", submitted_on="2025-03-03", ancillary=[])
    record(write_document(tmp_path / "later.json", later), "--despite", "Made up")
    assert factors(data)["2025/26"].keys() == {
        "year",
        "x_factor",
        "pass_through_factor",
        "safeguard_factor",
        "abolishment_factor",
    }


def test_x_may_be_recorded_first_and_keeps_its_file(record, record_sheet, data, contents):
    record_sheet("Year,X factor\n2024/25,-1.001%\n", table="approved_factors", year=None)
    before = contents()
    assert record(WITHIN).exit_code == 0
    assert before.items() < contents().items()
    row = factors(data)["2024/25"]
    assert (row["x_factor"], row["safeguard_factor"]) == (Fraction("-0.01001"), 0)


@pytest.mark.parametrize(
    ("name", "status", "rule"), [("two-faults", 1, "ancillary.price"), ("missing-date", 3, "tariff.notice")]
)
def test_a_document_that_does_not_pass_needs_a_reason(record, contents, name, status, rule):
    file = PROPOSALS / f"tariff_proposal-{name}.json"
    assert (record(file).exit_code, contents()) == (status, None)
    assert record(file, "--despite", "Approved as it stood").exit_code == 0
    assert all(rule.encode() in text and b"Approved as it stood" in text for text in contents().values())


def test_a_missing_price_is_never_recorded(record, contents, tmp_path):
    file = write_document(tmp_path / "a.json", proposal(ancillary=[{"service": "disconnection"}]))
    result = record(file, "--despite", "Anyway")
    assert (result.exit_code, contents()) == (2, None)
    assert re.search(r"a\.json:\d+.*not known.*\n.*proposed", result.stderr)


def test_review_does_not_stop_it(record, held):
    assert record(PROPOSALS / "tariff_proposal-needs-later-prices.yaml").exit_code == 0
    assert held(date(2025, 7, 1), "ancillary_prices")


@pytest.mark.parametrize(
    ("file", "table"),
    [
        ("multinet-2023/default_tariffs-indexed-by-cpi.yaml", "haulage_prices"),
        ("apa-vts-2013/tariff_proposal-on-the-tariff-path.yaml", "haulage_prices"),
    ],
)
def test_other_documents_are_recorded(record, contents, file, table):
    assert record(FIXTURES / file).exit_code == 0
    assert any(table in name for name in contents())


def test_an_older_proposal_agrees_with_the_shipped_schedule(record, contents):
    result = record(FIXTURES / "multinet-2013" / "tariff_proposal-published-ancillary-prices.yaml")
    assert (result.exit_code, contents()) == (0, None)
    assert "on record already" in result.stdout


def test_a_declined_proposal_records_nothing(record, contents, tmp_path):
    text = (FIXTURES / "multinet-2018" / "tariff_proposal-ancillary-prices-as-published.yaml").read_text()
    text = re.sub(r"(?m)^decision:.*\n(  .*\n)*", "", text) + "decision: {declined: true}\n"
    (file := tmp_path / "declined.yaml").write_text(text)
    assert "no figures" in record(file, "--despite", "Anyway").stderr
    assert contents() is None


def test_other_kinds_are_refused(record):
    result = record(PROPOSALS / "revisions-delayed-under-the-rules.yaml")
    assert result.exit_code == 2
    assert "tariff_proposal and default_tariffs" in result.stderr


def test_the_folder_may_come_from_the_settings(data, tmp_path):
    (tmp_path / ".git").mkdir()
    assert "clausewise.toml" in run("record", WITHIN, "--source", "A").stderr
    (tmp_path / "clausewise.toml").write_text('data = "record"')
    assert run("record", WITHIN, "--source", " ").exit_code == 2
    assert run("record", WITHIN, "--source", "A").exit_code == 0
    assert len(list(data.iterdir())) == 3


def test_a_failed_write_leaves_the_record_as_it_was(record, contents, monkeypatch):
    write = files.write_atomically

    def fill_the_disk(path, content):
        if "approved_factors" in path.name:
            raise OSError(28, "No space left on device")
        write(path, content)

    monkeypatch.setattr(files, "write_atomically", fill_the_disk)
    result = record(WITHIN)
    assert (result.exit_code, contents()) == (2, None)
    assert "no space left" in result.stderr


@pytest.mark.parametrize("source", ['a: "b" # c \\ d', "null", "Décision \U0001f600 \x1b[31m", "- {x}"])
def test_a_source_comes_back_as_it_was_given(record, data, source):
    record(WITHIN, source=source)
    assert Library(data=data).rulebook("multinet-2023").tables["approved_factors"][0].source == source
