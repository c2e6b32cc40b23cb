"""What a document itself says: its single facts, and the tables that its rules draw from every row."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from validator.checking.exports import needs_every_row
from validator.documents.records import Record
from validator.engine.drawing import drawn
from validator.engine.judge import Case
from validator.language.declarations import Fact, Shape
from validator.language.model import Drawing, Extract, Use
from validator.values.display import Stated, is_name, sentence_case, stated, worded
from validator.values.types import Quantity, Text, Type
from validator.values.unknown import Unknown, Value

_NUMBER = re.compile(r"([0-9][0-9,]*)(?:\.([0-9]+))?")


class Entry(NamedTuple):
    label: str
    value: Stated
    type: Type
    origin: str = ""  # If the document does not state it.


class Schedule(NamedTuple):
    """A cell is None where its value is not known."""

    title: str
    name: str
    columns: dict[str, Type]
    rows: list[list[Stated | None]]
    is_whole: bool


def single_facts(case: Case) -> list[Entry]:
    """Those that are stated, and figures fixed by others that the record or a default supplies."""
    fixed = {figure.field.fact for figure in case.kind.figures}
    return list(_entries(case, case.document, fixed, ""))


def _entries(case: Case, record: Record, fixed: set[Fact], prefix: str) -> Iterator[Entry]:
    for fact in record.shape.stated:
        is_stated = fact.name in record.values
        if fact.rows or not (is_stated or fact in fixed):
            continue
        value = case.evaluator.read(record, fact)
        if isinstance(value, Record):
            yield from _entries(case, value, fixed, f"{prefix}{case.label(fact.name)}: ")
        elif (cell := _cell(case, value, fact.type)) is not None:
            origin = "" if is_stated else _origin(case, record, fact)
            yield Entry(sentence_case(prefix + case.label(fact.name)), cell, fact.type, origin)


def _origin(case: Case, record: Record, fact: Fact) -> str:
    recorded = fact.recorded
    if recorded and not isinstance(
        case.evaluator.call(recorded, record.enclosing(recorded.subject), ()), Unknown
    ):
        return "from the record"
    return "by default"


def schedules(case: Case, most: int) -> Iterator[Schedule]:
    """A list that is too long to hold has none."""
    exports = [] if case.is_batched else case.rulebook.arrangement.extracts_for(Use.EXPORT, case.kind)
    for export in exports:
        if needs_every_row(export) and not any(drawing.failing for drawing in export.drawings):
            yield from filter(lambda schedule: schedule.rows, [_schedule(case, export, most)])


def _schedule(case: Case, export: Extract, most: int) -> Schedule:
    types = {name: term.type for drawing in export.drawings for name, term in drawing.columns.items()}
    rows: list[list[Stated | None]] = []
    for drawing in export.drawings:
        own = list(islice(_rows(case, drawing, list(types)), most + 1))
        for place, type_ in enumerate(types.values()):
            if is_figure(type_):
                _align([row[place] for row in own])
        rows += own
    columns = {sentence_case(case.label(name)): type_ for name, type_ in types.items()}
    return Schedule(export.description, export.name, columns, rows[:most], len(rows) <= most)


def _align(column: list[Stated | None]) -> None:
    """Gives each figure of a column as many decimals as the longest, so that their points line up."""
    found = [(cell, match) for cell in column if cell and (match := _NUMBER.search(cell.words))]
    places = max((len(match[2] or "") for _, match in found), default=0)
    for cell, match in found if places else ():
        number = f"{match[1]}.{(match[2] or '').ljust(places, '0')}"
        cell.words = match.string[: match.start()] + number + match.string[match.end() :]


def _rows(case: Case, drawing: Drawing, names: list[str]) -> Iterator[list[Stated | None]]:
    for row in drawn(drawing, case.evaluator, case.document):
        if row.values:
            cells = {name: _cell(case, row.values[name], term.type) for name, term in drawing.columns.items()}
            yield [cells.get(name) for name in names]


def _cell(case: Case, value: Value, type_: Type) -> Stated | None:
    if isinstance(value, str) and is_name(value):
        return worded(value, sentence_case(case.label(value)))
    return stated(value, type_)


def subject_words(case: Case, shape: Shape, subject: str | None) -> str:
    """A row's key, in words if it opens with one of the declared choices, and so is no mere code."""
    parts = (subject or "").split("/")
    if len(parts) != len(shape.keys):
        return subject or ""
    first = shape.facts[shape.keys[0]].type
    is_choice = isinstance(first, Text) and parts[0] in first.choices
    words = (case.label(part) if is_name(part) else part for part in parts)
    return sentence_case(", ".join(words)) if is_choice else subject or ""


def is_figure(type_: Type) -> bool:
    return isinstance(type_, Quantity)
