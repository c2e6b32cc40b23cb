"""Each slip is found where it was planted, and the same rules without it are clean."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import validator
from support import FIXTURES, load_rules, run, write_rules
from validator.authoring.proofs import answers
from validator.authoring.proofs.logic import world
from validator.authoring.proofs.proving import prove

HEAD = """use common/calendar
unit kg
table rates of rate_row keyed by class
  fact class is text
  fact rate is measured in dollars
end
document parcel "A parcel"
fact weight is measured in kg, at least 0 kg
fact paid is measured in dollars, at least $0
fact worth is measured in dollars, above $0
fact sent is a date
fact arrived is a date
fact class is one of ("post", "express")
list boxes of box keyed by label
  fact label is text
  fact mass is measured in kg, above 0 kg
end
clause 1
"""
FEE = 'rule parcel.fee "The fee is paid." requires paid is at least fee or else "Short."\n'
OPEN = 'otherwise unknown because "No band."\n'


def requiring(condition, name="parcel.check", guard=""):
    return f'rule {name} "A rule." {guard} requires {condition} or else "No."\n'


# Each has the kind of slip, the rules with § in one place, the sound words for it and the faulty ones.
PAIRS = {
    "a gap between weights": (
        "gap",
        "decide fee when weight is less than 2 kg then $5 when weight § 2 kg then $9\n" + OPEN + FEE,
        "is at least",
        "exceeds",
    ),
    "a day that no row has": (
        "gap",
        "decide fee when sent is before 1 July 2024 then $5 when sent is after § 2024 then $9\n" + OPEN + FEE,
        "30 June",
        "1 July",
    ),
    "a gap in a total": (
        "gap",
        "define load as sum of (mass for each box)\n"
        "decide fee when load is at most 20 kg then $5 when load exceeds § kg then $9\n" + OPEN + FEE,
        "20",
        "21",
    ),
    "a gap that only a guard keeps out": (
        "gap",
        "decide fee when weight is at most 5 kg then $5\n"
        + OPEN
        + requiring("paid is fee", guard="applies when weight is at most § kg"),
        "5",
        "6",
    ),
    "a gap that is not marked as meant": (
        "gap",
        'decide fee when class is "post" then $5 otherwise § "Express is priced by contract."\n' + FEE,
        "left open because",
        "unknown because",
    ),
    "bands that share an end": (
        "overlap",
        "decide fee when weight is at most 2 kg then $5\n"
        "when weight § 2 kg and weight is at most 9 kg then $7 otherwise $9\n" + FEE,
        "exceeds",
        "is at least",
    ),
    "periods that share a day": (
        "overlap",
        "decide fee when sent is within 1 July 2023 through § 2024 then $5\n"
        "when sent is within 1 July 2024 through 30 June 2025 then $7 otherwise $9\n" + FEE,
        "30 June",
        "1 July",
    ),
    "a row hidden behind a definition": (
        "dead_row",
        "define packed as weight + 1 kg\n"
        "decide fee when packed exceeds 10 kg then $9 when weight exceeds § kg then $7 otherwise $5\n" + FEE,
        "8",
        "9",
    ),
    "a row that months rule out": (
        "dead_row",
        "decide fee when arrived is after 2 months after sent then $0\n"
        "when arrived is after § days after sent then $1 otherwise $5\n" + FEE,
        "30",
        "62",
    ),
    "a requirement that the limits meet": ("never_fails", requiring("paid + worth exceeds §"), "$1", "$0"),
    "a requirement that its guard meets": (
        "never_fails",
        requiring("weight is at most 30 kg", guard="applies when weight is less than § kg"),
        "31",
        "30",
    ),
    "a total that cannot be negative": (
        "never_fails",
        requiring("sum of (mass for each box) is at least § kg"),
        "1",
        "0",
    ),
    "a requirement that a refusal meets": (
        "never_fails",
        'refuse when arrived is § sent saying "Too soon."\n' + requiring("arrived is after sent"),
        "before",
        "on or before",
    ),
    "deadlines that cannot both be kept": (
        "conflict",
        requiring("arrived is on or after 3 days after sent", "parcel.wait")
        + requiring("arrived is before § days after sent", "parcel.haste"),
        "4",
        "3",
    ),
    "a floor above a cap": (
        "conflict",
        requiring("paid is at least worth / 10", "parcel.floor")
        + requiring("paid is at most §", "parcel.cap")
        + requiring("worth exceeds $100", "parcel.worth"),
        "$11",
        "$10",
    ),
    "a divisor that may be nil": ("zero_divisor", requiring("$5 / § is at most 1"), "worth", "paid"),
    "a division by an empty list's total": (
        "zero_divisor",
        requiring("weight / sum of (mass for each box) is at most 2", guard="applies when boxes is §"),
        "not empty",
        "given",
    ),
    "an untrue claim": (
        "conflict",
        "decide fee when worth is less than $20 then worth otherwise §\n"
        'unchanged if "is less than" were "is at most" because "Both rows give $20."\n' + FEE,
        "$20",
        "$21",
    ),
}


def proved(tmp_path, rules):
    result = run("prove", write_rules(tmp_path / "rules", HEAD + rules), "--format", "json")
    report = json.loads(result.stdout)
    assert report["errors"] == []
    assert result.exit_code == bool(report["findings"])
    return report


@pytest.mark.parametrize("name", PAIRS)
def test_a_slip_is_found_and_its_sound_twin_is_clean(name, tmp_path):
    kind, rules, sound, faulty = PAIRS[name]
    assert proved(tmp_path, rules.replace("§", sound))["findings"] == []
    (finding,) = proved(tmp_path, rules.replace("§", faulty))["findings"]
    assert finding["kind"] == kind
    assert finding["file"].endswith("main.rules")
    assert finding["line"] > HEAD.count("\n") + 1
    if kind in ("gap", "zero_divisor"):
        assert validator.check(finding["witness"], rules=tmp_path / "rules").verdict == "unknown"


@pytest.mark.parametrize(
    ("name", "fact", "value"),
    [
        ("a gap between weights", "weight", "2"),
        ("a day that no row has", "sent", "2024-07-01"),
        ("bands that share an end", "weight", "2"),
        ("periods that share a day", "sent", "2024-07-01"),
        ("an untrue claim", "worth", "20"),
    ],
)
def test_the_witness_is_the_one_case_that_shows_it(name, fact, value, tmp_path):
    _, rules, _, faulty = PAIRS[name]
    (finding,) = proved(tmp_path, rules.replace("§", faulty))["findings"]
    assert finding["witness"][fact].removesuffix(".00") == value


def test_a_special_case_before_a_general_one_is_no_overlap(tmp_path):
    special = "when weight is at least 2 kg and weight is at most 3 kg then $1"
    report = proved(
        tmp_path, f"decide fee {special} when weight is at least 1 kg then $7 otherwise $9\n{FEE}"
    )
    assert (report["findings"], report["undecided"]) == ([], 0)


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("number of (each box) exceeds 40", "lists of any length"),
        ("(rate from rates for class) exceeds $1", "tables"),
    ],
)
def test_what_no_witness_can_show_is_undecided_and_never_a_slip(condition, cause, tmp_path):
    report = proved(tmp_path, f"decide fee when {condition} then $1 otherwise $2\n{FEE}")
    assert report["findings"] == []
    assert ("dead_row", cause) in [(each["question"], each["cause"]) for each in report["open"]]
    assert report["undecided"] == len(report["open"])


def test_a_requirement_that_only_adds_a_note_to_a_pass_is_not_asked_about(tmp_path):
    rule = (
        "define heavy as weight exceeds 9 kg\n" + requiring("not heavy") + 'but pass when § saying "Heavy."'
    )
    assert proved(tmp_path, rule.replace("§", "heavy"))["findings"] == []
    assert len(proved(tmp_path, rule.replace("§", "weight exceeds 8 kg"))["findings"]) == 1


def test_a_conflict_is_found_in_a_kind_that_is_too_large_to_take_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(world, "_MOST_SYMBOLS", 60)
    others = "".join(requiring(f"weight is not {n} kg", f"parcel.not_{n}") for n in range(30))
    _, rules, _, faulty = PAIRS["deadlines that cannot both be kept"]
    (finding,) = proved(tmp_path, rules.replace("§", faulty) + others)["findings"]
    assert finding["message"] == "parcel.wait can never be met together with parcel.haste."


def test_exceptions_amendments_and_carried_values_are_followed(tmp_path):
    rules = """list boxes of box, in order of label
    end
    carry forward load for each box as before starting with 0 kg
    define load for each box as before + mass
    rule box.light for each box "Light." requires load is at most 9 kg or else "Heavy."
    rule parcel.cap "Capped." requires paid is at most $9 or else "Dear."
    clause 2
    amendment to parcel.cap when sent is on or after 1 July 2025 "Dearer."
      requires paid is at most $12 or else "Dear."
    exception to parcel.cap pass when paid exceeds § saying "Excused."
    """
    assert proved(tmp_path, rules.replace("§", "$13"))["findings"] == []
    (finding,) = proved(tmp_path, rules.replace("§", "$12"))["findings"]
    assert (finding["kind"], finding["line"]) == ("never_fails", HEAD.count("\n") + 10)


def test_a_row_for_a_missing_fact_is_not_dead(tmp_path):
    rows = "when weight is not given then $9 when weight is at least 0 kg then $5 otherwise $1"
    assert proved(tmp_path, f"decide fee {rows}\n{FEE}")["findings"] == []


def test_an_operator_that_the_solver_does_not_know_is_left_free(tmp_path):
    rulebook = load_rules(tmp_path, HEAD + requiring("magnitude of weight is at least 0 kg"))
    assert [bool(each.answer.slips) for each in prove([rulebook], [tmp_path])] == [True]
    term = rulebook.arrangement.kinds["parcel"].rules[0].requirements[0].condition.operands[0]
    term.builtin = replace(term.builtin, phrase="size of")
    assert [each.answer.cause for each in prove([rulebook], [tmp_path])] == ["'size of'"]


def test_the_text_gives_the_place_the_document_and_the_count(tmp_path):
    _, rules, _, faulty = PAIRS["a gap between weights"]
    text = run("prove", write_rules(tmp_path, HEAD + rules.replace("§", faulty)) / "trial").stdout
    assert "main.rules:21:11  error  No row of fee decides this case" in text
    assert '"weight": "2"' in text
    assert text.endswith("5 questions: 4 proved (0 by an example), 0 undecided, 1 slip\n")


def test_rules_that_do_not_load_are_an_error(tmp_path):
    result = run("prove", write_rules(tmp_path, "rule"), "--format", "json")
    assert (result.exit_code, len(json.loads(result.stdout)["errors"])) == (2, 1)


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(answers, "find_spec", lambda _: None)
    result = run("prove")
    assert result.exit_code == 2
    assert "pip install z3-solver" in result.stderr


def test_a_check_loads_neither_the_solver_nor_the_proofs():
    document = next(FIXTURES.glob("multinet-2023/*.json"))
    command = [sys.executable, "-X", "importtime", "-m", "validator", "check", str(document)]
    imported = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    assert "validator.engine.judge" in imported
    assert " z3" not in imported
    assert "proofs" not in imported
