"""A change to a rule is shown with a document, or proved to make no difference."""

import json
from pathlib import Path

import pytest

import validator
from support import run, write_rules
from validator.authoring.proofs import answers
from validator.authoring.proofs.search.problems import Problem, Settled

RULES = """use common/calendar
document claim "A claim"
fact amount is measured in dollars, at least $0
fact paid is measured in dollars
fact lodged is a date
fact settled is a date
fact claimant is text, for the record
list items of item keyed by name
  fact name is text
  fact cost is measured in dollars
end
clause 1 "Payment"
decide excess when amount exceeds $500 then $50 otherwise $0
rule claim.paid "The claim is paid." requires paid is at least amount - excess or else "Short."
example "in full" given amount is $320, paid is $320, claimant is "A" expect pass
rule claim.items "The items add up." requires sum of (cost for each item) is at most $9,000 or else "Over."
clause 2 "Time"
rule claim.prompt "It is prompt."
  requires settled is on or before 10 business days after lodged or else "Late."
example "next day" given lodged is 3 March 2025, settled is 4 March 2025 expect pass
"""


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path(".git").mkdir()


def compared(words, other_words):
    assert RULES.count(words) == 1
    write_rules(Path("old"), RULES)
    write_rules(Path("new"), RULES.replace(words, other_words))
    result = run("diff", "old", "new", "--witness", "out", "--format", "json")
    assert result.exit_code == 1
    return json.loads(result.stdout)["arrangements"][0]["witnesses"]


def outcomes(path, rule):
    found = (validator.check(Path(path), rules=side, include_all=True).findings for side in ("old", "new"))
    return [next((f.outcome for f in findings if f.rule == rule), None) for findings in found]


@pytest.mark.parametrize(
    ("words", "other_words", "rule", "expected"),
    [
        ("exceeds $500", "is at least $500", "claim.paid", ["fail", "pass"]),
        ("then $50", "then $49.99", "claim.paid", ["pass", "fail"]),
        ("$9,000", "$9,000.01", "claim.items", ["fail", "pass"]),
        ("10 business", "9 business", "claim.prompt", ["pass", "fail"]),
        (
            'clause 2 "',
            'rule claim.cap "C" requires amount is at most $7 or else "No"\nclause 2 "',
            "claim.cap",
            [None, "fail"],
        ),
    ],
)
def test_a_changed_rule_has_a_document_on_which_it_differs(words, other_words, rule, expected):
    (difference,) = compared(words, other_words)
    assert (difference["rule"], difference["standing"]) == (rule, "differs")
    assert outcomes(difference["file"], rule) == expected == [difference["old"], difference["new"]]
    assert len(json.loads(Path(difference["file"]).read_text())) <= 4  # Its heading, and two facts at most.


def test_a_witness_keeps_what_it_can_of_an_example():
    (difference,) = compared("10 business", "11 business")
    # Labour Day is on 10 March, so the eleventh business day is 19 March.
    assert (difference["witness"]["lodged"], difference["witness"]["settled"]) == ("2025-03-03", "2025-03-19")


def test_where_the_solver_cannot_decide_the_engine_searches_near_the_examples(monkeypatch):
    monkeypatch.setattr(Problem, "_by_solver", lambda _: Settled(cause="anything"))
    (difference,) = compared("10 business", "11 business")
    assert difference["witness"]["settled"] == "2025-03-19"


@pytest.mark.parametrize(
    ("words", "other_words", "standing"),
    [
        ("amount exceeds $500", "not amount is at most $500", "same"),
        ("paid is at least amount - excess", "amount - excess is at most paid", "same"),
        ("amount exceeds $500", "amount * 2 exceeds $1,000", "same_if_complete"),
    ],
)
def test_other_words_for_the_same_rule_are_proved_the_same(words, other_words, standing):
    assert [each["standing"] for each in compared(words, other_words)] == [standing]
    assert list(Path("out").iterdir()) == []


def test_a_difference_that_only_a_missing_fact_shows_is_not_the_same():
    (difference,) = compared(
        "fact paid is measured in dollars", "fact paid is measured in dollars, by default $0"
    )
    assert (difference["standing"], difference["old"]) == ("differs", "unknown")


def test_a_file_in_the_way_is_kept_and_a_second_run_adds_nothing():
    Path("out").mkdir()
    (mine := Path("out/trial-claim-claim.items.json")).write_text("mine")
    for _ in range(2):
        compared("$9,000", "$8,000")
    assert mine.read_text() == "mine"
    assert len(list(Path("out").iterdir())) == 2
    assert "claim.items: fail, was pass, on out" in run("diff", "old", "new", "--witness", "out").stdout
    assert run("diff", "old", "new", "--witness", mine).exit_code == 2


@pytest.fixture
def changed_since_approval():
    write_rules(Path("rules"), RULES)
    assert run("approve", "trial", "1", "--by", "The reviewer", "--rules", "rules").exit_code == 0
    write_rules(Path("rules"), RULES.replace("exceeds $500", "is at least $500"))


@pytest.mark.usefixtures("changed_since_approval")
def test_approvals_show_the_witness():
    text = run("approvals", "trial", "--rules", "rules").stdout
    assert "claim.paid: pass, was fail, on this document:" in text
    assert '"amount": "500.00"' in text
    assert "claim.items: proved the same" in text
    report = json.loads(run("approvals", "trial", "--rules", "rules", "--format", "json").stdout)
    assert report["clauses"][0]["witnesses"][0]["witness"]["amount"] == "500.00"


@pytest.mark.usefixtures("changed_since_approval")
def test_approvals_do_without_the_extra(monkeypatch):
    monkeypatch.setattr(answers, "find_spec", lambda _: None)
    result = run("approvals", "trial", "--rules", "rules", "--check")
    assert result.exit_code == 1
    assert "changed since" in result.stdout
    assert "pip install z3-solver" in result.stderr
    assert run("diff", "rules", "rules", "--witness", "out").exit_code == 2
