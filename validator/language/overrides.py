"""Exceptions and amendments: statements that change a rule or a definition from under their own clause."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from validator.errors import listed
from validator.language import syntax
from validator.language.spans import Span

Condition: TypeAlias = syntax.Expression


def commencement(condition: Condition, earlier: Sequence[Condition] = ()) -> date:
    """The day on which an amendment begins. `earlier` are the conditions of others to the same thing."""
    event, day = _event_and_day(condition)
    for other in earlier:
        other_event, other_day = _event_and_day(other)
        if other_event != event:
            hint = f"The one at {other.span!r} goes by {other_event.span.words}."
            raise event.span.error("Amendments to one thing must all go by the same date.", hint)
        if other_day == day:
            raise condition.span.error("Another amendment begins on this day.", f"It is at {other.span!r}.")
    return day


def _event_and_day(condition: Condition) -> tuple[syntax.Expression, date]:
    match condition:
        case syntax.Operation(
            operator=syntax.Name(text="is on or after"), operands=(event, syntax.Literal(value=date() as day))
        ):
            return event, day
    raise condition.span.error(
        "An amendment begins on a fixed day.", "Write it like 'when its_date is on or after 1 July 2025'."
    )


def overridden(span: Span, body: syntax.Expression, changes: Sequence[syntax.NewValue]) -> syntax.Decision:
    """A definition as one decision: its exceptions, then its amendments from the latest, then itself."""
    exceptions = [change for change in changes if not change.is_amendment]
    amendments = [change for change in changes if change.is_amendment]
    rows = [_unless_contested(each, exceptions[index + 1 :]) for index, each in enumerate(exceptions)]
    rows += sorted(amendments, key=lambda amendment: commencement(amendment.condition), reverse=True)
    citations = (*(row.citations for row in rows), ())
    return syntax.Decision(span, tuple((row.condition, row.value) for row in rows), body, citations)


def _unless_contested(exception: syntax.NewValue, rivals: Sequence[syntax.NewValue]) -> syntax.NewValue:
    """The order of files must not settle which of two exceptions prevails."""
    if not rivals:
        return exception
    rows = tuple((rival.condition, _conflict(exception, rival)) for rival in rivals)
    citations = (*(rival.citations for rival in rivals), ())
    return replace(exception, value=syntax.Decision(exception.value.span, rows, exception.value, citations))


def _conflict(first: syntax.NewValue, second: syntax.NewValue) -> syntax.Expression:
    clauses = listed(dict.fromkeys(name.text for each in (first, second) for name in each.citations))
    reason = f"two exceptions to {first.name.text} apply, under {clauses}"
    words = f'unknown because "{reason}"'
    span = Span(second.span.file._replace(text=words), 0, len(words))
    return syntax.Operation(span, syntax.Name(span, "unknown because"), (syntax.Wording(span, (reason,)),))
