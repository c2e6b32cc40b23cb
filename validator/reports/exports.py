"""An export as CSV or as a workbook. Numbers are numbers, and text is never a formula."""

import csv
import io
from collections.abc import Iterator
from datetime import date

from validator.checking.exports import Exported
from validator.documents.spelling import folded
from validator.errors import ClausewiseError, Diagnostic, missing_extra
from validator.readers.source import Numeral
from validator.reports.terminal import printable
from validator.values.types import DATE, Quantity

_OPENS_A_FORMULA = tuple("=+-@\t\r\n\uff1d\uff0b\uff0d\uff20")
_WIDEST, _ROWS_MEASURED = 70, 200


def as_csv(table: Exported) -> bytes:
    """With CRLF, and in ASCII if it can be. Otherwise a mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in _rows(table))
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig", "backslashreplace")


def as_workbook(table: Exported) -> bytes:
    try:
        from xlsxwriter import Workbook

        from validator.reports.workbook import CELL_LENGTH, SHEET_ROWS
    except ImportError:
        raise missing_extra("A workbook", "xlsx") from None
    if len(table.rows) >= SHEET_ROWS:
        raise ClausewiseError(Diagnostic("There are more rows than a sheet holds.", hint="Write it as CSV."))
    book = Workbook(content := io.BytesIO(), {"in_memory": True, "use_zip64": True})
    sheet, bold = book.add_worksheet(table.export.name[:31]), book.add_format({"bold": True, "bottom": 1})
    by_places = [book.add_format({"num_format": f"0.{'0' * places}".rstrip(".")}) for places in range(11)]
    day, types = book.add_format({"num_format": "d mmm yyyy"}), dict(enumerate(table.columns.values()))
    widths: dict[int, int] = {}
    wrapped = book.add_format({"text_wrap": True})
    # A column's figures line up: $0.221 is shown as 0.2210 above 10.7434.
    places: dict[int, int] = {}
    for row in _rows(table):
        for column, cell in enumerate(row):
            if isinstance(cell, Numeral):
                places[column] = min(max(places.get(column, 0), len(cell.partition(".")[2])), 10)
    for number, row in enumerate(_rows(table)):
        for column, cell in filter(lambda pair: pair[1], enumerate(row)):
            if isinstance(cell, Numeral):
                sheet.write_number(number, column, float(cell), by_places[places[column]])
            elif number and types.get(column) == DATE:
                sheet.write_datetime(number, column, date.fromisoformat(cell), day)
            else:
                style = (wrapped if len(cell) > _WIDEST else None) if number else bold
                sheet.write_string(number, column, printable(cell)[: CELL_LENGTH // 2], style)
            if number < _ROWS_MEASURED:
                widths[column] = max(widths.get(column, 0), len(cell))
    for column, width in widths.items():
        sheet.set_column(column, column, min(width + 3, _WIDEST))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) + len(table.own_headings) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    book.close()
    return content.getvalue()


def _rows(table: Exported) -> Iterator[list[str]]:
    taken = set(map(folded, table.columns))
    yield [
        *table.columns,
        *(f"{own} (as given)" if folded(own) in taken else own for own in table.own_headings),
    ]
    kinds = {name: Numeral if isinstance(type_, Quantity) else str for name, type_ in table.columns.items()}
    for row in table.rows:
        own = dict(row.own_cells)
        yield [
            *(kind(row.values.get(name) or "") for name, kind in kinds.items()),
            *(own.get(heading, "") for heading in table.own_headings),
        ]


def _inert(cell: str) -> str:
    """A spreadsheet would run text that opens like a formula, unless a quotation mark comes first."""
    if isinstance(cell, Numeral):
        return cell
    return f"'{printable(cell)}" if cell.lstrip(" ").startswith(_OPENS_A_FORMULA) else printable(cell)
