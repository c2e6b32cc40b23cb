"""The JSON Schema (2020-12) of a kind of document, from its declared facts.

It describes the usual spelling of each value. The reader also takes others, and goes further: it
holds numbers written as strings to their limits, and refuses repeated keys.
"""

import re
from datetime import date
from fractions import Fraction
from typing import Any

from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement, Kind
from validator.language.terms import Constant
from validator.limits import FIRST_YEAR, LAST_YEAR
from validator.readers.source import Numeral
from validator.values.dates import DAY, Year
from validator.values.display import for_programs
from validator.values.types import DATE, YEAR, ListOf, Quantity, Text, Type

Schema = dict[str, Any]

_BOUNDS = {
    "at least": "minimum",
    "at most": "maximum",
    "above": "exclusiveMinimum",
    "below": "exclusiveMaximum",
}
_DECIMAL = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
_FREE_TEXT = {"type": ["string", "number", "boolean", "null"]}


def json_schema(arrangement: Arrangement, kind: Kind) -> Schema:
    """Numbers in it are Numerals, so that `write_json` gives them exactly."""
    record = _record(kind.shape, arrangement)
    heading = {
        "$schema": _FREE_TEXT,
        "arrangement": {"const": arrangement.name},
        "kind": {"const": kind.name},
        "title": _FREE_TEXT,
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"{arrangement.name} {kind.name}",
        "description": kind.description,
        **record,
        "properties": heading | record["properties"],
        "required": ["arrangement", "kind"],
    }


def _record(shape: Shape, arrangement: Arrangement) -> Schema:
    properties = {fact.name: _property(fact, arrangement, fact.name in shape.keys) for fact in shape.stated}
    schema = {
        "type": ["object"],
        "properties": properties | {"note": _FREE_TEXT},
        "additionalProperties": False,
    }
    return schema | {"required": list(shape.keys)} if shape.keys else schema


def _property(fact: Fact, arrangement: Arrangement, is_key: bool) -> Schema:
    schema = _value(fact, fact.type, arrangement)
    if not is_key:  # null stands for an absent fact.
        schema["enum" if "enum" in schema else "type"].append(None if "enum" in schema else "null")
    elif "enum" not in schema:
        schema.setdefault("pattern", r"\S")
    unit = fact.type.unit if isinstance(fact.type, Quantity) else ""
    if description := f"{fact.description} (in {unit})".strip() if unit else fact.description:
        schema = {"description": description} | schema
    if fact.default and not fact.recorded and isinstance(default := fact.default.body, Constant):
        schema["default"] = as_written(default.value, fact.type)
    return schema


def _value(fact: Fact, type_: Type, arrangement: Arrangement) -> Schema:
    match type_:
        case Shape():
            return _record(type_, arrangement)
        case ListOf(item):
            return {"type": ["array"], "items": _value(fact, item, arrangement)}
        case Text(choices, closed=True):
            return {
                "enum": [
                    *choices,
                    *(Numeral(each) for each in choices if re.fullmatch("0|[1-9][0-9]*", each)),
                ]
            }
        case Text(choices):
            return {"type": ["string", "number"]} | ({"examples": list(choices)} if choices else {})
        case Quantity():
            bounds = {  # A bound is a number even where the fact is written as a string.
                _BOUNDS[limit.phrase]: Numeral(for_programs(limit.value, type_)) for limit in fact.limits
            }
            number = "integer" if fact.whole else "number"
            return {"type": [number, "string"], "pattern": f"^{_DECIMAL}{'%?' * type_.percentage}$", **bounds}
    if type_ == YEAR:
        every = (Year.beginning(date(n, *arrangement.year_opening)) for n in range(FIRST_YEAR, LAST_YEAR + 1))
        years = [str(year) for year in every if all(limit.allows(year) for limit in fact.limits)]
        schema: Schema = {"type": ["string"], "pattern": f"^({'|'.join(years)})$"}
        if years and years[0].isdigit():
            schema |= {"type": ["string", "integer"], "minimum": int(years[0]), "maximum": int(years[-1])}
        return schema
    if type_ == DATE:
        first, last = date(FIRST_YEAR, 1, 1), date(LAST_YEAR, 12, 31)
        for limit in fact.limits:
            near = [day for day in (limit.value - DAY, limit.value, limit.value + DAY) if limit.allows(day)]
            first, last = (
                (max(first, near[0]), last) if limit.allows(date.max) else (first, min(last, near[-1]))
            )
        return {
            "type": ["string"],
            "format": "date",
            "pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2}$",
            "allOf": [_from(first, "0123456789"), _from(last, "9876543210")],
        }
    return {"type": ["boolean"]}


def _from(day: date, digits: str) -> Schema:
    """That day, and those beyond it in this order of digits. JSON Schema has no bounds for a date."""
    text = day.isoformat()
    beyond = [f"{text[:at]}[{rest}]" for at, digit in enumerate(text) if (rest := digits.partition(digit)[2])]
    way = "later" if digits.startswith("0") else "earlier"
    return {"description": f"{text} or {way}", "pattern": f"^({'|'.join([*beyond, text])})"}


def as_written(value: Any, type_: Type) -> bool | str | None:
    """A value as a JSON document would state it."""
    if isinstance(value, bool):
        return value
    text = for_programs(value, type_)
    is_number = isinstance(value, Fraction) and not (isinstance(type_, Quantity) and type_.printed)
    return Numeral(text) if is_number else text
