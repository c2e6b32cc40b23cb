"""What is typed in a form, to and from a document's plain data. Nothing is judged here."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from flask import abort

from validator.documents.spelling import is_blank, read_value
from validator.language.declarations import DOCUMENT_EXTRAS, Fact, Shape
from validator.readers.source import Numeral
from validator.values.dates import long_date
from validator.values.types import DATE, TRUTH, ListOf, Quantity
from validator.values.unknown import Path
from validator.web.wording import Words, choices_of

Data = dict[str, Any]

MOST_ROWS = 300  # Of each list.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,40})(?:\.[0-9]{1,40})?")


def name_of(path: Path) -> str:
    return "".join(f"/{step}" for step in path)


def entered(fields: Mapping[str, str], shape: Shape, words: Words, path: Path = ()) -> Data:
    """Blank rows are kept, and blank facts are not."""
    data: Data = {}
    for extra in ("note",) if path else ("title", "note"):
        if text := fields.get(name_of((*path, extra)), "").strip():
            data[extra] = text
    for fact in shape.stated:
        here = (*path, fact.name)
        name, is_ticked = name_of(here), f"{name_of(here)}!" in fields
        if fact.rows:
            rows = [entered(fields, fact.rows, words, (*here, n)) for n in range(_count(fields, name))]
            if is_ticked and not any(without_blank_rows(row, fact.rows) for row in rows):
                data[fact.name] = []
            elif rows:
                data[fact.name] = rows
        elif fact.inner:
            section = entered(fields, fact.inner, words, here)
            data |= {fact.name: section} if section or is_ticked else {}
        elif text := fields.get(name, "").strip():
            items = [_stated(line.strip(), fact, words) for line in text.splitlines() if line.strip()]
            data[fact.name] = items if isinstance(fact.type, ListOf) else _stated(text, fact, words)
    return data


def without_blank_rows(data: Data, shape: Shape) -> Data:
    """A list that had only blank rows is left out, as nobody has said that it is empty."""
    kept = dict(data)
    for fact in (fact for fact in shape.stated if fact.inner and data.get(fact.name)):
        assert fact.inner is not None
        if fact.rows:
            kept[fact.name] = list(
                filter(None, (without_blank_rows(row, fact.rows) for row in data[fact.name]))
            )
        else:
            kept[fact.name] = without_blank_rows(data[fact.name], fact.inner)
        if not kept[fact.name]:
            del kept[fact.name]
    return kept


def as_typed(value: Any, fact: Fact, words: Words) -> str:
    """How a stated value stands in its control. One that cannot be read is left for the user to mend."""
    if isinstance(value, list):
        return "\n".join(as_typed(item, fact, words) for item in value)
    if is_blank(value):
        return ""
    type_, text = fact.type.item if isinstance(fact.type, ListOf) else fact.type, str(value)
    if isinstance(type_, Quantity):
        if type_.percentage and _PLAIN_NUMBER.fullmatch(text):
            sign, digits, exponent = Decimal(text).as_tuple()
            return f"{Decimal((sign, digits, int(exponent) + 2)):f}"
        return text.removesuffix("%") if type_.percentage else text
    with suppress(ValueError):
        read = read_value(value, type_, words.arrangement.year_opening)
        if type_ == TRUTH:
            return "Yes" if read else "No"
        if type_ == DATE:
            return long_date(read)
        return words.title(read) if read in choices_of(fact) else text
    return text


def misfits(data: Any, shape: Shape, *, extras: tuple[str, ...] = DOCUMENT_EXTRAS) -> Iterator[str]:
    """Whatever in a document a form has no place for, and so would lose."""
    if not isinstance(data, Mapping):
        yield shape.name
        return
    facts = {fact.name: fact for fact in shape.stated}
    for name, value in data.items():
        fact = facts.get(name)
        if is_blank(value) or (fact is None and name in extras):
            continue
        if fact is None or isinstance(value, list) != isinstance(fact.type, ListOf):
            yield str(name)
        elif fact.inner:
            yield from [f"more than {MOST_ROWS} {name}"] * (
                isinstance(value, list) and len(value) > MOST_ROWS
            )
            for record in value[:MOST_ROWS] if fact.rows else [value]:
                yield from misfits(record, fact.inner, extras=("note",))
        elif isinstance(value, Mapping):
            yield name


def _stated(text: str, fact: Fact, words: Words) -> Any:
    type_ = fact.type.item if isinstance(fact.type, ListOf) else fact.type
    if isinstance(type_, Quantity):
        if type_.percentage:
            return text if text.endswith("%") else f"{text}%"
        return Numeral(text) if _PLAIN_NUMBER.fullmatch(text) and not type_.printed else text
    if type_ in (DATE, TRUTH):
        with suppress(ValueError):
            read = read_value(text, type_, words.arrangement.year_opening)
            return read if type_ == TRUTH else read.isoformat()
    return next((own for own in choices_of(fact) if words.name(own).casefold() == text.casefold()), text)


def _count(fields: Mapping[str, str], name: str) -> int:
    count = fields.get(f"{name}#", "0")
    if not (re.fullmatch("[0-9]{1,4}", count) and int(count) <= MOST_ROWS):
        abort(400, f"A form holds up to {MOST_ROWS} rows in a list. Use a spreadsheet for more.")
    return int(count)
