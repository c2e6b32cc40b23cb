"""Syntax to terms: looks up every name, and checks every type and unit."""

import re
from collections.abc import Callable, Iterator, Sequence

from validator.errors import listed, nearest, quoted, suggestion
from validator.language import syntax, terms
from validator.language.builtins import BUILTINS, Mismatch
from validator.language.declarations import Definition, Fact, Shape, Table
from validator.language.model import Arrangement
from validator.language.quantities import Units
from validator.language.scope import Binding, Scope
from validator.language.spans import Span
from validator.language.terms import Term
from validator.values.dates import Year
from validator.values.types import (
    DATE,
    NEVER_KNOWN,
    PERCENTAGE,
    TEXT,
    TRUTH,
    YEAR,
    ListOf,
    Quantity,
    Text,
    Type,
    common_type,
    fits,
)


class ExpressionChecker:
    """`body_of` checks a definition when it is first used, so the order of statements is free."""

    def __init__(
        self, arrangement: Arrangement, units: Units, body_of: Callable[[Definition, Span], Term]
    ) -> None:
        self._arrangement = arrangement
        self._units = units
        self._body_of = body_of
        self.has_cited_rows = False

    def check(self, node: syntax.Expression, scope: Scope) -> Term:
        match node:
            case syntax.Literal():
                return terms.Constant(node.span, node.type, node.value)
            case syntax.Number():
                return self._units.constant(node)
            case syntax.Wording():
                return self._wording(node, scope)
            case syntax.Name():
                return self._reference(syntax.Reference(node.span, node), scope)
            case syntax.Reference():
                return self._reference(node, scope)
            case syntax.Operation():
                return self._operation(node, scope)
            case syntax.Items():
                items, item_type = self._of_one_type([self.check(item, scope) for item in node.items])
                return terms.Items(node.span, ListOf(item_type), tuple(items))
            case syntax.Each():
                return self._each(node, scope)
            case syntax.Lookup():
                return self._lookup(node, scope)
            case syntax.Decision():
                conditions = [self.condition(condition, scope) for condition, _ in node.rows]
                results = [
                    self.check(result, scope) for result in (*(row[1] for row in node.rows), node.otherwise)
                ]
                results, type_ = self._of_one_type(results)
                cited = zip(results, node.citations, strict=True)
                citations = {result: tuple(name.text for name in names) for result, names in cited if names}
                self.has_cited_rows |= bool(citations)
                rows = tuple(zip(conditions, results[:-1], strict=True))
                return terms.Choice(node.span, type_, rows, results[-1], citations)

    def condition(self, node: syntax.Expression, scope: Scope) -> Term:
        return self.of_type(node, TRUTH, scope)

    def of_type(self, node: syntax.Expression, wanted: Type, scope: Scope) -> Term:
        term = self._suited(self.check(node, scope), wanted)
        if not fits(term.type, wanted):
            raise term.span.error(
                f"{quoted(term.span.words)} is {term.type}, but what stands here must be {wanted}.",
                _unit_hint(term, wanted) or ("Compare it with something." if wanted == TRUTH else None),
            )
        return term

    def field(self, node: syntax.Expression, scope: Scope, phrase: str) -> terms.Field:
        term = self.check(node, scope)
        if not isinstance(term, terms.Field) or term.fact.carried:
            raise node.span.error(f"'{phrase}' is for facts, and {quoted(node.span.words)} is not one.")
        return term

    # Names

    def _reference(self, node: syntax.Reference, scope: Scope) -> Term:
        name = node.name.text
        if node.owner is not None:
            owner = self.check(node.owner, scope)
            if not isinstance(owner.type, Shape):
                raise node.owner.span.error(
                    f"{quoted(owner.span.words)} is {owner.type}, which has no facts."
                )
            if member := self._member(node, owner, owner.type, scope):
                return member
            hint = suggestion(name, [*owner.type.facts, *owner.type.definitions])
            raise node.name.span.error(f"{quoted(owner.span.words)} has nothing called {quoted(name)}.", hint)
        for written, variable, opened in scope.visible(node.span):
            if opened and (member := self._member(node, variable, opened, scope)):
                return member
            if written == name and not node.arguments:
                return variable
        if definition := self._arrangement.definitions.get(name):
            return self._call(node, definition, None, scope)
        if (table := self._arrangement.tables.get(name)) and not node.arguments:
            return terms.Rows(node.span, ListOf(table.shape), table)
        raise node.name.span.error(
            f"Nothing here is called {quoted(name)}.", self._name_hint(node.name, scope)
        )

    def _member(self, node: syntax.Reference, record: Term, shape: Shape, scope: Scope) -> Term | None:
        if definition := shape.definitions.get(node.name.text):
            return self._call(node, definition, record, scope)
        if fact := shape.facts.get(node.name.text):
            if node.arguments:
                raise node.span.error(f"{quoted(fact.name)} is a fact, so it takes nothing in brackets.")
            return self._field(node.span, record, fact)
        return None

    def _field(self, span: Span, record: Term, fact: Fact) -> terms.Field:
        for definition in (*fact.fallbacks, *fact.ranked_by):
            self._body_of(definition, span)
        if fact.carried and fact.default:
            fact.type = _carried_type(fact.default.body)
        return terms.Field(span, fact.type, record, fact)

    def _call(
        self, node: syntax.Reference, definition: Definition, record: Term | None, scope: Scope
    ) -> Term:
        wanted = definition.parameters
        if len(node.arguments) != len(wanted):
            form = f"{definition.name} ({', '.join(wanted)})" if wanted else definition.name
            message = f"{quoted(definition.name)} takes {listed(wanted) or 'nothing'} in brackets."
            raise node.span.error(message, f"Write '{form}'.")
        arguments = tuple(
            self.of_type(a, t, scope) for a, t in zip(node.arguments, wanted.values(), strict=True)
        )
        return terms.Call(node.span, self._body_of(definition, node.span).type, definition, record, arguments)

    def _name_hint(self, name: syntax.Name, scope: Scope) -> str | None:
        known = [*self._arrangement.definitions, *self._arrangement.tables]
        for written, _, opened in scope.visible(name.span):
            known += [written, *opened.facts, *opened.definitions] if opened else [written]
            for inner in opened.descendants() if opened else ():
                if name.text in inner.facts or name.text in inner.definitions:
                    if inner.holder and inner.holder.rows:
                        return f"It belongs to each {inner.name}: say 'for each {inner.name}'."
                    return f'It belongs to {inner.name}: write "{inner.name}\'s {name.text}".'
        match = nearest(name.text, known)
        return f"Did you mean {quoted(match)}?" if match else "Declare it with 'fact' or 'define'."

    # Lists and tables

    def _each(self, node: syntax.Each, scope: Scope) -> Term:
        source = self.check(node.source, scope) if node.source else self._list_of(node.variable, scope)
        if not isinstance(source.type, ListOf):
            raise source.span.error(f"{quoted(source.span.words)} is {source.type}, not a list.")
        inner = scope.within(Binding(node.variable.text, source.type.item, opened=node.source is None))
        condition = self.condition(node.condition, inner) if node.condition else None
        body = self.check(node.body, inner)
        return terms.Each(node.span, ListOf(body.type), node.variable.text, source, condition, body)

    def _list_of(self, item: syntax.Name, scope: Scope) -> Term:
        """The nearest list whose rows are called `item`."""
        names = []
        for shape, source in self._lists(item.span, scope):
            if shape.name == item.text:
                return source
            names.append(shape.name)
        raise item.span.error(
            f"No list here has rows called {quoted(item.text)}.", suggestion(item.text, names)
        )

    def _lists(self, span: Span, scope: Scope) -> Iterator[tuple[Shape, Term]]:
        for _, variable, opened in scope.visible(span):
            for fact in opened.facts.values() if opened else ():
                if fact.rows:
                    yield fact.rows, self._field(span, variable, fact)
        for table in self._arrangement.tables.values():
            yield table.shape, terms.Rows(span, ListOf(table.shape), table)

    def table(self, name: syntax.Name) -> Table:
        tables = self._arrangement.tables
        if name.text not in tables:
            raise name.span.error(
                f"There is no table called {quoted(name.text)}.", suggestion(name.text, tables)
            )
        return tables[name.text]

    def _lookup(self, node: syntax.Lookup, scope: Scope) -> Term:
        table = self.table(node.table)
        shape = table.shape
        if len(node.keys) != len(shape.keys) or shape.dated != (node.day is not None):
            keys = f" for ({', '.join(shape.keys)})" if shape.keys else ""
            raise node.span.error(
                f"This does not pick one row of {table.name}.",
                f"Write '{node.column.text} from {table.name}{keys}{' on <a date>' * shape.dated}'.",
            )
        wanted = [shape.facts[key].type for key in shape.keys]
        values = tuple(self.of_type(key, type_, scope) for key, type_ in zip(node.keys, wanted, strict=True))
        day = self.of_type(node.day, DATE, scope) if node.day else None
        if column := shape.facts.get(node.column.text):
            return self._field(node.span, terms.Lookup(node.span, shape, table, values, day), column)
        hint = suggestion(node.column.text, shape.facts)
        raise node.column.span.error(f"{table.name} has no column called {quoted(node.column.text)}.", hint)

    # Operators

    def _operation(self, node: syntax.Operation, scope: Scope) -> Term:
        phrase, first = node.operator.text, node.operands[0]
        if phrase in ("is given", "is not given"):
            given = terms.Given(node.span, TRUTH, self.field(first, scope, phrase))
            return given if phrase == "is given" else self._apply(node, "not", [given])
        if phrase == "or failing that":
            fact = self.field(first, scope, phrase)
            (_, fallback), type_ = self._of_one_type([fact, self.check(node.operands[1], scope)])
            return terms.Choice(node.span, type_, ((terms.Given(fact.span, TRUTH, fact), fact),), fallback)
        operands = [self.check(operand, scope) for operand in node.operands]
        if phrase == "the preceding":
            shape = operands[0].type
            if not (isinstance(shape, Shape) and shape.preceding):
                raise first.span.error(
                    "Only a row of an ordered list has one preceding it.",
                    "Add ', in order of ...' to its list.",
                )
            return self._field(node.span, operands[0], shape.preceding)
        return self._apply(node, phrase, operands)

    def _apply(self, node: syntax.Operation, phrase: str, operands: list[Term]) -> Term:
        builtin = BUILTINS[phrase]
        if builtin.takes_pair and isinstance(operands[0], terms.Items):
            operands = list(operands[0].items)
        if phrase.startswith("is") and len(operands) == 2:
            left, right = operands
            operands = [self._suited(left, right.type), self._suited(right, left.type)]
        try:
            type_ = builtin.type_rule(*(operand.type for operand in operands))
        except Mismatch as needs:
            found = listed(f"{quoted(operand.span.words)} is {operand.type}" for operand in operands)
            hint = _unit_hint(operands[-1], operands[0].type) or _unit_hint(operands[0], operands[-1].type)
            hint = hint or _date_hint(phrase, operands)
            raise node.operator.span.error(
                f"'{node.operator.span.words}' does not work here: {found}.", hint or f"It needs {needs}."
            ) from None
        return terms.Apply(node.span, type_, builtin, tuple(operands), node.operator.span)

    def _of_one_type(self, items: Sequence[Term]) -> tuple[list[Term], Type]:
        if any(item.type == YEAR for item in items):
            items = [self._suited(item, YEAR) for item in items]
        type_: Type = NEVER_KNOWN
        for item in items:
            if (common := common_type(type_, item.type)) is None:
                raise item.span.error(
                    f"{quoted(item.span.words)} is {item.type}, but what comes before it is {type_}.",
                    _unit_hint(item, type_) or "All of these must be the same kind of value.",
                )
            type_ = common
        return list(items), type_

    # Texts

    def _suited(self, term: Term, other: Type) -> Term:
        """Read a quoted text as the year or the choice that the other side calls for."""
        if isinstance(term, terms.Items) and not isinstance(other, ListOf):
            items, type_ = self._of_one_type([self._suited(item, other) for item in term.items])
            return terms.Items(term.span, ListOf(type_), tuple(items))
        if not (isinstance(term, terms.Constant) and isinstance(term.value, str)):
            return term
        if other == YEAR:
            try:
                return terms.Constant(term.span, YEAR, Year.parse(term.value, self._arrangement.year_opening))
            except ValueError as fault:
                raise term.span.error(f"{quoted(term.value)} {fault}.") from None
        if isinstance(other, Text) and other.closed and term.value not in other.choices:
            raise term.span.error(
                f"This can never be {quoted(term.value)}.", suggestion(term.value, other.choices)
            )
        return term

    def _wording(self, node: syntax.Wording, scope: Scope) -> Term:
        pieces = tuple(
            part if isinstance(part, str) else self._placeholder(part, scope) for part in node.parts
        )
        words = [piece for piece in pieces if isinstance(piece, str)]
        if len(words) < len(pieces):
            return terms.Wording(node.span, TEXT, pieces)
        return terms.Constant(node.span, Text(("".join(words),), closed=True), "".join(words))

    def _placeholder(self, node: syntax.Placeholder, scope: Scope) -> tuple[Term, Type]:
        if node.as_percentage:
            return self.of_type(node.expression, PERCENTAGE, scope), PERCENTAGE
        term = self.check(node.expression, scope)
        if isinstance(term.type.item if isinstance(term.type, ListOf) else term.type, Shape):
            raise node.span.error("A whole record cannot be shown in a text.", "Name one of its facts.")
        return term, (self.check(node.shown_like, scope) if node.shown_like else term).type


