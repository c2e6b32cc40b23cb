"""The names that could stand at a place in a statement, and what each means."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import fields
from typing import NamedTuple

from validator.authoring.editor.project import Sequenced
from validator.errors import ClausewiseError
from validator.language import syntax, terms
from validator.language.assembler import declared
from validator.language.declarations import Definition, Fact, Shape, Table
from validator.language.finding_shape import FINDING
from validator.language.model import Kind
from validator.language.modules import Placed
from validator.language.scope import Binding, Scope
from validator.language.spans import Span
from validator.values.types import ListOf, Type


class Meaning(NamedTuple):
    name: str
    role: str
    span: Span | None  # Where it is declared, unless it is built in.
    type: Type | None = None
    description: str | None = None


class Place(NamedTuple):
    """A name, and the way down to it from its statement: each node, and the field that was followed."""

    name: syntax.Name
    trail: tuple[tuple[syntax.Node, str], ...]


def places_in(part: object, trail: tuple[tuple[syntax.Node, str], ...] = ()) -> Iterator[Place]:
    if isinstance(part, syntax.Name):
        if part.span.words == part.text:  # Some are only implied.
            yield Place(part, trail)
    elif isinstance(part, syntax.Node):
        for each in fields(part)[1:]:
            yield from places_in(getattr(part, each.name), (*trail, (part, each.name)))
    elif isinstance(part, tuple):
        for item in part:
            yield from places_in(item, trail)


class Names:
    """As seen from one statement. The checker declares the names, and works out every type."""

    def __init__(self, user: Sequenced, placed: Placed) -> None:
        self.arrangement, self._definitions = declared(user.folder, user.paths, user.statements)
        self._kind = self.arrangement.kinds.get(placed.kind.text) if placed.kind else None
        self._shapes = [self._kind.shape, *self._kind.shape.descendants()] if self._kind else []
        self._table_shapes = [table.shape for table in self.arrangement.tables.values()]
        own = [each for each in user.statements if each.kind == placed.kind]
        self._statements = own + [each for each in user.statements if each.kind is None]
        self._everywhere = user.statements

    def at(self, place: Place) -> dict[str, Meaning]:
        """An inner name hides an outer one."""
        meanings: dict[str, Meaning] = {}
        with suppress(ClausewiseError):  # Such as in the owner whose facts are wanted.
            for meaning in self._candidates(place):
                meanings.setdefault(meaning.name, meaning)
        return meanings

    def citations(self, meaning: Meaning) -> tuple[str, ...]:
        for placed in (*self._statements, *self._everywhere):
            if meaning.span and placed.node.span.holds(meaning.span):
                own = tuple(name.text for name in getattr(placed.node, "citations", ()))
                return () if getattr(placed.node, "basis", None) else own or placed.citations
        return ()

    def _candidates(self, place: Place) -> Iterable[Meaning]:
        arrangement = self.arrangement
        match place.trail[-1]:
            case (syntax.Operation(), "operator") | (_, "opening" | "as_percentage"):
                return ()
            case (_, "units") | (syntax.Unit(), "name"):
                spans = {
                    p.node.name.text: p.node.span for p in self._everywhere if isinstance(p.node, syntax.Unit)
                }
                return (Meaning(name, "unit", spans.get(name)) for name in arrangement.units)
            case (_, "citations" | "reference"):
                clauses = arrangement.clauses.values()
                return (Meaning(each.reference, "clause", each.span, None, each.title) for each in clauses)
            case (syntax.Document(), _):
                kinds = arrangement.kinds.values()
                return (Meaning(each.name, "document", each.span, None, each.description) for each in kinds)
            case (_, "rule" | "id" | "failing") | (syntax.Extract(use="deadline"), "name"):
                return self._rules()
            case (syntax.Equivalence() | syntax.NewValue(), "owner" | "name"):
                return (*self._rules(), *self._every_definition())
            case (syntax.Reference(), "name") if place.trail[-2][1] == "definition":
                return self._every_definition()
            case (syntax.Calendar(), _) | (_, "table") | (syntax.Extract(use="recording"), "name"):
                return self._tables()
            case (syntax.Lookup(table=table), "column"):
                return self._members(self._definitions.checker.table(table).shape)
            case (syntax.Each(source=None) | syntax.Selection(source=None), "variable" | "item"):
                return self._rows([*self._shapes, *self._table_shapes])
            case (_, "subject" | "row") | (syntax.Group(), "item"):
                return self._rows(self._shapes)
            case (syntax.Given() | syntax.Nested() | syntax.Scenario(), "name") | (_, "settings"):
                return self._settable(place)
            case (syntax.Reference(owner=owner), "name") if owner:
                type_ = self._definitions.checker.check(owner, self._scope(place)[0]).type
                return self._members(type_) if isinstance(type_, Shape) else ()
        return self._in_scope(place)

    # In an expression

    def _in_scope(self, place: Place) -> Iterator[Meaning]:
        scope, binders = self._scope(place)
        for written, variable, opened in scope.visible(place.name.span):
            if opened:
                yield from self._members(opened)
                yield self._row(opened)
            else:
                yield Meaning(written, "input", binders.get(written), variable.type)
        yield from map(self._definition, self.arrangement.definitions.values())
        yield from self._tables()

    def _scope(self, place: Place) -> tuple[Scope, dict[str, Span]]:
        """With the place that brings in each name which is not a row's own."""
        shape = self._kind.shape if self._kind else None
        scope, binders = Scope.about(shape), dict[str, Span]()
        for node, field in place.trail:
            if subject := self._subject(node):
                scope = Scope.about(shape := subject)
            match node:
                case syntax.Definition() | syntax.NewValue():
                    owner = shape.definitions if shape else {}
                    if made := owner.get(node.name.text) or self.arrangement.definitions.get(node.name.text):
                        scope = Scope.about(made.subject, made.parameters)
                        binders |= {name.text: name.span for name, _ in getattr(node, "parameters", ())}
                case syntax.Table():
                    table = self.arrangement.tables.get(node.rows.name.text)
                    scope = Scope.about(shape := table.shape if table else None)
                case syntax.Section() | syntax.List() if field != "name" and shape:
                    if (fact := shape.facts.get(node.name.text)) and fact.inner:
                        scope = Scope.about(shape := fact.inner)
                case syntax.Step(phrase="review once when") if self._kind:
                    scope = Scope.about(self._kind.shape)
                case syntax.Each() if field != "source":
                    scope = self._over(node.variable, node.source, scope)
                    binders[node.variable.text] = node.variable.span
                case syntax.Extract():
                    scope = self._drawn(node, place.name.span, scope)
        return scope, binders

    def _subject(self, node: syntax.Node) -> Shape | None:
        """The rows that a statement is about."""
        if isinstance(node, syntax.Example) and node.definition and not node.row:
            name = node.definition.name.text
            return next((shape for shape in self._shapes if name in shape.definitions), None)
        if isinstance(node, syntax.Example | syntax.Excuse | syntax.AmendedRule):
            if row := getattr(node, "row", None):
                return self._shape(row)
            node = self._rule_of(node) or node
        item = node.item if isinstance(node, syntax.Group) else getattr(node, "subject", None)
        return self._shape(item) if isinstance(item, syntax.Name) else None

    def _shape(self, item: syntax.Name) -> Shape | None:
        return next((shape for shape in self._shapes[1:] if shape.name == item.text), None)

    def _rule_of(self, node: syntax.Example | syntax.Excuse | syntax.AmendedRule) -> syntax.Node | None:
        nodes = [placed.node for placed in self._statements]
        if wanted := node.rule if isinstance(node, syntax.Example) else node.id:
            return next((each for each in nodes if isinstance(each, syntax.Rule) and each.id == wanted), None)
        above = nodes[: next(index for index, each in enumerate(nodes) if each is node)]
        is_refused = isinstance(node, syntax.Example) and node.outcome == "refusal"
        types = (syntax.Rule, syntax.Refusal) if is_refused else (syntax.Rule,)
        return next((each for each in reversed(above) if isinstance(each, types)), None)

    def _over(self, item: syntax.Name, source: syntax.Expression | None, scope: Scope) -> Scope:
        with suppress(ClausewiseError):
            each = self._definitions.checker.check(syntax.Each(item.span, item, item, source, None), scope)
            assert isinstance(each, terms.Each)
            assert isinstance(each.source.type, ListOf)
            return scope.within(Binding(item.text, each.source.type.item, opened=source is None))
        return scope

    def _drawn(self, node: syntax.Extract, span: Span, scope: Scope) -> Scope:
        if self._kind is None:
            scope = Scope(tuple(Binding(name, kind.shape) for name, kind in self.arrangement.kinds.items()))
        begun = [rows for rows, _ in node.drawings if rows.item and rows.item.span.start <= span.start]
        rows = begun[-1] if begun and len(node.drawings) > 1 else node.drawings[0][0]
        if rows.item and not rows.source and (shape := self._shape(rows.item)):
            scope = Scope.about(shape)
        elif rows.item and not (rows.source and rows.source.span.holds(span)):
            scope = self._over(rows.item, rows.source, scope)
        return scope.within(Binding(FINDING.name, FINDING)) if rows.failing else scope

    # After `given`

    def _settable(self, place: Place) -> Iterator[Meaning]:
        statement, (parent, field) = place.trail[0][0], place.trail[-1]
        subject = self._subject(statement)
        # A scenario is read where it is used, so it may be about any row.
        shapes = subject.lineage() if subject else self._shapes[:1]
        shapes = self._shapes if isinstance(statement, syntax.Scenario) else shapes
        for node, followed in place.trail:
            if isinstance(node, syntax.Nested) and followed == "settings":
                shapes = [shape for shape in self._held_by(shapes) if shape.name == node.name.text][:1]
        if field == "settings" or isinstance(parent, syntax.Scenario):
            scenarios = (p.node for p in self._statements if isinstance(p.node, syntax.Scenario))
            yield from (Meaning(each.name.text, "scenario", each.span) for each in scenarios)
        if not (isinstance(parent, syntax.Nested) and field == "name"):
            yield from (self._fact(fact) for shape in shapes for fact in shape.stated)
        yield from map(self._row, self._held_by(shapes))

    def _held_by(self, shapes: list[Shape]) -> list[Shape]:
        return [fact.inner for shape in shapes for fact in shape.stated if fact.inner] + self._table_shapes

    # Meanings

    def _members(self, shape: Shape) -> Iterator[Meaning]:
        yield from map(self._definition, shape.definitions.values())
        yield from (self._fact(fact) for fact in shape.facts.values() if " " not in fact.name)

    def _fact(self, fact: Fact) -> Meaning:
        role = "list" if fact.rows else "section" if fact.inner else "fact"
        type_ = self._definition(fact.default).type if fact.carried and fact.default else fact.type
        return Meaning(fact.name, role, fact.span if fact.span.file.path else None, type_, fact.description)

    def _definition(self, definition: Definition) -> Meaning:
        type_ = None
        with suppress(ClausewiseError):
            type_ = self._definitions.body_of(definition, definition.span).type
        return Meaning(definition.name, "definition", definition.span, type_)

    def _every_definition(self) -> Iterator[Meaning]:
        for owner in (*(shape.definitions for shape in self._shapes), self.arrangement.definitions):
            yield from map(self._definition, owner.values())

    def _rows(self, shapes: list[Shape]) -> Iterator[Meaning]:
        return (self._row(s) for s in shapes if s in self._table_shapes or (s.holder and s.holder.rows))

    def _row(self, shape: Shape) -> Meaning:
        owners: list[Table | Kind] = [*self.arrangement.tables.values(), *self.arrangement.kinds.values()]
        owner = shape.holder or next(each for each in owners if each.shape is shape)
        return Meaning(shape.name, "record", owner.span, None, owner.description)

    def _tables(self) -> Iterator[Meaning]:
        for table in self.arrangement.tables.values():
            yield Meaning(table.name, "table", table.span, ListOf(table.shape), table.description)

    def _rules(self) -> Iterator[Meaning]:
        for node, *_ in self._statements:
            if isinstance(node, syntax.Rule):
                yield Meaning(node.id.text, "rule", node.span, None, node.statement)
