"""From a chosen file to its findings, by way of its progress or its errors."""

from contextlib import suppress
from dataclasses import replace
from math import ceil

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError, Diagnostic
from validator.web import summary, uploads
from validator.web.context import arrangement_named, desk, kind_named, project
from validator.web.detail import detail_of
from validator.web.faults import told_once
from validator.web.finding_index import Selection
from validator.web.forms.settings import Settings
from validator.web.recognition import reading_of
from validator.web.routes.home import start_screen
from validator.web.views import screen
from validator.web.wording import Words
from validator.web.work import Judged, Work

routes = Blueprint("checks", __name__)

ON_A_PAGE, IN_A_GROUP = 50, 5
PATIENCE = 1.5  # Seconds, after which progress is shown.


def begin(work: Work) -> str:
    """Gives its token."""
    work.start()
    return desk().put(work, work.size)


def go_to(work: Work) -> ResponseReturnValue:
    return redirect(url_for("checks.show", token=begin(work)), 303)


@routes.post("/work")
def take() -> ResponseReturnValue:
    if len(files := uploads.chosen("file")) != 1:
        abort(400, "Choose one file to check.")
    expected = ReadOptions()
    if request.form.get("kind"):
        arrangement, kind = kind_named(request.form["arrangement"], request.form["kind"])
        about = Settings("about", kind.shape, Words(arrangement, kind)).take(request.form)
        if about.notes:
            return start_screen(arrangement, kind, about), 422
        expected = ReadOptions(arrangement.name, kind.name, about.values)
    options = reading_of(files[0], project(), expected)
    return go_to(Work(project(), files[0], options, tuple(uploads.chosen("earlier"))))


@routes.post("/work/<token>/again")
def again(token: str) -> ResponseReturnValue:
    """With the record as it now stands, and perhaps as another kind of document or from a corrected file."""
    work = replace(desk().get(token, Work), project=project(), news=())
    if request.form.get("kind"):
        expected = ReadOptions(request.form["arrangement"], request.form["kind"])
        work.options = reading_of(work.upload, project(), expected)
    if files := uploads.chosen("file"):
        work.upload = files[0]
    return go_to(work)


@routes.get("/work/<token>/progress")
def progress(token: str) -> dict[str, object]:
    work = desk().get(token, Work)
    return {"done": work.wait(0.4), "share": work.share_done}


@routes.get("/work/<token>")
def show(token: str) -> ResponseReturnValue:
    work = desk().get(token, Work)
    if not work.wait(PATIENCE):
        return screen("progress.html", token=token, work=work, words=words_for(work))
    try:
        work.judged()
    except ClausewiseError as error:
        if _is_about_columns(error.diagnostics[0], work):
            return redirect(url_for("columns.show", token=token), 303)
    return outcome_screen(token, work)


@routes.get("/work/<token>/finding/<int:number>")
def finding(token: str, number: int) -> str:
    work = desk().get(token, Work)
    judged = work.judged()
    row = judged.findings.row(number) or abort(404)
    return screen(
        "finding.html", token=token, work=work, words=judged.words, row=row, detail=detail_of(work, row)
    )


def outcome_screen(token: str, work: Work) -> str:
    try:
        judged = work.judged()
    except ClausewiseError as error:
        words, is_table = words_for(work), _is_table(work)
        needs_kind = "kind" in error.diagnostics[0].settled_by
        return screen(
            "refused.html",
            token=token,
            work=work,
            words=words,
            faults=told_once(error.diagnostics, words, work.upload.name, "row" if is_table else "line"),
            is_table=is_table,
            needs_kind=needs_kind,
        )
    return screen(
        "findings.html",
        token=token,
        work=work,
        judged=judged,
        words=judged.words,
        dollars=summary.figures(judged, of_money=True),
        figures=summary.figures(judged, of_money=False),
        on_trust=summary.on_trust(judged),
        not_examined=summary.not_examined(judged),
        lacking=summary.tables_lacking(judged),
        **summary.offers(judged),
        **_listed(judged),
    )


def words_for(work: Work) -> Words | None:
    """By what the file was expected to be, as it may not have been read."""
    with suppress(ClausewiseError):
        arrangement = arrangement_named(work.options.arrangement)
        return Words(arrangement, arrangement.kinds.get(work.options.kind or ""))
    return None


def _listed(judged: Judged) -> dict[str, object]:
    query, index = request.args, judged.findings
    selection = Selection(
        query.get("outcome", ""),
        query.get("topic", type=int),
        query.get("text", ""),
        query.get("sort") != "file",
    )
    groups = index.groups(selection)
    total = sum(group.size for group in groups)
    is_grouped = query.get("group") != "none" and selection.topic is None
    pages = max(1, ceil((len(groups) if is_grouped else total) / ON_A_PAGE))
    page = min(max(query.get("page", 1, type=int), 1), pages)
    skipped = (page - 1) * ON_A_PAGE
    shown = [
        (
            group,
            index.rows(selection._replace(topic=group.number), _room(group.is_uniform, group.topic.missing)),
        )
        for group in (groups[skipped : skipped + ON_A_PAGE] if is_grouped else ())
    ]
    return {
        "selection": selection,
        "query": {
            name: query[name] for name in ("outcome", "topic", "text", "sort", "group") if query.get(name)
        },
        "groups": shown,
        "rows": [] if is_grouped else index.rows(selection, ON_A_PAGE, skipped),
        "total": total,
        "page": page,
        "pages": pages,
        "skipped": skipped,
    }


def _room(is_uniform: bool, missing: tuple[str, ...]) -> int:
    """One finding tells of all those that say the same, or that wait for the same thing."""
    return 1 if is_uniform or missing else IN_A_GROUP


def _is_table(work: Work) -> bool:
    with suppress(ClausewiseError):
        return bool(work.draft.cells)
    return False


def _is_about_columns(error: Diagnostic, work: Work) -> bool:
    """Once the user has matched the columns, an error is shown rather than the same screen again."""
    if error.file != work.upload.name or "kind" in error.settled_by or not _is_table(work):
        return False
    is_of_header = error.draft is not None or (error.line or 1) <= work.draft.row
    return bool(error.settled_by) or (is_of_header and not work.options.profile)
