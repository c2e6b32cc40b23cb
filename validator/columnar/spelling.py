"""Says when the digits that a number was written with matter, since a column keeps only its value."""

from fractions import Fraction

from validator.language import terms
from validator.values.display import is_shown_alike
from validator.values.types import DATE, PERIOD, TRUTH, YEAR, Quantity, Text, Type
from validator.values.unknown import Value

# These never pass on a figure as it was written.
_WORKING_OUT = ("+", "-", "*", "/", "sum of", "number of", "days in", "rounded to the nearest")


def is_worked_out(term: terms.Term, shown_as: Type | None = None) -> bool:
    """With `shown_as`, a constant counts too if its digits would not show in a message."""
    match term:
        case terms.Call():
            return is_worked_out(term.definition.body, shown_as)
        case terms.Choice():
            return all(is_worked_out(r, shown_as) for r in (*(r for _, r in term.rows), term.otherwise))
        case terms.Constant():
            return shown_as is not None and is_worded_alike(term.value, shown_as)
    return isinstance(term, terms.Apply) and term.builtin.phrase in _WORKING_OUT


def is_worded_alike(value: Value, type_: Type) -> bool:
    if isinstance(type_, Quantity):
        return isinstance(value, Fraction) and is_shown_alike(value, type_)
    return isinstance(type_, Text) or type_ in (DATE, TRUTH, YEAR, PERIOD)
