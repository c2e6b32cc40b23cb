"""Lists. Whatever the rest of a long list comes to is one more item, whose value is free."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import z3

from validator.authoring.proofs.logic.arithmetic import ONE, ZERO, product, quotient
from validator.authoring.proofs.logic.conditions import any_true, equal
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
)
from validator.authoring.proofs.logic.symbols import Item, Listing, Rest, Symbol
from validator.language.terms import Apply, Each, Field
from validator.values.types import TRUTH, Type

if TYPE_CHECKING:
    from validator.authoring.proofs.logic.translator import Translator, Variables


def gone_over(t: "Translator", term: Each, variables: "Variables") -> Symbol:
    world, source = t.world, t.symbol(term.source, variables)

    def visited(item: Item) -> tuple[Item, int | None]:
        inner = variables | {term.variable: item.symbol}
        body = t.typed(t.symbol(term.body, inner), term.body.type)
        if term.condition is None:
            return item._replace(symbol=body), None
        wanted = t.typed(t.symbol(term.condition, inner), TRUTH)
        out = any_true(0, [(item.is_sure, negated(item.belongs)), (wanted.known, negated(wanted.value))])
        return Item(body, both(item.belongs, wanted.value), out.known), wanted.key

    def further(rest: Rest) -> Rest:
        with t.deeper():
            item, condition = visited(Item(rest.sample(), TRUE))
        chosen = world.key("where", rest.key, condition)
        has_any, is_sure = rest.has_any, rest.is_sure
        if condition is not None:
            has_any = both(rest.has_any, world.variable(chosen, "any"))
            is_sure = either(both(is_sure, negated(rest.has_any)), world.variable(chosen, "sure"))
        key = world.key("each", chosen, item.symbol.key)

        def sample() -> Symbol:
            inner = variables | {term.variable: rest.sample()}
            return t.typed(t.symbol(term.body, inner), term.body.type)

        return Rest(key, has_any, is_sure, sample)

    listing = in_reach(t, term, source)
    visits = [visited(item) for item in listing.items]
    rests = tuple(map(further, listing.rests))
    parts = *((item.symbol.key, condition) for item, condition in visits), *(rest.key for rest in rests)
    result = Listing(tuple(item for item, _ in visits), rests)
    return Symbol(world.key("each", source.key, parts), source.known, result, negated(source.known))


def in_reach(t: "Translator", term: Each, source: Symbol) -> Listing:
    """A look-up in a shared list may also meet other documents' rows."""
    listing: Listing = source.value or Listing(())
    if not (term.condition and isinstance(term.source, Field) and term.source.fact.shared):
        return listing
    others = t.free(t.world.key("shared", source.key), term.source.type, "lists of any length").value
    t.world.assume(negated(others.rests[0].has_any))
    return Listing(listing.items, listing.rests + others.rests)


def _items(t: "Translator", source: Symbol, purpose: object, type_: Type) -> list[Item]:
    items = list(source.value.items)
    for rest in source.value.rests:
        total = t.free(t.world.key(purpose, rest.key), type_, "lists of any length")
        # One item that surely belongs can settle a condition, though others are in doubt.
        is_settled = t.world.variable(total.key, "decisive") if type_ == TRUTH else FALSE
        items.append(Item(total, rest.has_any, either(rest.is_sure, is_settled)))
    return items


def _is_plain(items: list[Item]) -> Formula:
    return both(*(both(item.is_sure, implies(item.belongs, item.symbol.known)) for item in items))


def _settled(t: "Translator", key: int, source: Symbol, items: list[Item], value: Formula) -> Symbol:
    plain = _is_plain(items)
    known = plain if plain is TRUE else either(plain, t.world.doubt(key))
    return Symbol(key, known, value).only_if(source.known, key)


def _total(items: list[Item]) -> Formula:
    return z3.Sum([ZERO, *(pick(item.belongs, item.symbol.value, ZERO) for item in items)])


def _counted(t: "Translator", source: Symbol) -> Formula:
    counts = [pick(item.belongs, ONE, ZERO) for item in source.value.items]
    for rest in source.value.rests:
        t.world.left_free["lists of any length"] = None
        count = t.world.variable(rest.key, "count", REAL)
        t.world.hold(count >= ONE, z3.IsInt(count))
        counts.append(pick(rest.has_any, count, ZERO))
    return z3.Sum([ZERO, *counts])


