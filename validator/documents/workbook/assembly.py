"""Puts the fields and rows of a workbook's sheets together as one document."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import repeat
from typing import Any, NamedTuple

from validator.documents.spelling import is_blank, read_value
from validator.documents.tabular.layout import Layout
from validator.documents.workbook.fields import Entry
from validator.documents.workbook.lists import ListSheet
from validator.errors import ClausewiseError, quoted
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement
from validator.readers.sheets import Sheet
from validator.readers.source import OwnCell, Source
from validator.values.unknown import Path


class _Place(NamedTuple):
    sheet: str | None
    row: int | None


class _Holder(NamedTuple):
    """A record that can hold lists. `identity` is what the rows of those lists name it by."""

    identity: tuple[Any, ...]
    path: Path
    data: dict[str, Any]


class Assembly:
    def __init__(self, file: str) -> None:
        self.data: dict[str, Any] = {}
        self.notices: list[str] = []
        self._file = file
        self._places: dict[Path, _Place] = {}
        self._rows: dict[Path, list[tuple[Layout, int, list[Any]]]] = {}  # Where each item of a list is from.
        self._holders: dict[ListSheet | None, list[_Holder]] = {None: [_Holder((), (), self.data)]}

    def source(self) -> Source:
        return Source(
            self._file,
            self.data,
            lambda path: self._place(path).row,
            lambda path: self._place(path).sheet,
            tuple(self.notices),
            counted_in="row",
            cells_of=self._own_cells,
        )

    def add_fields(self, sheet: Sheet, entries: Iterable[Entry]) -> None:
        self._places.setdefault((), _Place(sheet.name, 1))
        for row, name, value in entries:
            path = tuple(name.split("."))
            for length in range(len(path)):
                self._places.setdefault(path[: length + 1], _Place(sheet.name, row))
            if not is_blank(value):
                _put(self.data, path, str(value).strip())

    def add_list(self, each: ListSheet, layouts: Sequence[Layout], arrangement: Arrangement) -> None:
        """The list that owns this one must have been added."""
        tables = [(layout, layout.read()) for layout in layouts]
        for layout in layouts:
            self.notices += (f"Sheet {quoted(layout.sheet.name or '')}: {text}" for text in layout.notices())
        self._places.setdefault((), _Place(layouts[0].sheet.name, None))
        if each.owner is None:
            self._places[each.path] = _Place(layouts[0].sheet.name, layouts[0].header.number)
            if not any(rows.data for _, rows in tables):
                return  # A sheet that nobody has filled in does not say that there are none.
        own, links_to_it = each.own, each.links_to_it if each.holds_lists else ()
        lists: dict[tuple[Any, ...], tuple[Path, list[Any]]] = {}
        for holder in self._holders.get(each.owner, ()):
            _, items = lists.setdefault(holder.identity, ((*holder.path, *each.path), []))
            _put(holder.data, each.path, items)
        holders = self._holders[each] = []
        is_flat = each.fact.rows and not (each.owner or links_to_it or any("." in name for name in own.facts))
        for layout, rows in tables:
            if is_flat:  # Its rows are records as they stand.
                self._rows.setdefault(each.path, []).extend(zip(repeat(layout), rows.numbers, rows.cells))
                lists[()][1].extend(rows.data)
                continue
            for cells, number, written in zip(*rows, strict=True):
                named = [cells.get(link.name) for link in each.links]
                if (found := lists.get(_identity(named, each.links, arrangement))) is None:
                    raise _orphan(each, named, layout.sheet, self._file, number)
                list_path, items = found
                path = (*list_path, len(items))
                self._rows.setdefault(list_path, []).append((layout, number, written))
                record = _record(cells, own)
                items.append(record if each.fact.rows else record.get(each.fact.name))
                if links_to_it:
                    named += [cells.get(key) for key in own.keys] or [len(items)]
                    holders.append(_Holder(_identity(named, links_to_it, arrangement), path, record))

    def _place(self, path: Path) -> _Place:
        if path in self._places or not path:
            return self._places.get(path, _Place(None, None))
        rows = self._rows.get(path[:-1], ())
        if isinstance(position := path[-1], int) and position < len(rows):
            return _Place(rows[position][0].sheet.name, rows[position][1])
        return self._place(path[:-1])

    def _own_cells(self, path: Path) -> list[OwnCell] | None:
        if path[:-1] not in self._rows:
            return None
        layout, _, cells = self._rows[path[:-1]][int(path[-1])]
        return layout.own_cells(cells)


def _record(cells: Mapping[str, Any], columns: Shape) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for name, cell in cells.items():
        if name in columns.facts:
            _put(record, name.split("."), cell)
    return record


def _put(record: dict[str, Any], path: Iterable[str], value: Any) -> None:
    *sections, name = path
    for section in sections:
        record = record.setdefault(section, {})
    record[name] = value


def _identity(cells: list[Any], links: Iterable[Fact], arrangement: Arrangement) -> tuple[Any, ...]:
    """Keys are compared by value, however each sheet spells them. The binder tells of a faulty one."""
    values = list(cells)
    for position, link in enumerate(links):
        with suppress(ValueError):
            values[position] = read_value(cells[position], link.type, arrangement.year_opening)
    return tuple(values)


def _orphan(each: ListSheet, named: list[Any], sheet: Sheet, file: str, row: int) -> ClausewiseError:
    assert each.owner is not None
    given = ", ".join(
        f"{link.name} is {quoted(cell) if cell else 'blank'}"
        for link, cell in zip(each.links, named, strict=True)
    )
    return sheet.error(file, row, f"This row belongs to no row of {each.owner.fact.name}: {given}.")
