"""Units, against a statement of each as a size and powers of energy, money and time."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import HEADING
from validator import ClausewiseError
from validator.engine.evaluator import Evaluator
from validator.language.assembler import assemble
from validator.language.layout import SHIPPED_RULES
from validator.language.spans import RuleFile
from validator.rulebooks.rulebook import Rulebook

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


def value_of(expression):
    text = f"{DECLARED} define answer as {expression}"
    arrangement = assemble(SHIPPED_RULES, [SHIPPED_RULES], [], lambda _: RuleFile("main.rules", text))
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
