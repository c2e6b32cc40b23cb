"""Holds a file's plain data to the declared facts, and makes typed records of it."""

from collections.abc import Mapping
from typing import Any

from validator import limits
from validator.documents.records import Record
from validator.documents.spelling import is_blank, read_value
from validator.errors import ClausewiseError, Diagnostic, listed, quoted, suggestion
from validator.language.declarations import DOCUMENT_EXTRAS, RECORD_EXTRAS, Fact, Origin, Shape
from validator.readers.source import Numeral, Source
from validator.values.dates import DayOfYear
from validator.values.display import for_people
from validator.values.types import ListOf, Quantity, Type
from validator.values.unknown import Path, Value

_SPLIT_NUMBER = "Between { and }, a comma splits a number in two. Leave the comma out."


def bind(source: Source, shape: Shape, year_opening: DayOfYear) -> Record:
    binder = Binder(source, year_opening)
    document = binder.record(source.data, shape, None, (), DOCUMENT_EXTRAS)
    binder.finish()
    document.memo[Source] = source
    return document


def value_of(raw: Any, fact: Fact, year_opening: DayOfYear) -> Value:
    """A single fact's value, or None if it is faulty."""
    binder = Binder(Source("", None), year_opening)
    value = binder.value(raw, fact, fact.type, ())
    return None if binder.faults else value


class Binder:
    """Goes on past a fault, so that one run tells of them all. `finish` raises them."""

    def __init__(self, source: Source, year_opening: DayOfYear) -> None:
        self._source = source
        self._year_opening = year_opening
        self.faults: list[Diagnostic] = []

    def finish(self) -> None:
        if self.faults:
            raise ClausewiseError(*self.faults)

    def fault(self, path: Path, message: str, hint: str | None = None) -> None:
        self.faults.append(self._source.diagnostic(path, message, hint))
        if len(self.faults) >= limits.ERRORS_PER_FILE:
            stopped = f"Reading stopped here, after {limits.ERRORS_PER_FILE} errors."
            raise ClausewiseError(*self.faults, self._source.diagnostic(path, stopped))

    def record(
        self,
        data: Any,
        shape: Shape,
        parent: Record | None,
        path: Path,
        extras: tuple[str, ...] = RECORD_EXTRAS,
    ) -> Record:
        record = Record(shape, {}, parent, path)
        if not isinstance(data, Mapping):
            self.fault(
                path, f"Each {shape.name} must be an object with named fields, not {_described(data)}."
            )
            return record
        for name, raw in data.items():
            fact = shape.facts.get(name)
            if fact is not None and fact.origin is Origin.STATED:
                if not is_blank(raw) and (value := self._member(raw, fact, record)) is not None:
                    record.values[name] = value
            elif name not in extras:
                known = [*(fact.name for fact in shape.stated), *extras]
                self.fault(
                    (*path, name),
                    f"{shape.name} has no field {quoted(str(name))}.",
                    _SPLIT_NUMBER
                    if raw is None and str(name)[:3].isdigit()
                    else suggestion(str(name), known),
                )
            elif isinstance(raw, Mapping | list | tuple):
                self.fault((*path, name), f"{name} must be text, not {_described(raw)}.")
            elif isinstance(raw, str) and len(raw) > limits.VALUE_CHARACTERS:
                most = limits.VALUE_CHARACTERS // limits.MEGABYTE
                self.fault((*path, name), f"{name} is longer than the limit of {most} MB.")
        if lacking := [key for key in shape.keys if is_blank(data.get(key))]:
            self.fault(path, f"This {shape.name} has no {listed(lacking)}.", "Every row needs its key.")
        return record

    def _member(self, raw: Any, fact: Fact, record: Record) -> Value:
        path = (*record.path, fact.name)
        if isinstance(fact.type, Shape):
            return self.record(raw, fact.type, record, path)
        if not isinstance(fact.type, ListOf):
            return self.value(raw, fact, fact.type, path)
        if not isinstance(raw, list | tuple):
            self.fault(path, f"{fact.name} must be a list, not {_described(raw)}.")
            return None
        if (shape := fact.rows) is None:
            return [self.value(item, fact, fact.type.item, (*path, index)) for index, item in enumerate(raw)]
        rows = [self.record(item, shape, record, (*path, index)) for index, item in enumerate(raw)]
        self.refuse_repeated_keys(rows, shape.keys)
        return rows

    def value(self, raw: Any, fact: Fact, type_: Type, path: Path) -> Value:
        try:
            value = read_value(raw, type_, self._year_opening)
        except ValueError as fault:
            self.fault(path, f"{fact.name}: {_described(raw)} {fault}.")
            return None
        for limit in fact.limits:
            if not limit.allows(value):
                shown, bound = for_people(value, type_), for_people(limit.value, type_)
                self.fault(
                    path,
                    f"{fact.name} is {shown}, but must be {limit.phrase} {bound}.",
                    _percent_hint(raw, type_),
                )
        if fact.whole and isinstance(type_, Quantity) and value % type_.size:
            self.fault(path, f"{fact.name} is {for_people(value, type_)}, but must be a whole number.")
        return value

    def refuse_repeated_keys(self, rows: list[Record], keys: tuple[str, ...]) -> None:
        seen: dict[tuple[Value, ...], Record] = {}
        for row in rows if keys else ():
            key = tuple(row.values.get(name) for name in keys)
            if None not in key and (first := seen.setdefault(key, row)) is not row:
                line = self._source.line_of((*first.path, keys[0]))
                self.fault(
                    (*row.path, keys[0]),
                    f"The {row.shape.name} {quoted(row.subject or '')} is a duplicate: it appears twice.",
                    f"The first is on line {line}." if line else None,
                )


def _described(raw: Any) -> str:
    match raw:
        case None:
            return "null"
        case bool():
            return str(raw).lower()
        case Mapping():
            return "an object"
        case list() | tuple():
            return "a list"
        case int() if abs(raw) >= 10**limits.NUMBER_DIGITS:
            return "this number"
        case Numeral() if len(raw) < 60:
            return raw
    return quoted(str(raw))


def _percent_hint(raw: Any, type_: Type) -> str | None:
    if isinstance(type_, Quantity) and type_.percentage and "%" not in str(raw):
        return f'If you mean a percentage, write "{raw}%".'
    return None
