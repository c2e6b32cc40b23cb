"""Puts the fields and rows of a workbook's sheets together as one document."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from validator import limits
from validator.documents.options import ReadOptions
from validator.documents.spelling import is_blank, read_value
from validator.documents.tabular.headings import Header, Headings
from validator.documents.tabular.rows import Rows, is_total, read_rows, rows_below
from validator.documents.workbook.fields import Entry
from validator.documents.workbook.layout import ListLayout
from validator.errors import ClausewiseError, Diagnostic, quoted
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement
from validator.readers.sheets import Carried, Faulty, Sheet, cell_fault
from validator.readers.source import Source
from validator.values.types import Quantity
from validator.values.unknown import Path

_MERGED_AMOUNT = Faulty("is merged with the cell above, so its amount may be for one row or for each")


class _Place(NamedTuple):
    sheet: str | None
    row: int | None


class _Holder(NamedTuple):
    """A record that can hold lists. `identity` is what the rows of those lists name it by."""

    identity: tuple[Any, ...]
    path: Path
    data: dict[str, Any]


class Assembly:
    def __init__(self, file: str, options: ReadOptions) -> None:
        self.data: dict[str, Any] = {}
        self.notices: list[str] = []
        self._file = file
        self._options = options
        self._places: dict[Path, _Place] = {}
        self._holders: dict[ListLayout | None, list[_Holder]] = {None: [_Holder((), (), self.data)]}

    def source(self) -> Source:
        return Source(
            self._file,
            self.data,
            lambda path: self._place(path).row,
            lambda path: self._place(path).sheet,
            tuple(self.notices),
            counted_in="row",
        )

    def add_fields(self, sheet: Sheet, entries: Iterable[Entry]) -> None:
        self._places.setdefault((), _Place(sheet.name, 1))
        for row, name, value in entries:
            path = tuple(name.split("."))
            for length in range(len(path)):
                self._places.setdefault(path[: length + 1], _Place(sheet.name, row))
            if not is_blank(value):
                _put(self.data, path, str(value).strip())

    def add_list(
        self, layout: ListLayout, sheet: Sheet, arrangement: Arrangement, blanks: Mapping[str, str]
    ) -> None:
        """The list that owns this one must have been added. `blanks` is as for `read_rows`."""
        header, rows = self._read(sheet, layout.columns, arrangement, blanks)
        self.notices += (f"Sheet {quoted(sheet.name or '')}: {notice}" for notice in rows.notices)
        self._places.setdefault((), _Place(sheet.name, None))
        if layout.owner is None:
            self._places[layout.path] = _Place(sheet.name, header.row)
            if not rows.data:  # A sheet that nobody has filled in does not say that there are none.
                return
        own, links_to_it = layout.own, layout.links_to_it if layout.holds_lists else ()
        lists: dict[tuple[Any, ...], tuple[Path, list[Any]]] = {}
        for holder in self._holders.get(layout.owner, ()):
            _, items = lists.setdefault(holder.identity, ((*holder.path, *layout.path), []))
            _put(holder.data, layout.path, items)
        holders = self._holders[layout] = []
        for number, cells in zip(rows.numbers, rows.data, strict=True):
            named = [cells.get(link.name) for link in layout.links]
            if (found := lists.get(_identity(named, layout.links, arrangement))) is None:
                raise _orphan(layout, named, sheet, self._file, number)
            list_path, items = found
            path = (*list_path, len(items))
            self._places[path] = _Place(sheet.name, number)
            record = _record(cells, own)
            items.append(record if layout.fact.rows else record.get(layout.fact.name))
            if links_to_it:
                named += [cells.get(key) for key in own.keys] or [len(items)]
                holders.append(_Holder(_identity(named, links_to_it, arrangement), path, record))

    def _read(
        self, sheet: Sheet, shape: Shape, arrangement: Arrangement, blanks: Mapping[str, str]
    ) -> tuple[Header, Rows]:
        sheet = sheet._replace(rows=list(sheet.rows))
        header = Headings(shape, arrangement.units).header(sheet, self._file, blanks)
        if faults := list(islice(self._cell_faults(sheet, header), limits.ERRORS_PER_FILE)):
            raise ClausewiseError(*faults)
        return header, read_rows(sheet, shape, arrangement, self._file, self._options, blanks)

    def _cell_faults(self, sheet: Sheet, header: Header) -> Iterator[Diagnostic]:
        """A cell that is not read, such as a title or a total, may hold anything."""
        for position, cell in enumerate(header.cells):
            if isinstance(cell, Faulty):
                yield cell_fault(sheet, self._file, header.row, position, cell)
        body = list(rows_below(header, sheet))
        for number, cells in body[:-1] if body and is_total(body[-1]) else body:
            for position, _, fact, _ in header.columns:
                cell = cells[position] if position < len(cells) else ""
                if isinstance(cell, Faulty):
                    yield cell_fault(sheet, self._file, number, position, cell)
                elif isinstance(cell, Carried) and isinstance(fact.type, Quantity):
                    yield cell_fault(sheet, self._file, number, position, _MERGED_AMOUNT, "Unmerge them.")

    def _place(self, path: Path) -> _Place:
        places = (self._places.get(path[:length]) for length in range(len(path), -1, -1))
        return next(filter(None, places), _Place(None, None))


def _record(cells: Mapping[str, Any], columns: Shape) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for name, cell in cells.items():
        if name in columns.facts:
            _put(record, name.split("."), str(cell))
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


def _orphan(layout: ListLayout, named: list[Any], sheet: Sheet, file: str, row: int) -> ClausewiseError:
    assert layout.owner is not None
    given = ", ".join(
        f"{link.name} is {quoted(cell) if cell else 'blank'}"
        for link, cell in zip(layout.links, named, strict=True)
    )
    return sheet.error(file, row, f"This row belongs to no row of {layout.owner.fact.name}: {given}.")
