"""The changes that a form's buttons make to its data."""

from typing import Any

from werkzeug.exceptions import BadRequest

from validator.language.declarations import Shape
from validator.language.model import Kind
from validator.web.forms.entries import MOST_ROWS, Data


def add_row(data: Data, shape: Shape, name: str) -> str:
    """Gives the new row's name."""
    rows = _rows_at(data, shape, name.split("/")[1:])
    rows += [{}] * (len(rows) < MOST_ROWS)
    return f"{name}/{len(rows) - 1}"


def remove_row(data: Data, shape: Shape, name: str) -> str:
    """Gives the list's name. A blank row stands in for the last, lest the list be called empty."""
    holder, _, place = name.rpartition("/")
    rows = _rows_at(data, shape, holder.split("/")[1:])
    rows[:] = [row for number, row in enumerate(rows) if str(number) != place] or [{}]
    return holder


def clear_suggested(data: Data, shape: Shape, kind: Kind) -> None:
    """Blanks each fact that the rules can suggest, as a suggestion never replaces a value."""
    for fill in kind.fills:
        if fill.is_suggestion and fill.subject is shape:
            data.pop(fill.fact.name, None)
    for fact in shape.stated:
        if fact.inner and (inner := data.get(fact.name)):
            for record in inner if fact.rows else [inner]:
                clear_suggested(record, fact.inner, kind)


def _rows_at(data: Any, shape: Shape, steps: list[str]) -> list[Data]:
    try:
        fact, rest = shape.facts[steps[0]], steps[1:]
        inner = data.setdefault(fact.name, [] if fact.rows else {})
        if fact.rows:
            return _rows_at(inner[int(rest[0])], fact.rows, rest[1:]) if rest else inner
        if fact.inner:
            return _rows_at(inner, fact.inner, rest)
    except (LookupError, ValueError):
        pass
    raise BadRequest("The form has no such list.")
