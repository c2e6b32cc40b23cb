"""A workbook as a document. It may hold a whole one, or only rows, like any other table."""

from dataclasses import replace

from validator.checking.table_intake import place
from validator.documents.options import ReadOptions
from validator.documents.set_values import set_values
from validator.documents.workbook import matching
from validator.documents.workbook.assembly import Assembly
from validator.documents.workbook.fields import FieldSheet
from validator.documents.workbook.layout import CHOICES_SHEET, FIELDS_SHEET, ListLayout, list_layouts
from validator.errors import ClausewiseError, Diagnostic, listed, quoted
from validator.language.model import Arrangement, Kind
from validator.readers.sheets import Sheet
from validator.readers.source import Source
from validator.readers.xlsx.cells import Workbook
from validator.rulebooks.library import Library


def workbook_source(content: bytes, file: str, library: Library, options: ReadOptions) -> Source:
    visible, hidden = Workbook(content, file).sheets()
    if not visible:
        raise ClausewiseError(
            Diagnostic("The workbook is empty, or only its hidden sheets are filled.", file)
        )
    assembly = Assembly(file, options)
    own_sheet = matching.sheet_called(FIELDS_SHEET, visible + hidden, file)
    if own_sheet:
        arrangement, kind = _add_fields(FieldSheet(own_sheet, file), assembly, library, options)
    else:
        arrangement, kind = _identified(visible, assembly, library, options)
    layouts = list_layouts(kind.shape)
    # To hide one of a whole document's lists is not to take it out.
    sheets = matching.by_name(visible + hidden if own_sheet else visible, layouts, file)
    unnamed = [layout for layout in layouts if layout not in sheets]
    if not own_sheet and not sheets:  # A lone table's sheet may have any name.
        placement = place(
            visible, file, library, replace(options, arrangement=arrangement.name, kind=kind.name)
        )
        sheets = {layout: placement.sheet for layout in layouts if layout.fact is placement.main_list}
    unread = [sheet for sheet in _without(visible + hidden, sheets) if sheet is not own_sheet]
    matching.refuse_lookalikes([sheet for sheet in unread if sheet in visible], unnamed, arrangement, file)
    if names := [quoted(sheet.name or "") for sheet in unread if sheet.name != CHOICES_SHEET]:
        assembly.notices.append(f"Sheets that are not read: {listed(names, most=50)}.")

    values = set_values(options.settings if options.kind in (None, kind.name) else {}, arrangement, kind)
    for layout in filter(sheets.__contains__, layouts):
        blanks = values.of_rows if layout.fact is kind.main_list else {}
        assembly.add_list(layout, sheets[layout], arrangement, blanks)
    return replace(assembly.source(), data=values.applied(assembly.data, kind))


def _add_fields(
    fields: FieldSheet, assembly: Assembly, library: Library, options: ReadOptions
) -> tuple[Arrangement, Kind]:
    assembly.add_fields(fields.sheet, fields.extras())
    arrangement, kind = _named(assembly, library, options.arrangement, options.kind)
    entries, notices = fields.facts(arrangement, kind, options)
    assembly.add_fields(fields.sheet, entries)
    assembly.notices += notices
    return arrangement, kind


def _identified(
    sheets: list[Sheet], assembly: Assembly, library: Library, options: ReadOptions
) -> tuple[Arrangement, Kind]:
    if options.arrangement and options.kind:
        return _named(assembly, library, options.arrangement, options.kind)
    placement = place(sheets, assembly.source().file, library, options)
    return _named(assembly, library, placement.arrangement.name, placement.kind.name)


def _named(
    assembly: Assembly, library: Library, arrangement: str | None, kind: str | None
) -> tuple[Arrangement, Kind]:
    """What the workbook says of itself stands."""
    assembly.data.setdefault("arrangement", arrangement)
    assembly.data.setdefault("kind", kind)
    rulebook, found = library.identify(assembly.source())
    return rulebook.arrangement, found


def _without(sheets: list[Sheet], matched: dict[ListLayout, Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if sheet not in matched.values()]
