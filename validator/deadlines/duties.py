"""The deadlines of one document, or of an arrangement alone, as they stand on a given day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto

from validator.documents.records import Record
from validator.engine import phrasing
from validator.engine.drawing import Drawn, blank_documents, drawn
from validator.engine.evaluator import Evaluator, Variables
from validator.engine.judge import Case
from validator.language.declarations import SUBJECT, Shape
from validator.language.model import Drawing, Extract, Use
from validator.rulebooks.rulebook import Rulebook
from validator.values.display import for_people
from validator.values.types import TEXT
from validator.values.unknown import Cause, Unknown, Value


class Standing(StrEnum):
    OPEN = auto()
    OVERDUE = auto()
    DONE = auto()


@dataclass(frozen=True, slots=True)
class Duty:
    """With no `due_on`, the day could not be worked out, and `notes` say why."""

    due_on: date | None
    status: Standing
    who: str
    what: str
    rule: str
    clause: str
    arrangement: str
    file: str | None  # None for one of the arrangement's own dates.
    subject: str | None  # The key of the row that it comes from.
    about: str | None
    done_on: date | None
    lapses_on: date | None
    notes: tuple[str, ...]


def own_duties(rulebook: Rulebook, as_at: date) -> Iterator[Duty]:
    return _duties(rulebook, None, as_at)


def duties_of(case: Case, as_at: date) -> Iterator[Duty]:
    """The case must hold its rows: it cannot be a batched one."""
    return _duties(case.rulebook, case, as_at)


def _duties(rulebook: Rulebook, case: Case | None, as_at: date) -> Iterator[Duty]:
    arrangement, evaluator = rulebook.arrangement, Evaluator.of(rulebook)
    document, named = (case.document, {}) if case else (None, blank_documents(arrangement))
    for deadline in arrangement.extracts_for(Use.DEADLINE, case.kind if case else None):
        evaluator.calendar.skipped.clear()
        for row in _rows(deadline.drawings[0], evaluator, document, named):
            due_on, done_on = _day(row.values.get("due_on")), _day(row.values.get("done_on"))
            is_done = done_on <= as_at if done_on else row.values.get("done") is True
            is_past = due_on is not None and due_on < as_at
            yield Duty(
                due_on=due_on,
                status=Standing.DONE if is_done else Standing.OVERDUE if is_past else Standing.OPEN,
                who=_words(row, "who"),
                what=_words(row, "what"),
                rule=deadline.name,
                clause=deadline.citation,
                arrangement=arrangement.name,
                file=case.source.file if case else None,
                subject=row.record.subject if row.record else None,
                about=_about(row, deadline),
                done_on=done_on if is_done else None,
                lapses_on=_day(row.values.get("lapses_on")),
                notes=(*_doubts(row), *phrasing.about_holidays(evaluator.calendar.skipped)),
            )
            evaluator.calendar.skipped.clear()


def _rows(
    drawing: Drawing, evaluator: Evaluator, document: Record | None, named: Variables
) -> Iterator[Drawn]:
    """Where the list is itself missing, one row stands for it, with all that can be said of any row."""
    for row in drawn(drawing, evaluator, document, named):
        if row.values:
            yield row
            continue
        subject = row.record if drawing.source else row.doubt
        variables = {**named, SUBJECT: subject, drawing.variable: row.doubt}
        words = {name: evaluator.evaluate(drawing.columns[name], variables) for name in ("who", "what")}
        yield row._replace(values=words)


def _day(value: Value) -> date | None:
    return value if isinstance(value, date) else None


def _words(row: Drawn, column: str) -> str:
    return for_people(row.values[column], TEXT)


def _about(row: Drawn, deadline: Extract) -> str | None:
    """The items of a plain list have no key, so without `about` their words tell them apart."""
    if "about" in row.values:
        return _words(row, "about")
    return _words(row, "what") if deadline.drawings[0].source else None


def _doubts(row: Drawn) -> list[str]:
    sentences = []
    if row.doubt is not None:
        sentences += ["This may not be owed.", *_reasons(row.doubt, row.record)]
    if isinstance(due_on := row.values.get("due_on"), Unknown):
        sentences += _reasons(due_on, row.record)
    return list(dict.fromkeys(sentences))


def _reasons(unknown: Unknown, record: Record | None) -> list[str]:
    explained = [gap.detail.rstrip(".") for gap in unknown.gaps if gap.cause is Cause.UNDEFINED]
    lacking = tuple(gap for gap in unknown.gaps if gap.cause is not Cause.UNDEFINED)
    sentences = [f"{words[:1].upper()}{words[1:]}." for words in explained]
    return sentences + phrasing.about_gaps(lacking, record or Record(Shape(""), {}, None, ()))
