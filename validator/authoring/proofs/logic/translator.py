"""Terms to symbols. It follows the reference evaluator, and leaves free what it does not know."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any

from validator.authoring.proofs.logic import arithmetic, conditions, dates, facts, lists
from validator.authoring.proofs.logic.formulas import (
    FALSE,
    TRUE,
    Formula,
    both,
    either,
    implies,
    negated,
    pick,
)
from validator.authoring.proofs.logic.stand_ins import look_up, stand_in
from validator.authoring.proofs.logic.symbols import Item, Listing, Rest, Row, Symbol
from validator.authoring.proofs.logic.world import World
from validator.engine.evaluator import Evaluator
from validator.language import terms
from validator.language.builtins.conditions import UNDECIDED
from validator.language.declarations import SUBJECT, Definition, Fact, Limit, Origin, Shape, Table
from validator.language.model import Kind
from validator.rulebooks.rulebook import Rulebook
from validator.values.types import NEVER_KNOWN, TRUTH, ListOf, Type
from validator.values.unknown import Unknown, Value

Variables = dict[str, Any]

_IN_ANY_ORDER = ("+", "*", "and", "or")
_OF_TEXTS = ("starts with", "upper case of", "character code of")
_MEANINGS: dict[str, Any] = conditions.MEANINGS | arithmetic.MEANINGS | lists.MEANINGS
_STRICT: dict[str, Any] = dates.MEANINGS | dict.fromkeys(  # These are unknown if any operand is.
    _OF_TEXTS, lambda t, term, key, *texts: stand_in(t, term, texts, "the characters of a text")
)
_DENIALS = {
    "is not": "is",
    **{f"is not {word}": f"is {word}" for word in ("one of", "held", "known", "empty")},
}


class Translator:
    """Two that share a world are about the same document."""

    def __init__(self, world: World, rulebook: Rulebook, kind: Kind) -> None:
        self.world, self.rulebook, self.kind = world, rulebook, kind
        self.opening = rulebook.arrangement.year_opening
        self.depth = 0
        self.floors: dict[int, Limit] = {}  # The lower limit of each fact that has no default.
        self.rows: dict[int, Symbol] = {}
        self._memo: dict[Hashable, Any] = {}
        self._evaluator = Evaluator.of(rulebook)
        self.document = self.row(Row(world.key("document"), kind.shape, None, TRUE, ()))

    def symbol(self, term: terms.Term, variables: Variables) -> Symbol:
        if (method := _TERMS.get(type(term))) is None:
            return self.free(self._unique(), term.type, "a form that the solver does not know")
        return self.typed(method(self, term, variables), term.type)

    def about(self, term: terms.Term, record: Symbol) -> Symbol:
        return self.symbol(term, {SUBJECT: record})

    def condition(self, term: terms.Term, variables: Variables) -> Symbol:
        return self.typed(self.symbol(term, variables), TRUTH)

    def typed(self, symbol: Symbol, type_: Type) -> Symbol:
        """What is never known has no type, and takes that of its place."""
        if symbol.value is not None or symbol.constant is not None or type_ == NEVER_KNOWN:
            return symbol
        key = self.world.key("as", symbol.key, str(type_))
        return replace(symbol, key=key, value=self._anything(key, type_))

    def free(self, key: int, type_: Type, cause: str, parent: Symbol | None = None) -> Symbol:
        self.world.left_free[cause] = None
        return Symbol(key, self.world.variable(key, "known"), self._anything(key, type_, parent))

    def _anything(self, key: int, type_: Type, parent: Symbol | None = None) -> Any:
        world = self.world

        def sample(of: Type) -> Symbol:
            own = world.key(key, self.depth)
            return Symbol(
                own, TRUE if parent else world.variable(own, "known"), self._anything(own, of, parent)
            )

        if isinstance(type_, Shape):
            if type_.parent and not parent:
                parent = self._anything(world.key(key, "parent"), type_.parent).symbol
            return Row(world.key("row", key), type_, parent, FALSE)
        if isinstance(type_, ListOf):
            item = type_.item
            has_any, is_sure = world.variable(key, "any"), world.variable(key, "sure")
            return Listing((), (Rest(key, has_any, is_sure, lambda: sample(item)),))
        return world.free_value(key, type_)

    def _unique(self) -> int:
        self._memo["count"] = count = self._memo.get("count", 0) + 1
        return self.world.key("unique", self, count)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        yield
        self.depth -= 1

    def worked_out(self, term: terms.Apply, operands: Sequence[Value]) -> Value:
        """By the engine."""
        given = (
            terms.Constant(p.span, p.type, value) for p, value in zip(term.operands, operands, strict=True)
        )
        return self._evaluator.evaluate(replace(term, operands=tuple(given)), {})

    # Records and their facts

    def row(self, row: Row) -> Symbol:
        return self.rows.setdefault(row.key, row.symbol)

    def some(self, shape: Shape | None) -> tuple[Symbol, Formula]:
        """Any one record of a shape, and whether there is one. Order is left free, so the first will do."""
        if shape is None or shape is self.kind.shape:
            return self.document, TRUE
        if shape.parent is None or shape.holder is None:
            return self.free(self.world.key("any", shape.name), shape, "tables").value.symbol, TRUE
        parent, exists = self.some(shape.parent)
        held = self.read(parent, shape.holder)
        if not isinstance(held.value, Listing):
            return held, exists
        if held.value.items:
            return held.value.items[0].symbol, both(exists, held.value.items[0].belongs)
        return held.value.rests[0].sample(), both(exists, held.known, held.value.rests[0].has_any)

    def is_accepted(self) -> Formula:
        """No refusal holds of any record met so far."""
        rows = list(self.rows.values())
        return both(
            *(
                implies(row.value.exists, negated(self.condition(refusal.condition, {SUBJECT: row}).is_true))
                for refusal in self.kind.refusals
                for row in rows
                if row.value.shape is refusal.subject
            )
        )

    def read(self, record: Symbol, fact: Fact) -> Symbol:
        if (memo := (record.value.key, fact)) not in self._memo:
            self._memo[memo] = self._read(record.value.symbol, fact)
        return self._of(record, self._memo[memo])

    def _of(self, record: Symbol | None, value: Symbol) -> Symbol:
        """Nothing is known of a record that is not known."""
        if record is None or record.known is TRUE:
            return value
        return value.only_if(record.known, self.world.key("of", record.key, value.key))

    def _read(self, record: Symbol, fact: Fact) -> Symbol:
        world, shape = self.world, record.value.shape
        if shape.members and (fact.name in shape.keys or fact.name == shape.members.name):
            held = self.free(world.key(record.key, fact.name), fact.type, "groups", record.value.parent)
            return replace(held, known=TRUE)
        if fact.origin is Origin.PRECEDING:
            ranks = [self.call(each, record, ()) for each in fact.ranked_by]
            ranks += [self.read(record, shape.facts[shape.order])] if shape.order else []
            key = world.key("preceding", record.key, shape.holder.shared, *(rank.key for rank in ranks))
            return self.free(
                key, fact.type, "the preceding row", record.value.parent if shape.order else None
            )
        if fact.rows and fact.rows.members:
            member, _ = self.some(fact.rows.members.rows)
            by = (self.read(member, member.value.shape.facts[name]).key for name in fact.rows.keys)
            return self.free(world.key("groups", record.key, *by), fact.type, "groups", record)
        if fact.origin is not Origin.STATED:
            return self.free(self._unique(), fact.type, "a value carried from row to row")
        own = facts.as_stated(self, record, fact)
        if not fact.fallbacks:
            if fact.bound(lower=True) is not None:
                self.floors[own.key] = next(limit for limit in fact.limits if limit.is_lower)
            return own
        rows = [(self._given(record, fact), own)]
        if fact.recorded:
            recorded = self.call(fact.recorded, self.enclosing(record, fact.recorded.subject), ())
            rows.append((Symbol(world.key("is known", recorded.key), TRUE, recorded.known), recorded))
        return self._chosen(rows, self.call(fact.default, record, ()) if fact.default else own, fact.type)

    def _given(self, record: Symbol, fact: Fact) -> Symbol:
        if fact.origin is not Origin.STATED or record.value.shape.members:
            value = self.read(record, fact)
            given = self.free(self.world.key("given", value.key), TRUTH, "the preceding row")
            self.world.hold(implies(value.known, given.is_true) if fact.origin is Origin.PRECEDING else TRUE)
            return given
        if self.world.is_new("entered", record.key, fact.name):
            facts.as_stated(self, record, fact)
        key = self.world.key("given", record.key, fact.name)
        return Symbol(key, TRUE, facts.is_stated(self, record, fact))

    def given(self, record: Symbol, fact: Fact) -> Symbol:
        return self._of(record, self._given(record.value.symbol, fact))

    def enclosing(self, record: Symbol, shape: Shape | None) -> Symbol:
        while record.value.shape is not shape and record.value.parent:
            record = record.value.parent
        return record

    def call(self, definition: Definition, record: Symbol | None, arguments: Sequence[Symbol]) -> Symbol:
        memo = (definition, record and record.value.key, *(argument.key for argument in arguments))
        if memo not in self._memo:
            self._memo[memo] = self.symbol(definition.body, self.inputs(definition, record, arguments))
        return self._of(record, self._memo[memo])

    def inputs(self, definition: Definition, record: Symbol | None, arguments: Sequence[Symbol]) -> Variables:
        pairs = zip(definition.parameters.items(), arguments, strict=True)
        own = {name: self.typed(argument, type_) for (name, type_), argument in pairs}
        return {**own, SUBJECT: record and record.value.symbol}

    # Tables

    def _content(self, table: Table) -> int:
        """Versions share what a table gives only if they have the same rows."""
        if table not in self._memo:
            rows = self.rulebook.tables[table.name]
            cells = (sorted((name, repr(value)) for name, value in row.values.items()) for row in rows)
            self._memo[table] = self.world.key(table.name, table.shape.keys, repr(list(cells)))
        key: int = self._memo[table]
        return key

    @cached_property
    def holidays(self) -> tuple[int, ...]:
        return tuple(map(self._content, self.rulebook.arrangement.business_days or ()))

    def _rows(self, term: terms.Rows, _: Variables) -> Symbol:
        return replace(
            self.free(self.world.key("rows", self._content(term.table)), term.type, "tables"), known=TRUE
        )

    def _lookup(self, term: terms.Lookup, variables: Variables) -> Symbol:
        inputs = [self.symbol(part, variables) for part in term.parts]
        key = self.world.key(self._content(term.table), *(each.key for each in inputs))
        found = self.free(key, term.type, "tables").only_if(both(*(each.known for each in inputs)), key)
        if all(each.value is not None for each in inputs) and self.world.is_new("lookup", key):
            look_up(self, term, inputs, found)
        return found

    # The other kinds of term

    def constant(self, value: Value) -> Symbol:
        key = self.world.key("constant", type(value).__name__, value, getattr(value, "step", None))
        return Symbol(key, TRUE, self.world.encoded(value), constant=value)

    def _variable(self, term: terms.Variable, variables: Variables) -> Symbol:
        own: Symbol = variables[term.name]
        outer = own
        for _ in range(term.levels_up):
            outer = outer.value.parent
        return own if outer is own else self._of(own, outer)

    def _call(self, term: terms.Call, variables: Variables) -> Symbol:
        record = self.symbol(term.record, variables) if term.record else None
        return self.call(term.definition, record, [self.symbol(each, variables) for each in term.arguments])

    def _apply(self, term: terms.Apply, variables: Variables) -> Symbol:
        world, phrase = self.world, term.builtin.phrase
        if phrase in UNDECIDED:  # Its words matter only if they lack a fact or a row themselves.
            reason = self.symbol(term.operands[0], variables)
            return Symbol(world.key("unknown", reason.constant is None and reason.key), FALSE, None, TRUE)
        operands = [self.symbol(operand, variables) for operand in term.operands]
        units = tuple(getattr(each.type, "dimension", None) for each in term.operands)
        calendar = (units, self.opening, self.holidays) if term.builtin.needs_calendar else None
        keys = [operand.key for operand in operands]
        key = world.key(
            _DENIALS.get(phrase, phrase), calendar, *(sorted(keys) if phrase in _IN_ANY_ORDER else keys)
        )
        if key not in self._memo:
            self._memo[key] = self._applied(term, key, operands)
        symbol: Symbol = self._memo[key]
        return conditions.opposite(world, symbol) if phrase in _DENIALS else symbol

    def _applied(self, term: terms.Apply, key: int, operands: list[Symbol]) -> Symbol:
        phrase = _DENIALS.get(term.builtin.phrase, term.builtin.phrase)
        uses_holidays = "business day" in " ".join([phrase, *(str(each.type) for each in term.operands)])
        if (
            all(each.constant is not None for each in operands)
            and not uses_holidays
            and phrase == term.builtin.phrase
        ):
            value = self.worked_out(term, [each.constant for each in operands])
            if not isinstance(value, Unknown | list):
                return self.constant(value)
        if phrase in ("is known", "is held") or not any(map(_is_typeless, term.operands)):
            if phrase in _MEANINGS:
                symbol: Symbol = _MEANINGS[phrase](self, term, key, *operands)
                return symbol
            if phrase in _STRICT and (result := _STRICT[phrase](self, term, key, *operands)):
                return Symbol(key, TRUE, result[0]).only_if(
                    both(result[1], *(o.known for o in operands)), key
                )
        free = self.free(key, term.type, f"'{phrase}'")
        return free if term.builtin.uncertain else free.only_if(both(*(each.known for each in operands)), key)

    def _items(self, term: terms.Items, variables: Variables) -> Symbol:
        assert isinstance(term.type, ListOf)
        items = [self.typed(self.symbol(item, variables), term.type.item) for item in term.items]
        key = self.world.key("items", *(item.key for item in items))
        return Symbol(key, TRUE, Listing(tuple(Item(item, TRUE) for item in items)))

    def _choice(self, term: terms.Choice, variables: Variables) -> Symbol:
        rows = [
            (self.condition(test, variables), self.symbol(result, variables)) for test, result in term.rows
        ]
        return self._chosen(rows, self.symbol(term.otherwise, variables), term.type)

    def _chosen(self, rows: list[tuple[Symbol, Symbol]], otherwise: Symbol, type_: Type) -> Symbol:
        key = self.world.key("choice", *(each.key for row in rows for each in row), otherwise.key)
        last = self.typed(otherwise, type_)
        value, known, blank, is_clear = last.value, last.known, last.blank, TRUE
        for test, result in reversed(rows):
            result = self.typed(result, type_)
            known, blank = pick(test.value, result.known, known), pick(test.value, result.blank, blank)
            is_clear = both(test.known, either(test.value, is_clear))
            value = _merged(test.value, result.value, value)
        if is_clear is not TRUE:  # Rows that may or may not hold can still agree.
            known = both(known, either(is_clear, self.world.doubt(key)))
        return Symbol(key, known, value, blank)

    def _wording(self, term: terms.Wording, variables: Variables) -> Symbol:
        values = [self.symbol(part, variables) for part in term.parts]
        words = (piece if isinstance(piece, str) else piece[1] for piece in term.pieces)
        key = self.world.key("wording", *words, *(value.key for value in values))
        return self.free(key, term.type, "a text with values in it").only_if(
            both(*(v.known for v in values)), key
        )


def _is_typeless(term: terms.Term) -> bool:
    return NEVER_KNOWN in (term.type, getattr(term.type, "item", None))


def _merged(test: Formula, then: Any, otherwise: Any) -> Any:
    if isinstance(then, Listing):
        sides = (test, then), (negated(test), otherwise)
        return Listing(
            tuple(
                Item(item.symbol, both(taken, item.belongs), implies(taken, item.is_sure))
                for taken, side in sides
                for item in side.items
            ),
            tuple(
                rest._replace(has_any=both(taken, rest.has_any), is_sure=implies(taken, rest.is_sure))
                for taken, side in sides
                for rest in side.rests
            ),
        )
    return None if then is None or otherwise is None or isinstance(then, Row) else pick(test, then, otherwise)


_TERMS: dict[type, Callable[[Translator, Any, Variables], Symbol]] = {
    terms.Constant: lambda t, term, _: t.constant(term.value),
    terms.Variable: Translator._variable,
    terms.Field: lambda t, term, variables: t.read(t.symbol(term.record, variables), term.fact),
    terms.Given: lambda t, term, variables: t.given(t.symbol(term.field.record, variables), term.field.fact),
    terms.Call: Translator._call,
    terms.Apply: Translator._apply,
    terms.Items: Translator._items,
    terms.Each: lists.gone_over,
    terms.Choice: Translator._choice,
    terms.Rows: Translator._rows,
    terms.Lookup: Translator._lookup,
    terms.Wording: Translator._wording,
}
