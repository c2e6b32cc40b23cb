"""The values given with --set, placed in a document wherever it leaves them blank."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from validator.documents.binder import Binder
from validator.documents.spelling import folded, is_blank
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement, Kind
from validator.readers.source import Source
from validator.values.types import ListOf

_FLAG = "--set"


class SetValues(NamedTuple):
    of_document: dict[tuple[str, ...], str]
    of_rows: dict[str, str]

    def applied(self, data: Mapping[str, Any], kind: Kind) -> dict[str, Any]:
        result = dict(data)
        for path, value in self.of_document.items():
            result = _with_value(result, path, value)
        if self.of_rows and kind.main_list and isinstance(rows := result.get(kind.main_list.name), list):
            result[kind.main_list.name] = [
                self._filled(row) if isinstance(row, Mapping) else row for row in rows
            ]
        return result

    def _filled(self, row: Mapping[str, Any]) -> dict[str, Any]:
        return {**row, **{name: value for name, value in self.of_rows.items() if is_blank(row.get(name))}}


def parse_settings(pairs: Iterable[str]) -> dict[str, str]:
    """FIELD=VALUE pairs. A ValueError says what is wrong with one."""
    settings: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise ValueError(f"{quoted(pair)} is not FIELD=VALUE.")
        if settings.setdefault(name.strip(), value) != value:
            raise ValueError(f"{quoted(name)} is given two values.")
    return settings


def set_values(settings: Mapping[str, str], arrangement: Arrangement, kind: Kind) -> SetValues:
    """A name may be a fact of the document (`section.field`), of the main list's rows, or of both."""
    of_document = single_facts(kind.shape)
    rows = kind.main_list.rows if kind.main_list else None
    of_rows = {path: fact for path, fact in single_facts(rows).items() if len(path) == 1} if rows else {}
    values = SetValues({}, {})
    binder = Binder(Source(_FLAG, None), arrangement.year_opening)
    for name, value in settings.items():
        paths = {
            path: fact
            for path, fact in (of_document | of_rows).items()
            if folded("".join(path)) == folded(name)
        }
        if not paths:
            hint = suggestion(name, map(".".join, of_document | of_rows))
            raise ClausewiseError(Diagnostic(f"{kind.name} has no field {quoted(name)}.", _FLAG, hint=hint))
        for path, fact in paths.items() if not is_blank(value) else ():
            binder.value(value, fact, fact.type, path)
            if path in of_document:
                values.of_document[path] = value
            if path in of_rows:
                values.of_rows[fact.name] = value
    binder.finish()
    return values


def single_facts(shape: Shape) -> dict[tuple[str, ...], Fact]:
    facts: dict[tuple[str, ...], Fact] = {}
    for fact in shape.stated:
        if isinstance(fact.type, Shape):
            facts |= {(fact.name, *path): inner for path, inner in single_facts(fact.type).items()}
        elif not isinstance(fact.type, ListOf):
            facts[fact.name,] = fact
    return facts


def _with_value(record: Mapping[str, Any], path: tuple[str, ...], value: str) -> dict[str, Any]:
    name, *rest = path
    given = record.get(name)
    if rest and (is_blank(given) or isinstance(given, Mapping)):
        return {**record, name: _with_value(given or {}, tuple(rest), value)}
    return {**record, name: value} if is_blank(given) else dict(record)
