"""The routes that need no earlier step: a file sent as a request's body, a template and a rulebook."""

from flask import Blueprint, Response, request

from validator.authoring.book import book
from validator.drafting.starters import starter_file
from validator.web import uploads
from validator.web.context import kind_named, project
from validator.web.guard import BOOK_POLICY
from validator.web.routes.checks import begin, outcome_screen
from validator.web.views import download
from validator.web.work import Work

routes = Blueprint("direct", __name__)


@routes.post("/check")
def check() -> str:
    work = Work(project(), *uploads.sent_as_body())
    return outcome_screen(begin(work), work)


@routes.post("/report/<any(html, xlsx, json):form>")
def report(form: str) -> Response:
    return download(Work(project(), *uploads.sent_as_body()).report(form), "report", form)


@routes.get("/template/<any(xlsx, csv, yaml, json):form>")
def template(form: str) -> Response:
    arrangement, kind = kind_named(request.args["arrangement"], request.args["kind"])
    return download(starter_file(arrangement, kind, form), "template", form)


@routes.get("/book/<name>")
def rulebook(name: str) -> Response:
    rules, sign_off = project().library.with_companions().rulebook(name), project().sign_off([])
    markup = book(rules, sign_off.of(rules) if sign_off else ())
    return Response(markup, headers={"Content-Security-Policy": BOOK_POLICY})
