"""A file as the page sends it: the body is its bytes, and the query says how to read them."""

from typing import NamedTuple, TypeVar

from flask import Request, abort

from validator.documents.options import ReadOptions
from validator.documents.set_values import parse_settings
from validator.errors import ClausewiseError, Diagnostic

Choice = TypeVar("Choice", bound=str)


class Upload(NamedTuple):
    """`file` is only a name to go by. Nothing is ever opened or written under it."""

    file: str
    content: bytes
    options: ReadOptions

    @classmethod
    def of(cls, request: Request) -> "Upload":
        """It is not sent as a form, whose parser would put a large file on the disk."""
        query = request.args
        try:
            settings = parse_settings(filter(str.strip, query.get("facts", "").splitlines()))
        except ValueError as fault:
            raise ClausewiseError(Diagnostic(str(fault), "--set")) from None
        options = ReadOptions(
            query.get("arrangement") or None,
            query.get("kind") or None,
            settings,
            _one_of(query.get("decimal_mark"), "point", "comma"),
            _one_of(query.get("date_order"), "day-first", "month-first"),
        )
        return cls(query.get("file") or "document", request.get_data(cache=False), options)


def _one_of(given: str | None, *choices: Choice) -> Choice | None:
    if given and given not in choices:
        abort(400, f"Choose {' or '.join(choices)}.")
    return next((choice for choice in choices if choice == given), None)
