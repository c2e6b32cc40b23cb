"""Files as they reach the page: from a form, or as the body of a request whose query says how to read it."""

from io import BytesIO
from typing import IO, Any, NamedTuple, TypeVar

from flask import Request, abort, request
from werkzeug.datastructures import MultiDict

from validator.documents.options import ReadOptions
from validator.documents.set_values import parse_settings
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.inputs import Input

Choice = TypeVar("Choice", bound=str)


class InMemory(Request):
    """Flask would put a large file on the disk."""

    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        return BytesIO()


class Upload(NamedTuple):
    """`name` is only something to go by. Nothing is ever opened or written under it."""

    name: str
    content: bytes

    @property
    def input(self) -> Input:
        return Input.of_bytes(self.content, self.name)


def chosen(field: str) -> list[Upload]:
    return [Upload(file.filename, file.read()) for file in request.files.getlist(field) if file.filename]


def sent_as_body() -> tuple[Upload, ReadOptions]:
    query = request.args
    try:
        settings = parse_settings(filter(str.strip, query.get("facts", "").splitlines()))
    except ValueError as fault:
        raise ClausewiseError(Diagnostic(str(fault))) from None
    options = ReadOptions(
        query.get("arrangement") or None, query.get("kind") or None, settings, **spelling(query)
    )
    return Upload(query.get("file") or "document", request.get_data(cache=False)), options


def spelling(fields: MultiDict[str, str]) -> dict[str, Any]:
    """The reading options that say how numbers and dates are written."""
    return {
        "decimal_mark": _one_of(fields.get("decimal_mark"), "point", "comma"),
        "date_order": _one_of(fields.get("date_order"), "day-first", "month-first"),
    }


def _one_of(given: str | None, *choices: Choice) -> Choice | None:
    if given and given not in choices:
        abort(400, f"Choose {' or '.join(choices)}.")
    return next((choice for choice in choices if choice == given), None)
