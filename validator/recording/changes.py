"""Compares offered rows with the record: what is new, what is held already, and what would be replaced."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from validator.language.declarations import FIRST_DAY, LAST_DAY, Shape
from validator.recording.entries import figures_of
from validator.rulebooks.tables import TableData, TableRow
from validator.values.dates import DAY, Period
from validator.values.display import for_people
from validator.values.unknown import Value

Values = dict[str, Value]


class NewRow(NamedTuple):
    """`note` names the source of any figure that is carried over from a row which this one displaces."""

    values: Values
    note: str | None = None


class Replacement(NamedTuple):
    held: TableRow
    offered: TableRow
    column: str

    @property
    def words(self) -> str:
        type_ = self.held.shape.facts[self.column].type
        new, old = (for_people(row.values[self.column], type_) for row in (self.offered, self.held))
        key = "/".join(map(str, self.held.key))
        return f"The {self.column}{key and f' of {key}'} is given as {new}, but the record has {old}."


@dataclass
class Change:
    """To one table. `retired` rows are in the data folder, and must go for the new ones to load."""

    table: str
    shape: Shape
    rows: list[NewRow] = field(default_factory=list)
    replacements: list[Replacement] = field(default_factory=list)
    retired: list[TableRow] = field(default_factory=list)
    already_held: int = 0


def change_to(name: str, table: TableData, recorded: list[TableRow], offered: list[TableRow]) -> Change:
    """`table` is all that is held, and `recorded` the rows of it that are in the data folder."""
    change = Change(name, table.shape)
    by_key: dict[tuple[Value, ...], list[TableRow]] = {}
    for row in recorded:
        by_key.setdefault(row.key, []).append(row)
    for row in offered:
        before = len(change.rows)
        for part in _parts(row, table):
            _offer(change, row, part, table, by_key.get(row.key, []))
        change.already_held += len(change.rows) == before
    if table.shape.dated:
        change.rows += [rest for row in change.retired for rest in _remainders(row, change.rows)]
    return change


def days_of(values: Values) -> Period:
    return Period(values[FIRST_DAY], values[LAST_DAY])


def _parts(row: TableRow, table: TableData) -> list[Values]:
    """A dated row, cut wherever what is held for its key changes."""
    if not table.shape.dated:
        return [row.values]
    return _cut(row.values, [held.values for held in table.by_key.get(row.key, ())])


def _cut(values: Values, others: list[Values]) -> list[Values]:
    openings = (day for other in others for day in (other[FIRST_DAY], other[LAST_DAY] + DAY))
    return [
        values | {FIRST_DAY: part.first, LAST_DAY: part.last} for part in days_of(values).split_at(openings)
    ]


def _offer(change: Change, row: TableRow, part: Values, table: TableData, recorded: list[TableRow]) -> None:
    dated, figures = table.shape.dated, figures_of(table.shape)
    if (held := table.find(row.key, part[FIRST_DAY] if dated else None)) is None:
        change.rows.append(NewRow(part))
        return
    news = [name for name in figures if name in part and part[name] != held.values.get(name)]
    if not news:
        return
    change.replacements += [Replacement(held, row, name) for name in news if name in held.values]
    if dated:
        retired, staying = [own for own in recorded if _holds_on(own.values, part)], []
    else:  # Rows that give different columns for one key may stand side by side.
        retired = [own for own in recorded if own.values.keys() & news or not own.values.keys() & figures]
        staying = [name for own in recorded if own not in retired for name in own.values if name in figures]
    change.retired += [own for own in retired if own not in change.retired]
    values = {name: value for name, value in (held.values | part).items() if name not in staying}
    carried = ", ".join(name for name in values if name not in part)
    change.rows.append(NewRow(values, f"{carried} from: {held.source}" if carried else None))


def _holds_on(values: Values, part: Values) -> bool:
    return bool(values[FIRST_DAY] <= part[FIRST_DAY] <= values[LAST_DAY])


def _remainders(retired: TableRow, rows: list[NewRow]) -> Iterator[NewRow]:
    """The days of a retired row that no new one covers keep their figure."""
    keys = retired.shape.keys
    same_key = [row.values for row in rows if tuple(row.values[key] for key in keys) == retired.key]
    for part in _cut(retired.values, same_key):
        if not any(_holds_on(values, part) for values in same_key):
            yield NewRow(part, f"from: {retired.source}")
