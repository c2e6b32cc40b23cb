"""A starter document: the kind's template, with every other fact shown as null."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from validator.language.declarations import Shape
from validator.language.model import Arrangement, Kind
from validator.readers.source import Numeral, Source
from validator.values.types import ListOf, Quantity, Type

Document = Mapping[str, Any]

SAMPLE_TITLE = "Sample values: replace each one, and then this title"
SAMPLE_NOTICE = "This still has a starter's title, so some of its values may be samples. Replace them all."


def starter(arrangement: Arrangement, kind: Kind) -> dict[str, Any]:
    heading = {"arrangement": arrangement.name, "kind": kind.name, "title": SAMPLE_TITLE}
    return heading | _record(kind.template, kind.shape, complete=True)


def with_sample_notice(source: Source) -> Source:
    if isinstance(source.data, Mapping) and source.data.get("title") == SAMPLE_TITLE:
        return replace(source, notices=(*source.notices, SAMPLE_NOTICE))
    return source


def value_at(record: Any, path: Iterable[str]) -> Any:
    """None if the value, or a section on the way to it, is not given."""
    for name in path:
        record = record.get(name) if isinstance(record, Mapping) else None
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
