"""A table's rows as plain text, and whether those that were approved still hold."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction

from validator import limits
from validator.language.declarations import FIRST_DAY, FURTHEST_DAY, LAST_DAY, NO_END, Shape
from validator.rulebooks.tables import TableData
from validator.values.dates import Year
from validator.values.numbers import Figure, fixed, places_needed
from validator.values.types import ListOf, Quantity, Type
from validator.values.unknown import Value

Cell = str | list[str]
Row = dict[str, Cell]

_MOST_PLACES = limits.NUMBER_DIGITS + limits.NUMBER_EXPONENT + 2  # A percentage has two more.


def rows_of(table: TableData) -> list[Row]:
    """In the order that they were added, so the later of two wins."""
    facts = table.shape.facts
    names = dict.fromkeys((*table.shape.keys, *facts))
    rows = [{n: _cell(row.values[n], facts[n].type) for n in names if n in row.values} for row in table]
    for row in rows:
        if table.shape.dated and row[LAST_DAY] == FURTHEST_DAY.isoformat():
            row[LAST_DAY] = NO_END  # As text, it sorts after every date.
    return rows


def _cell(value: Value, type_: Type) -> Cell:
    match value:
        case list() if isinstance(type_, ListOf):
            return [str(_cell(item, type_.item)) for item in value]
        case bool():
            return "yes" if value else "no"
        case Fraction() if isinstance(type_, Quantity):
            last_digit = value.step if type_.printed and isinstance(value, Figure) else value
            places = places_needed(last_digit / type_.size, _MOST_PLACES)
            return fixed(value / type_.size, _MOST_PLACES if places is None else places)
        case date():
            return value.isoformat()
        case Year(first=first, last=last):
            return str(first.year) if first.year == last.year else f"{first.year}-{last.year % 100:02}"
        case str():
            return str(value)
    raise TypeError(f"A table cannot hold {type_}")


def row_changes(approved: Sequence[Row], present: Sequence[Row], shape: Shape, on: date) -> Iterator[str]:
    """An added row is no change, unless it overrides one that was approved on that day."""
    before, after = by_key(approved, shape), by_key(present, shape)
    for key, rows in before.items():
        rivals = after.get(key, [])
        for place, row in enumerate(rows):
            if row in rivals:
                for other in rivals[rivals.index(row) + 1 :]:
                    is_new = overlap(row, other, shape) and other not in rows[place + 1 :]
                    is_new = is_new and not (shape.dated and _succeeds(other, row, on))
                    if is_new and (cells := _differing(row, other, but=(FIRST_DAY, LAST_DAY))):
                        yield f"{_name(row, shape)} is overridden by {_name(other, shape)}: {cells}"
            elif successors := [other for other in rivals if overlap(row, other, shape)]:
                yield f"{_name(row, shape)}: {_differing(row, successors[-1])}"
            else:
                yield f"{_name(row, shape)} was removed"


def _succeeds(later: Row, row: Row, on: date) -> bool:
    """A row with no end is meant to give way one day, but not to one that is backdated."""
    return row[LAST_DAY] == NO_END and str(later[FIRST_DAY]) > max(on.isoformat(), str(row[FIRST_DAY]))


def by_key(rows: Sequence[Row], shape: Shape) -> dict[tuple[str, ...], list[Row]]:
    grouped: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        grouped.setdefault(_key(row, shape), []).append(row)
    return grouped


def overlap(first: Row, second: Row, shape: Shape) -> bool:
    """Of two rows with one key."""
    if not shape.dated:
        return True
    begins = max(str(row.get(FIRST_DAY, date.min)) for row in (first, second))
    return begins <= min(str(row.get(LAST_DAY, date.max)) for row in (first, second))


def _key(row: Row, shape: Shape) -> tuple[str, ...]:
    return tuple(str(row.get(name, "")) for name in shape.keys)


def _name(row: Row, shape: Shape) -> str:
    start = f"from {row.get(FIRST_DAY)}" if shape.dated else ""
    return " ".join(filter(None, ["the row", "/".join(_key(row, shape)), start]))


def _differing(old: Row, new: Row, but: tuple[str, ...] = ()) -> str:
    names = [name for name in old | new if name not in but and old.get(name) != new.get(name)]
    return "; ".join(f"{name} is {_shown(new.get(name))}, was {_shown(old.get(name))}" for name in names)


def _shown(cell: Cell | None) -> str:
    return "not given" if cell is None else cell if isinstance(cell, str) else f"({', '.join(cell)})"
