"""Reference tables: rows from sourced files, found by their keys and by date."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property, reduce
from typing import Any, NamedTuple

from validator.documents.binder import Binder
from validator.documents.records import Record
from validator.documents.spelling import is_blank
from validator.errors import listed, quoted, suggestion
from validator.language.declarations import FIRST_DAY, FURTHEST_DAY, LAST_DAY, NO_END, Shape, Table
from validator.language.model import Arrangement
from validator.readers.source import Source
from validator.values.dates import DAY, DayOfYear, Period
from validator.values.unknown import Value

FORMAT = 1
_HEADER = ("table", "arrangement", "source", "note", "rows")
_UNLESS_COLUMNS = ("format", "labels")  # A table may have a column of such a name, and then it is one.


class Label(NamedTuple):
    """Words in a published list, and the keys that they stand for. Words such as units stand for none."""

    words: str
    keys: dict[str, Value]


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

    def complements(self, other: "TableRow") -> bool:
        """Whether they give different columns for one key, as when figures are fixed at different times."""
        shared = self.values.keys() & other.values.keys()
        return shared == set(self.shape.keys) and len(shared) < min(len(self.values), len(other.values))

    def joined(self, other: "TableRow") -> "TableRow":
        row = TableRow(self.shape, self.values | other.values, None, self.path)
        row.file, row.line = self.file, self.line
        row.source = "; ".join(dict.fromkeys((self.source, other.source)))
        return row


class TableData(list[TableRow]):
    """The rows of one table. A row added later wins over an earlier one with the same key and day."""

    def __init__(self, shape: Shape, rows: Iterable[TableRow] = (), labels: Iterable[Label] = ()) -> None:
        super().__init__(
            {(row.key, row.values.get(FIRST_DAY), row.values.get(LAST_DAY)): row for row in rows}.values()
        )
        self.shape = shape
        self.labels = list(labels)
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

    @cached_property
    def periods(self) -> list[Period]:
        """The unbroken runs of days on which a dated table holds anything."""
        runs: list[Period] = []
        for first, last in sorted({(row.values[FIRST_DAY], row.values[LAST_DAY]) for row in self}):
            if runs and first <= runs[-1].last + DAY:
                runs[-1] = Period(runs[-1].first, max(last, runs[-1].last))
            else:
                runs.append(Period(first, last))
        return runs

    def covers(self, day: date) -> bool:
        return any(period.first <= day <= period.last for period in self.periods)

    def extended(self, rows: Iterable[TableRow], labels: Iterable[Label] = ()) -> "TableData":
        return TableData(self.shape, [*self, *rows], [*self.labels, *labels])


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
    labels: dict[str, list[Label]] = {}
    for source in sources:
        if table := table_of(source, arrangement, strict=strict):
            by_key = added.setdefault(table.name, {})
            labels.setdefault(table.name, []).extend(_labels(source, table.shape, arrangement.year_opening))
            for row in rows_of(source, table.shape, arrangement.year_opening):
                same_key = by_key.setdefault(row.key, [])
                if clash := next((r for r in same_key if row.overlaps(r) and not row.complements(r)), None):
                    what = "covers some of the same days as" if table.shape.dated else "has the same key as"
                    raise source.error(row.path, f"This row {what} the one at {clash.file}:{clash.line}.")
                same_key.append(row)
    return tables | {
        name: tables[name].extended((row for rows in by_key.values() for row in _joined(rows)), labels[name])
        for name, by_key in added.items()
    }


def _joined(same_key: list[TableRow]) -> list[TableRow]:
    return same_key if same_key[0].shape.dated else [reduce(TableRow.joined, same_key)]


def refuse_later_format(source: Source, written: object) -> None:
    if not (is_blank(written) or str(written).strip() == str(FORMAT)):
        message = (
            f"This table file is in format {quoted(str(written))}, and only format {FORMAT} can be read."
        )
        raise source.error(("format",), message, "If a later clausewise wrote it, upgrade to that version.")


def table_of(source: Source, arrangement: Arrangement, *, strict: bool = True) -> Table | None:
    """None if the file is for another arrangement."""
    data = source.data
    if isinstance(data, Mapping) and data.get("arrangement") in (None, arrangement.name):
        table = arrangement.tables.get(str(data.get("table")))
        if not (table and "format" in table.shape.facts) and (table or strict):
            refuse_later_format(source, data.get("format"))
    if not (
        isinstance(data, Mapping)
        and isinstance(data.get("table"), str)
        and isinstance(data.get("rows", data.get("labels")), list)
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


def _labels(source: Source, shape: Shape, year_opening: DayOfYear) -> list[Label]:
    entries = [] if "labels" in shape.facts else source.data.get("labels", [])
    binder, labels = Binder(source, year_opening), list[Label]()
    for index, entry in enumerate(entries if isinstance(entries, list) else [None]):
        path = ("labels", index)
        words = entry.get("words") if isinstance(entry, Mapping) else None
        words = words if isinstance(words, list) else [words]
        if not isinstance(entry, Mapping) or not all(isinstance(each, str) for each in words):
            raise source.error(path, "Each label needs 'words': a text, or a list of texts.")
        keys = {}
        for name in entry.keys() - {"words"}:
            if name not in shape.keys:
                raise source.error(
                    path, f"The table has no key {quoted(name)}.", suggestion(name, shape.keys)
                )
            keys[name] = binder.value(entry[name], shape.facts[name], shape.facts[name].type, (*path, name))
        labels += [Label(each, keys) for each in words]
    binder.finish()
    return labels


def rows_of(source: Source, shape: Shape, year_opening: DayOfYear) -> list[TableRow]:
    """A column given beside `rows` holds for every row that does not give its own."""
    binder = Binder(source, year_opening)
    header = [*_HEADER, *(name for name in _UNLESS_COLUMNS if name not in shape.facts)]
    shared: dict[str, Any] = {name: raw for name, raw in source.data.items() if name not in header}
    for name in shared:
        if name in shape.facts:
            binder.value(_with_end(shared, shape)[name], shape.facts[name], shape.facts[name].type, (name,))
        else:
            binder.fault(
                (name,),
                f"The table has no column {quoted(name)}.",
                suggestion(name, [*shape.facts, *header]),
            )
    binder.finish()
    rows = []
    for index, data in enumerate(source.data.get("rows", ())):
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
