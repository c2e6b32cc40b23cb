"""Three-valued logic, comparisons and tests."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import z3

from validator.authoring.proofs.logic.formulas import TRUE, Formula, both, either, negated, same
from validator.authoring.proofs.logic.symbols import Symbol
from validator.authoring.proofs.logic.world import World
from validator.language.terms import Apply

if TYPE_CHECKING:
    from validator.authoring.proofs.logic.translator import Translator

# Each as "is less than": whether its sides are exchanged, and whether it is denied.
ORDERS = {
    **dict.fromkeys(("is less than", "is before"), (False, False)),
    **dict.fromkeys(("exceeds", "is after"), (True, False)),
    **dict.fromkeys(("is at least", "is on or after"), (False, True)),
    **dict.fromkeys(("is at most", "is on or before"), (True, True)),
}


def opposite(world: World, truth: Symbol) -> Symbol:
    key = world.opposites.setdefault(truth.key, world.key("not", truth.key))
    world.opposites[key] = truth.key
    return Symbol(key, truth.known, negated(truth.value))


def any_true(key: int, truths: Iterable[tuple[Formula, Formula]]) -> Symbol:
    """Of pairs of whether it is known and whether it is so."""
    pairs = list(truths)
    known = both(*(known for known, _ in pairs))
    known = known if known is TRUE else either(known, *(both(*pair) for pair in pairs))
    return Symbol(key, known, either(*(value for _, value in pairs)))


def _compared(
    world: World, key: int, value: Formula, left: Symbol, right: Symbol, has_bounds: bool
) -> Symbol:
    known = both(left.known, right.known)
    if has_bounds and known is not TRUE:
        known = either(known, both(negated(either(left.blank, right.blank)), world.doubt(key)))
    return Symbol(key, known, value)


def equal(world: World, left: Symbol, right: Symbol) -> Symbol:
    key, value = world.key("is", *sorted((left.key, right.key))), same(left.value, right.value)
    compared = _compared(world, key, value, left, right, z3.is_arith(left.value))
    # Bounds can show only that two values differ.
    known = both(compared.known, either(both(left.known, right.known), negated(value)))
    return Symbol(key, known, value)


def _ordered(t: "Translator", term: Apply, _: int, left: Symbol, right: Symbol) -> Symbol:
    is_exchanged, is_denied = ORDERS[term.builtin.phrase]
    low, high = (right, left) if is_exchanged else (left, right)
    value = low.value[0] < high.value[0] if isinstance(low.value, tuple) else low.value < high.value
    less = _compared(t.world, t.world.key("<", low.key, high.key), value, low, high, z3.is_real(low.value))
    return opposite(t.world, less) if is_denied else less


def _all(t: "Translator", term: Apply, key: int, *truths: Symbol) -> Symbol:
    broken = any_true(key, ((each.known, negated(each.value)) for each in truths))
    return Symbol(key, broken.known, both(*(each.value for each in truths)))


def _is_held(t: "Translator", term: Apply, key: int, value: Symbol) -> Symbol:
    only_rows_lack = t.world.variable(key, "lacks")
    t.world.wishes.append(only_rows_lack)
    return Symbol(key, either(value.known, only_rows_lack), value.known)


MEANINGS = {
    "and": _all,
    "or": lambda t, term, key, *truths: any_true(key, ((each.known, each.value) for each in truths)),
    "not": lambda t, term, key, truth: opposite(t.world, truth),
    "is": lambda t, term, key, left, right: equal(t.world, left, right),
    "is held": _is_held,
    **dict.fromkeys(ORDERS, _ordered),
}
