"""Reduces checked terms to forms, and notes what each one uses."""

import re
from dataclasses import replace
from typing import NamedTuple

from validator.authoring.diff.forms import Form, plain, series
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Fact, Shape
from validator.language.finding_shape import FINDING
from validator.language.model import Arrangement, Outcome, Step
from validator.language.spans import Span
from validator.values.display import for_people
from validator.values.types import BUSINESS_DAYS, DATE, YEAR, ListOf, Quantity, Text, Type, fits

_SYNONYMS = {
    "least of": "lesser of",
    "greatest of": "greater of",
    "earliest of": "earlier of",
    "latest of": "later of",
}
_TEXT_OR_COMMENT = re.compile(r'("[^"]*")|#[^\n]*')


class Key(NamedTuple):
    """Names a thing wherever it is written. `kind` is empty for what serves every kind of document."""

    kind: str
    what: str
    name: str

    def __str__(self) -> str:
        return f"{self.what} {self.name}".strip()


CALENDAR = Key("", "business days", "")
YEARS = Key("", "start of the year", "")


def words_of(span: Span) -> str:
    return " ".join(_TEXT_OR_COMMENT.sub(lambda match: match[1] or "", span.text).split())


def path_of(shape: Shape) -> str:
    """By the names that a document uses, so what a list's rows are called does not count."""
    return ".".join(outer.holder.name for outer in reversed(shape.lineage()) if outer.holder)


def type_form(type_: Type) -> Form:
    """All of a type that bears on how a value is read or written."""
    match type_:
        case Shape():
            return Form("section", words="a section")
        case ListOf(Shape()):
            return Form("rows", words="a list of rows")
        case ListOf(item):
            inner = type_form(item)
            return Form("list", (inner,), f"a list, each {inner.words}", indivisible=True)
        case Text(choices, closed) if choices:
            phrase = "one of" if closed else "usually one of"
            parts = tuple(Form(choice, words=f'"{choice}"') for choice in sorted(choices))
            return Form(phrase, parts, f"{phrase} ({', '.join(p.words for p in parts)})", unordered=True)
        case Quantity():
            head = (type_.dimension, type_.size, type_.percentage, type_.printed)
            gloss = for_people(type_.size, Quantity(type_.dimension))
            return Form(head, words=f"{type_}{', as printed' * type_.printed}", gloss=gloss)
    return Form(type_, words=str(type_))


def cited(form: Form, citations: tuple[str, ...]) -> Form:
    """The clause of an exception, an amendment or a row is part of its meaning, as findings turn on it."""
    clauses = " and ".join(citations)
    return (
        Form("cited", (form, plain(f"under {clauses}")), f"{form.words}, under {clauses}")
        if clauses
        else form
    )


def is_printed(type_: Type) -> bool:
    return is_printed(type_.item) if isinstance(type_, ListOf) else getattr(type_, "printed", False)


