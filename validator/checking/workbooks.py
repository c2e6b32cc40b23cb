"""A workbook as a document. It may hold a whole one, or only rows, like any other table."""

from contextlib import nullcontext
from dataclasses import replace

from validator.checking.tables import identify, not_a_list
from validator.checking.unknown_headings import offering_a_profile
from validator.documents.guidance import title_for
from validator.documents.options import ReadOptions
from validator.documents.set_values import set_values
from validator.documents.tabular.layout import Layout
from validator.documents.tabular.profiled import headings_for
from validator.documents.workbook import matching
from validator.documents.workbook.assembly import Assembly
from validator.documents.workbook.fields import FieldSheet
from validator.documents.workbook.lists import CHOICES_SHEET, FIELDS_SHEET, list_sheets
from validator.errors import ClausewiseError, Diagnostic, listed, quoted
from validator.language.model import Arrangement, Kind
from validator.readers.sheets import Grid
from validator.readers.source import Source
from validator.readers.xlsx.cells import Workbook
from validator.rulebooks.library import Library


def workbook_source(content: bytes, file: str, library: Library, options: ReadOptions) -> Source:
    visible, hidden = Workbook(content, file).sheets()
    if not visible:
        raise ClausewiseError(
            Diagnostic("The workbook is empty, or only its hidden sheets are filled.", file)
        )
    assembly = Assembly(file)
    if own_sheet := matching.sheet_called(FIELDS_SHEET, visible + hidden, file):
        arrangement, kind = _add_fields(FieldSheet(own_sheet, file), assembly, library, options)
    else:
        arrangement, kind = identify(visible, file, library, options)
        assembly.data |= {"arrangement": arrangement.name, "kind": kind.name}

    # To hide one of a whole document's lists is not to take it out.
    to_name = visible + hidden if own_sheet else visible
    named = {each: matching.sheet_called(each.name, to_name, file) for each in list_sheets(kind.shape)}
    is_lone_table = not own_sheet and not any(named.values())
    if is_lone_table and not (kind.main_list and kind.main_list.rows):
        raise not_a_list(kind, file)
    taken = {sheet.name for sheet in (own_sheet, *named.values()) if sheet} | {CHOICES_SHEET}
    others = [sheet for sheet in visible if is_lone_table or sheet.name not in taken]
    headings = {
        each: headings_for(
            each.columns, arrangement, options.profile if each.fact is kind.main_list else None
        )
        for each in named
    }
    headers = matching.headers_by_list(
        named, others, kind.main_list if is_lone_table else None, headings, file
    )

    values = set_values(options.settings if options.kind in (None, kind.name) else {}, arrangement, kind)
    layouts: list[Layout] = []
    for each in filter(headers.__contains__, named):
        is_main, first = each.fact is kind.main_list, headers[each][0]
        sheets = others if is_lone_table else [first.sheet]
        with (
            offering_a_profile(first, sheets, file, arrangement, kind, options) if is_main else nullcontext()
        ):
            own = [
                Layout(
                    header,
                    file,
                    arrangement.year_opening,
                    options,
                    values.of_rows if is_main else {},
                    is_alone=len(headers[each]) == 1,
                    title=title_for(each.fact),
                )
                for header in headers[each]
            ]
        assembly.add_list(each, own, arrangement)
        layouts += own
    taken.update(layout.sheet.name for layout in layouts)
    matching.refuse_stray_records((sheet for sheet in visible if sheet.name not in taken), layouts)
    if unread := [quoted(sheet.name or "") for sheet in visible + hidden if sheet.name not in taken]:
        assembly.notices.append(f"Sheets that are not read: {listed(unread, most=50)}.")
    grids = [layout.grid() for layout in layouts] + ([Grid(own_sheet, 0, {})] if own_sheet else [])
    return replace(assembly.source(), data=values.applied(assembly.data, kind), grids=tuple(grids))


def _add_fields(
    fields: FieldSheet, assembly: Assembly, library: Library, options: ReadOptions
) -> tuple[Arrangement, Kind]:
    """What the workbook says of itself stands."""
    assembly.add_fields(fields.sheet, fields.extras())
    assembly.data.setdefault("arrangement", options.arrangement)
    assembly.data.setdefault("kind", options.kind)
    rulebook, kind = library.identify(assembly.source())
    entries, notices = fields.facts(rulebook.arrangement, kind, options)
    assembly.add_fields(fields.sheet, entries)
    assembly.notices += notices
    return rulebook.arrangement, kind
