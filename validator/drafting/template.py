"""A starter document: the kind's template, with every other fact shown as null."""

from collections.abc import Iterable
from typing import Any

from validator.language.declarations import Shape
from validator.language.model import Arrangement, Kind
from validator.readers.source import Numeral
from validator.values.types import ListOf, Quantity, Type


def starter(arrangement: Arrangement, kind: Kind) -> dict[str, Any]:
    return {"arrangement": arrangement.name, "kind": kind.name} | _record(
        kind.template, kind.shape, complete=True
    )


def value_at(record: Any, path: Iterable[str]) -> Any:
    """None if the value, or a section on the way to it, is not given."""
    for name in path:
        record = record.get(name) if record else None
    return record


def _record(given: dict[str, Any], shape: Shape, *, complete: bool) -> dict[str, Any]:
    facts = (fact for fact in shape.stated if complete or fact.name in given)
    return {fact.name: _value(given.get(fact.name), fact.type, complete) for fact in facts}


def _value(given: Any, type_: Type, complete: bool) -> Any:
    match type_:
        case _ if given is None:
            return None
        case Shape():
            return _record(given, type_, complete=complete)
        case ListOf(item):  # The first row shows every field; the others keep to what they need.
            return [_value(row, item, complete and index == 0) for index, row in enumerate(given)]
        case Quantity(printed=False) if not given.endswith("%"):
            return Numeral(given)
    return given
