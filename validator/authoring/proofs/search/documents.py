"""Documents as plain data: written from a solver's values, changed in one place, and cut down."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from datetime import date
from fractions import Fraction
from typing import Any, TypeAlias

from validator.authoring.proofs.search.solver import Solver
from validator.documents.records import Record
from validator.language.declarations import Fact, Shape
from validator.values.dates import DayOfYear, Year
from validator.values.display import for_programs
from validator.values.numbers import Figure, fixed, places_needed, plain_decimal
from validator.values.types import YEAR, ListOf, Quantity, Type
from validator.values.unknown import Path, Value

Document: TypeAlias = dict[str, Any]
_MOST_TRIES = 300


def as_written(value: Value, type_: Type) -> str | bool | None:
    if isinstance(type_, Quantity) and type_.percentage:
        hundredfold = value.scaled(Fraction(100)) if isinstance(value, Figure) else value * 100
        return f"{plain_decimal(hundredfold)}%"
    return value if isinstance(value, bool) else for_programs(value, type_)


def written_from(solver: Solver, opening: DayOfYear) -> Document:
    world, document = solver.world, Document()
    holders: dict[Path, Any] = {(): document}
    for entry in sorted(world.entries.values(), key=lambda entry: len(entry.path)):
        if (holder := holders.get(entry.path[:-1])) is None or not solver.read(entry.stated):
            continue
        value: Any
        if entry.written is None:
            value = holders[entry.path] = [] if isinstance(entry.type, ListOf) else {}
        elif entry.type == YEAR:
            value = str(Year.beginning(date(solver.read(entry.written), *opening)))
        else:
            value = world.decoded(solver.read, entry.written, entry.type)
            if entry.step is not None and isinstance(entry.type, Quantity):
                places = places_needed(solver.read(entry.step), 12) or 0
                value = fixed(value, max(places, places_needed(value, 12) or 0))
            else:
                value = as_written(
                    value * getattr(entry.type, "size", 1) if isinstance(value, Fraction) else value,
                    entry.type,
                )
        if isinstance(holder, list):
            holder.append(value)
        else:
            holder[entry.path[-1]] = value
    return document


def stated_in(record: Record) -> Iterator[tuple[Path, Fact, Value]]:
    """Each single value, in the record and all that it holds."""
    for name, value in record.values.items():
        if isinstance(value, Record):
            yield from stated_in(value)
        elif not isinstance(value, list):
            yield (*record.path, name), record.shape.facts[name], value
        elif record.shape.facts[name].rows:
            for row in value:
                yield from stated_in(row)


def changed(document: Document, path: Path, value: Any) -> Document:
    """A copy with another value in one place, or with none."""
    holder: Any = (copy := deepcopy(document))
    for step in path[:-1]:
        holder = holder[step]
    if value is None:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return copy


def cut_down(document: Document, shape: Shape, still_shows: Callable[[Document], bool]) -> Document:
    """Without the rows and facts that make no difference, and in the order of their declarations."""
    waiting: list[Path] = [()]
    tries = 0
    while waiting and tries < _MOST_TRIES:
        path = waiting.pop()
        tries += 1
        if path and still_shows(smaller := changed(document, path, None)):
            document = smaller
            continue
        part: Any = document
        for step in path:
            part = part[step]
        if isinstance(part, dict | list):  # The last row is tried first, so the others keep their places.
            waiting += [(*path, step) for step in (part if isinstance(part, dict) else range(len(part)))]
    ordered: Document = _in_order(document, shape)
    return ordered


def _in_order(part: Any, shape: Shape | None) -> Any:
    if shape is None:
        return part
    if isinstance(part, list):
        return [_in_order(row, shape) for row in part]
    own = {name: _in_order(part[name], fact.inner) for name, fact in shape.facts.items() if name in part}
    return own | {name: value for name, value in part.items() if name not in own}
