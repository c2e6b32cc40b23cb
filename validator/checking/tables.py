"""A table as a document: its rows are the main list, and the options supply the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from validator import files
from validator.checking.unknown_headings import offering_a_profile
from validator.documents.options import ReadOptions
from validator.documents.set_values import set_values
from validator.documents.tabular.header import Header
from validator.documents.tabular.headings import Headings
from validator.documents.tabular.layout import Layout
from validator.documents.tabular.placement import Placement
from validator.documents.tabular.profiled import headings_for
from validator.errors import ClausewiseError, Diagnostic
from validator.language.model import Arrangement, Kind
from validator.readers.delimited import candidate_sheets
from validator.readers.forms import Form
from validator.readers.json_lines import json_lines_sheet
from validator.readers.sheets import Sheet
from validator.readers.source import Source
from validator.rulebooks.library import Library

_SHARE_RECOGNISED = 0.6
_TELLING_WORDS = 3  # Any table may have an `id` and a `year`.


def table_source(content: bytes, file: str, form: Form, library: Library, options: ReadOptions) -> Source:
    if not (text := files.decode(content, file)).strip():
        raise ClausewiseError(Diagnostic("The file is empty.", file, 1))
    placement = place(sheets_in(text, file, form), file, library, options)
    rows = placement.layout.read()
    source = placement.source(rows.data, rows.numbers.__getitem__, rows.cells.__getitem__)
    return replace(source, grids=(placement.layout.grid(),))


def sheets_in(text: str, file: str, form: Form) -> list[Sheet]:
    return [json_lines_sheet(text, file)] if form is Form.JSON_LINES else candidate_sheets(text, file)


def place(sheets: Sequence[Sheet], file: str, library: Library, options: ReadOptions) -> Placement:
    """`sheets` are the ways in which one text might be split."""
    arrangement, kind = identify(sheets, file, library, options)
    main_list = kind.main_list
    if main_list is None or main_list.rows is None:
        raise not_a_list(kind, file)
    values = set_values(options.settings, arrangement, kind)
    header = _best_header(sheets, headings_for(main_list.rows, arrangement, options.profile))
    with offering_a_profile(header, sheets, file, arrangement, kind, options):
        layout = Layout(header, file, arrangement.year_opening, options, values.of_rows)
    return Placement(arrangement, kind, main_list, layout, values)


def identify(
    sheets: Sequence[Sheet], file: str, library: Library, options: ReadOptions
) -> tuple[Arrangement, Kind]:
    """The kind that the options name, or else the one that is recognised by its header."""
    try:
        if options.arrangement and options.kind:
            arrangement = library.rulebook(options.arrangement).arrangement
            return arrangement, arrangement.kind(options.kind)
        fits = list(_fits(sheets, library, options))
    except ClausewiseError as error:
        raise ClausewiseError(*(fault.within(file) for fault in error.diagnostics)) from None
    found = [
        (arrangement, kind)
        for arrangement, kind, header in fits
        if kind.recognised and len(header.facts) >= _SHARE_RECOGNISED * len(header.headings.shape.stated)
    ]
    if len(found) == 1:
        return found[0]
    words = (sum(len(fact.name.split("_")) for fact in header.facts) for *_, header in fits)
    message = "A table does not say which arrangement and kind of document it is."
    raise ClausewiseError(
        Diagnostic(
            message,
            file,
            settled_by=("arrangement", "kind"),
            unrelated=max(words, default=0) < _TELLING_WORDS,
        )
    )


def not_a_list(kind: Kind, file: str) -> ClausewiseError:
    hint = "Give it as JSON, YAML or a whole workbook."
    return ClausewiseError(Diagnostic(f"The kind {kind.name} is not a list of rows.", file, hint=hint))


def _fits(
    sheets: Sequence[Sheet], library: Library, options: ReadOptions
) -> Iterator[tuple[Arrangement, Kind, Header]]:
    for name in [options.arrangement] if options.arrangement else library.folders:
        arrangement = library.rulebook(name).arrangement
        for kind in arrangement.kinds.values():
            if options.kind in (None, kind.name) and kind.main_list and (rows := kind.main_list.rows):
                yield arrangement, kind, _best_header(sheets, Headings(rows, arrangement.units))


def _best_header(sheets: Sequence[Sheet], headings: Headings) -> Header:
    return max((Header.of(sheet, headings) for sheet in sheets), key=lambda header: len(header.facts))
