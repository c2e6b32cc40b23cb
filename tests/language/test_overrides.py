"""Exceptions and amendments under their own clauses, and rows that cite one."""

import json

import pytest

from tests.both_paths import agreed, judged
from tests.support import run, run_json, write_document, write_rules
from validator.engine.tally import Listing
from validator.rulebooks.library import Library

BASE = """
clause 1 "Fees"
document bills "Bills"
list bills of bill keyed by id, the main list
  fact id is text
  fact issued_on is a date
  fact fee is measured in dollars, at least $0
  fact days is a number, at least 0
  fact mark is text, by default "none"
end
decide right_fee for each bill
  when mark is "small" then $5, under 1(a)
  otherwise $10
rule late.fee for each bill "The fee is right." requires fee is right_fee or else "Wrong fee."
rule late.days for each bill "14 days are allowed."
  requires days is at least 14 or else "Under 14."
  requires days is at most 60 or else "Over 60."
"""
LATER = """document bills
clause 2 "Hardship"
exception to late.days pass when mark starts with "hard" saying "Excused."
exception to right_fee when mark starts with "hard" then $0
clause 3 "Disputes"
exception to late.days review when mark is "hard and disputed" saying "Disputed."
exception to right_fee when mark is "hard and disputed" then $1
exception to late.days under 3(b) not applicable when mark is "exempt" saying "Exempt."
clause 5 "Second change"
amendment to right_fee when issued_on is on or after 1 July 2026 then $30
amendment to late.days when issued_on is on or after 1 July 2026 "28 days are allowed."
  requires days is at least 28 or else "Under 28."
clause 4 "First change"
amendment to right_fee when issued_on is on or after 1 July 2025 then $20
amendment to late.days when issued_on is on or after 1 July 2025 "21 days are allowed."
  requires days is at least 21 or else "Under 21."
"""
# A bill's date, mark and days; then the outcome, clause and expected value of each rule. Its fee is $10.
CASES = [
    ("2025-06-30", "none", 14, ("pass", "1", 10), ("pass", "1", 14)),
    ("2025-06-30", "small", 13, ("fail", "1, 1(a)", 5), ("fail", "1", 14)),
    ("2025-07-01", "none", 20, ("fail", "1, 4", 20), ("fail", "1, 4", 21)),
    ("2026-06-30", "none", 61, ("fail", "1, 4", 20), ("pass", "1, 4", 21)),
    ("2026-07-01", "small", 27, ("fail", "1, 5", 30), ("fail", "1, 5", 28)),
    ("2025-06-30", "hard", 1, ("fail", "1, 2", 0), ("pass", "1, 2", 14)),
    ("2025-06-30", "hard", 61, ("fail", "1, 2", 0), ("pass", "1, 2", 60)),
    ("2026-07-01", "hard", 1, ("fail", "1, 2", 0), ("pass", "1, 5, 2", 28)),
    ("2025-06-30", "hard and disputed", 1, ("unknown", "1, 2, 3", None), ("review", "1, 3", 14)),
    ("2025-07-01", "exempt", 1, ("fail", "1, 4", 20), ("not_applicable", "1, 4, 3(b)", None)),
    (None, "none", 21, ("unknown", "1, 5, 4", None), ("unknown", "1, 5, 4", None)),
    (None, "none", 28, ("unknown", "1, 5, 4", None), ("pass", "1, 5, 4", None)),
    (None, "none", 13, ("unknown", "1, 5, 4", None), ("fail", "1, 5, 4", None)),
]
DOCUMENT = {
    "arrangement": "trial",
    "kind": "bills",
    "bills": [
        {"id": str(number), "issued_on": day, "mark": mark, "days": days, "fee": 10}
        for number, (day, mark, days, *_) in enumerate(CASES)
    ],
}


def write(root, later=LATER, base=BASE):
    (write_rules(root, base) / "trial/later.rules").write_text(later, encoding="utf-8")
    return root


