"""The forms that a report can take. Each writer is imported only when it is used."""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import NamedTuple

from validator.errors import missing_extra
from validator.reports.run import Run

Report = str | bytes | Iterator[str]  # One that may be very long comes in pieces.


class Format(NamedTuple):
    """`writer` names a function of a Run, as module:function within this package."""

    writer: str
    suffixes: tuple[str, ...]
    media_type: str
    binary: bool = False
    needs_working: bool = False  # Whether the writer reads `Run.cases`.
    most: int | None = None  # How many findings it shows of each rule and outcome, unless told otherwise.
    extra: str | None = None  # The optional part of the package that the writer needs.


class Room(NamedTuple):
    """How many findings the HTML report gives with their working, and how many more in a line each."""

    worked: int
    listed: int


IN_A_SECTION = Room(worked=5, listed=100)
ON_A_PAGE = Room(worked=200, listed=2000)
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

FORMATS = {
    "text": Format("text:text_file", (".txt",), "text/plain", most=10),
    "json": Format("json_report:json_pieces", (".json",), "application/json"),
    "sarif": Format("sarif:sarif_report", (".sarif",), "application/sarif+json"),
    "junit": Format("junit:junit_report", (".xml",), "application/xml"),
    "html": Format(
        "html_report:html_report", (".html", ".htm"), "text/html", needs_working=True, most=sum(IN_A_SECTION)
    ),
    "xlsx": Format(
        "workbook:workbook_report", (".xlsx",), _WORKBOOK, binary=True, needs_working=True, extra="xlsx"
    ),
}


def render(run: Run, form: str) -> str | bytes:
    """The whole report, as a file would hold it."""
    report = written(run, form)
    return report if isinstance(report, str | bytes) else "".join(report)


def written(run: Run, form: str) -> Report:
    module, _, function = FORMATS[form].writer.partition(":")
    try:
        writer: Callable[[Run], Report] = getattr(import_module(f"{__package__}.{module}"), function)
    except ModuleNotFoundError:
        if (extra := FORMATS[form].extra) is None:
            raise
        raise missing_extra(f"The {form} report", extra) from None
    return writer(run)
