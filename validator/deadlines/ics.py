"""An agenda as an iCalendar file (RFC 5545), with an all-day event for each duty that has a date."""

from datetime import UTC, date, datetime, time

from icalendar import Calendar, Event, vText

from validator.deadlines.agenda import Agenda, Entry
from validator.deadlines.duties import Standing
from validator.deadlines.listing import headline, remarks
from validator.reports.terminal import printable
from validator.values.dates import DAY
from validator.version import __version__

_PREFIXES = {Standing.OPEN: "", Standing.OVERDUE: "Overdue: ", Standing.DONE: "Done: "}


class _Text(vText):
    r"""The library takes \N for a line break before it escapes a text, which would spoil C:\Notices."""

    def to_ical(self) -> bytes:
        return rb"\\N".join(vText(part).to_ical() for part in self.split(r"\N"))


def as_ics(agenda: Agenda) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", f"-//clausewise//clausewise {__version__}//EN")
    calendar.add("version", "2.0")
    for entry in agenda.duties:
        calendar.add_component(_event(entry, agenda))
    content: bytes = calendar.to_ical()
    return content


def _event(entry: Entry, agenda: Agenda) -> Event:
    duty, event = entry.duty, Event()
    assert duty.due_on is not None
    event.add("uid", entry.id)
    # A calendar keeps the version of an event that has the higher of these.
    event.add("sequence", agenda.as_at.toordinal())
    event.add("dtstamp", datetime.combine(agenda.as_at, time(), UTC))
    event.add("dtstart", duty.due_on)
    if duty.due_on < date.max:
        event.add("dtend", duty.due_on + DAY)
    event.add("transp", "TRANSPARENT")
    notices = [notice for notice in agenda.notices if notice.startswith(f"{duty.arrangement}: ")]
    event.add("summary", _Text(printable(_PREFIXES[duty.status] + headline(duty))))
    event.add("description", _Text("\n".join(map(printable, [*remarks(duty), *notices]))))
    return event
