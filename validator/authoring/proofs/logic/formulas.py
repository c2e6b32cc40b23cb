"""Connectives that fold constants away. z3's own coerce every operand, which is most of their cost."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import z3

Formula: TypeAlias = Any  # A z3 expression of any sort.

TRUE, FALSE = z3.BoolVal(True), z3.BoolVal(False)
BOOL, INT, REAL = z3.BoolSort(), z3.IntSort(), z3.RealSort()
_CONTEXT = z3.main_ctx()


def _joined(
    make: Callable[..., Any], neutral: Formula, decisive: Formula, parts: tuple[Formula, ...]
) -> Formula:
    kept = {id(part): part for part in parts if part is not neutral}
    if id(decisive) in kept:
        return decisive
    if len(kept) < 2:
        return next(iter(kept.values()), neutral)
    array = (z3.Ast * len(kept))(*(part.ast for part in kept.values()))
    return z3.BoolRef(make(_CONTEXT.ref(), len(kept), array), _CONTEXT)


def both(*parts: Formula) -> Formula:
    return _joined(z3.Z3_mk_and, TRUE, FALSE, parts)


def either(*parts: Formula) -> Formula:
    return _joined(z3.Z3_mk_or, FALSE, TRUE, parts)


def negated(part: Formula) -> Formula:
    if part is TRUE or part is FALSE:
        return truth(part is FALSE)
    return z3.BoolRef(z3.Z3_mk_not(_CONTEXT.ref(), part.ast), _CONTEXT)


def implies(condition: Formula, result: Formula) -> Formula:
    return either(negated(condition), result)


def same(left: Formula, right: Formula) -> Formula:
    """A tuple is compared part by part."""
    if isinstance(left, tuple):
        return both(*map(same, left, right))
    return TRUE if left is right else z3.BoolRef(z3.Z3_mk_eq(_CONTEXT.ref(), left.ast, right.ast), _CONTEXT)


def pick(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    if condition is TRUE or then is otherwise:
        return then
    if condition is FALSE:
        return otherwise
    if isinstance(then, tuple):
        return tuple(pick(condition, *pair) for pair in zip(then, otherwise, strict=True))
    sort = z3.BoolRef if isinstance(then, z3.BoolRef) else z3.ArithRef
    return sort(z3.Z3_mk_ite(_CONTEXT.ref(), condition.ast, then.ast, otherwise.ast), _CONTEXT)


def truth(value: bool) -> Formula:
    return TRUE if value else FALSE


@lru_cache(4096)
def real(value: Fraction | int) -> Formula:
    return z3.RealVal(f"{value.numerator}/{value.denominator}")


@lru_cache(4096)
def whole(value: int) -> Formula:
    return z3.IntVal(value)
