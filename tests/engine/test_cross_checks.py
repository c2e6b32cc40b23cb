"""A cross-check questions the facts that are given, and asks for none."""

import pytest

RULES = """
fact part is a number
fact whole_sum is a number
fact paid is yes or no
cross-check bill.parts "A part fits its whole."
  rests on "the facts themselves"
  requires part is at least 0 or else review "Negative."
  requires part is at most whole_sum or else "Too large."
rule bill.paid "It is paid." applies when paid is given requires paid or else "Unpaid."
"""


@pytest.mark.parametrize(
    ("facts", "outcome"),
    [
        ({}, "not_applicable"),
        ({"part": 1}, "pass"),
        ({"part": -1}, "review"),
        ({"part": 3, "whole_sum": 2}, "fail"),
    ],
)
def test_it_passes_by_what_it_cannot_decide(judge, facts, outcome):
    [finding] = [each for each in judge(RULES, paid=True, **facts).findings if each.rule == "bill.parts"]
    assert (finding.outcome, finding.clause, finding.missing) == (outcome, "the facts themselves", [])


def test_a_missing_fact_never_excuses(judge):
    rules = RULES.replace('"Too large."', '"Too large." but pass when paid saying "Settled."')
    assert judge(rules, part=3, whole_sum=2).verdict == "fail"


@pytest.mark.parametrize(("part", "verdict"), [(1, "unknown"), (-1, "unknown"), (3, "fail")])
def test_cross_checks_alone_never_make_a_pass(judge, part, verdict):
    assert judge(RULES, part=part, whole_sum=2).verdict == verdict