class Reducer:
    def __init__(self, arrangement: Arrangement) -> None:
        self.uses: set[Key] = set()  # Of all that has been reduced since it was last replaced.
        self._kinds = {kind.shape: kind.name for kind in arrangement.kinds.values()}
        self._tables = {table.shape: table.name for table in arrangement.tables.values()}
        self._tables[FINDING] = FINDING.name
        self._bodies: dict[tuple[Definition, bool], Form] = {}

    def key(self, what: str, shape: Shape | None, name: str) -> Key:
        if shape is None:
            return Key("", what, name)
        if shape in self._tables:
            return Key("", "column", f"{self._tables[shape]}.{name}")
        return Key(self._kinds[shape.lineage()[-1]], what, f"{path_of(shape)}.{name}".removeprefix("."))

    def use(self, shape: Shape, fact: Fact) -> Key:
        self.uses.add(key := self.key("fact", shape, fact.name))
        return key

    def subject(self, shape: Shape) -> Form:
        for outer in shape.lineage():
            if outer.parent and outer.holder:
                self.use(outer.parent, outer.holder)
        return Form(path_of(shape), words=f"each {shape.name}" if shape.parent else "the document")

    def step(self, step: Step) -> Form:
        condition = self.form(step.condition)
        outcome = step.outcome.replace("_", " ") + " once" * step.once
        words = f"{outcome} {'when' if step.on else 'unless'} {condition.words}"
        if step.outcome is Outcome.NOT_APPLICABLE and not step.on:
            words = f"applies when {condition.words}"
        exceptions = series([self.step(exception) for exception in step.exceptions])
        form = Form((step.on, step.outcome, step.once), (condition, exceptions), words)
        return cited(form, step.citations)

    def form(self, term: terms.Term, bound: tuple[str, ...] = (), printed: bool = False) -> Form:
        """`bound` are the names in scope, innermost first. If `printed`, a figure's last digit counts."""
        words = words_of(term.span)

        def parts(*inner: terms.Term) -> tuple[Form, ...]:
            return tuple(self.form(part, bound, printed) for part in inner)

        match term:
            case terms.Constant():
                return _constant(term, words, printed)
            case terms.Variable(type=Shape() as shape) if term.name == SUBJECT or shape in self._kinds:
                return Form(("own", path_of(shape)), words=words)
            case terms.Variable():
                return Form(("variable", bound.index(term.name), term.levels_up), words=words)
            case terms.Field(record=terms.Term(type=Shape() as shape)):
                key = self.use(shape, term.fact)
                implicit = isinstance(term.record, terms.Variable)
                return Form(key, parts(term.record), words, str(key), indivisible=implicit)
            case terms.Call():
                return self._call(term, words, bound, printed)
            case terms.Apply(builtin=builtin):
                self._use_calendar(term)
                operands = parts(*term.parts)
                if builtin.phrase.endswith("one of") and isinstance(term.parts[-1], terms.Items):
                    operands = (*operands[:-1], replace(operands[-1], unordered=True))
                return Form(_SYNONYMS.get(builtin.phrase, builtin.phrase), operands, words)
            case terms.Each():
                inner = (term.variable, *bound)
                condition = [self.form(term.condition, inner)] if term.condition else []
                body = self.form(term.body, inner, printed)
                return Form("each", (*parts(term.source), series(condition), body), words)
            case terms.Choice():
                written = (*(result for _, result in term.rows), term.otherwise)
                results = [
                    cited(self.form(result, bound, printed), term.citations.get(result, ()))
                    for result in written
                ]
                rows = list(zip(parts(*(condition for condition, _ in term.rows)), results, strict=False))
                ways = series([Form("row", row, f"when {row[0].words} then {row[1].words}") for row in rows])
                if words.startswith("decide "):
                    words = words[words.find(" when ") + 1 :]
                return Form("choice", (ways, results[-1]), words)
            case terms.Rows(table=table) | terms.Lookup(table=table):
                self.uses.add(key := Key("", "table", table.name))
                return Form((type(term).__name__, key), parts(*term.parts), words)
            case terms.Wording():
                pieces = tuple(p if isinstance(p, str) else _shown_as(p[1]) for p in term.pieces)
                return Form(pieces, parts(*term.parts), words)
            case terms.Given() | terms.Items():
                return Form(type(term).__name__, parts(*term.parts), words)
        raise TypeError(f"{type(term).__name__} cannot be compared")

    def _call(self, term: terms.Call, words: str, bound: tuple[str, ...], printed: bool) -> Form:
        definition, record = term.definition, term.record
        self.uses.add(key := self.key("definition", definition.subject, definition.name))
        parts = [self.form(record, bound)] if record else []
        for argument, type_ in zip(term.arguments, definition.parameters.values(), strict=True):
            parts.append(self.form(argument, bound, printed or is_printed(type_)))
        own = record is None or (isinstance(record, terms.Variable) and record.name == SUBJECT)
        body = self._body(definition, printed) if own and not term.arguments else None
        if printed:  # The definition's own entry does not look at last digits.
            parts.append(self._body(definition, printed))
        return Form(key, tuple(parts), words, str(key), body, indivisible=not (term.arguments or printed))

    def _body(self, definition: Definition, printed: bool) -> Form:
        if (definition, printed) not in self._bodies:
            uses, self.uses = self.uses, set()
            form = self.form(definition.body, tuple(definition.parameters), printed)
            self._bodies[definition, printed], self.uses = form, uses
        return self._bodies[definition, printed]

    def _use_calendar(self, term: terms.Apply) -> None:
        if not term.builtin.needs_calendar:
            return
        if term.type == YEAR:
            self.uses.add(YEARS)
        elif term.type != DATE or fits(term.operands[0].type, BUSINESS_DAYS):
            self.uses.add(CALENDAR)


def _constant(term: terms.Constant, words: str, printed: bool) -> Form:
    if not isinstance(term.type, Quantity):
        return Form((type(term.value).__name__, term.value), words=words)
    step = getattr(term.value, "step", None) if printed else None
    gloss = for_people(term.value, replace(term.type, scale=None))
    return Form((term.value, term.type.dimension, step), words=words, gloss=gloss)


def _shown_as(type_: Type) -> tuple[bool]:
    return (getattr(type_, "percentage", False),)
