"""Units, against a statement of each as a size and powers of energy, money and time."""

import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import HEADING, run, run_json, write_rules
from validator import ClausewiseError
from validator.engine.evaluator import Evaluator
from validator.language.assembler import assemble
from validator.language.layout import SHIPPED_RULES
from validator.language.spans import RuleFile
from validator.rulebooks.rulebook import Rulebook
from validator.values.display import for_people

UNITS = {
    "GJ": (1, (1, 0, 0)),
    "MJ": (Fraction(1, 1000), (1, 0, 0)),
    "TJ": (1000, (1, 0, 0)),
    "dollars": (1, (0, 1, 0)),
    "dollars per GJ": (1, (-1, 1, 0)),
    "dollars per TJ": (Fraction(1, 1000), (-1, 1, 0)),
    "months": (1, (0, 0, 1)),
    "years": (12, (0, 0, 1)),
    "TJ per year": (Fraction(1000, 12), (1, 0, -1)),
    "": (1, (0, 0, 0)),
}
DECLARED = HEADING + "unit GJ unit MJ is 0.001 GJ unit TJ is 1,000 GJ\n"
amounts = st.integers(1, 5000)


def defining(expression):
    text = f"{DECLARED} define answer as {expression}"
    return assemble(SHIPPED_RULES, [SHIPPED_RULES], [], lambda _: RuleFile("main.rules", text))


def value_of(expression):
    arrangement = defining(expression)
    return Evaluator.of(Rulebook(arrangement, {})).call(arrangement.definitions["answer"], None, ())


@given(st.tuples(*[st.sampled_from(list(UNITS))] * 3), amounts, amounts, amounts, st.sampled_from([1, -1]))
def test_only_like_measures_are_added_and_their_sizes_count(units, a, b, c, power):
    (size_a, of_a), (size_b, of_b), (size_c, of_c) = (UNITS[unit] for unit in units)
    expression = f"({a} {units[0]}) {'*' if power == 1 else '/'} ({b} {units[1]}) + ({c} {units[2]})"
    if tuple(x + power * y for x, y in zip(of_a, of_b, strict=True)) == of_c:
        assert value_of(expression) == a * size_a * Fraction(b * size_b) ** power + c * size_c
    else:
        with pytest.raises(ClausewiseError, match="does not work here"):
            value_of(expression)


@pytest.mark.parametrize(
    "truth",
    [
        "10 TJ is 10,000 GJ",
        "$2 per GJ * 3 TJ is $6,000",
        "0.1 + 0.2 is 0.3",
        "1% * $250 is $2.50",
        "2 + 3 * 4 - 1 - 1 is 12",
        "-2 to the power of 2 is -4",
        "$12.25 rounded to the nearest $0.10 is $12.30",
        "7 GJ in excess of 1 TJ is 0 GJ",
        "7 TJ limited to 5 GJ is 5 GJ",
        "average of (1, 2, 6) is 3",
        "1 year after 29 February 2024 is 28 February 2025",
        "1 July next after 1 July 2024 is 1 July 2025",
        "days in year containing 1 March 2024 is 366 days",
        "days between (1 March 2024, 28 February 2024) is -2 days",
        "later of (1 March 2024, 2 March 2023) is 1 March 2024",
    ],
)
def test_expressions_mean_what_they_say(truth):
    assert value_of(truth) is True
    assert value_of(truth.replace(" is ", " is not ")) is False


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("34 * 1 year", "34 years"),
        ("3 TJ * 50%", "1.5 TJ"),
        ("3 TJ / 2", "1.5 TJ"),
        ("2 * 3 TJ + 1 TJ", "7 TJ"),
        ("sum of (2 * 3 MJ, 1 MJ)", "7 MJ"),
        ("6 TJ / 2 years", "3 TJ per year"),
        ("6 TJ / 2 years + 1 TJ per year", "4 TJ per year"),
        ("12 TJ per year + 1 TJ per month", "2 TJ per month"),
        ("12 TJ per year * 6 months", "6 TJ"),
        ("10 TJ / 2 TJ per year", "5 years"),
        ("$6 / 3 MJ", "$2.00 per MJ"),
        ("$2 per GJ * 3 TJ", "$6,000.00"),
        ("2 * 5 MJ per GJ", "10 MJ per GJ"),
        ("5 MJ per GJ * 2 GJ", "10 MJ"),
        ("1 TJ / 500 GJ", "2"),
        ("1 year + 6 months", "18 months"),
    ],
)
def test_a_worked_value_keeps_its_unit(expression, words):
    assert for_people(value_of(expression), defining(expression).definitions["answer"].body.type) == words


def test_every_output_gives_a_worked_value_in_its_unit(tmp_path):
    rules = """document lease "A lease"
    fact renewals is a number
    clause 1
    define term as renewals * 1 year
    report term
    rule lease.term "It is short." requires term is at most 360 months or else "It runs for {term}."
    """
    arguments = ("-", "--rules", write_rules(tmp_path, rules))
    lease = json.dumps({"arrangement": "trial", "kind": "lease", "renewals": 34})
    (result,) = run_json(*arguments, stdin=lease)[1]["documents"]
    (finding,) = result["findings"]
    assert (finding["actual"], finding["expected"], result["values"]) == ("34", "30", {"term": "34"})
    assert finding["message"] == "It runs for 34 years."
    assert "408" not in run("explain", *arguments, stdin=lease).stdout
