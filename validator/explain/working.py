"""The working behind a finding: a tree from its outcome down to the facts."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from heapq import nsmallest
from typing import Any, NamedTuple

from validator.documents.records import Record
from validator.engine.findings import Finding
from validator.engine.judge import Case
from validator.engine.rulings import Ruling, decide
from validator.errors import listed
from validator.explain.recorder import Recorder, Trace
from validator.language import terms
from validator.language.declarations import FIRST_DAY, FURTHEST_DAY, LAST_DAY, Definition, Fact
from validator.language.model import Outcome, Step
from validator.language.spans import Span
from validator.readers.source import Source, pointer
from validator.rulebooks.tables import TableRow
from validator.values.dates import long_date
from validator.values.display import for_people, for_programs
from validator.values.types import TRUTH, ListOf, Quantity, Type
from validator.values.unknown import Cause, Gap, Path, Unknown, Value

ROWS_SHOWN = 3
DEEPEST = 60  # Terms within terms. No reader follows further, and it keeps off Python's own limit.
_TEXT_OR_COMMENT = re.compile(r'("(?:[^"\\]|\\.)*")|#.*')


class Role(StrEnum):
    REQUIREMENT = auto()
    CONDITION = auto()  # Of whether the rule applies, or of an exception.
    DEFINITION = auto()
    CALCULATION = auto()  # A side of a comparison that has no name.
    DECISION = auto()  # The row of a decision that held, or that may hold.
    ROW = auto()
    OMITTED = auto()  # A count of what is not shown.
    FACT = auto()
    RECORDED = auto()  # Not stated, and so taken from the record.
    DEFAULT = auto()
    MISSING = auto()
    TABLE = auto()
    HOLIDAY = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class Node:
    """`words` is the value for people, with its unit; `value` and `unit` are the same for programs.

    `path` and `line` are in the document, unless `file` names a table's. A `repeated` definition
    is opened earlier in the tree.
    """

    role: Role
    label: str
    subject: str | None = None
    words: str | None = None
    value: str | None = None
    unit: str | None = None
    clause: str | None = None
    formula: str | None = None
    file: str | None = None
    sheet: str | None = None
    line: int | None = None
    path: str | None = None
    source: str | None = None
    repeated: bool = False
    steps: tuple["Node", ...] = ()


@dataclass(frozen=True, slots=True)
class Working:
    """`needs` names the facts (as JSON Pointers) and the table rows that would decide an unknown."""

    finding: Finding
    statement: str
    steps: tuple[Node, ...]
    needs: tuple[str, ...]


def working(case: Case, ruling: Ruling, waived: str | None = None) -> Working:
    """Decides the ruling once more, with a recorder, and gives that outcome with its working."""
    rule = ruling.rule
    steps: tuple[Node, ...] = ()
    if ruling.record.shape is rule.subject:  # If not, there was no row to judge.
        recorder = Recorder(case.evaluator)
        ruling = decide(rule, ruling.record, recorder)
        steps = _Builder(recorder, case.source, ruling).steps()
    needs = dict.fromkeys(_need(gap) for gap in ruling.gaps if gap.cause is not Cause.UNDEFINED)
    return Working(case.finding(ruling, waived), ruling.statement, steps, tuple(needs))


class Row(NamedTuple):
    item: Value
    condition: Trace | None
    body: Trace


class _Builder:
    def __init__(self, recorder: Recorder, source: Source, ruling: Ruling) -> None:
        self._recorder = recorder
        self._source = source
        self._ruling = ruling
        self._conditions = {trace.term: trace for trace in recorder.traces}
        self._opened: set[Hashable] = set()
        self._subject = ruling.record.subject
        self._depth = 0

    def steps(self) -> tuple[Node, ...]:
        rule = self._ruling.rule
        nodes: list[Node] = []
        for version in (*rule.amendments, rule):
            nodes += self._steps(version.guards, Role.CONDITION, version.citation)
            nodes += self._steps(version.requirements, Role.REQUIREMENT, version.citation)
        return tuple(nodes)

    def _steps(self, steps: Iterable[Step], role: Role, clause: str) -> Iterator[Node]:
        for step in steps:
            if (trace := self._conditions.get(step.condition)) is None:
                continue
            met = role is Role.REQUIREMENT and trace.value is (not step.on)
            beside_the_point = met and self._ruling.outcome is not Outcome.PASS
            inner = () if beside_the_point else self._sides(trace)
            opening = step.span._replace(end=step.condition.span.start)
            yield Node(
                role=role,
                label=f"{written(opening).rstrip('( ')} {written(step.condition.span)}".strip(),
                clause=", ".join(step.citations) or clause,
                steps=(*inner, *self._steps(step.exceptions, Role.CONDITION, clause)),
                **_figure(trace.value, trace.term.type),
            )

    def _sides(self, trace: Trace) -> tuple[Node, ...]:
        """What a condition rests on, with the value of each thing that it compares."""
        if not isinstance(trace.term, terms.Apply) or any(_is_each(part) for part in trace.parts):
            return self._under([trace])
        nodes: list[Node] = []
        for part in trace.parts:
            if part.term.type == TRUTH:
                nodes += self._sides(part)
            elif isinstance(part.term, terms.Apply):
                figure, inner = _figure(part.value, part.term.type), self._under([part])
                label = written(part.term.span)
                nodes.append(Node(role=Role.CALCULATION, label=label, steps=inner, **figure))
            else:
                nodes += self._nodes(part)
        return _distinct([*nodes, *_holidays(trace)])

    def _under(self, traces: Iterable[Trace]) -> tuple[Node, ...]:
        return _distinct([node for trace in traces for node in self._nodes(trace)])

    def _nodes(self, trace: Trace, result: Value = None) -> list[Node]:
        """The steps that a term amounts to. `result` is the value of the term that holds it."""
        if self._depth > DEEPEST:
            return [Node(role=Role.OMITTED, label="deeper steps are not shown")]
        self._depth += 1
        match term := trace.term:
            case terms.Field():
                nodes = self._field(trace, term.fact)
            case terms.Given() if isinstance(owner := trace.parts[0].value, Record):
                place = self._place((*owner.path, term.field.fact.name))
                label, figure = f"{term.field.fact.name} is given", _figure(trace.value, term.type)
                nodes = [Node(role=Role.FACT, label=label, subject=self._whose(owner), **figure, **place)]
            case terms.Call():
                nodes = self._call(trace, term)
            case terms.Choice():
                nodes = self._choice(trace, term)
            case terms.Each():
                nodes = self._each(trace, term, result)
            case _:
                nodes = [node for part in trace.parts for node in self._nodes(part, trace.value)]
                nodes += _holidays(trace)
        self._depth -= 1
        return nodes

    def _field(self, trace: Trace, fact: Fact) -> list[Node]:
        [holder], figure = trace.parts, _figure(trace.value, trace.term.type)
        owner, leading = holder.value, self._under([holder])
        if isinstance(holder.term, terms.Lookup) and isinstance(owner, Unknown):
            label = f"{fact.name} in {holder.term.table.name}"
            return [Node(role=Role.TABLE, label=label, steps=leading, **figure)]
        if isinstance(owner, TableRow):
            cell = Node(role=Role.TABLE, label=_cell_name(fact, owner), steps=leading, **figure)
            return [replace(cell, file=owner.file, line=owner.line, source=owner.source)]
        if isinstance(owner, Unknown) or isinstance(trace.value, Record):
            return list(leading)
        if fact.rows and isinstance(trace.value, list) and trace.value:
            return list(leading)  # The rows speak for themselves.
        if fact.carried:  # The preceding row's own working tells how it came about.
            node = Node(role=Role.DEFINITION, label=fact.name, subject=self._whose(owner), **figure)
            return [*leading, replace(node, clause=fact.clause, formula=fact.description)]
        place = self._place((*owner.path, fact.name))
        node = Node(role=Role.FACT, label=fact.name, subject=self._whose(owner), **figure, **place)
        if fact.name in owner.values:
            return [*leading, node]
        keeper = owner.enclosing(fact.recorded.subject) if fact.recorded else owner
        if fact.recorded and not isinstance(self._recorder.call(fact.recorded, keeper, ()), Unknown):
            node = self._open(
                replace(node, role=Role.RECORDED, clause=fact.clause), fact.recorded, keeper, ()
            )
        elif fact.default:
            node = self._open(replace(node, role=Role.DEFAULT, clause=fact.clause), fact.default, owner, ())
        elif fact.empty_by_default:
            node = replace(node, role=Role.DEFAULT)
        elif isinstance(trace.value, Unknown):
            node = replace(node, role=Role.MISSING)
        return [*leading, node]

    def _call(self, trace: Trace, term: terms.Call) -> list[Node]:
        definition, leading = term.definition, self._under(trace.parts)
        record = trace.parts[0].value if term.record else None
        if isinstance(record, Unknown):
            return list(leading)
        arguments = trace.parts[bool(term.record) :]
        given = ", ".join(
            f"{name}: {value_in_words(part.value, part.term.type)}"
            for name, part in zip(definition.parameters, arguments, strict=True)
        )
        node = Node(
            role=Role.DEFINITION,
            label=f"{definition.name} ({given})" if given else definition.name,
            subject=self._whose(record),
            clause=definition.clause,
            **_figure(trace.value, term.type),
        )
        return [*leading, self._open(node, definition, record, tuple(part.value for part in arguments))]

    def _open(
        self, node: Node, definition: Definition, record: Record | None, arguments: tuple[Value, ...]
    ) -> Node:
        if isinstance(definition.body, terms.Constant):
            return node
        if (key := (definition, record, repr(arguments))) in self._opened:
            return replace(node, repeated=True)
        self._opened.add(key)
        formula = None if isinstance(definition.body, terms.Choice) else written(definition.body.span)
        inner = self._under([self._recorder.inside(definition, record, arguments)])
        return replace(node, formula=formula, steps=inner)

    def _choice(self, trace: Trace, term: terms.Choice) -> list[Node]:
        """Each row that held or may hold, over what ruled out the rows above it."""
        labels = {result: f"when {written(condition.span)}" for condition, result in term.rows}
        labels[term.otherwise] = "otherwise"
        nodes, tested = [], []
        for part in trace.parts:
            tested.append(part)
            if label := labels.get(part.term):
                doubtful = any(isinstance(test.value, Unknown) for test in tested[-2:-1])
                node = Node(
                    role=Role.DECISION,
                    label=f"perhaps {label}" if doubtful else label,
                    clause=", ".join(term.citations.get(part.term, ())) or None,
                    formula=None if isinstance(part.term, terms.Constant) else written(part.term.span),
                    steps=self._under(tested),
                    **_figure(part.value, term.type),
                )
                nodes.append(node)
                tested = []
        return nodes

    def _each(self, trace: Trace, term: terms.Each, result: Value) -> list[Node]:
        rows = rows_of(trace)
        left_out = [part for part in trace.parts[1:] if part.term is not term.body and part.value is False]
        nodes = list(self._under(trace.parts[:1]))
        shown = telling_rows(rows, result)
        nodes += [self._row(row, term) for row in shown]
        if rest := len(rows) - len(shown):
            nodes.append(Node(role=Role.OMITTED, label=f"and {rest:,} more, of {len(rows):,}"))
        source = trace.parts[0].value  # An index rules rows out with no trace, so count from the list.
        if term.condition and isinstance(source, list) and len(source) > len(rows):
            label = f"{len(source) - len(rows):,} left out by: {written(term.condition.span)}"
            # Where nothing is left, what ruled the rows out is the whole of the working.
            reasons = () if rows else self._under(left_out[:ROWS_SHOWN])
            nodes.append(Node(role=Role.OMITTED, label=label, steps=reasons))
        return nodes

    def _row(self, row: Row, term: terms.Each) -> Node:
        outer, listing = self._subject, term.source.type
        if is_record := isinstance(row.item, Record):
            self._subject = row.item.subject
        inner = self._under(filter(None, (row.condition, row.body)))
        self._subject = outer
        name = value_in_words(row.item, listing.item if isinstance(listing, ListOf) else listing)
        figure = _figure(row.body.value, term.body.type)
        if len(inner) == 1 and isinstance(term.body, terms.Field | terms.Call):
            return replace(inner[0], subject=inner[0].subject or name) if is_record else inner[0]
        return Node(role=Role.ROW, label=f"{term.variable} {name}", steps=inner, **figure)

    def _whose(self, record: Record | None) -> str | None:
        return record.subject if record and record.subject != self._subject else None

    def _place(self, path: Path) -> dict[str, Any]:
        if self._source.existing(path) != path:
            return {"path": pointer(path)}
        return {
            "path": pointer(path),
            "sheet": self._source.sheet_of(path),
            "line": self._source.line_of(path),
        }


def rows_of(each: Trace) -> list[Row]:
    """Those of a 'for each' that its condition let by."""
    assert isinstance(each.term, terms.Each)
    rows, condition = [], None
    for part in each.parts[1:]:
        if part.term is each.term.body:
            rows.append(Row(part.item, condition, part))
        else:
            condition = part
    return rows


def telling_rows(rows: list[Row], result: Value) -> list[Row]:
    return nsmallest(ROWS_SHOWN, rows, key=lambda row: _dullness(row, result))


def _dullness(row: Row, result: Value) -> int:
    """Unknown rows come first, and then those that gave the result, as the greatest of a list does."""
    if any(part and isinstance(part.value, Unknown) for part in (row.condition, row.body)):
        return 0 if isinstance(result, Unknown) else 2
    return 1 if row.body.value == result else 2


def _is_each(trace: Trace) -> bool:
    return isinstance(trace.term, terms.Each)


def _distinct(nodes: Iterable[Node]) -> tuple[Node, ...]:
    first: dict[Hashable, Node] = {}
    for index, node in enumerate(nodes):
        named = node.role not in (Role.ROW, Role.DECISION, Role.OMITTED)
        first.setdefault((node.label, node.subject, node.path, node.words) if named else index, node)
    return tuple(first.values())


def _holidays(trace: Trace) -> list[Node]:
    return [
        Node(
            role=Role.HOLIDAY,
            label=name if confirmed else f"{name} (unconfirmed)",
            words=long_date(day),
            value=day.isoformat(),
        )
        for day, name, confirmed in trace.holidays
    ]


def _cell_name(fact: Fact, row: TableRow) -> str:
    shape, values = row.shape, row.values
    keys = [for_people(values[key], shape.facts[key].type) for key in shape.keys]
    if shape.dated:
        until = "onwards" if values[LAST_DAY] == FURTHEST_DAY else f"to {long_date(values[LAST_DAY])}"
        keys.append(f"{long_date(values[FIRST_DAY])} {until}")
    return f"{fact.name} for {', '.join(keys)}" if keys else fact.name


def _need(gap: Gap) -> str:
    return pointer(gap.path) if gap.cause is Cause.FACT else f"the table {gap.name} for {gap.detail}"


def _figure(value: Value, type_: Type) -> dict[str, Any]:
    unit = type_.unit if isinstance(type_, Quantity) else None
    return {"words": value_in_words(value, type_), "value": for_programs(value, type_), "unit": unit or None}


def value_in_words(value: Value, type_: Type) -> str:
    match value:
        case Record():
            return value.subject or value.shape.name
        case list() if isinstance(type_, ListOf) and any(isinstance(item, Record) for item in value):
            return listed((value_in_words(item, type_.item) for item in value), most=ROWS_SHOWN)
        case Unknown():
            return "unknown"
    return for_people(value, type_)


def written(span: Span) -> str:
    """A term's own words, on one line and without comments."""
    return " ".join(_TEXT_OR_COMMENT.sub(lambda match: match[1] or "", span.text).split())