def _carried_type(start: Term) -> Type:
    """No text or list, which could double in length with each row."""
    if isinstance(start.type, Quantity):
        return Quantity(start.type.dimension, start.type.scale, start.type.percentage)
    if start.type not in (DATE, YEAR, TRUTH):
        raise start.span.error(
            "Only a number, a quantity, a date, a year, or yes or no can be carried forward."
        )
    return start.type


def _date_hint(phrase: str, operands: Sequence[Term]) -> str | None:
    if all(operand.type != DATE for operand in operands):
        return None
    if any(re.fullmatch(r"[0-9]+([-/])[0-9]+\1[0-9]+", operand.span.words) for operand in operands):
        return "In a rule, write a date in words, as in '1 July 2024'."
    if phrase in ("+", "-"):
        return "For dates, write '5 days after ...', '5 days before ...' or 'days between (..., ...)'."
    if phrase in ("exceeds", "is less than", "is at least", "is at most"):
        return "Compare dates with 'is before', 'is after', 'is on or before' or 'is on or after'."
    return None


def _unit_hint(term: Term, wanted: Type) -> str | None:
    bare = isinstance(term, terms.Constant) and term.type == Quantity()
    if bare and isinstance(wanted, Quantity) and wanted.dimension:
        return f"Give the number its unit: {quoted(f'{term.span.words} {wanted.unit}')}."
    return None
