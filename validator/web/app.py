"""The routes. None keeps anything: each request brings its document, and opens the rules afresh."""

import mimetypes
from collections.abc import Callable
from typing import Protocol

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from validator import limits
from validator.authoring.approvals.showing import SignOff
from validator.authoring.book import book
from validator.checking.pipeline import open_case
from validator.drafting.starters import starter_file
from validator.engine.tally import Listing
from validator.engine.waivers import Waivers
from validator.errors import OUT_OF_MEMORY, ClausewiseError, Diagnostic
from validator.readers.inputs import Input
from validator.reports.formats import FORMATS, render
from validator.reports.run import Run
from validator.rulebooks.library import Library
from validator.web import views
from validator.web.guard import BOOK_POLICY, guard
from validator.web.uploads import Upload


class Project(Protocol):
    """A project's waivers, as one check uses them."""

    def of_copy(self, name: str, content: bytes) -> Waivers | None: ...

    def unmatched(self) -> list[Diagnostic]: ...


def create_app(
    open_library: Callable[[], Library],
    open_project: Callable[[], Project],
    port: int,
    open_sign_off: Callable[[list[Diagnostic]], SignOff | None] = lambda _: None,
) -> Flask:
    # Windows takes these from its registry, which may call a script plain text. A browser then refuses it.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("image/svg+xml", ".svg")
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = limits.DOCUMENT_BYTES
    guard(app, port)
    app.register_error_handler(Exception, _trouble)

    def judge(upload: Upload, most: int | None) -> Run:
        case = open_case(Input.of_bytes(upload.content, upload.file), open_library(), upload.options)
        project, run = open_project(), Run(keeps_cases=True, may_use_disk=False, is_brief=most is not None)
        if sign_off := open_sign_off(run.warnings):
            run.add_approvals = sign_off.added_to
        run.add(case, case.result(Listing(most=most), project.of_copy(upload.file, upload.content)))
        run.warnings += project.unmatched()
        return run

    @app.get("/")
    def index() -> str:
        return views.index(open_library())

    @app.get("/style.css")
    def style() -> Response:
        return Response(views.style(), mimetype="text/css")

    @app.post("/check")
    def check() -> str:
        upload = Upload.of(request)
        try:
            return views.judged(upload, judge(upload, views.FINDINGS_SHOWN))
        except ClausewiseError as error:
            return views.refused(upload, error.diagnostics)

    @app.post("/report/<form>")
    def report(form: str) -> Response:
        if form not in views.REPORT_FORMS:
            abort(404)
        run = judge(Upload.of(request), FORMATS[form].most)
        return _download(render(run, form), f"report.{form}")

    @app.get("/template/<form>")
    def template(form: str) -> Response:
        if form not in views.TEMPLATE_FORMS:
            abort(404)
        arrangement = open_library().rulebook(request.args["arrangement"]).arrangement
        kind = arrangement.kind(request.args["kind"])
        return _download(starter_file(arrangement, kind, form), f"template.{form}")

    @app.get("/book/<name>")
    def rulebook(name: str) -> Response:
        rules, sign_off = open_library().with_companions().rulebook(name), open_sign_off([])
        return Response(
            book(rules, sign_off.of(rules) if sign_off else ()),
            headers={"Content-Security-Policy": BOOK_POLICY},
        )

    return app


def _download(content: str | bytes, name: str) -> Response:
    """The page names the saved file, so no word of the user's goes into a header."""
    return Response(
        f"{content}\n".encode(errors="backslashreplace") if isinstance(content, str) else content,
        mimetype="application/octet-stream",
        headers={"Content-Disposition": f"attachment; filename={name}"},
    )


def _trouble(error: Exception) -> tuple[str, int]:
    match error:
        case ClausewiseError():
            return views.faults(*error.diagnostics), 422
        case RequestEntityTooLarge():
            limit = limits.DOCUMENT_BYTES // limits.MEGABYTE
            return views.faults(Diagnostic(f"The file is larger than the limit of {limit} MB.")), 413
        case HTTPException():
            return views.faults(Diagnostic(error.description or error.name)), error.code or 400
        case MemoryError():
            return views.faults(OUT_OF_MEMORY), 500
    hint = "Please report it, with the file."
    return views.faults(Diagnostic(f"clausewise has a fault of its own: {error!r}.", hint=hint)), 500
