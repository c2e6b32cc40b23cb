"""Arithmetic. It is kept linear: a product of two unknowns is free, but for its sign and size."""

from fractions import Fraction
from typing import TYPE_CHECKING

import z3

from validator.authoring.proofs.logic.formulas import (
    FALSE,
    REAL,
    TRUE,
    Formula,
    both,
    either,
    implies,
    negated,
    pick,
    real,
    same,
)
from validator.authoring.proofs.logic.stand_ins import Read, stand_in
from validator.authoring.proofs.logic.symbols import Symbol
from validator.authoring.proofs.logic.world import World
from validator.language.terms import Apply

if TYPE_CHECKING:
    from validator.authoring.proofs.logic.translator import Translator

ZERO, ONE = real(0), real(1)
_TIMES, _OVER = z3.Function("times", REAL, REAL, REAL), z3.Function("over", REAL, REAL, REAL)
_STEPS = [Fraction(10) ** power for power in range(-8, 5)]


def product(world: World, left: Formula, right: Formula) -> Formula:
    result = _TIMES(left, right)
    world.hold(same(result, _TIMES(right, left)))
    _relate(world, TRUE, left, right, result)
    return result


def quotient(world: World, above: Formula, below: Formula) -> Formula:
    result = _OVER(above, below)
    _relate(world, negated(same(below, ZERO)), result, below, above)
    return result


def _relate(world: World, holds: Formula, left: Formula, right: Formula, result: Formula) -> None:
    """Where `holds`, left times right is the result."""
    world.left_free["products of unknowns"] = None
    world.products.append(implies(holds, same(left * right, result)))
    signs = both(
        same(same(result, ZERO), either(same(left, ZERO), same(right, ZERO))),
        same(result > ZERO, either(both(left > ZERO, right > ZERO), both(left < ZERO, right < ZERO))),
        *(
            implies(a > ZERO, both(same(b > ONE, result > a), same(b < ONE, result < a)))
            for a, b in ((left, right), (right, left))
        ),
    )
    world.hold(implies(holds, signs))

    def correction(read: Read) -> tuple[Formula, list[Formula]] | None:
        a, b = read(left), read(right)
        if not read(holds) or a * b == read(result):
            return None
        at_left, at_right = same(left, real(a)), same(right, real(b))
        lines = (
            implies(at_left, same(result, real(a) * right)),
            implies(at_right, same(result, left * real(b))),
        )
        return implies(holds, both(*lines)), [at_right]

    world.corrections.append(correction)


def _sum(t: "Translator", term: Apply, key: int, left: Symbol, right: Symbol) -> Symbol:
    value = left.value + right.value if term.builtin.phrase == "+" else left.value - right.value
    return Symbol(key, both(left.known, right.known), value, either(left.blank, right.blank))


def _times(t: "Translator", term: Apply, key: int, left: Symbol, right: Symbol) -> Symbol:
    is_linear = left.constant is not None or right.constant is not None
    value = left.value * right.value if is_linear else product(t.world, left.value, right.value)
    nil = [FALSE if each.constant else same(each.value, ZERO) for each in (left, right)]
    known = both(left.known, right.known)
    if known is not TRUE:  # Nought times a missing fact is nought.
        known = either(
            known, both(either(both(left.known, nil[0]), both(right.known, nil[1])), t.world.doubt(key))
        )
    return Symbol(
        key, known, value, either(both(left.blank, negated(nil[1])), both(right.blank, negated(nil[0])))
    )


def _over(t: "Translator", term: Apply, key: int, above: Symbol, below: Symbol) -> Symbol:
    if below.constant:
        return Symbol(key, above.known, above.value * real(1 / below.constant), above.blank)
    can = both(below.known, negated(same(below.value, ZERO)))
    value = quotient(t.world, above.value, below.value)
    return Symbol(key, both(above.known, can), value, either(above.blank, negated(can)))


def _bounded(t: "Translator", key: int, value: Formula, *operands: Symbol) -> Symbol:
    """A result that the operands' bounds alone may settle."""
    known = both(*(operand.known for operand in operands))
    if known is TRUE:
        return Symbol(key, TRUE, value)
    blank = either(*(operand.blank for operand in operands))
    # An operand with no bounds leaves the result open at one end.
    return Symbol(key, either(known, both(negated(blank), t.world.doubt(key))), value)


def _rounded(t: "Translator", term: Apply, key: int, figure: Symbol, step: Symbol) -> Symbol:
    if not step.constant:
        value, defined = stand_in(t, term, (figure, step), "rounding to a step that varies")
        can = both(step.known, negated(same(step.value, ZERO)))
        size = pick(step.value < ZERO, -step.value, step.value)
        t.world.hold(implies(size > ZERO, both(value - figure.value < size, figure.value - value < size)))
        t.world.hold(implies(size > ZERO, defined))
        return _bounded(t, key, value, figure).only_if(can, key)
    size = real(abs(Fraction(step.constant)))
    count, half = figure.value / size, real(Fraction(1, 2))
    if "up" in term.builtin.phrase:
        steps = -z3.ToInt(-count)
    elif "down" in term.builtin.phrase:
        steps = z3.ToInt(count)
    else:
        steps = pick(count >= ZERO, z3.ToInt(count + half), -z3.ToInt(half - count))
    rounded = _bounded(t, key, z3.ToReal(steps) * size, figure)
    return Symbol(key, rounded.known, rounded.value, figure.blank)


def _precision(t: "Translator", term: Apply, key: int, figure: Symbol) -> Symbol:
    world = t.world
    step, entry = world.variable(key, "step", REAL), world.printed.get(figure.key)
    world.left_free["printed precision"] = None
    world.hold(step > ZERO)
    if entry is None:
        return Symbol(key, world.variable(key, "defined"), step).only_if(figure.known, key)
    entry.step = step / real(getattr(entry.type, "size", 1))
    usual = either(*(same(entry.step, real(each)) for each in _STEPS))
    world.hold(either(usual, entry.step < real(_STEPS[0]), entry.step > real(_STEPS[-1])))
    world.assume(both(usual, entry.step <= ONE))
    return Symbol(key, TRUE, step).only_if(figure.known, key)


def _power(t: "Translator", term: Apply, key: int, *operands: Symbol) -> Symbol:
    value, defined = stand_in(t, term, operands, "powers and roots")
    base = operands[0].value
    t.world.hold(implies(base > ZERO, value > ZERO))
    if len(operands) == 1:
        t.world.hold(same(defined, base >= ZERO), value >= ZERO)
    return Symbol(key, TRUE, value).only_if(both(defined, *(each.known for each in operands)), key)


MEANINGS = {
    "+": _sum,
    "-": _sum,
    "*": _times,
    "/": _over,
    "minus": lambda t, term, key, a: Symbol(key, a.known, -a.value, a.blank),
    "magnitude of": lambda t, term, key, a: _bounded(t, key, pick(a.value < ZERO, -a.value, a.value), a),
    "limited to": lambda t, term, key, a, b: _bounded(
        t, key, pick(a.value < b.value, a.value, b.value), a, b
    ),
    "in excess of": lambda t, term, key, a, b: _bounded(
        t, key, pick(a.value > b.value, a.value - b.value, ZERO), a, b
    ),
    "rounded to the nearest": _rounded,
    "rounded up to the nearest": _rounded,
    "rounded down to the nearest": _rounded,
    "precision of": _precision,
    "to the power of": _power,
    "square root of": _power,
}
