"""What a document may state: each fact within its declared limits, and lists of any length."""

from dataclasses import replace
from datetime import date
from itertools import combinations
from typing import TYPE_CHECKING

import z3

from validator import limits
from validator.authoring.proofs.logic.dates import year_from
from validator.authoring.proofs.logic.formulas import (
    FALSE,
    INT,
    REAL,
    TRUE,
    Formula,
    both,
    either,
    implies,
    negated,
    real,
    same,
    truth,
)
from validator.authoring.proofs.logic.symbols import Item, Listing, Rest, Row, Symbol, TooLarge
from validator.authoring.proofs.logic.world import Entry
from validator.language.declarations import Fact, Shape
from validator.values.types import DATE, YEAR, ListOf, Quantity, Text, Type
from validator.values.unknown import Path

if TYPE_CHECKING:
    from validator.authoring.proofs.logic.translator import Translator

_FIRST_DAY, _LAST_DAY = date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 12, 31)


def is_stated(t: "Translator", record: Symbol, fact: Fact) -> Formula:
    row, world = record.value, t.world
    if fact.name in row.shape.keys:
        return TRUE
    stated = both(row.may_state, world.variable(world.key(record.key, fact.name), "stated"))
    has_stand_in = fact.fallbacks or fact.empty_by_default or isinstance(fact.type, Shape)
    if row.exists is not FALSE and not has_stand_in and world.is_new("needed", record.key, fact.name):
        world.note_needed(row, stated)
    return stated


def as_stated(t: "Translator", record: Symbol, fact: Fact) -> Symbol:
    """Known only where the document states it, but for a section or a list that may be left empty."""
    row, world = record.value, t.world
    key, stated = world.key(record.key, fact.name), is_stated(t, record, fact)
    path = None if row.path is None else (*row.path, fact.name)
    if not isinstance(fact.type, Shape | ListOf):
        return _single(t, key, fact, fact.type, stated, path)
    if path:
        world.entries.setdefault(path, Entry(path, fact, fact.type, stated))
    if isinstance(fact.type, Shape):
        return t.row(Row(key, fact.type, record, row.exists, path, stated))
    known = TRUE if fact.empty_by_default else stated
    listing = _listing(t, key, record, fact, stated, path)
    return Symbol(world.key(key, fact.empty_by_default), known, listing, negated(known))


def _listing(
    t: "Translator", key: int, record: Symbol, fact: Fact, stated: Formula, path: Path | None
) -> Listing:
    world, items, so_far = t.world, [], stated
    assert isinstance(fact.type, ListOf)
    item_type = fact.type.item

    def item(name: object, exists: Formula, place: Path | None) -> Symbol:
        own = world.key(key, name)
        if not isinstance(item_type, Shape):
            return replace(_single(t, own, fact, item_type, exists, place), known=TRUE, blank=FALSE)
        if place:
            world.entries.setdefault(place, Entry(place, fact, item_type, exists))
        return t.row(Row(own, item_type, record, both(record.value.exists, exists), place))

    for index in range(world.rows if path else 0):
        so_far = both(so_far, world.variable(key, f"has{index}_"))
        items.append(Item(item(index, so_far, (*(path or ()), index)), so_far))
    if fact.rows and fact.rows.keys:
        keys = [
            [t.read(each.symbol, fact.rows.facts[name]).value for name in fact.rows.keys] for each in items
        ]
        for earlier, later in combinations(range(len(items)), 2):
            world.hold(implies(items[later].belongs, negated(same(tuple(keys[earlier]), tuple(keys[later])))))
    more = both(so_far, world.variable(key, "more"))
    if path:
        world.assume(negated(more))
    return Listing(tuple(items), (Rest(key, more, TRUE, lambda: item(("any", t.depth), more, None)),))


def _single(t: "Translator", key: int, fact: Fact, type_: Type, stated: Formula, path: Path | None) -> Symbol:
    world = t.world
    if (low := fact.bound(lower=True)) is not None and low == fact.bound(lower=False):
        raise TooLarge("a fact whose limits allow only one value")  # Sums of it are known without it.
    axioms = []
    if isinstance(type_, Quantity):
        written = world.variable(key, "number", REAL)
        value = written if type_.size == 1 else written * real(type_.size)
        axioms += [z3.IsInt(written)] * fact.whole
    elif type_ == YEAR:
        written = world.variable(key, "year", INT)
        value = year_from(written, t.opening)
        axioms += [written >= limits.FIRST_YEAR, written <= limits.LAST_YEAR]
    else:
        # The usual choices settle how a text is read, so versions that differ in them may read it apart.
        is_open = isinstance(type_, Text) and not type_.closed
        written = value = world.free_value(world.key(key, type_ if is_open else str(type_)), type_)
        if type_ == DATE:
            axioms += [value >= _FIRST_DAY.toordinal(), value <= _LAST_DAY.toordinal()]
        elif isinstance(type_, Text) and type_.closed:
            axioms.append(either(*(same(value, world.encoded(choice)) for choice in type_.choices)))
    for limit in fact.limits:
        own, bound = value, world.encoded(limit.value)
        own, bound = (own[0], bound[0]) if type_ == YEAR else (own, bound)
        above, below = (own, bound) if limit.is_lower else (bound, own)
        axioms.append(above >= below if limit.allows(limit.value) else above > below)
    world.hold(*axioms)
    has_bounds = bool(fact.limits) or (isinstance(type_, Text) and type_.closed)
    declared = world.key(key, type_, fact.limits, t.opening if type_ == YEAR else None)
    if path:
        entry = world.entries.setdefault(path, Entry(path, fact, type_, stated, written))
        world.printed[declared] = entry
    return Symbol(declared, stated, value, both(negated(stated), truth(not has_bounds)))
