"""Which findings' figures are numbers or dates, and how far the actual one is from the expected."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from validator.language import terms
from validator.language.model import Kind
from validator.values.types import DATE, DOLLARS, TRUTH, Quantity, Type

_PLAIN = re.compile(r"-?[0-9]+(?:\.([0-9]+))?")
_DIGITS_KEPT = 15  # By a spreadsheet.
_MOST_PLACES = 4


class Number(NamedTuple):
    """`form` is a spreadsheet's number format."""

    value: Decimal | date
    form: str


def compared_types(kind: Kind) -> dict[str, Type]:
    """By rule. A rule that compares things of several types has none, so that a code is never a number."""
    types: dict[str, set[Type]] = {}
    for rule in kind.rules:
        for step in rule.requirements:
            if isinstance(test := step.condition, terms.Apply) and test.builtin.states_expectation:
                types.setdefault(rule.id, set()).add(test.operands[0].type)
    return {rule: type_ for rule, own in types.items() if (type_ := _shared(own - {TRUTH}))}


def _shared(types: set[Type]) -> Type | None:
    if len(types) == 1:
        return types.pop()
    return Quantity() if types and all(isinstance(each, Quantity) for each in types) else None


def is_money(type_: Type | None) -> bool:
    return isinstance(type_, Quantity) and type_.dimension == DOLLARS.dimension and type_.size == 1


def as_number(plain: str | None, type_: Type | None) -> Number | str | None:
    """A figure with more whole digits than a spreadsheet keeps stays as text."""
    if plain and type_ == DATE:
        with suppress(ValueError):
            return Number(date.fromisoformat(plain), "d mmm yyyy")
    if not (plain and isinstance(type_, Quantity) and (match := _PLAIN.fullmatch(plain))):
        return plain
    places = len(match[1] or "")
    if len(plain) - places > _DIGITS_KEPT:
        return plain
    return Number(Decimal(plain), _form(type_, places, len(plain) - places))


def _form(type_: Quantity, places: int, width: int) -> str:
    if type_.percentage:
        return f"0.{'0' * min(max(places - 2, 2), 4)}%"
    if is_money(type_):
        return f'"$"#,##0.{"0" * min(max(places, 2), 2 if width > 5 else 4)}'
    return f"#,##0.{'0' * min(places, _MOST_PLACES)}".rstrip(".")


def difference(actual: object, expected: object) -> Number | None:
    """The actual figure less the expected one. For dates it is in days."""
    if not (isinstance(actual, Number) and isinstance(expected, Number)):
        return None
    if isinstance(actual.value, Decimal) and isinstance(expected.value, Decimal):
        return Number(actual.value - expected.value, max(actual.form, expected.form, key=len))
    if isinstance(actual.value, date) and isinstance(expected.value, date):
        return Number(Decimal((actual.value - expected.value).days), '0 "days"')
    return None
