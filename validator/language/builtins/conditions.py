"""Logic, comparisons and tests."""

from collections.abc import Callable

from validator.language.builtins.entry import Builtin, Mismatch, TypeRule, alike, item_of, quantity, takes
from validator.values.logic import Truth, all_of, among, any_of, equal, less, negate
from validator.values.types import (
    DATE,
    NEVER_KNOWN,
    PERIOD,
    TEXT,
    TRUTH,
    YEAR,
    ListOf,
    Quantity,
    Simple,
    Text,
    Type,
)
from validator.values.unknown import Cause, Maybe, Unknown, Value, gaps_in, undefined

# They mean the same to a check. The second tells `prove` that the gap is meant.
UNDECIDED = ("unknown because", "left open because")


def _truths(*operands: Type) -> Type:
    return takes(*[TRUTH] * len(operands), gives=TRUTH)(*operands)


def _single_values(left: Type, right: Type) -> Type:
    if not isinstance(alike(left, right), Quantity | Text | Simple):
        raise Mismatch("two single values")
    return TRUTH


def _quantities(left: Type, right: Type) -> Type:
    quantity(alike(left, right))
    return TRUTH


def _times(left: Type, right: Type) -> Type:
    if alike(left, right) not in (DATE, YEAR):
        raise Mismatch("two dates or two years")
    return TRUTH


def _membership(value: Type, items: Type) -> Type:
    return _single_values(value, item_of(items))


def _any_list(items: Type) -> Type:
    item_of(items)
    return TRUTH


def _anything(_: Type) -> Type:
    return TRUTH


def _is_held(value: Value) -> Truth:
    if not isinstance(value, Unknown):
        return True
    return False if value.only_for(Cause.TABLE) else Unknown(value.gaps)


def _is_empty(items: list[Value] | Unknown) -> Truth:
    if isinstance(items, Unknown):
        return items
    return all_of(Maybe(False, item.condition) if isinstance(item, Maybe) else False for item in items)


def _total(phrase: str, rule: TypeRule, meaning: Callable[..., Truth], *, compares: bool = False) -> Builtin:
    """A condition whose meaning covers unknown operands too."""
    return Builtin(phrase, rule, meaning, meaning, states_expectation=compares)


def _with_opposite(
    phrase: str, opposite: str, rule: TypeRule, meaning: Callable[..., Truth], *, compares: bool = False
) -> list[Builtin]:
    return [
        _total(phrase, rule, meaning, compares=compares),
        _total(opposite, rule, lambda *operands: negate(meaning(*operands)), compares=compares),
    ]


def _greater(left: Value, right: Value) -> Truth:
    return less(right, left)


ENTRIES = [
    Builtin("and", _truths, lambda *truths: all(truths), lambda *truths: all_of(truths), settled_by=False),
    Builtin("or", _truths, lambda *truths: any(truths), lambda *truths: any_of(truths), settled_by=True),
    Builtin("not", _truths, negate),
    Builtin("all of", takes(ListOf(TRUTH), gives=TRUTH), all_of),
    Builtin("any of", takes(ListOf(TRUTH), gives=TRUTH), any_of),
    _total("is", _single_values, equal, compares=True),
    _total("is not", _single_values, lambda left, right: negate(equal(left, right))),
    *_with_opposite("exceeds", "is at most", _quantities, _greater, compares=True),
    *_with_opposite("is less than", "is at least", _quantities, less, compares=True),
    *_with_opposite("is after", "is on or before", _times, _greater, compares=True),
    *_with_opposite("is before", "is on or after", _times, less, compares=True),
    *_with_opposite("is one of", "is not one of", _membership, among),
    *_with_opposite("is held", "is not held", _anything, _is_held),
    *_with_opposite("is known", "is not known", _anything, lambda value: not gaps_in([value])),
    *_with_opposite("is empty", "is not empty", _any_list, _is_empty),
    Builtin("is within", takes(DATE, PERIOD, gives=TRUTH), lambda day, span: span.first <= day <= span.last),
    Builtin("starts with", takes(TEXT, TEXT, gives=TRUTH), str.startswith),
    *(Builtin(phrase, takes(TEXT, gives=NEVER_KNOWN), undefined) for phrase in UNDECIDED),
]
