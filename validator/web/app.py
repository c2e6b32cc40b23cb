"""Puts the page together, and answers for whatever goes wrong in it."""

import mimetypes
from collections.abc import Callable

from flask import Flask
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from validator import limits
from validator.errors import OUT_OF_MEMORY, ClausewiseError, Diagnostic
from validator.web.context import Shared
from validator.web.desk import Desk
from validator.web.faults import told_once
from validator.web.guard import guard
from validator.web.project import Project
from validator.web.routes import checks, columns, direct, downloads, due, forms, home, record
from validator.web.uploads import InMemory
from validator.web.views import screen

_MOST_FIELDS = 50_000


def create_app(open_project: Callable[[], Project], port: int) -> Flask:
    # Windows takes these from its registry, which may call a script plain text. A browser then refuses it.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("image/svg+xml", ".svg")
    app = Flask(__name__)
    app.request_class = InMemory
    app.config.update(
        MAX_CONTENT_LENGTH=limits.DOCUMENT_BYTES,
        MAX_FORM_MEMORY_SIZE=20 * limits.MEGABYTE,
        MAX_FORM_PARTS=_MOST_FIELDS,
    )
    app.extensions["clausewise"] = Shared(open_project, Desk())
    guard(app, port)
    app.register_error_handler(Exception, _trouble)
    for module in (home, checks, columns, downloads, forms, record, due, direct):
        app.register_blueprint(module.routes)
    return app


def _trouble(error: Exception) -> tuple[str, int]:
    errors, status = _described(error)
    return screen("trouble.html", faults=told_once(errors)), status


def _described(error: Exception) -> tuple[tuple[Diagnostic, ...], int]:
    match error:
        case ClausewiseError():
            return error.diagnostics, 422
        case RequestEntityTooLarge():
            limit = limits.DOCUMENT_BYTES // limits.MEGABYTE
            return (Diagnostic(f"The file is larger than the limit of {limit} MB."),), 413
        case HTTPException():
            return (Diagnostic(error.description or error.name),), error.code or 400
        case MemoryError():
            return (OUT_OF_MEMORY,), 500
    hint = "Please report it, with the file."
    return (Diagnostic(f"clausewise has a fault of its own: {error!r}.", hint=hint),), 500
