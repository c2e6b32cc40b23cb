"""Lark's parse tree to syntax nodes: one method for each rule of the grammar."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import Any

from lark import ParseTree, Token, Tree

from validator.errors import quoted
from validator.language import syntax as s
from validator.language.record_rules import record_rule
from validator.language.spans import Span
from validator.values import types
from validator.values.dates import MONTHS, DayOfYear, real_date
from validator.values.numbers import Figure, parse_decimal

_SIMPLE_TYPES: dict[str, types.Type] = {
    str(type_): type_
    for type_ in (
        types.DATE,
        types.YEAR,
        types.PERIOD,
        types.TEXT,
        types.TRUTH,
        types.NUMBER,
        types.PERCENTAGE,
    )
} | {"a printed figure": types.Quantity(printed=True)}
_SEQUENCES = {"members", "keys", "choices", "parameters", "parameter", "row", "citations", "settings"}
_SEQUENCES |= {"arguments", "units", "expectation", "record_check", "disagreement"}
_SEQUENCES |= {"row_citations", "drawing", "failing", "columns", "column"}
_TEXT_PART = re.compile(r"\{\{|\}\}|\{[^{}]*\}|[^{}]+|.")
_COMMON_YEAR = 2023


class Builder:
    def __init__(self, origin: Span, parse_placeholder: Callable[[Span], s.Placeholder]) -> None:
        self._origin = origin
        self._parse_placeholder = parse_placeholder

    def build(self, tree: ParseTree) -> Any:
        children = [self.build(child) if isinstance(child, Tree) else child for child in tree.children]
        if tree.data in _SEQUENCES:
            return tuple(children)
        file, offset, _ = self._origin
        span = self._origin
        if not tree.meta.empty:
            span = Span(file, offset + tree.meta.start_pos, offset + tree.meta.end_pos)
        if method := getattr(self, f"_{tree.data}", None):
            return method(span, *children)
        return s.Name(span, span.words)  # Every other rule is a single word or phrase.

    def _file(self, span: Span, *statements: s.Node | tuple[s.Node, ...]) -> s.File:
        nodes = (node for made in statements for node in (made if isinstance(made, tuple) else [made]))
        return s.File(span, tuple(nodes))

    # The instrument

    def _arrangement(self, span: Span, title: str, source: str, day: s.Literal, *notices: str) -> s.Heading:
        return s.Heading(span, title, source, day.value, notices)

    def _notice(self, _: Span, text: str) -> str:
        return text

    def _use(self, span: Span, module: Token, citations: tuple[s.Name, ...] | None) -> s.Use:
        return s.Use(span, str(module), citations or ())

    _calendar = s.Calendar
    _unit = s.Unit
    _clause = s.Clause
    _unchecked = s.Unchecked
    _reading = s.Reading
    _label = s.Label
    _job = s.Job

    # Facts

    _document = s.Document
    _section = s.Section
    _measured_type = s.Measured
    _list_type = s.Several
    _refusal = s.Refusal

    def _fact(self, span: Span, name: s.Name, type_: s.WrittenType, *rest: Any) -> s.Fact:
        return s.Fact(span, name, type_, rest[:-1], rest[-1])

    def _limit(self, span: Span, bound: s.Name, value: s.Expression) -> s.Option:
        return s.Option(span, bound.text, value)

    def _default(self, span: Span, value: s.Expression) -> s.Option:
        return s.Option(span, "by default", value)

    def _no_range(self, span: Span, reason: str) -> s.Option:
        return s.Option(span, "with no range because", reason=reason)

    def _headings(self, span: Span, headings: tuple[str, ...]) -> s.Option:
        return s.Option(span, "often headed", texts=headings)

    def _flag(self, span: Span, _: Token) -> s.Option:
        return s.Option(span, span.words)

    def _order(self, span: Span, name: s.Name, key: s.Name | None) -> s.Option:
        return s.Option(span, "in order of", name, key=key)

    def _list(self, span: Span, name: s.Name, item: s.Name, keys: Any, *rest: Any) -> s.List:
        return s.List(span, name, item, keys or (), rest[:-2], rest[-2], rest[-1])

    def _table(self, span: Span, *parts: Any) -> s.Table:
        return s.Table(span, self._list(span, *parts))

    def _group(self, span: Span, item: s.Name, *names: s.Name) -> s.Group:
        return s.Group(span, item, names[:-1], names[-1])

    def _simple_type(self, _: Span, phrase: s.Name) -> types.Type:
        return _SIMPLE_TYPES[phrase.text]

    def _choice_type(self, _: Span, choices: tuple[str, ...]) -> types.Type:
        return types.Text(choices, closed=True)

    def _open_choice_type(self, _: Span, choices: tuple[str, ...]) -> types.Type:
        return types.Text(choices)

    # Definitions and rules

    _report = s.Report
    _fill = s.Fill

    def _definition(self, span: Span, name: s.Name, parameters: Any, subject: Any, body: Any) -> s.Definition:
        return s.Definition(span, name, parameters or (), subject, body)

    def _decision(self, span: Span, name: s.Name, parameters: Any, subject: Any, *rest: Any) -> s.Definition:
        *rows, otherwise, cited = rest
        citations = (*(row[2] or () for row in rows), cited or ())
        decision = s.Decision(span, tuple(row[:2] for row in rows), otherwise, citations)
        return self._definition(span, name, parameters, subject, decision)

    _carry = s.Carry

    def _excuse(self, span: Span, id_: s.Name, about: Any, citations: Any, *step: Any) -> s.Excuse:
        return s.Excuse(span, id_, about, citations or (), self._guard(span, *step))

    def _amended_rule(self, span: Span, id_: s.Name, about: Any, cited: Any, *rest: Any) -> s.AmendedRule:
        condition, statement, *steps = rest
        requirements = tuple(step for step in steps if step.phrase.startswith("or else"))
        guards = (self._applicability(span, condition), *steps[: -len(requirements)])
        return s.AmendedRule(span, id_, about, cited or (), statement, guards, requirements)

    def _excepted_value(self, span: Span, name: s.Name, subject: Any, cited: Any, *row: Any) -> s.NewValue:
        return s.NewValue(span, False, name, subject, cited or (), *row)

    def _amended_value(self, span: Span, *parts: Any) -> s.NewValue:
        return replace(self._excepted_value(span, *parts), is_amendment=True)

    def _rule(self, span: Span, opening: s.Name, id_: s.Name, *rest: Any) -> s.Rule:
        subject, about, statement, cited, pointer, *steps = rest
        citations, basis = ((), cited) if isinstance(cited, str) else (cited or (), None)
        requirements = tuple(step for step in steps if step.phrase.startswith("or else"))
        guards = tuple(steps[: -len(requirements)])
        return s.Rule(
            span,
            opening.text,
            id_,
            subject,
            about,
            statement,
            citations,
            basis,
            pointer,
            guards,
            requirements,
        )

    _basis = _notice

    def _figure(self, span: Span, *parts: Any) -> tuple[s.Node, ...]:
        fact, subject, measure, fixed_by, citations, condition, recorded, check = parts
        figure = s.FixedFigure(span, fact, subject, measure, fixed_by, citations or (), condition, recorded)
        return (figure, record_rule(figure, *check)) if check else (figure,)

    def _applicability(self, span: Span, condition: s.Expression) -> s.Step:
        return s.Step(span, "applies when", condition, None)

    def _guard(self, span: Span, opening: s.Name, condition: s.Expression, message: s.Wording) -> s.Step:
        return s.Step(span, opening.text, condition, message)

    _exception = _guard

    def _requirement(self, span: Span, condition: Any, then: s.Name, message: Any, *buts: s.Step) -> s.Step:
        return s.Step(span, then.text, condition, message, buts)

    # Extracts

    _selection = s.Selection

    def _export(self, span: Span, name: s.Name, description: str, *rest: Any) -> s.Extract:
        *drawings, largest, own_columns = rest
        return s.Extract(span, "export", name, tuple(drawings), description, (), largest, bool(own_columns))

    def _recording(self, span: Span, table: s.Name, drawing: s.Drawing) -> s.Extract:
        return s.Extract(span, "recording", table, (drawing,))

    def _start(self, span: Span, part: s.Name, drawing: s.Drawing) -> s.Extract:
        return s.Extract(span, "start", part, (drawing,))

    def _suspicion(self, span: Span, cause: str, rows: s.Selection, changes: Any) -> s.Extract:
        return s.Extract(span, "suspicion", s.Name(span, cause), ((rows, changes),), cause)

    def _deadline(
        self, span: Span, id_: s.Name, who: Any, what: Any, citations: Any, *rest: Any
    ) -> s.Extract:
        rows, *values = rest
        parts = {"who": who, "what": what}
        parts |= zip(("about", "due_on", "lapses_on", "done", "done_on"), values, strict=True)
        columns = tuple((s.Name(part.span, name), part) for name, part in parts.items() if part)
        return s.Extract(span, "deadline", id_, ((rows, columns),), citations=citations or ())

    # Examples

    _scenario = s.Scenario
    _equivalence = s.Equivalence
    _template = s.Template
    _value_setting = s.Given

    def _example(
        self, span: Span, title: str, tested: Any, settings: Any, expectation: Any, *rest: Any
    ) -> s.Example:
        outcome, subject, expected = expectation
        example = s.Example(span, title, None, settings or (), outcome.text, subject, expected, rest)
        return replace(example, **tested or {})

    def _tested_rule(self, _: Span, id_: s.Name) -> dict[str, s.Node]:
        return {"rule": id_}

    def _tested_definition(self, span: Span, name: s.Name, arguments: Any, item: Any) -> dict[str, s.Node]:
        return {
            "definition": s.Reference(span._replace(start=name.span.start), name, arguments or ()),
            "row": item,
        }

    def _tested_row(self, _: Span, item: s.Name) -> dict[str, s.Node]:
        return {"row": item}

    def _value_expectation(self, span: Span, value: s.Expression, subject: str | None) -> tuple[Any, ...]:
        return s.Name(span, "value"), subject, value

    def _confirmation(self, _: Span, condition: s.Expression) -> s.Expression:
        return condition

    def _empty_setting(self, span: Span, name: s.Name) -> s.Given:
        return s.Given(span, name, s.Items(span, ()))

    def _absent_setting(self, span: Span, name: s.Name) -> s.Given:
        return s.Given(span, name, None)

    def _nested_setting(self, span: Span, name: s.Name, settings: Any) -> s.Nested:
        return s.Nested(span, name, settings or ())

    def _scenario_setting(self, _: Span, name: s.Name) -> s.Name:
        return name

    # Expressions

    _call = s.Reference
    _each = s.Each

    def _chain(self, span: Span, *parts: Any) -> s.Operation:
        return s.Operation(span, parts[1], parts[::2])

    def _prefix(self, span: Span, operator: s.Name, operand: s.Expression) -> s.Operation:
        return s.Operation(span, operator, (operand,))

    def _postfix(self, span: Span, operand: s.Expression, operator: s.Name) -> s.Operation:
        return s.Operation(span, operator, (operand,))

    def _infix(self, span: Span, left: s.Expression, operator: s.Name, right: s.Expression) -> s.Operation:
        return s.Operation(span, operator, (left, right))

    def _negative(self, span: Span, minus: s.Name, operand: s.Expression) -> s.Expression:
        if isinstance(operand, s.Number):
            return replace(operand, span=span, value=Figure.of(-operand.value, operand.value.step))
        return s.Operation(span, replace(minus, text="minus"), (operand,))

    def _lookup(self, span: Span, column: s.Name, table: s.Name, keys: Any, day: Any) -> s.Lookup:
        keys = keys.items if isinstance(keys, s.Items) else () if keys is None else (keys,)
        return s.Lookup(span, column, table, keys, day)

    def _possessive(self, span: Span, owner: s.Expression, name: s.Name, arguments: Any = ()) -> s.Reference:
        return s.Reference(span, name, arguments, owner)

    _possessive_call = _possessive

    def _brackets(self, _: Span, inner: s.Expression) -> s.Expression:
        return inner

    def _items(self, span: Span, *items: s.Expression) -> s.Items:
        return s.Items(span, items)

    def _each_row(self, span: Span, variable: s.Name, source: Any, condition: Any) -> s.Each:
        return s.Each(span, variable, variable, source, condition)

    def _placeholder(self, span: Span, expression: s.Expression, style: s.Name | None) -> s.Placeholder:
        return s.Placeholder(span, expression, style is not None)

    # Literals

    def _number(self, span: Span, digits: str, units: tuple[s.Name, ...] | None) -> s.Number:
        try:
            return s.Number(span, parse_decimal(digits.replace(",", "")), units or ())
        except ValueError as fault:
            raise span.error(f"{quoted(digits)} {fault}.") from None

    def _percentage(self, span: Span, digits: Token) -> s.Number:
        return s.Number(span, self._number(span, digits[:-1], None).value.scaled(Fraction(1, 100)), (), True)

    def _money(self, span: Span, digits: Token, *units: s.Name) -> s.Number:
        return self._number(span, digits[1:], (s.Name(span, types.DOLLARS.unit), *units))

    def _date(self, span: Span, text: Token) -> s.Literal:
        return s.Literal(span, _calendar_date(span, *text.split()), types.DATE)

    def _day_of_year(self, span: Span, text: Token) -> s.Literal:
        day_of_month, month = text.split()
        day = _calendar_date(span, day_of_month, month, str(_COMMON_YEAR))
        return s.Literal(span, DayOfYear(day.month, day.day), types.DAY_OF_YEAR)

    def _truth(self, span: Span, word: Token) -> s.Literal:
        return s.Literal(span, word == "yes", types.TRUTH)

    def _prose(self, _: Span, string: Token) -> str:
        return " ".join(string[1:-1].split())

    def _text(self, span: Span, string: Token) -> s.Wording:
        parts: list[str | s.Placeholder] = []
        for match in _TEXT_PART.finditer(string, 1, len(string) - 1):
            part, start, end = match.group(), span.start + match.start(), span.start + match.end()
            if part in ("{", "}"):
                raise Span(span.file, start, end).error(
                    "This brace has no partner.", "Write {name} for a value, or double a brace to show it."
                )
            if part in ("{{", "}}"):
                parts.append(part[0])
            elif part.startswith("{"):
                parts.append(self._parse_placeholder(Span(span.file, start + 1, end - 1)))
            else:
                parts.append(re.sub(r"\s+", " ", part))
        return s.Wording(span, tuple(parts))


def _calendar_date(span: Span, day: str, month: str, year: str) -> date:
    try:
        return real_date(int(year), MONTHS.index(month) + 1, int(day))
    except ValueError as fault:
        raise span.error(f"{quoted(span.words)} {fault}.") from None
