"""What falls due, on screen and as a calendar."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from flask import Blueprint, Response, redirect, request, url_for
from flask.typing import ResponseReturnValue

from validator.deadlines.agenda import Agenda, Planner
from validator.documents.options import ReadOptions
from validator.documents.spelling import read_value
from validator.errors import ClausewiseError, Diagnostic
from validator.language.model import Arrangement
from validator.values.dates import long_date
from validator.values.types import DATE
from validator.web import uploads
from validator.web.context import arrangement_named, desk, project
from validator.web.faults import told_once
from validator.web.forms.controls import Control, Note
from validator.web.views import download, file_stem, screen
from validator.web.wording import Words
from validator.web.work import Work

routes = Blueprint("due", __name__)


@dataclass
class Papers:
    """The documents whose steps are listed, by name. A calendar knows a named one again after an edit."""

    documents: dict[str, tuple[uploads.Upload, ReadOptions, bool]] = field(default_factory=dict)


@routes.get("/due/<arrangement>")
def show(arrangement: str) -> str:
    found = arrangement_named(arrangement)
    words, (agenda, controls, errors) = Words(found), _agenda(found)
    query = {name: request.args[name] for name in ("papers", "until") if request.args.get(name)}
    return screen(
        "due.html",
        words=words,
        agenda=agenda,
        controls=controls,
        faults=told_once(errors, words),
        names=list(_papers().documents),
        query=query | {"as_at": agenda.as_at.isoformat()},
    )


@routes.post("/due/<arrangement>")
def add(arrangement: str) -> ResponseReturnValue:
    documents = dict(_papers().documents)
    documents |= {each.name: (each, ReadOptions(), True) for each in uploads.chosen("file")}
    if token := request.form.get("work"):
        work = desk().get(token, Work)
        words = work.judged().words
        is_unnamed = (
            work.is_typed
            and words.kind
            and Path(work.upload.name).stem == file_stem(words.name(words.kind.name))
        )
        documents[work.upload.name] = work.upload, work.options, not is_unnamed
    token = desk().put(Papers(documents), sum(len(upload.content) for upload, *_ in documents.values()))
    days = {name: request.args.get(name) for name in ("as_at", "until")}
    return redirect(
        url_for("due.show", arrangement=arrangement, papers=token, as_at=days["as_at"], until=days["until"]),
        303,
    )


@routes.get("/due/<arrangement>/calendar.ics")
def calendar(arrangement: str) -> Response:
    from validator.deadlines.ics import as_ics

    return download(as_ics(_agenda(arrangement_named(arrangement))[0]), "what is due", "ics")


def _agenda(arrangement: Arrangement) -> tuple[Agenda, list[Control], list[Diagnostic]]:
    (as_at, first), (until, last) = (
        _day("as_at", "As at", arrangement, date.today()),
        _day("until", "Until", arrangement, None),
    )
    planner, errors = Planner(project().library, as_at or date.today()), list[Diagnostic]()
    planner.add_arrangement(arrangement.name)
    for upload, options, is_named in _papers().documents.values():
        try:
            path = project().folder / Path(upload.name.replace("\0", "")).name
            planner.add_document(upload.input, options, path if is_named else None)
        except ClausewiseError as error:
            errors += [each.within(upload.name) for each in error.diagnostics]
    return planner.agenda(until), [first, last], errors


def _day(
    name: str, label: str, arrangement: Arrangement, default: date | None
) -> tuple[date | None, Control]:
    typed = request.args.get(name, "").strip()
    control = Control(name, label, typed, example="day/month/year")
    try:
        day = read_value(typed, DATE, arrangement.year_opening) if typed else default
    except ValueError as fault:
        control.notes = [Note("error", f"This {fault}.")]
        return default, control
    control.value = long_date(day) if day else ""
    return day, control


def _papers() -> Papers:
    token = request.args.get("papers")
    return desk().get(token, Papers) if token else Papers()
