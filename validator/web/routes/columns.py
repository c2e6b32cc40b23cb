"""The screen on which a table's columns are matched to facts, and saved as a profile."""

from dataclasses import replace
from pathlib import PurePath

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError
from validator.web import uploads
from validator.web.context import desk, project
from validator.web.faults import text_of
from validator.web.forms.settings import Settings
from validator.web.matching import CODES, Matching
from validator.web.routes.checks import go_to
from validator.web.saving import AlreadyThere
from validator.web.views import screen
from validator.web.wording import Words, choices_of
from validator.web.work import Work

routes = Blueprint("columns", __name__)

UNSAVED = "as matched on the page"


class _Screen:
    def __init__(self, token: str) -> None:
        self.token, self.work = token, desk().get(token, Work)
        draft, options = self.work.draft, self.work.options
        self.named = dict(draft.profile.options)
        arrangement = self.work.project.library.rulebook(self.named["arrangement"]).arrangement
        kind = arrangement.kind(self.named["kind"])
        assert kind.main_list is not None
        assert kind.main_list.rows is not None
        self.words = Words(arrangement, kind)
        self.matching = Matching(draft, options.profile, kind.main_list.rows, arrangement)
        self.about = Settings("about", kind.shape, self.words).hold(options.settings)

    def of_every_row(self) -> Settings:
        return Settings("every", self.matching.rows, self.words, self.matching.unmatched)

    def shown(self, every: Settings, **context: object) -> str:
        return screen(
            "columns.html",
            **{"doubts": {}, "name_fault": "", "is_taken": False, "has_faults": False} | context,
            token=self.token,
            work=self.work,
            words=self.words,
            matching=self.matching,
            about=self.about.controls,
            every=every.controls,
            coded=CODES,
            choices_of=choices_of,
        )


@routes.get("/work/<token>/columns")
def show(token: str) -> str:
    view = _Screen(token)
    options, doubts = view.work.options, {}
    try:
        view.work.judged()
    except ClausewiseError as error:
        doubts = {name: text_of(each, view.words) for each in error.diagnostics for name in each.settled_by}
    saved = options.profile.file if options.profile and options.profile.file != UNSAVED else ""
    return view.shown(
        view.of_every_row().hold(options.settings),
        spelling={"decimal_mark": options.decimal_mark, "date_order": options.date_order},
        doubts=doubts,
        name=PurePath(saved).stem,
    )


@routes.post("/work/<token>/columns")
def take(token: str) -> ResponseReturnValue:
    view, fields = _Screen(token), request.form
    is_whole = view.matching.take(fields)
    about, every, spelling = (
        view.about.take(fields),
        view.of_every_row().take(fields),
        uploads.spelling(fields),
    )
    context = {"spelling": spelling, "name": fields.get("name", ""), "has_faults": True}
    if not is_whole or about.notes or every.notes:
        return view.shown(every, **context), 422
    # What is said of the whole document, such as its date, would be wrong for the next file.
    named = view.named | {option: value for option, value in spelling.items() if value}
    profile, news = view.matching.profile(UNSAVED, named, every.values), tuple[str, ...]()
    if fields.get("do") == "save":
        try:
            path = project().save_profile(fields.get("name", ""), profile, replacing="replacing" in fields)
        except ClausewiseError as error:
            fault, is_taken = text_of(error.diagnostics[0], None), isinstance(error, AlreadyThere)
            return view.shown(every, **context, name_fault=fault, is_taken=is_taken), 422
        profile = replace(profile, file=project().shown(path))
        news = (
            f"Saved {profile.file} in {project().folder}. It will be used for files with these headings.",
        )
    options = ReadOptions(settings=about.values).with_profile(profile)
    return go_to(replace(view.work, project=project(), options=options, news=news))
