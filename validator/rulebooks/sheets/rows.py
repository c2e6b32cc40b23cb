"""A sheet as a table file, whichever way it is laid out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from validator.documents.binder import Binder
from validator.documents.options import ReadOptions
from validator.documents.spelling import folded
from validator.documents.tabular.header import Header
from validator.documents.tabular.headings import Headings
from validator.documents.tabular.layout import Layout
from validator.errors import listed, quoted, suggestion
from validator.language.declarations import FIRST_DAY, LAST_DAY, Fact, Shape
from validator.readers.sheets import Sheet
from validator.readers.source import Source
from validator.rulebooks import tables
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.sheets.files import YEAR, TableSheet
from validator.rulebooks.sheets.published import PublishedList, bare_figure, gives_no_figure, refuse_tax
from validator.rulebooks.sheets.wording import Wording
from validator.values import types
from validator.values.dates import DayOfYear, Year
from validator.values.display import for_programs
from validator.values.unknown import Path, Value

_OF_THE_FILE = ("format", "table", "arrangement", "source", "note")
_NO_OPTIONS = ReadOptions()

Numbered = list[tuple[int, dict[str, Any]]]


def as_table_file(sheet: TableSheet, rulebook: Rulebook, options: ReadOptions = _NO_OPTIONS) -> Source | None:
    """None if it is another arrangement's. What the sheet says of itself stands over any setting."""
    arrangement, description = rulebook.arrangement, sheet.description
    about = {name: raw for name, raw in description.data.items() if name in _OF_THE_FILE}
    if not (table := tables.table_of(replace(description, data=about | {"rows": []}), arrangement)):
        return None
    own = {name: raw for name, raw in description.data.items() if name not in _OF_THE_FILE}
    given = _values(Source("--set", options.settings), table.shape, arrangement.year_opening)
    given |= _values(replace(description, data=own), table.shape, arrangement.year_opening)
    rows, notices = _Reader(rulebook, table.name, description.file, given, options).read(sheet.body)

    def line_of(path: Path) -> int | None:
        return rows[int(path[1])][0] if len(path) > 1 else description.line_of(path)

    data = about | {"rows": [row for _, row in rows]}
    return replace(description, data=data, line_of=line_of, notices=tuple(notices))


def _values(source: Source, shape: Shape, year_opening: DayOfYear) -> dict[str, Value]:
    """Those that hold for every row which gives none of its own."""
    facts = dict(shape.facts)
    if shape.dated and YEAR not in facts:
        facts[YEAR] = replace(facts[FIRST_DAY], name=YEAR, type=types.YEAR)
    binder, values = Binder(source, year_opening), dict[str, Value]()
    for name, raw in source.data.items():
        if fact := next((fact for fact in facts.values() if folded(fact.name) == folded(name)), None):
            values[fact.name] = binder.value(raw, fact, fact.type, (name,))
        else:
            binder.fault((name,), f"The table has no column {quoted(name)}.", suggestion(name, facts))
    binder.finish()
    if YEAR not in shape.facts and (year := values.pop(YEAR, None)):
        return {FIRST_DAY: year.first, LAST_DAY: year.last} | values
    return values


class _Reader:
    def __init__(
        self, rulebook: Rulebook, table: str, file: str, given: Mapping[str, Value], options: ReadOptions
    ) -> None:
        self._rulebook, self._table, self._file = rulebook, table, file
        self._given, self._options = given, options
        self._shape = shape = rulebook.tables[table].shape
        self._days = {FIRST_DAY, LAST_DAY} if shape.dated else set()
        self._figures = [fact for fact in shape.stated if fact.name not in {*shape.keys, *self._days}]
        self._amounts = [fact.name for fact in self._figures if isinstance(fact.type, types.Quantity)]
        self._wording = Wording(rulebook.tables[table])
        self._headings = Headings(shape, rulebook.arrangement.units)
        self._year_opening = rulebook.arrangement.year_opening

    def read(self, sheet: Sheet) -> tuple[Numbered, list[str]]:
        header, notices = Header.of(sheet, self._headings), list[str]()
        if figure := self._figure_to_unpivot(header):
            refuse_tax(sheet, self._file, list(sheet.rows))
            published = self._published(sheet, figure)
            sheet = published.unpivoted()
            first, *_ = sheet.rows
            header, notices = Header(sheet, self._headings, [], [first], first[1]), published.notices()
        else:
            refuse_tax(sheet, self._file, header.above)
        blanks = {name: for_programs(v, self._shape.facts[name].type) for name, v in self._given.items()}
        if header.rows and (key := header.row_key):  # A row's number could not be looked up.
            raise sheet.error(self._file, header.number, f"There is no column for {key.name}.")
        layout = Layout(header, self._file, self._year_opening, self._options, blanks)
        read, rows, without_figures = layout.read(), Numbered(), []
        for number, row in zip(read.numbers, read.data, strict=True):
            row = self._tidied(row)
            if self._amounts and not any(fact.name in row for fact in self._figures):
                without_figures.append(str(number))
            else:
                rows.append((number, row))
        if rows and (undated := self._days - {fact.name for fact in header.facts} - blanks.keys()):
            hint = f"Give its {YEAR}, or its {listed(sorted(undated))}."
            raise sheet.error(self._file, None, "Nothing says on which days these figures hold.", hint)
        if without_figures:
            notices.append(f"Rows with no figure are not read: {listed(without_figures, most=20)}.")
        return rows, [*notices, *(notice.replace("not judged", "not read") for notice in layout.notices())]

    def _figure_to_unpivot(self, header: Header) -> Fact | None:
        """A table of one figure, by keys that are names, may be laid out as published."""
        named, keys = {fact.name for fact in header.facts}, self._shape.keys
        by_names = keys and all(isinstance(self._shape.facts[key].type, types.Text) for key in keys)
        is_plain = named & self._days or named >= {*keys, *self._amounts}
        return (
            self._figures[0]
            if by_names and len(self._figures) == len(self._amounts) == 1 and not is_plain
            else None
        )

    def _published(self, sheet: Sheet, figure: Fact) -> PublishedList:
        others = {
            name: (Wording(table), table.shape.keys[-1])
            for name, table in self._rulebook.tables.items()
            if name != self._table and table.labels and table.shape.keys
        }
        keys = {name: value for name, value in self._given.items() if name in self._shape.keys}
        opening = self._given.get(FIRST_DAY)
        year = Year.containing(opening, self._year_opening) if opening else None
        return PublishedList(
            sheet, self._file, self._shape, figure, self._wording, others, keys, year, self._year_opening
        )

    def _tidied(self, row: dict[str, Any]) -> dict[str, Any]:
        """Labels become the keys that they stand for, and figures lose their units."""
        for key in self._shape.keys:
            meanings = self._wording.meanings(row.get(key, "")) or []
            if len(values := {keys.get(key) for keys in meanings}) == 1 and None not in values:
                row[key] = values.pop()
        return {
            name: bare_figure(cell, self._wording) if name in self._amounts else cell
            for name, cell in row.items()
            if not (name in self._amounts and gives_no_figure(cell))
        }
