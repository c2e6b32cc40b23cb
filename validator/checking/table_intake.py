"""A table as a document: its rows are the main list, and the options supply the rest."""

from collections.abc import Sequence

from validator.documents.options import ReadOptions
from validator.documents.set_values import set_values
from validator.documents.tabular.headings import Headings
from validator.documents.tabular.placement import Placement
from validator.documents.tabular.rows import read_rows
from validator.errors import ClausewiseError, Diagnostic
from validator.language.model import Kind
from validator.readers.delimited import candidate_sheets
from validator.readers.json_lines import json_lines_sheet
from validator.readers.sheets import Sheet
from validator.readers.source import Source
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook

_SHARE_RECOGNISED = 0.6
_TELLING_WORDS = 3  # Any table may have an `id` and a `year`.


def table_source(text: str, file: str, library: Library, options: ReadOptions, *, json_lines: bool) -> Source:
    placement = place(sheets_in(text, file, json_lines=json_lines), file, library, options)
    blanks = placement.values.of_rows
    rows = read_rows(placement.sheet, placement.shape, placement.arrangement, file, options, blanks)
    return placement.source(file, rows.data, rows.numbers.__getitem__, rows.notices)


def sheets_in(text: str, file: str, *, json_lines: bool) -> list[Sheet]:
    return [json_lines_sheet(text, file)] if json_lines else candidate_sheets(text, file)


def place(sheets: Sequence[Sheet], file: str, library: Library, options: ReadOptions) -> Placement:
    """Of several sheets, the first whose header fits best is taken."""
    try:
        rulebook, kind = _named(library, options) or _recognised(sheets, library, options)
        if kind.main_list is None or kind.main_list.rows is None:
            raise _fault(
                f"The kind {kind.name} is not a list of rows.", "Give it as JSON, YAML or a whole workbook."
            )
    except ClausewiseError as error:
        raise ClausewiseError(*(fault.within(file) for fault in error.diagnostics)) from None
    headings = Headings(kind.main_list.rows, rulebook.arrangement.units)
    sheet = max(sheets, key=lambda sheet: headings.best_row(sheet)[0])
    values = set_values(options.settings, rulebook.arrangement, kind)
    return Placement(rulebook.arrangement, kind, kind.main_list, kind.main_list.rows, sheet, values)


def _named(library: Library, options: ReadOptions) -> tuple[Rulebook, Kind] | None:
    if not (options.arrangement and options.kind):
        return None
    rulebook = library.rulebook(options.arrangement)
    return rulebook, rulebook.arrangement.kind(options.kind)


def _recognised(sheets: Sequence[Sheet], library: Library, options: ReadOptions) -> tuple[Rulebook, Kind]:
    """The one kind of document that is recognised by its header, and whose columns these mostly are."""
    found, resembles = [], False
    for name in [options.arrangement] if options.arrangement else library.folders:
        rulebook = library.rulebook(name)
        for kind in rulebook.arrangement.kinds.values():
            if options.kind in (None, kind.name) and kind.main_list and (shape := kind.main_list.rows):
                headings = Headings(shape, rulebook.arrangement.units)
                rows = filter(None, (headings.best_row(sheet)[1] for sheet in sheets))
                named = max((headings.facts_named(cells) for _, cells in rows), key=len, default=set())
                resembles |= sum(len(fact.name.split("_")) for fact in named) >= _TELLING_WORDS
                if kind.recognised and len(named) >= _SHARE_RECOGNISED * len(shape.stated):
                    found.append((rulebook, kind))
    if len(found) != 1:
        message = "A table does not say which arrangement and kind of document it is."
        hint = "Name them with --arrangement and --kind; 'clausewise list' shows the choices."
        raise ClausewiseError(Diagnostic(message, hint=hint, unrelated=not (found or resembles)))
    return found[0]


def _fault(message: str, hint: str) -> ClausewiseError:
    return ClausewiseError(Diagnostic(message, hint=hint))
