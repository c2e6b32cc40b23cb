"""What is sent on from a check: its exports, its reports and the document itself."""

from pathlib import PurePath

from flask import Blueprint, Response

from validator.checking.pipeline import read_source
from validator.drafting.starters import STARTER_FORMATS
from validator.reports.exports import as_csv, as_workbook
from validator.web.context import desk
from validator.web.views import download
from validator.web.work import Work

routes = Blueprint("downloads", __name__)


@routes.get("/work/<token>/export/<name>.<any(csv, xlsx):form>")
def export(token: str, name: str, form: str) -> Response:
    work = desk().get(token, Work)
    table = work.exported(name)
    return download(as_csv(table) if form == "csv" else as_workbook(table), f"{_stem(work)} {name}", form)


@routes.get("/work/<token>/report.<any(html, xlsx, json):form>")
def report(token: str, form: str) -> Response:
    work = desk().get(token, Work)
    return download(work.report(form), f"{_stem(work)} report", form)


@routes.get("/work/<token>/document.<any(json, xlsx):form>")
def document(token: str, form: str) -> Response:
    """As JSON, a form's document has the very bytes whose fingerprint its report gives."""
    work = desk().get(token, Work)
    if form == "json" and work.is_typed:
        return download(work.upload.content, _stem(work), form)
    source = read_source(work.upload.input, work.project.library, work.options)
    rulebook, kind = work.project.library.identify(source)
    return download(STARTER_FORMATS[form].write(rulebook.arrangement, kind, source.data), _stem(work), form)


def _stem(work: Work) -> str:
    return PurePath(work.upload.name).stem
