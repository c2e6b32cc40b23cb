"""Gathers the duties of documents and of their arrangements, each once and with an id that lasts."""

import json
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from validator.checking.pipeline import open_case, read_source
from validator.deadlines.duties import Duty, Standing, duties_of, own_duties
from validator.documents.options import ReadOptions
from validator.engine.judge import Case
from validator.language.model import Use
from validator.readers.inputs import Input
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook

# People's calendars hold ids that were made from this, and from `_Key`. A change to either makes copies.
_NAMESPACE = uuid.UUID("5f0c1b7e-8a53-4d0e-9b1c-6e2f4a7d93c8")


class _Key(NamedTuple):
    """What a duty is, whenever it falls."""

    arrangement: str
    rule: str
    about: str | None
    origin: str | None = None
    subject: str | None = None


class Entry(NamedTuple):
    id: str
    duty: Duty


@dataclass
class Agenda:
    """`unrecorded` are past dates of an arrangement that no document speaks of: neither done nor overdue."""

    as_at: date
    until: date | None = None
    duties: list[Entry] = field(default_factory=list)
    undated: list[Entry] = field(default_factory=list)
    unrecorded: list[Entry] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


class Planner:
    """Takes arrangements and documents one at a time, so that a faulty one can be left out."""

    def __init__(self, library: Library, as_at: date) -> None:
        self._library, self._as_at = library, as_at
        self._own: dict[str, list[Duty]] = {}
        self._steps: list[tuple[str, Duty]] = []
        self._notices: list[str] = []

    @property
    def has_arrangement(self) -> bool:
        return bool(self._own)

    def add_arrangement(self, name: str, *, only_if_current: bool = False) -> None:
        if name in self._own:
            return
        rulebook = self._library.rulebook(name)
        duties = list(own_duties(rulebook, self._as_at))
        if not (only_if_current and all(map(self._is_past, duties))):
            self._own[name] = duties
            self._notices += _notices(rulebook, has_dates=bool(duties))

    def add_document(self, file: Input, options: ReadOptions, path: Path | None = None) -> None:
        """With no path, the document is known by its content."""
        case = open_case(file, self._library, options)
        self.add_arrangement(case.rulebook.arrangement.name)
        if not case.rulebook.arrangement.extracts_for(Use.DEADLINE, case.kind):
            return
        if case.is_batched:
            case = Case(read_source(file, self._library, options), case.rulebook, case.kind)
        origin = lasting_name(path) if path else case.source.digest or file.name
        self._steps += [(origin, duty) for duty in duties_of(case, self._as_at)]

    def agenda(self, until: date | None = None) -> Agenda:
        agenda = Agenda(self._as_at, until, notices=self._notices)
        for entry in sorted(_with_ids(self._merged()), key=lambda entry: entry.duty.due_on or date.max):
            duty = entry.duty
            if until and duty.due_on and duty.due_on > until:
                continue
            if duty.file is None and duty.status is not Standing.DONE and self._is_past(duty):
                agenda.unrecorded.append(entry)
            else:
                (agenda.duties if duty.due_on else agenda.undated).append(entry)
        return agenda

    def _is_past(self, duty: Duty) -> bool:
        return (duty.due_on or duty.lapses_on or date.max) < self._as_at

    def _merged(self) -> Iterator[tuple[_Key, Duty]]:
        """The document that has got furthest with one of the arrangement's own dates stands in for it."""
        own = [(_key(duty), duty) for duties in self._own.values() for duty in duties]
        unclaimed = {key for key, _ in own}
        for origin, duty in sorted(self._steps, key=_progress):
            if (key := _key(duty)) in unclaimed:
                unclaimed.remove(key)
                yield key, duty
            else:
                yield key._replace(origin=origin, subject=duty.subject), duty
        yield from ((key, duty) for key, duty in own if key in unclaimed)


def lasting_name(path: Path) -> str:
    """The same from any working folder and, for a file in a repository, in each clone of the same name."""
    path = path.resolve()
    top = next((folder for folder in path.parents if (folder / ".git").exists()), None)
    return (path.relative_to(top.parent) if top else path).as_posix()


def _key(duty: Duty) -> _Key:
    return _Key(duty.arrangement, duty.rule, duty.about)


def _progress(step: tuple[str, Duty]) -> tuple[bool, bool, str]:
    origin, duty = step
    return duty.status is not Standing.DONE, duty.due_on is None, origin


def _with_ids(duties: Iterable[tuple[_Key, Duty]]) -> Iterator[Entry]:
    """Rule files may declare two deadlines alike, and a calendar would keep only one."""
    seen = Counter[_Key]()
    for key, duty in duties:
        seen[key] += 1
        yield Entry(str(uuid.uuid5(_NAMESPACE, json.dumps([*key, seen[key]]))), duty)


def _notices(rulebook: Rulebook, *, has_dates: bool) -> list[str]:
    arrangement = rulebook.arrangement
    notices = [*arrangement.notices, *(() if has_dates else ["Its rules fix no dates of its own."])]
    return [f"{arrangement.name}: {notice}" for notice in notices]
