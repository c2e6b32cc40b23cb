"""From a file to a table that its rules draw from it."""

from decimal import Decimal
from typing import NamedTuple

from validator.checking.pipeline import open_case, read_source
from validator.documents.options import ReadOptions
from validator.documents.spelling import folded
from validator.engine.exporting import ExportedRow
from validator.engine.findings import Result
from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.engine.waivers import Waivers
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language import terms
from validator.language.model import Extract, Use
from validator.readers.inputs import Input
from validator.rulebooks.library import Library
from validator.values.types import Type


class Exported(NamedTuple):
    """`columns` are the export's own, and `own_headings` those of the file's that follow them."""

    export: Extract
    columns: dict[str, Type]
    own_headings: list[str]
    rows: list[ExportedRow]
    result: Result


def export_named(name: str, case: Case) -> Extract:
    exports = {each.name: each for each in case.rulebook.arrangement.extracts_for(Use.EXPORT, case.kind)}
    if name not in exports:
        message = f"A {case.kind.name} has no export called {quoted(name)}."
        raise ClausewiseError(Diagnostic(message, case.source.file, hint=suggestion(name, exports)))
    return exports[name]


def open_export(name: str, file: Input, library: Library, options: ReadOptions) -> tuple[Extract, Case]:
    case = open_case(file, library, options)
    if not case.can_gather(export := export_named(name, case)):
        case = Case(read_source(file, library, options), case.rulebook, case.kind)
    return export, case


def needs_every_row(export: Extract) -> bool:
    return not export.is_of_failures


def exported(export: Extract, case: Case, waivers: Waivers | None = None) -> Exported:
    """A waived failure is left out."""
    result = case.result(Listing(may_use_disk=True, needs_digest=False, export=export), waivers)
    assert case.tally.gathering is not None
    rows = list(case.tally.gathering.rows(case.document))
    if largest := export.largest_first:
        rows.sort(key=lambda row: -Decimal(row.values[largest] or "-Infinity"))
    columns = {name: term for drawing in export.drawings for name, term in drawing.columns.items()}
    given = {
        folded(name)
        for name, term in columns.items()
        if isinstance(term, terms.Field) and term.fact.name == name
    }
    headings = dict.fromkeys(heading for row in rows for heading, _ in row.own_cells)
    own = [heading for heading in headings if folded(heading) not in given]
    return Exported(export, {name: term.type for name, term in columns.items()}, own, rows, result)
