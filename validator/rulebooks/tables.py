"""Reference tables: rows from sourced files, found by their keys and by date."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from validator.documents.binder import Binder
from validator.documents.records import Record
from validator.documents.spelling import is_blank
from validator.errors import listed, quoted, suggestion
from validator.language.declarations import FIRST_DAY, FURTHEST_DAY, LAST_DAY, NO_END, Shape, Table
from validator.language.model import Arrangement
from validator.readers.source import Source
from validator.values.dates import DAY, DayOfYear
from validator.values.unknown import Value

_HEADER = ("table", "arrangement", "source", "note", "rows")


class TableRow(Record):
    __slots__ = ("file", "line", "source")
    file: str
    line: int | None
    source: str

    @property
    def key(self) -> tuple[Value, ...]:
        return tuple(self.values[key] for key in self.shape.keys)

    def overlaps(self, other: "TableRow") -> bool:
        own, others = self.values, other.values
        return not self.shape.dated or bool(
            own[FIRST_DAY] <= others[LAST_DAY] and others[FIRST_DAY] <= own[LAST_DAY]
        )


class TableData(list[TableRow]):
    """The rows of one table. A row added later wins over an earlier one with the same key and day."""

    def __init__(self, shape: Shape, rows: Iterable[TableRow] = ()) -> None:
        super().__init__(
            {(row.key, row.values.get(FIRST_DAY), row.values.get(LAST_DAY)): row for row in rows}.values()
        )
        self.shape = shape
        self.by_key: dict[tuple[Value, ...], list[TableRow]] = {}
        self.changes: set[date] = set()  # The days on which a row begins, or has just ended.
        for row in self:
            self.by_key.setdefault(row.key, []).insert(0, row)
            if shape.dated:
                self.changes |= {row.values[FIRST_DAY], row.values[LAST_DAY] + DAY}

    def find(self, key: tuple[Value, ...], day: date | None = None) -> TableRow | None:
        for row in self.by_key.get(key, ()):
            if day is None or row.values[FIRST_DAY] <= day <= row.values[LAST_DAY]:
                return row
        return None

    def extended(self, rows: Iterable[TableRow]) -> "TableData":
        return TableData(self.shape, [*self, *rows])


Tables = dict[str, TableData]


def empty_tables(arrangement: Arrangement) -> Tables:
    return {name: TableData(table.shape) for name, table in arrangement.tables.items()}


def with_rows(
    tables: Tables, arrangement: Arrangement, sources: Iterable[Source], *, strict: bool = True
) -> Tables:
    """Add the rows of table files. They may correct earlier rows, but must not contradict each other.

    Unless `strict`, a file for a table that the arrangement lacks is passed over.
    """
    added: dict[str, dict[tuple[Value, ...], list[TableRow]]] = {}
    for source in sources:
        if table := _table_of(source, arrangement, strict):
            for row in _rows(source, table.shape, arrangement.year_opening):
                same_key = added.setdefault(table.name, {}).setdefault(row.key, [])
                if clash := next(filter(row.overlaps, same_key), None):
                    what = "covers some of the same days as" if table.shape.dated else "has the same key as"
                    raise source.error(row.path, f"This row {what} the one at {clash.file}:{clash.line}.")
                same_key.append(row)
    return tables | {
        name: tables[name].extended(row for rows in by_key.values() for row in rows)
        for name, by_key in added.items()
    }


def _table_of(source: Source, arrangement: Arrangement, strict: bool) -> Table | None:
    data = source.data
    if not (
        isinstance(data, Mapping)
        and isinstance(data.get("table"), str)
        and isinstance(data.get("rows"), list)
    ):
        raise source.error(
            (), "This is not a table file.", "It needs 'table' (a name), 'source' and 'rows' (a list)."
        )
    name = data["table"]
    if data.get("arrangement") not in (None, arrangement.name) or not (strict or name in arrangement.tables):
        return None
    if name not in arrangement.tables:
        hint = suggestion(name, arrangement.tables) or ""
        hint += " If it is another arrangement's, name that in 'arrangement'."
        raise source.error(("table",), f"{arrangement.name} has no table {quoted(name)}.", hint.strip())
    if not isinstance(data.get("source"), str) or is_blank(data["source"]):
        raise source.error((), "This table does not say where its figures come from.", "Add 'source'.")
    return arrangement.tables[name]


def _rows(source: Source, shape: Shape, year_opening: DayOfYear) -> list[TableRow]:
    """A column given beside `rows` holds for every row that does not give its own."""
    binder = Binder(source, year_opening)
    shared: dict[str, Any] = {name: raw for name, raw in source.data.items() if name not in _HEADER}
    for name in shared:
        if name in shape.facts:
            binder.value(_with_end(shared, shape)[name], shape.facts[name], shape.facts[name].type, (name,))
        else:
            binder.fault(
                (name,),
                f"The table has no column {quoted(name)}.",
                suggestion(name, [*shape.facts, *_HEADER]),
            )
    binder.finish()
    rows = []
    for index, data in enumerate(source.data["rows"]):
        path = ("rows", index)
        whole = _with_end(shared | dict(data), shape) if isinstance(data, Mapping) else data
        row = TableRow(shape, binder.record(whole, shape, None, path).values, None, path)
        row.file, row.line, row.source = (
            source.file,
            source.line_of(path),
            " ".join(source.data["source"].split()),
        )
        rows.append(row)
    binder.finish()
    for row in rows:
        if lacking := [
            fact.name for fact in shape.stated if fact.name not in row.values and not fact.default
        ]:
            binder.fault(row.path, f"This row has no {listed(lacking)}.")
        elif shape.dated and row.values[LAST_DAY] < row.values[FIRST_DAY]:
            binder.fault(row.path, "This row ends before it begins.")
    binder.finish()
    return rows


def _with_end(row: dict[str, Any], shape: Shape) -> dict[str, Any]:
    """A row must say that it has no end: one whose last day was forgotten is not to run for ever."""
    is_open = shape.dated and " ".join(str(row.get(LAST_DAY)).lower().split()) == NO_END
    return row | {LAST_DAY: FURTHEST_DAY.isoformat()} if is_open else row
