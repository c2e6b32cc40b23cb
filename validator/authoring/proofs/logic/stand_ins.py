"""What is left free, and how the engine puts the solver right about it, one point at a time."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import z3

from validator.authoring.proofs.logic.formulas import (
    BOOL,
    INT,
    Formula,
    both,
    either,
    implies,
    negated,
    same,
)
from validator.authoring.proofs.logic.symbols import Symbol
from validator.authoring.proofs.logic.world import sort_of
from validator.language.declarations import FIRST_DAY, LAST_DAY
from validator.language.terms import Apply, Lookup
from validator.values.types import DATE, PERIOD
from validator.values.unknown import Unknown

if TYPE_CHECKING:
    from validator.authoring.proofs.logic.translator import Translator

Read = Callable[[Formula], Any]
_HOLIDAYS = "business days"


def stand_in(t: "Translator", term: Apply, operands: Sequence[Symbol], cause: str) -> tuple[Formula, Formula]:
    """Some function of the operands' values, and whether it has a result."""
    world, inputs = t.world, [operand.value for operand in operands]
    world.left_free[cause] = None
    name = world.key(term.builtin.phrase, cause, t.holidays if cause == _HOLIDAYS else None)

    def applied(role: str, sort: Any) -> Formula:
        return z3.Function(f"{role}{name}", *(each.sort() for each in inputs), sort)(*inputs)

    is_period = term.type == PERIOD
    value = (applied("from", INT), applied("to", INT)) if is_period else applied("of", sort_of(term.type))
    defined = applied("has", BOOL)

    def correction(read: Read) -> tuple[Formula, list[Formula]] | None:
        try:
            given = [
                world.decoded(read, o.value, p.type) for o, p in zip(operands, term.operands, strict=True)
            ]
        except (ValueError, OverflowError):
            return None
        result = t.worked_out(term, given)
        right = (
            negated(defined)
            if isinstance(result, Unknown)
            else both(defined, same(value, world.encoded(result)))
        )
        if read(right):
            return None
        here = [same(each, world.encoded(point)) for each, point in zip(inputs, given, strict=True)]
        # Holidays can be added, so what today's table gives is no part of a proof.
        return implies(both(*here, *[world.searching] * (cause == _HOLIDAYS)), right), here

    world.corrections.append(correction)
    return value, defined


def look_up(t: "Translator", term: Lookup, inputs: Sequence[Symbol], found: Symbol) -> None:
    """A proof holds for any rows that a table may be given. A witness must make do with those that it has."""
    world, table = t.world, t.rulebook.tables[term.table.name]
    world.left_free["tables"] = None
    columns = [(fact, t.read(found, fact)) for fact in table.shape.stated if not fact.fallbacks]
    is_asked, held = both(*(each.known for each in inputs)), found.known
    types = [*(key.type for key in term.keys), *[DATE] * bool(term.day)]
    is_listed = False

    def any_row() -> Formula:
        def fits(row: Any) -> Formula:
            keys = (same(each.value, world.encoded(key)) for each, key in zip(inputs, row.key, strict=False))
            if not term.day:
                return both(*keys)
            first, last = (world.encoded(row.values[name]) for name in (FIRST_DAY, LAST_DAY))
            return both(*keys, first <= inputs[-1].value, inputs[-1].value <= last)

        return either(*map(fits, table))

    def correction(read: Read) -> tuple[Formula, list[Formula]] | None:
        nonlocal is_listed
        try:
            given = [
                world.decoded(read, each.value, type_) for each, type_ in zip(inputs, types, strict=True)
            ]
        except (ValueError, OverflowError):
            return None
        row = table.find(tuple(given[: len(term.keys)]), given[-1] if term.day else None)
        if not read(is_asked) or (row is None and not read(held)):
            return None
        if row is None:
            if is_listed:
                return None
            is_listed = True
            return implies(world.searching, same(held, both(is_asked, any_row()))), [held]
        cells = (
            both(cell.known, same(cell.value, world.encoded(row.values[fact.name])))
            if fact.name in row.values
            else negated(cell.known)
            for fact, cell in columns
            if not isinstance(row.values.get(fact.name), list) and not fact.inner
        )
        if read(right := both(held, *cells)):
            return None
        here = [same(each.value, world.encoded(point)) for each, point in zip(inputs, given, strict=True)]
        return implies(both(world.searching, is_asked, *here), right), here

    world.corrections.append(correction)
