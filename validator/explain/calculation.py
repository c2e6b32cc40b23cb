"""The working as a person would set it out: what was given, each sum with its figures put in, the upshot."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from fractions import Fraction
from pathlib import PurePath
from typing import NamedTuple

from validator.documents.records import Record
from validator.engine import phrasing
from validator.engine.findings import Finding
from validator.engine.judge import Case
from validator.engine.lookups import keys_in_words
from validator.engine.rulings import Ruling, decide
from validator.errors import listed
from validator.explain.recorder import Recorder, Trace
from validator.explain.working import DEEPEST, ROWS_SHOWN, Row, rows_of, telling_rows, value_in_words, written
from validator.language import terms
from validator.language.declarations import FIRST_DAY, FURTHEST_DAY, LAST_DAY, Definition, Fact
from validator.language.model import Outcome, Rule, Step
from validator.rulebooks.tables import TableRow
from validator.values.dates import long_date
from validator.values.display import for_programs, is_name, sentence_case
from validator.values.types import DATE, PERCENTAGE, PERIOD, TRUTH, YEAR, ListOf, Quantity, Type
from validator.values.unknown import Cause, Gap, Unknown, Value

_PHRASE, _SUM, _PRODUCT, _FIGURE = range(4)  # How tightly each holds together.
_SIGNS = {
    "+": ("+", _SUM),
    "-": ("-", _SUM),
    "*": ("\N{MULTIPLICATION SIGN}", _PRODUCT),
    "/": ("÷", _PRODUCT),
}
_PORTIONS = ("limited to", "in excess of")
_OPPOSITES = {
    "exceeds": "does not exceed",
    "is at most": "exceeds",
    "is at least": "is less than",
    "is on or before": "is after",
    "is on or after": "is before",
}
_TERMS_SHOWN = 6
_UPSHOTS = {
    Outcome.FAIL: "Not met",
    Outcome.UNKNOWN: "Undecided",
    Outcome.REVIEW: "For review",
    Outcome.PASS: "Allowed",
    Outcome.NOT_APPLICABLE: "Does not apply",
}


class Part(StrEnum):
    """In the order that they are set out."""

    GIVEN = auto()
    MISSING = auto()
    ON_RECORD = auto()
    WORKED = auto()
    UPSHOT = auto()


class Line(NamedTuple):
    """It reads `opening`, `figure`, `closing`. `place` is in the document or in a table."""

    part: Part
    opening: str
    figure: str = ""
    closing: str = ""
    clause: str | None = None
    place: str | None = None
    source: str | None = None


@dataclass(frozen=True, slots=True)
class Calculation:
    """`needs` names, in words, what would decide an unknown."""

    finding: Finding
    steps: tuple[Line, ...]
    needs: tuple[str, ...]


class _Sum(NamedTuple):
    text: str
    binding: int = _FIGURE
    reasons: tuple[str, ...] = ()
    quotient: tuple[str, str] | None = None
    clauses: tuple[str, ...] = ()  # Those that the cases which held cite for themselves.

    def within(self, binding: int) -> str:
        is_loose = self.binding < binding or (binding > _PHRASE and self.text.startswith("-"))
        return f"({self.text})" if is_loose else self.text


def calculation(case: Case, ruling: Ruling, waived: str | None = None) -> Calculation:
    recorder, rule = Recorder(case.evaluator), ruling.rule
    if ruling.record.shape is rule.subject:  # If not, there was no row to judge.
        ruling = decide(rule, ruling.record, recorder)
    needs = dict.fromkeys(_need(gap, case) for gap in ruling.gaps if gap.cause is not Cause.UNDEFINED)
    return Calculation(case.finding(ruling, waived), _Setter(case, ruling, recorder).lines(), tuple(needs))


def _need(gap: Gap, case: Case) -> str:
    if gap.cause is Cause.TABLE:
        return f"the {case.label(gap.name)} for {gap.detail}"
    return f"“{case.label(phrasing.field_name(gap.path))}”" + (f" for {gap.detail}" if gap.detail else "")


class _Setter:
    """Wording a term also notes the lines that it rests on, so each comes before its first use."""

    def __init__(self, case: Case, ruling: Ruling, recorder: Recorder) -> None:
        self._case, self._ruling, self._recorder = case, ruling, recorder
        self._conditions = {trace.term: trace for trace in recorder.traces}
        self._reported = {report.name: report.value.type for report in case.kind.reports}
        self._given: dict[tuple[Part, str | None, str | None], dict[str, None]] = {}
        self._lines: dict[Line, None] = {}
        self._sums: dict[Hashable, _Sum] = {}
        self._claims: dict[Hashable, list[str]] = {}
        self._holidays: list[str] = []
        self._depth = 0

    def lines(self) -> tuple[Line, ...]:
        rule = self._ruling.rule
        upshots: list[Line] = []
        for version in (*rule.amendments, rule):
            if version is not rule:
                upshots += self._commencement(version)
            upshots += self._upshots(version.guards[version is not rule :], version.citation)
            upshots += self._upshots(version.requirements, version.citation, required=True)
        given = [
            Line(part, sentence_case(f"for {whose}, " * bool(whose) + "; ".join(facts)), place=place)
            for (part, whose, place), facts in self._given.items()
        ]
        lines = dict.fromkeys([*given, *self._lines, *upshots])
        return tuple(sorted(lines, key=lambda line: list(Part).index(line.part)))

    def _commencement(self, amendment: Rule) -> Iterator[Line]:
        start = amendment.guards[0]
        if trace := self._conditions.get(start.condition):
            state = "Not yet amended" if trace.value is start.on else "As amended"
            upshot = _UPSHOTS[Outcome.UNKNOWN] if isinstance(trace.value, Unknown) else state
            yield Line(Part.UPSHOT, "", upshot, f": {_all(self._claim(trace))}", amendment.citation)

    def _upshots(self, steps: Iterable[Step], clause: str, *, required: bool = False) -> Iterator[Line]:
        """Only the steps that bore on the outcome."""
        for step in steps:
            if (trace := self._conditions.get(step.condition)) is None:
                continue
            if isinstance(trace.value, Unknown):
                upshot = _UPSHOTS[Outcome.UNKNOWN]
            elif trace.value is step.on:
                upshot = _UPSHOTS[Outcome.FAIL if required else step.outcome]
            elif required and self._ruling.outcome is Outcome.PASS:
                upshot = "Met"
            else:
                continue
            closing = f": {_all(self._claim(trace))}{self._skipping(0)}"
            yield Line(Part.UPSHOT, "", upshot, closing, ", ".join(step.citations) or clause)
            yield from self._upshots(step.exceptions, clause)

    # Conditions

    def _claim(self, trace: Trace) -> list[str]:
        """The true statements that give a condition its value."""
        if self._depth > DEEPEST:
            return ["deeper steps are not shown"]
        self._depth += 1
        claims = self._claims_of(trace)
        self._depth -= 1
        return list(dict.fromkeys(claims))

    def _claims_of(self, trace: Trace) -> list[str]:
        term, parts = trace.term, trace.parts
        match term:
            case terms.Given():
                return [_statement(self._case.label(term.field.name), "is given", trace.value)]
            case terms.Call() if body := self._body(trace, term):
                if (key := _key(trace, term)) not in self._claims:
                    for argument in parts:
                        self._sum(argument)
                    self._claims[key] = self._claim(body)
                return self._claims[key]
            case terms.Choice():
                return [claim for part in parts for claim in self._claim(part)]
            case terms.Constant():
                return []
            case terms.Apply() if parts and isinstance(parts[0].term, terms.Each) and _are_truths(parts[0]):
                return self._claims_of_rows(parts[0], trace.value)
            case terms.Apply() if (
                parts and parts[0].term.type == ListOf(TRUTH) and isinstance(parts[0].term, terms.Items)
            ):
                deciding = [part for part in parts[0].parts if _alike(part.value, trace.value)]
                return [claim for part in deciding or parts[0].parts for claim in self._claim(part)]
            case terms.Apply() if parts and all(part.term.type == TRUTH for part in parts):
                deciding = [part for part in parts if _alike(part.value, trace.value)]
                is_connective = term.builtin.settled_by is not None
                return [c for part in (deciding if is_connective else parts) for c in self._claim(part)]
            case terms.Apply() if parts and (phrase := term.builtin.phrase).startswith(("is", "exceeds")):
                left, *right = self._sides(parts)
                return [" ".join([_statement(left, phrase, trace.value), *right])]
        name = self._case.label(term.name) if isinstance(term, terms.Field) else None
        text = self._sum(trace).text
        return [f"“{name or text}” is {self._words(trace.value, TRUTH)}"]

    def _claims_of_rows(self, each: Trace, result: Value) -> list[str]:
        rows = [row for row in rows_of(each) if _alike(row.body.value, result)] or rows_of(each)
        claims = [
            f"for {self._words(row.item, each.term.type)}, {_all(self._claim(row.body))}"
            for row in telling_rows(rows, result)
        ]
        rest = [f"likewise for {len(rows) - len(claims):,} more"] * (len(rows) > len(claims))
        return [*claims, *rest] or ["there is none to consider"]

    def _sides(self, parts: list[Trace]) -> list[str]:
        """Each side by its name and its figure. Figures that differ are never shown alike."""
        sums = [self._sum(part) for part in parts]
        figures = [self._shown(part) for part in parts]
        if len(set(figures)) == 1 and all(isinstance(part.value, Fraction) for part in parts):
            exact = [for_programs(part.value, parts[0].term.type) or "" for part in parts]
            figures = figures if parts[0].value == parts[-1].value else exact
        sides = []
        for part, sum_, figure in zip(parts, sums, figures, strict=True):
            name = self._name(part) or (None if sum_.binding == _FIGURE else sum_.text)
            is_plain = isinstance(parts[-1].term, terms.Constant) and len(set(figures)) < len(figures)
            is_plain = is_plain or (name or "").endswith(f" {figure}")
            is_silent = is_plain or part.value == [] or isinstance(part.value, Record | Unknown)
            sides.append(sum_.text if name is None else name if is_silent else f"{name} ({figure})")
        return sides

    def _name(self, trace: Trace) -> str | None:
        match trace.term:
            case terms.Field(name=name) | terms.Call(definition=Definition(name=name)):
                return self._case.label(name)
        return None

    # Sums

    def _sum(self, trace: Trace, *, whole: bool = False) -> _Sum:
        """The term with its figures put in. A `whole` formula that only names another takes that one's."""
        if self._depth > DEEPEST:
            return _Sum(self._shown(trace))
        self._depth += 1
        sum_ = _Sum(self._shown(trace))
        match term := trace.term:
            case terms.Constant() if isinstance(term.type, Quantity):
                sum_ = _Sum(written(term.span))
            case terms.Call():
                sum_ = self._call(trace, term, whole)
            case terms.Choice():
                sum_ = self._choice(trace, term)
            case terms.Apply() if trace.parts:
                sum_ = self._applied(trace, term)
            case terms.Rows():
                sum_ = _Sum(self._case.label(term.table.name))
            case terms.Items():
                sum_ = _Sum(", ".join(self._sum(part).text for part in trace.parts))
            case terms.Each():
                for row in telling_rows(rows_of(trace), None):
                    self._sum(row.body)
            case _:
                for part in trace.parts:
                    self._sum(part)
                if isinstance(term, terms.Field):
                    self._note_fact(trace, term)
        self._depth -= 1
        return sum_

    def _applied(self, trace: Trace, term: terms.Apply) -> _Sum:
        phrase, parts = term.builtin.phrase, trace.parts
        self._holidays += [
            f"{name} ({long_date(day)}{'' if sure else ', unconfirmed'})"
            for day, name, sure in trace.holidays
        ]
        if phrase in _SIGNS and len(parts) == 2:
            sign, binding = _SIGNS[phrase]
            left, right = map(self._operand, parts)
            if binding == _PRODUCT and _is_one_unit(parts[1]):  # It only gives the figure its unit.
                return _Sum(self._shown(trace)) if left.binding == _FIGURE else left
            text = f"{left.within(binding)} {sign} {right.within(binding + (phrase in '-/'))}"
            quotient = (left.within(_FIGURE), right.within(_FIGURE)) if phrase == "/" else None
            return _Sum(text, binding, quotient=quotient)
        if phrase == "sum of" and isinstance(parts[0].term, terms.Items | terms.Each):
            return self._total(parts[0], trace)
        if term.builtin.takes_pair:
            return _Sum(f"{phrase} ({', '.join(self._sum(part).text for part in parts)})", _PHRASE)
        if isinstance(term.type, ListOf) and trace.value == [parts[0].value]:  # Nothing was split.
            return self._sum(parts[0])
        pieces, at = [], term.span.start
        for part in sorted(parts, key=lambda part: part.term.span.start):
            span = part.term.span
            own = self._sum(part)
            if term.span.start <= span.start and span.end <= term.span.end:
                inner = f"({own.text})" if isinstance(part.term, terms.Items | terms.Each) else own.text
                pieces += [written(span._replace(start=at, end=span.start)), inner]
                at = span.end
        words = " ".join(filter(None, [*pieces, written(term.span._replace(start=at))]))
        return _Sum(re.sub(r"(?<=\() | (?=[),])|(?<=^-) ", "", words), _PHRASE)

    def _operand(self, trace: Trace) -> _Sum:
        """In the midst of arithmetic, a count of days or a portion of a quantity is just its figure."""
        sum_, term = self._sum(trace), trace.term
        if isinstance(term, terms.Apply) and term.builtin.phrase != "sum of":
            of_days = any(operand.type in (DATE, PERIOD, YEAR) for operand in term.operands)
            if term.builtin.phrase in _PORTIONS or of_days:
                return _Sum(self._shown(trace))
        return sum_

    def _total(self, items: Trace, total: Trace) -> _Sum:
        is_each = isinstance(items.term, terms.Each)
        rows = rows_of(items) if is_each else [Row(None, None, part) for part in items.parts]
        shown = telling_rows(rows, total.value) if is_each and len(rows) > _TERMS_SHOWN else rows
        for part in (items.parts[0], *(row.condition for row in shown)) if is_each else ():
            if part and (part.term.type != TRUTH or isinstance(part.value, Unknown)):
                self._sum(part)
        sums = [self._sum(row.body, whole=len(rows) == 1) for row in shown]
        if len(sums) <= 1:
            return sums[0] if sums else _Sum(self._shown(total))
        rest = [f"{len(rows) - len(shown):,} more"] * (len(rows) > len(shown))
        return _Sum(" + ".join([*(each.within(_SUM) for each in sums), *rest]), _SUM)

    def _choice(self, trace: Trace, term: terms.Choice) -> _Sum:
        """A sum needs only the case that held. A plain answer needs those that were ruled out, too."""
        conditions = {condition for condition, _ in term.rows}
        tests, result = [part for part in trace.parts if part.term in conditions], trace.parts[-1]
        is_answer = not isinstance(term.type, Quantity) and isinstance(result.term, terms.Constant)
        telling = [test for test in tests if test.value is not False or is_answer]
        reasons = [c for test in telling if not _asks_only_if_given(test.term) for c in self._claim(test)]
        sum_ = self._sum(result, whole=True)
        if any(isinstance(test.value, Unknown) for test in tests):
            sum_ = _Sum(self._shown(trace))
        clauses = (*term.citations.get(result.term, ()), *sum_.clauses)
        return sum_._replace(reasons=tuple(dict.fromkeys([*reasons, *sum_.reasons])), clauses=clauses)

    def _body(self, trace: Trace, term: terms.Call) -> Trace | None:
        _, record, _ = _key(trace, term)
        if isinstance(record, Unknown):
            return None
        arguments = tuple(part.value for part in trace.parts[bool(term.record) :])
        return self._recorder.inside(term.definition, record, arguments)

    def _call(self, trace: Trace, term: terms.Call, whole: bool) -> _Sum:
        figure, key = _Sum(self._shown(trace)), _key(trace, term)
        if key in self._sums or (body := self._body(trace, term)) is None:
            return figure
        for argument in trace.parts:
            self._sum(argument)
        if whole:
            return self._sum(body, whole=True)
        mark = len(self._holidays)
        if term.type == TRUTH:
            sum_ = figure._replace(reasons=tuple(self._claim(body)))
        else:
            sum_ = self._sum(body, whole=True)
        self._sums[key] = sum_
        label = self._case.label(term.definition.name) + self._for(key[1])
        if rise := self._rise(body, label):
            self._lines[rise._replace(clause=term.definition.clause)] = None
        elif sum_.binding != _FIGURE or (sum_.reasons and not term.arguments):  # Else it only fetches.
            self._note_sum(label, sum_, figure.text, term.definition.clause, mark)
        return figure

    def _rise(self, body: Trace, label: str) -> Line | None:
        """A quotient less one is a rise or a fall, and takes the place of the quotient's own line."""
        if not (isinstance(body.term, terms.Apply) and body.term.builtin.phrase == "-"):
            return None
        ratio, one = body.parts[0], body.parts[-1]
        if not (
            isinstance(ratio.term, terms.Call) and _is_one_unit(one) and isinstance(body.value, Fraction)
        ):
            return None
        sum_ = self._sums.get(_key(ratio, ratio.term))
        if not (sum_ and sum_.quotient):
            return None
        own = f"{sentence_case(self._name(ratio) or '')} = {sum_.text} = "
        self._lines = {line: None for line in self._lines if line.opening != own}
        opening = f"{sentence_case(label.removesuffix(' change'))} {'fell' if body.value < 0 else 'rose'} "
        figure = self._words(abs(body.value), PERCENTAGE)
        return Line(Part.WORKED, opening, figure, f": {' over '.join(sum_.quotient)}")

    def _note_sum(self, label: str, sum_: _Sum, figure: str, clause: str | None, mark: int) -> None:
        clause = ", ".join(dict.fromkeys(filter(None, (clause, *sum_.clauses)))) or None
        formula = "" if sum_.binding == _FIGURE else f"{sum_.text} = "
        closing = (f", as {_all(sum_.reasons)}" if sum_.reasons else "") + self._skipping(mark)
        self._lines[Line(Part.WORKED, f"{sentence_case(label)} = {formula}", figure, closing, clause)] = None

    def _skipping(self, mark: int) -> str:
        holidays, self._holidays = dict.fromkeys(self._holidays[mark:]), self._holidays[:mark]
        return f", not counting {listed(holidays, most=len(holidays))}" if holidays else ""

    # Facts

    def _note_fact(self, trace: Trace, term: terms.Field) -> None:
        owner, fact, figure = trace.parts[0].value, term.fact, self._shown(trace)
        if isinstance(owner, TableRow):
            self._note_cell(trace, fact, owner)
        elif isinstance(owner, Record) and not fact.inner:
            label, whose = self._case.label(term.name), self._for(owner).removeprefix(" for ")
            if fact.name in owner.values:
                self._note_given(Part.GIVEN, whose, self._place(owner, fact), f"{label}: {figure}")
            elif isinstance(trace.value, Unknown):
                self._note_given(Part.MISSING, whose, None, f"{label}: not given")
                self._fallback(fact, owner)
            elif fact.carried:  # The preceding row's own working tells how it came about.
                self._note_given(Part.GIVEN, whose, "brought forward", f"{label}: {figure}")
            else:
                is_recorded, sum_ = self._fallback(fact, owner)
                figure = figure if sum_ is None or sum_.binding == _FIGURE else f"{sum_.text} = {figure}"
                how = "from the record" if is_recorded else "by default"
                self._note_given(Part.GIVEN, whose, how, f"{label}: {figure}")

    def _fallback(self, fact: Fact, owner: Record) -> tuple[bool, _Sum | None]:
        for definition in fact.fallbacks:
            keeper = owner.enclosing(definition.subject) if definition is fact.recorded else owner
            body = self._recorder.inside(definition, keeper, ())
            if definition is fact.default or not isinstance(body.value, Unknown):
                return definition is fact.recorded, self._sum(body)
        return False, None

    def _note_given(self, part: Part, whose: str, place: str | None, words: str) -> None:
        self._given.setdefault((part, whose, place), {})[words] = None

    def _note_cell(self, trace: Trace, fact: Fact, row: TableRow) -> None:
        holder, shape = trace.parts[0].term, row.shape
        keys = keys_in_words(shape, [row.values[key] for key in shape.keys], holder, self._case.label)
        days = [long_date(row.values[day]) for day in (FIRST_DAY, LAST_DAY) if shape.dated]
        is_open = shape.dated and row.values[LAST_DAY] == FURTHEST_DAY
        during = f"{days[0]} onwards" if is_open else " to ".join(days)
        about = ", ".join(filter(None, [keys, during]))
        opening = sentence_case(self._case.label(fact.name)) + (f" for {about}: " if about else ": ")
        place = f"{PurePath(row.file).name}:{row.line}" if row.file else None
        self._lines[Line(Part.ON_RECORD, opening, self._shown(trace), place=place, source=row.source)] = None

    def _place(self, owner: Record, fact: Fact) -> str | None:
        source, path = self._case.source, (*owner.path, fact.name)
        if source.existing(path) != path or (line := source.line_of(path)) is None:
            return None
        sheet = source.sheet_of(path)
        return f"sheet {sheet}, row {line}" if sheet else f"{source.counted_in} {line}"

    def _for(self, record: Value) -> str:
        is_other = isinstance(record, Record) and record.subject not in (None, self._ruling.record.subject)
        return f" for {record.subject}" if is_other else ""

    def _shown(self, trace: Trace) -> str:
        """A value that is reported is shown as it is there."""
        term, type_ = trace.term, trace.term.type
        if isinstance(term, terms.Call) and isinstance(type_, Quantity):
            reported = self._reported.get(term.definition.name)
            type_ = replace(type_, percentage=True) if reported == PERCENTAGE else type_
        return self._words(trace.value, type_)

    def _words(self, value: Value, type_: Type) -> str:
        if isinstance(value, str) and is_name(value):
            return self._case.label(value)
        if isinstance(value, list) and value and all(isinstance(item, str) for item in value):
            return listed(self._words(item, type_) for item in value)
        return value_in_words(value, type_)


