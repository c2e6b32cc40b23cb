"""The sheet of a document's own fields: each name, with its value in the next column."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from validator.documents.options import ReadOptions
from validator.documents.spelling import folded, is_blank
from validator.documents.tabular.conventions import Evidence
from validator.documents.tabular.headings import Column, Headings
from validator.documents.workbook.lists import flattened
from validator.errors import ClausewiseError, quoted, suggestion
from validator.language.declarations import DOCUMENT_EXTRAS
from validator.language.model import Arrangement, Kind
from validator.readers.sheets import Carried, Faulty, Sheet, cell_fault

HEADER = ("Field", "Value")
_EXTRAS = {folded(name): name for name in DOCUMENT_EXTRAS}


class Entry(NamedTuple):
    row: int
    name: str
    value: str


class FieldSheet:
    def __init__(self, sheet: Sheet, file: str) -> None:
        self.sheet = sheet
        self._file = file
        self._entries = list(self._read_entries())

    def extras(self) -> list[Entry]:
        """The fields that every document has, among them those that say what it is."""
        found = [e._replace(name=_EXTRAS[name]) for e in self._entries if (name := folded(e.name)) in _EXTRAS]
        return self._each_once(found)

    def facts(
        self, arrangement: Arrangement, kind: Kind, options: ReadOptions
    ) -> tuple[list[Entry], list[str]]:
        """Each under its fact's own name and in its unit, and the notices about them."""
        entries = dict(self._columns(arrangement, kind))
        evidence = Evidence(self.sheet, self._file, options, list(entries))
        for column, entry in entries.items():
            evidence.note(column, [(entry.row, entry.value)])
        found = [
            Entry(entry.row, convention.column.fact.name, convention.usual(entry.value))
            for entry, convention in zip(entries.values(), evidence.conventions(), strict=True)
        ]
        return self._each_once(found), evidence.notices()

    def _read_entries(self) -> Iterator[Entry]:
        rows = [  # A name or value that is merged across is only wide.
            (
                number,
                [
                    "" if isinstance(cell, Carried) and cell == left else cell
                    for left, cell in pairwise(["", *cells])
                ],
            )
            for number, cells in self.sheet.rows
        ]
        # A title may stand anywhere, so only the rows of several cells show which columns are in use.
        filled = ([at for at, cell in enumerate(cells) if not is_blank(cell)] for _, cells in rows)
        columns = sorted({at for positions in filled if len(positions) > 1 for at in positions})[:2] or [0, 1]
        for number, cells in rows:
            name, value = (cells[at] if at < len(cells) else "" for at in columns)
            for position, cell in zip(columns, (name, value), strict=True):
                if isinstance(cell, Faulty):
                    raise ClausewiseError(cell_fault(self.sheet, self._file, number, position, cell))
            if folded(name) != folded(HEADER[0]) or folded(value) != folded(HEADER[1]):
                yield Entry(number, name.strip(), value)

    def _columns(self, arrangement: Arrangement, kind: Kind) -> Iterator[tuple[Column, Entry]]:
        shape = flattened(kind.shape)
        headings = Headings(shape, arrangement.units)
        for entry in self._entries:
            try:
                columns = headings.columns(entry.row, entry.name)
            except ValueError as fault:
                raise self.sheet.error(self._file, entry.row, *fault.args) from None
            if columns:
                yield columns[0], entry
            elif not is_blank(entry.value) and folded(entry.name) not in _EXTRAS:
                message = f"{kind.name} has no field {quoted(entry.name)}."
                hint = suggestion(entry.name, [*shape.facts, *DOCUMENT_EXTRAS])
                raise self.sheet.error(self._file, entry.row, message, hint)

    def _each_once(self, entries: list[Entry]) -> list[Entry]:
        seen: dict[str, Entry] = {}
        for entry in entries:
            if (first := seen.setdefault(entry.name, entry)) is not entry:
                message = f"The field {entry.name} appears twice, in rows {first.row} and {entry.row}."
                raise self.sheet.error(self._file, entry.row, message, "Keep one of them.")
        return entries
