"""A document as a form: begun, opened, edited, filled in, saved and checked."""

from collections.abc import Mapping

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from validator.checking.pipeline import read_source
from validator.documents.options import ReadOptions
from validator.drafting.filling import fill
from validator.drafting.starters import STARTER_FORMATS
from validator.drafting.year_starter import starts_by_year, year_starter
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, counted, listed
from validator.language.model import Kind
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook
from validator.values.dates import DAY, Year
from validator.web import uploads
from validator.web.context import desk, project
from validator.web.faults import text_of
from validator.web.finding_index import Selection
from validator.web.forms import editing
from validator.web.forms.controls import Control, Layout, Note
from validator.web.forms.entries import Data, entered, misfits, without_blank_rows
from validator.web.forms.faults import Places
from validator.web.routes.checks import go_to
from validator.web.views import download, file_stem, screen
from validator.web.wording import Words
from validator.web.work import Work

routes = Blueprint("forms", __name__)

_MOST_NOTES = 500
Notes = Mapping[str, list[Note]]


@routes.get("/form/<arrangement>/<kind>")
def begin(arrangement: str, kind: str) -> ResponseReturnValue:
    rulebook, found = _named(arrangement, kind)
    words, year = Words(rulebook.arrangement, found), request.args.get("year")
    if "blank" in request.args or not starts_by_year(rulebook, found):
        return _screen(words, {})
    if year is None:
        return _year_screen(words)
    try:
        starter = year_starter(rulebook, found, year)
    except ClausewiseError as error:
        return _year_screen(words, year, text_of(error.diagnostics[0], words)), 422
    lacking = [each for each in starter.shortfalls if each.table]
    return _screen(words, starter.document, shortfalls=lacking)


@routes.post("/form")
def reopen() -> str:
    if len(files := uploads.chosen("file")) != 1:
        abort(400, "Choose one file to open.")
    options = ReadOptions(request.form.get("arrangement"), request.form.get("kind"))
    return _opened(read_source(files[0].input, project().library, options))


@routes.get("/work/<token>/form")
def revise(token: str) -> str:
    """Each finding stands beside the control that it points to."""
    work, notes = desk().get(token, Work), dict[str, list[Note]]()
    judged = work.judged()
    for row in judged.findings.rows(Selection(by_amount=False), _MOST_NOTES):
        note = Note(row.topic.outcome, judged.words.sentence(row.message))
        if note not in notes.setdefault(row.path, []) and not row.waived:
            notes[row.path].append(note)
    return _opened(read_source(work.upload.input, work.project.library, work.options), notes)


@routes.post("/form/<arrangement>/<kind>")
def act(arrangement: str, kind: str) -> ResponseReturnValue:
    rulebook, found = _named(arrangement, kind)
    words, shape = Words(rulebook.arrangement, found), found.shape
    data = {"arrangement": arrangement, "kind": kind} | entered(request.form, shape, words)
    action, _, target = request.form.get("do", "check").partition(" ")
    if action in ("add", "remove"):
        change = editing.add_row if action == "add" else editing.remove_row
        return _screen(words, data, focus=change(data, shape, target))
    data = without_blank_rows(data, shape)
    stem = data.get("title") or words.name(kind)
    if action == "save" and target in STARTER_FORMATS:
        return download(STARTER_FORMATS[target].write(rulebook.arrangement, found, data), stem, target)
    if action == "clear":
        editing.clear_suggested(data, shape, found)
        return _screen(words, data, news=["The values that can be suggested are blank again."])
    places = Places(data)
    try:
        case = Case(places.source, rulebook, found)
        if action == "suggest":
            return _suggested(case, places, words)
    except ClausewiseError as error:
        return _screen(words, data, places.notes(error.diagnostics, words)), 422
    content = STARTER_FORMATS["json"].write(rulebook.arrangement, found, data)
    upload = uploads.Upload(f"{file_stem(stem)}.json", content)
    return go_to(Work(project(), upload, ReadOptions(), is_typed=True))


def _suggested(case: Case, places: Places, words: Words) -> str:
    filling = fill(case, suggesting=True)
    basis = listed((f"{label} {value}" for label, value in filling.basis.items()), most=20)
    news = [f"Filled in {counted(len(filling.filled), 'blank')}. What was there already is unchanged."]
    news += [f"Suggested with {basis}."] if basis else []
    return _screen(words, filling.data, places.notes(filling.unfilled, words, "unknown"), news=news)


def _opened(source: Source, notes: Notes | None = None) -> str:
    rulebook, kind = project().library.identify(source)
    words = Words(rulebook.arrangement, kind)
    if lost := list(dict.fromkeys(map(words.sentence, misfits(source.data, kind.shape)))):
        hint = "Check it as a file instead."
        raise ClausewiseError(Diagnostic(f"A form has no place for {listed(lost)}.", source.file, hint=hint))
    return _screen(words, dict(source.data), notes, news=list(map(words.sentence, source.notices)))


def _screen(words: Words, data: Data, notes: Notes | None = None, **context: object) -> str:
    assert words.kind is not None
    suggested = [fill for fill in words.kind.fills if fill.is_suggestion]
    return screen(
        "form.html",
        **{"focus": None, "news": [], "shortfalls": []} | context,
        words=words,
        title=Control(
            "/title", "Name", str(data.get("title") or ""), "Your own, for the report and the file."
        ),
        panel=Layout(words, notes).panel(data, words.kind.shape),
        notes=notes or {},
        suggests=bool(suggested),
    )


def _year_screen(words: Words, year: str | None = None, fault: str = "") -> str:
    """It offers the year after the last for which the arrangement's dated tables all have rows."""
    tables = project().library.rulebook(words.arrangement.name).tables.values()
    ends = [table.periods[-1].last for table in tables if table.shape.dated and table.periods]
    held = Year.containing(min(ends), words.arrangement.year_opening) if ends else None
    following = str(Year.containing(held.last + DAY, words.arrangement.year_opening)) if held else ""
    return screen("year.html", words=words, year=following if year is None else year, fault=fault, held=held)


def _named(arrangement: str, kind: str) -> tuple[Rulebook, Kind]:
    rulebook = project().library.rulebook(arrangement)
    return rulebook, rulebook.arrangement.kind(kind)
