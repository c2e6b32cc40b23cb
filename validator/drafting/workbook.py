"""A document as a workbook, with units in its headings, help, and drop-down lists."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs

from validator.documents.guidance import heading_for, help_for, note_column, title_for
from validator.documents.spelling import is_blank, read_value
from validator.documents.workbook.fields import HEADER
from validator.documents.workbook.lists import CHOICES_SHEET, FIELDS_SHEET, ListSheet, flattened, list_sheets
from validator.drafting.template import Document, value_at
from validator.language.declarations import Fact
from validator.language.model import Arrangement, Kind
from validator.readers.xlsx.numbers import STORED_DIGITS
from validator.values.types import DATE, TRUTH, Quantity, Text

_LAST_ROW = 1_048_575
_HEADER_ROW = 2
_WIDTH = 24
_LINE_HEIGHT = 13
A4 = 9  # Among Excel's sizes of paper.
_ANSWERS = ("yes", "no")


def document_workbook(arrangement: Arrangement, kind: Kind, document: Document) -> bytes:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book, arrangement)
        writer.fields(kind, document)
        for layout in list_sheets(kind.shape):
            writer.rows(layout, document)
        writer.choices()
    return content.getvalue()


def _items(layout: ListSheet, document: Any) -> Iterator[tuple[dict[str, Any], int, Any]]:
    """Each item of a list: the cells that link it to its owner, its number there, and itself."""
    owners = [({}, document)] if layout.owner is None else _owners(layout.owner, document)
    for links, owner in owners:
        for number, item in enumerate(value_at(owner, layout.path) or (), 1):
            yield links, number, item


def _owners(layout: ListSheet, document: Any) -> list[tuple[dict[str, Any], Any]]:
    names, keys = [link.name for link in layout.links_to_it], layout.own.keys
    return [
        (
            dict(zip(names, [*links.values(), *([row[key] for key in keys] or [str(number)])], strict=True)),
            row,
        )
        for links, number, row in _items(layout, document)
    ]


class _Writer:
    def __init__(self, book: Any, arrangement: Arrangement) -> None:
        self._book = book
        self._arrangement = arrangement
        self._choices: dict[tuple[str, ...], int] = {}  # Each list's column on the hidden sheet.
        self._title = book.add_format({"bold": True, "font_size": 13})
        self._heading = book.add_format({"bold": True, "bg_color": "#EEEEEE", "bottom": 1})
        self._help = book.add_format({"font_color": "#555555", "font_size": 9, "text_wrap": True})

    def fields(self, kind: Kind, document: Any) -> None:
        sheet = self._sheet(FIELDS_SHEET, kind.description)
        for column, width in enumerate((2 * _WIDTH, _WIDTH, 4 * _WIDTH)):
            sheet.set_column(column, column, width)
        sheet.fit_to_pages(1, 0)
        sheet.write_string(1, 0, "Each list has a sheet of its own.", self._help)
        sheet.write_row(_HEADER_ROW, 0, [*HEADER, "Help"], self._heading)
        extras = [name for name in ("arrangement", "kind", "title", "note") if document.get(name)]
        for row, name in enumerate(extras, _HEADER_ROW + 1):
            sheet.write_string(row, 0, name)
            sheet.write_string(row, 1, str(document[name]))
        for row, fact in enumerate(flattened(kind.shape).stated, _HEADER_ROW + 1 + len(extras)):
            sheet.write_string(row, 0, heading_for(fact))
            self._value(sheet, row, 1, fact, value_at(document, fact.name.split(".")))
            sheet.write_string(row, 2, help_for(fact), self._help)
            self._drop_down(sheet, fact, 1, row, row)

    def rows(self, layout: ListSheet, document: Any) -> None:
        items = list(_items(layout, document))
        facts = [*layout.columns.stated, *note_column(layout.fact, (item for *_, item in items))]
        sheet = self._sheet(layout.name, title_for(layout.fact))
        sheet.set_row(1, _LINE_HEIGHT * (2 + max((len(help_for(f)) for f in facts), default=0) // _WIDTH))
        for column, fact in enumerate(facts):
            sheet.set_column(column, column, max(_WIDTH, len(heading_for(fact)) + 2), self._format(fact))
            sheet.write_string(1, column, help_for(fact), self._help)
            sheet.write_string(_HEADER_ROW, column, heading_for(fact), self._heading)
            self._drop_down(sheet, fact, column, _HEADER_ROW + 1, _LAST_ROW)
        for row, (links, _, item) in enumerate(items, _HEADER_ROW + 1):
            record = links | (item if layout.fact.rows else {layout.fact.name: item})
            for column, fact in enumerate(facts):
                self._value(sheet, row, column, fact, value_at(record, fact.name.split(".")))

    def choices(self) -> None:
        """A list written into its cell's rule could hold no comma, and only 255 characters."""
        sheet = self._book.add_worksheet(CHOICES_SHEET)
        sheet.hide()
        for choices, column in self._choices.items():
            for row, choice in enumerate(choices):
                sheet.write_string(row, column, choice)

    def _sheet(self, name: str, title: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.write_string(0, 0, title, self._title)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{_LAST_ROW + 1}"})
        return sheet

    def _drop_down(self, sheet: Any, fact: Fact, column: int, first_row: int, last_row: int) -> None:
        type_ = Text(_ANSWERS, closed=True) if fact.type == TRUTH else fact.type
        if isinstance(type_, Text) and type_.choices:
            at = self._choices.setdefault(type_.choices, len(self._choices))
            source = f"='{CHOICES_SHEET}'!{xl_range_abs(0, at, len(type_.choices) - 1, at)}"
            rule = {"validate": "list", "source": source, "show_error": type_.closed}
            sheet.data_validation(first_row, column, last_row, column, rule)

    def _format(self, fact: Fact) -> Any:
        """As text, an id keeps its zeros, a printed figure its last digit, and 2011/12 is not December."""
        match fact.type:
            case Quantity(printed=False, percentage=percentage):
                code = "0.0#####%" if percentage else "General"
            case _:
                code = "d mmm yyyy" if fact.type == DATE else "@"
        return self._book.add_format({"num_format": code, "align": "left"})

    def _value(self, sheet: Any, row: int, column: int, fact: Fact, given: Any) -> None:
        style, type_ = self._format(fact), fact.type
        if is_blank(given):
            sheet.write_blank(row, column, None, style)
            return
        value = given if isinstance(type_, Text) else read_value(given, type_, self._arrangement.year_opening)
        if type_ == DATE:
            sheet.write_datetime(row, column, value, style)
        elif isinstance(type_, Quantity) and not type_.printed and len(str(given)) <= STORED_DIGITS:
            sheet.write_number(row, column, float(value / type_.size), style)
        else:
            sheet.write_string(row, column, _ANSWERS[not value] if type_ == TRUTH else str(given), style)