def _sum(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
    items = _items(t, source, "sum", term.type)
    for rest, item in zip(source.value.rests, items[len(source.value.items) :], strict=True):
        t.world.hold(*_sign_of_total(t, rest, item.symbol.value))
    return _settled(t, key, source, items, _total(items))


def _sign_of_total(t: "Translator", rest: Rest, total: Formula) -> list[Formula]:
    """A total of facts that are never below some positive figure, or nought, is not below it either."""
    with t.deeper():
        limit = t.floors.get(rest.sample().key)
    if limit is None or limit.value < 0:
        return []
    return [total >= real(limit.value) if limit.allows(limit.value) else total > real(limit.value)]


def _number(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
    known = both(*(each.is_sure for each in (*source.value.items, *source.value.rests)))
    return Symbol(key, known, _counted(t, source)).only_if(source.known, key)


def _average(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
    items, count = _items(t, source, "sum", term.type), _counted(t, source)
    is_fixed = items and all(item.belongs is TRUE for item in items) and not source.value.rests
    value = _total(items) / len(items) if is_fixed else quotient(t.world, _total(items), count)
    return Symbol(key, TRUE, value).only_if(both(source.known, _is_plain(items), count > ZERO), key)


def _product(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
    items, value = _items(t, source, "product", term.type), ONE
    for item in items:
        factor = pick(item.belongs, item.symbol.value, ONE)
        value = factor if value is ONE else product(t.world, value, factor)
    return Symbol(key, TRUE, value).only_if(both(source.known, _is_plain(items)), key)


def _extreme(is_least: bool) -> Callable[..., Symbol]:
    def meaning(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
        items = _items(t, source, ("extreme", is_least), term.type)
        best, has_any = items[0].symbol.value, FALSE
        for item in items:
            own = item.symbol.value
            a, b = (own[0], best[0]) if isinstance(own, tuple) else (own, best)
            best = pick(both(item.belongs, either(negated(has_any), a < b if is_least else a > b)), own, best)
            has_any = either(has_any, item.belongs)
        return _settled(t, key, source, items, best).only_if(has_any, key)

    return meaning


def _quantified(is_any: bool) -> Callable[..., Symbol]:
    def meaning(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
        items = _items(t, source, ("quantified", is_any), TRUTH)
        if is_any:
            return _some(key, source, items)
        denied = [i._replace(symbol=replace(i.symbol, value=negated(i.symbol.value))) for i in items]
        broken = _some(key, source, denied)
        return replace(broken, value=negated(broken.value))

    return meaning


def _some(key: int, source: Symbol, items: list[Item]) -> Symbol:
    def counts(item: Item) -> tuple[Formula, Formula]:
        own = item.symbol
        out = any_true(key, [(item.is_sure, negated(item.belongs)), (own.known, negated(own.value))])
        return out.known, both(item.belongs, own.value)

    return any_true(key, map(counts, items)).only_if(source.known, key)


def _among(t: "Translator", term: Apply, key: int, value: Symbol, source: Symbol) -> Symbol:
    items = [item._replace(symbol=equal(t.world, value, item.symbol)) for item in source.value.items]
    rests = replace(source, value=Listing((), source.value.rests))
    return _some(key, source, items + _items(t, rests, ("among", value.key), TRUTH))


def _is_empty(t: "Translator", term: Apply, key: int, source: Symbol) -> Symbol:
    listing = source.value
    pairs = [(item.is_sure, item.belongs) for item in listing.items]
    pairs += [(either(r.is_sure, t.world.variable(r.key, "decisive")), r.has_any) for r in listing.rests]
    filled = any_true(key, pairs)
    return Symbol(key, filled.known, negated(filled.value)).only_if(source.known, key)


def _is_known(t: "Translator", term: Apply, key: int, value: Symbol) -> Symbol:
    if not isinstance(value.value, Listing):
        return Symbol(key, TRUE, value.known)
    if value.value.rests or any(isinstance(item.symbol.value, Listing) for item in value.value.items):
        return Symbol(key, TRUE, both(value.known, t.world.variable(key, "whole")))
    return Symbol(key, TRUE, both(value.known, _is_plain(list(value.value.items))))


MEANINGS = {
    "sum of": _sum,
    "number of": _number,
    "average of": _average,
    "product of": _product,
    "any of": _quantified(True),
    "all of": _quantified(False),
    "is one of": _among,
    "is empty": _is_empty,
    "is known": _is_known,
    **dict.fromkeys(("lesser of", "least of", "earlier of", "earliest of"), _extreme(True)),
    **dict.fromkeys(("greater of", "greatest of", "later of", "latest of"), _extreme(False)),
}
