"""Opens a CSV file or a workbook, and finds what each sheet says of itself in its first rows."""

import hashlib
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from validator import files, limits
from validator.documents.spelling import folded, is_blank
from validator.documents.tabular.header import opening_rows
from validator.errors import ClausewiseError, Diagnostic, place_in
from validator.language.declarations import FIRST_DAY, LAST_DAY
from validator.readers import signatures
from validator.readers.delimited import candidate_sheets
from validator.readers.forms import OPENING_BYTES, Form, form_of
from validator.readers.sheets import Sheet
from validator.readers.source import Source

YEAR = "year"  # Stands for both of a dated row's days.
_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")
_NAMES = ("format", "table", "arrangement", "source", "note", YEAR, FIRST_DAY, LAST_DAY)
_ROWS_SAMPLED = 100


class TableSheet(NamedTuple):
    """`description` has the names and values that open the sheet, and `opening` counts their rows."""

    whole: Sheet
    description: Source
    opening: int

    @property
    def body(self) -> Sheet:
        return self.whole._replace(rows=list(islice(self.whole.rows, self.opening, None)))


def sheets_of(content: bytes, file: str) -> tuple[list[TableSheet], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    signatures.refuse_foreign(content[:OPENING_BYTES], file)
    form, hidden = form_of(content, file, kind_is_given=True), list[Sheet]()
    if form is Form.WORKBOOK:
        from validator.readers.xlsx.cells import Workbook

        visible, hidden = Workbook(content, file).sheets()
    elif form is Form.DELIMITED:
        text = files.decode(content, file)
        visible, content = [max(candidate_sheets(text, file), key=_rows_split)], text.encode()
    else:
        raise ClausewiseError(Diagnostic("A table's rows must be in a CSV file or a workbook.", file))
    digest = hashlib.sha256(content).hexdigest()
    return [_described(sheet, file, digest) for sheet in visible], [sheet.name or "" for sheet in hidden]


def described_sheets(path: Path) -> tuple[list[TableSheet], list[str]]:
    """The sheets that give their table and source, and the names of the rest."""
    if path.suffix.lower() not in _SUFFIXES or not path.is_file():
        return [], [path.name]
    try:
        sheets, others = sheets_of(files.read_bytes(path, limits.DOCUMENT_BYTES), str(path))
    except ClausewiseError as error:  # Nothing shows that it is meant as a table.
        return [], [f"{path.name} ({error.diagnostics[0].message.rstrip('.')})"]
    described = [sheet for sheet in sheets if {"table", "source"} <= sheet.description.data.keys()]
    others += [sheet.whole.name or "" for sheet in sheets if sheet not in described]
    return described, [place_in(path.name, name) for name in others] if described else [path.name]


def _rows_split(sheet: Sheet) -> tuple[int, bool]:
    """Where both split as many rows, commas are more likely to be decimal marks than the other is text."""
    return sum(len(cells) > 1 for _, cells in opening_rows(sheet, _ROWS_SAMPLED)), sheet.separator != ","


def _described(sheet: Sheet, file: str, digest: str) -> TableSheet:
    data: dict[str, str] = {}
    lines: dict[object, int] = {}
    opening = 0
    for place, (number, cells) in enumerate(opening_rows(sheet, _ROWS_SAMPLED), 1):
        filled = [str(cell).strip() for cell in cells if not is_blank(cell)]
        if not filled:
            continue
        name = folded(filled[0])
        is_header = name == YEAR and len(filled) > 1 and not filled[1][0].isdigit()
        if len(filled) != 2 or name not in _NAMES or name in data or is_header:
            break
        data[name], lines[name], opening = filled[1], number, place
    description = Source(
        file, data, lambda path: lines.get(path[0]) if path else None, lambda _: sheet.name, digest=digest
    )
    return TableSheet(sheet, description, opening)
