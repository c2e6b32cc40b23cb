"""Guards, requirements and exceptions."""

from itertools import product

import pytest

from support import load_rules
from validator.engine.judge import NO_RULE_APPLIED, Case
from validator.engine.tally import Listing
from validator.readers.source import Source

SWITCHES = ("covered", "odd", "paid", "waived", "disputed", "tidy")
EVERY_STEP = """
rule bill.paid "It is paid."
  applies when covered
  review when odd saying "Odd."
  requires paid or else "Unpaid."
    but pass when waived saying "Waived."
    but review when disputed saying "Disputed."
  requires tidy or else review "Untidy."
"""
LINES = "list lines of line keyed by id fact id is text fact cost is measured in dollars end\n"
CHEAP = 'requires cost is at most $5 or else "It costs {cost}."'


def proper_outcome(covered, odd, paid, waived, disputed, tidy):
    if not covered:
        return "not_applicable"
    if odd:
        return "review"
    if not (paid or waived):
        return "review" if disputed else "fail"
    return "pass" if tidy else "review"


def test_an_outcome_is_definite_just_when_every_completion_agrees(tmp_path):
    facts = " ".join(f"fact {name} is yes or no" for name in SWITCHES)
    rulebook = load_rules(tmp_path, f"document bill clause 1 {facts} {EVERY_STEP}")
    for values in product((True, False, None), repeat=len(SWITCHES)):
        stated = {name: value for name, value in zip(SWITCHES, values, strict=True) if value is not None}
        case = Case(Source("bill", stated), rulebook, rulebook.arrangement.kinds["bill"])
        (finding,) = case.result(Listing(include_all=True)).findings
        ways = product(*([True, False] if value is None else [value] for value in values))
        outcomes = {proper_outcome(*way) for way in ways}
        assert finding.outcome == (outcomes.pop() if len(outcomes) == 1 else "unknown"), stated
        assert bool(finding.missing) == (finding.outcome == "unknown")
        assert not set(finding.missing) & set(stated)


def test_a_failure_gives_its_figures_and_place(judge):
    lines = [{"id": "a", "cost": 5}, {"id": "b", "cost": "5.01"}]
    result = judge(f'{LINES} rule bill.cheap for each line "Cheap." {CHEAP}', lines=lines)
    worst = result.findings[0]
    assert (result.verdict, result.counts["pass"], result.counts["fail"]) == ("fail", 1, 1)
    assert (worst.subject, worst.clause, worst.path) == ("b", "1", "/lines/1/cost")
    assert (worst.expected, worst.actual, worst.message) == ("5.00", "5.01", "It costs $5.01.")


def test_review_once_speaks_once_for_all_rows(judge):
    rule = f'rule bill.cheap for each line "Cheap." review once when draft saying "A draft." {CHEAP}'
    result = judge(f"{LINES} fact draft is yes or no {rule}", draft=True, lines=[{"id": "a"}, {"id": "b"}])
    assert [(f.outcome, f.subject, f.message) for f in result.findings] == [("review", None, "A draft.")]


def test_neither_an_absent_list_nor_an_empty_one_passes(judge):
    rules = f'{LINES} rule bill.cheap for each line "Cheap." {CHEAP}'
    absent, empty = judge(rules), judge(rules, lines=[])
    assert (absent.verdict, absent.findings[0].missing) == ("unknown", ["lines"])
    assert (empty.verdict, empty.notices) == ("unknown", [NO_RULE_APPLIED])


@pytest.mark.parametrize(
    ("expression", "reason"),
    [
        ("1 / size", "'1 / size' divides by zero"),
        ("0 * (1 / size)", "divides by zero"),
        ("lesser of (0, 1 / size)", "divides by zero"),
        ("1 rounded to the nearest size", "divides by zero"),
        ("size to the power of -1", "divides by zero"),
        ("square root of (size - 1)", "a negative number has no root"),
        ("9 to the power of 9 to the power of 9", "too large"),
        ("average of (n for each n in (1, 2) where n is size)", "the list is empty"),
        ("days in (1 July 2024 through 99,999 years after 1 July 2024) / 1 day", "out of range"),
    ],
)
def test_what_has_no_value_is_unknown_and_says_why(judge, expression, reason):
    rules = f'fact size is a number rule bill.low "Low." requires {expression} is at most 9 or else "High."'
    result = judge(rules, size=0)
    assert result.verdict == "unknown"
    assert reason in result.findings[0].message