def _key(trace: Trace, term: terms.Call) -> tuple[Definition, Value, str]:
    record = trace.parts[0].value if term.record else None
    return term.definition, record, repr([part.value for part in trace.parts[bool(term.record) :]])


def _statement(subject: str, phrase: str, truth: Value) -> str:
    if isinstance(truth, Unknown):
        return f"it is not known whether {subject} {phrase}"
    if not truth:
        phrase = _OPPOSITES.get(phrase) or phrase.replace("is", "is not", 1)
    return f"{subject} {phrase.replace('is not not', 'is')}"


def _all(claims: Iterable[str]) -> str:
    return listed(claims, most=2 * ROWS_SHOWN) or "it always holds"


def _alike(first: Value, second: Value) -> bool:
    return first is second or (isinstance(first, Unknown) and isinstance(second, Unknown))


def _are_truths(each: Trace) -> bool:
    return isinstance(each.term, terms.Each) and each.term.body.type == TRUTH


def _is_one_unit(trace: Trace) -> bool:
    return isinstance(trace.term, terms.Constant) and written(trace.term.span).partition(" ")[0] == "1"


def _asks_only_if_given(term: terms.Term) -> bool:
    if isinstance(term, terms.Apply) and term.builtin.phrase == "not":
        return _asks_only_if_given(term.operands[0])
    return isinstance(term, terms.Given)
