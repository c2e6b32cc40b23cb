"""An agenda as text and as JSON."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from validator.deadlines.agenda import Agenda, Entry
from validator.deadlines.duties import Duty, Standing
from validator.errors import Diagnostic, counted
from validator.reports.terminal import Pen
from validator.values.dates import long_date

FORMAT = 1
_UNRECORDED_SHOWN = 5
_STYLES = {Standing.OPEN: "review", Standing.OVERDUE: "fail", Standing.DONE: "pass"}
_DATE_WIDTH, _STATUS_WIDTH = len("30 September 2000"), max(map(len, Standing))


def as_text(agenda: Agenda, pen: Pen) -> str:
    until = f", until {long_date(agenda.until)}" if agenda.until else ""
    parts = [[pen(f"As at {long_date(agenda.as_at)}{until}", "strong")]]
    parts.append(list(_lines(agenda.duties, pen)) or ["Nothing with a date falls due."])
    if agenda.undated:
        parts.append([pen("With no date yet", "strong"), *_lines(agenda.undated, pen)])
    if past := [duty for _, duty in agenda.unrecorded if duty.due_on]:
        shown = past[-_UNRECORDED_SHOWN:]
        heading = f"Past, with no document here to say if they were met: {counted(len(past), 'date')}"
        heading += f", of which these are the last {len(shown)}" * (shown != past)
        lines = (f"{_day(d)}  {pen(headline(d))}  {pen(_source(d), 'faint')}" for d in shown)
        parts.append([pen(heading, "strong"), *lines])
    parts.append([pen(notice) for notice in agenda.notices])
    return "\n\n".join("\n".join(part) for part in parts if part)


def headline(duty: Duty) -> str:
    return f"{duty.who}: {duty.what}"


def remarks(duty: Duty) -> list[str]:
    """Its source, and then whatever else there is to say."""
    late = ", which was late" if duty.done_on and duty.due_on and duty.done_on > duty.due_on else ""
    done = [f"Done on {long_date(duty.done_on)}{late}."] if duty.done_on else []
    return list(filter(None, [_source(duty), " ".join([*done, *duty.notes])]))


def _source(duty: Duty) -> str:
    clause = f"clause {duty.clause}" if duty.clause[:1].isdigit() else duty.clause
    return "  ".join(filter(None, [duty.arrangement, clause, duty.file]))


def _day(duty: Duty) -> str:
    return f"{long_date(duty.due_on) if duty.due_on else '':>{_DATE_WIDTH}}"


def _lines(entries: Iterable[Entry], pen: Pen) -> Iterator[str]:
    margin = " " * (_DATE_WIDTH + _STATUS_WIDTH + 4)
    for _, duty in entries:
        status = pen(f"{duty.status:<{_STATUS_WIDTH}}", _STYLES[duty.status])
        yield f"{_day(duty)}  {status}  {pen(headline(duty))}"
        yield from (margin + pen(remark, "faint") for remark in remarks(duty))


def as_json(agenda: Agenda, errors: Sequence[Diagnostic] = ()) -> str:
    report = {
        "format": FORMAT,
        "as_at": agenda.as_at,
        "duties": list(map(_fields, agenda.duties)),
        "undated": list(map(_fields, agenda.undated)),
        "unrecorded": [_fields(entry, has_status=False) for entry in agenda.unrecorded],
        "notices": agenda.notices,
        "errors": [{"file": fault.file, "line": fault.line, "message": fault.advice} for fault in errors],
    }
    return json.dumps(report, indent=2, default=date.isoformat)


def _fields(entry: Entry, *, has_status: bool = True) -> dict[str, object]:
    duty = entry.duty
    fields = {
        "due_on": duty.due_on,
        "status": duty.status if has_status else None,
        "who": duty.who,
        "what": duty.what,
        "rule": duty.rule,
        "clause": duty.clause,
        "file": duty.file,
        "subject": duty.subject,
        "arrangement": duty.arrangement,
        "done_on": duty.done_on,
        "note": " ".join(duty.notes) or None,
        "id": entry.id,
    }
    return {name: value for name, value in fields.items() if value is not None}