def test_each_finding_cites_the_clauses_that_decided_it(tmp_path):
    library = Library(write(tmp_path))
    result = judged(json.dumps(DOCUMENT).encode(), "a.json", library, Listing(include_all=True))[1][0]
    found = {
        (f.rule, f.subject): (f.outcome, f.clause, f.expected and float(f.expected)) for f in result.findings
    }
    assert len(result.findings) == 2 * len(CASES)
    for number, (*_, fee, days) in enumerate(CASES):
        assert (found["late.fee", str(number)], found["late.days", str(number)]) == (fee, days), number


def test_the_columnar_path_agrees(tmp_path):
    assert agreed(json.dumps(DOCUMENT).encode(), "a.json", Library(write(tmp_path)))[0]


def test_the_other_commands_know_the_forms(tmp_path):
    rules, document = write(tmp_path / "rules"), write_document(tmp_path / "a.json", DOCUMENT)
    before = run_json("--rules", rules, document)[1]["documents"][0]["findings"]
    working = run("explain", "--full", "--rules", rules, document).stdout
    assert "amendment to late.days when issued_on is on or after 1 July 2025" in working
    assert "two exceptions to right_fee apply, under 2 and 3" in working
    assert "neither encoded" not in run("lint", rules).stdout
    assert run("book", "trial", "--rules", rules, "-o", tmp_path / "book.html").exit_code == 0
    assert run("fmt", rules).exit_code == 0
    assert "then $5, under 1(a)\n" in (rules / "trial/main.rules").read_text()
    assert run_json("--rules", rules, document)[1]["documents"][0]["findings"] == before


@pytest.mark.parametrize(
    ("words", "other"),
    [("1(a)", "1(b)"), ("then $0", "then $2"), ("least 21", "least 22"), ('2025 "21', '2024 "21'),
     ("2025 then", "2024 then"), ('is "exempt"', 'is "free"'), ("days pass when", "days review when")],
)  # fmt: skip
def test_diff_sees_a_change_in_each_form(tmp_path, words, other):
    changed = write(tmp_path / "new", LATER.replace(words, other), BASE.replace(words, other))
    assert "1 change in meaning" in run("diff", write(tmp_path / "old"), changed).stdout


def test_diff_sees_a_value_change_while_the_outcome_stays(tmp_path):
    base = BASE + "report total as sum of (right_fee for each bill)"
    old, new = write(tmp_path / "old", base=base), write(tmp_path / "new", LATER.replace("$20", "$25"), base)
    document = write_document(tmp_path / "a.json", DOCUMENT | {"bills": DOCUMENT["bills"][2:3]})
    said = run("diff", old, new, "--documents", document).stdout
    assert "late.fee for 2: still fail; expected is 25" in said
    assert "total is 25" in said


def test_mutation_reaches_an_amendment_and_heeds_its_note(tmp_path):
    note = 'unchanged if "least 21" were "least 22" because "A trial."'
    example = 'example "late" given issued_on is 1 May 2026, days is 30 expect pass'
    said = run("test", "--mutate", write(tmp_path, f"{LATER}{note}\n{example}")).stdout
    assert "if '21' is '20'" in said
    assert "if '21' is '22'" not in said
    assert "if '$20' is '$21'" in said


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ('exception to late.dyas pass when yes saying "x"', "Did you mean 'late.days'"),
        ("exception to rite_fee when yes then $1", "Did you mean 'right_fee'"),
        ("exception to right_fee when right_fee is $1 then $2", "depends on itself"),
        ("amendment to right_fee when days is 1 then $2", "begins on a fixed day"),
        ("amendment to right_fee when issued_on is on or after 1 July 2025 then $2", "begins on this day"),
        ("amendment to right_fee when 1 day after issued_on is on or after 2 May 2020 then $2", "same date"),
    ],
)
def test_a_wrong_statement_is_told(tmp_path, statement, said):
    assert said in run("test", write(tmp_path, LATER + statement)).stderr


def test_the_new_words_still_serve_as_names(tmp_path):
    text = """unit under unit carry unit exception document thing "A thing"
    fact amendment is a number, by default 2
    decide forward when yes then 1 under otherwise 2 under
    define starting as 3 carry  define between as 4 exception
    example "names" of starting expect 3 carry confirm amendment to the power of 2 is 4"""
    assert "1 passed" in run("test", write_rules(tmp_path, text)).stdout
