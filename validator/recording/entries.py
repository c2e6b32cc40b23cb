"""The rows that a document or a sheet offers to the record."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from validator import limits
from validator.documents.options import ReadOptions
from validator.engine import phrasing
from validator.engine.drawing import Drawn, drawn
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, listed, quoted, suggestion
from validator.language.declarations import FIRST_DAY, LAST_DAY, Shape
from validator.language.model import Use
from validator.readers.inputs import Input
from validator.readers.source import Source
from validator.rulebooks import tables
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.sheets.files import sheets_of
from validator.rulebooks.sheets.rows import as_table_file
from validator.rulebooks.tables import TableRow
from validator.values.display import for_programs
from validator.values.unknown import Unknown, gaps_in


@dataclass
class Entries:
    """Each table's rows, which are sound and do not contradict each other."""

    arrangement: str
    rows: dict[str, list[TableRow]]
    notices: list[str] = field(default_factory=list)


def figures_of(shape: Shape) -> list[str]:
    """The columns that neither tell rows apart nor date them."""
    days = (FIRST_DAY, LAST_DAY) if shape.dated else ()
    return [fact.name for fact in shape.stated if fact.name not in (*shape.keys, *days)]


def refuse_unrecordable(case: Case) -> None:
    arrangement = case.rulebook.arrangement
    if not arrangement.extracts_for(Use.RECORDING, case.kind):
        kinds = [
            name for name, kind in arrangement.kinds.items() if arrangement.extracts_for(Use.RECORDING, kind)
        ]
        hint = f"Those that do are {listed(kinds)}." if kinds else None
        raise case.source.error((), f"The kind {case.kind.name} puts nothing on record.", hint)


def from_document(case: Case) -> Entries:
    """By the kind's `put on record in` statements. A figure that is not known is left out, if it may be."""
    sources = []
    for extract in case.rulebook.arrangement.extracts_for(Use.RECORDING, case.kind):
        rows = [row for drawing in extract.drawings for row in drawn(drawing, case.evaluator, case.document)]
        sources.append(_table_file(case, extract.name, rows))
    return _entries(sources, case.rulebook, case.source.file)


def from_sheet(file: Input, table: str, rulebook: Rulebook, options: ReadOptions) -> Entries:
    if table not in rulebook.tables:
        message = f"{rulebook.arrangement.name} has no table {quoted(table)}."
        raise ClausewiseError(Diagnostic(message, hint=suggestion(table, rulebook.tables)))
    sheets, hidden = sheets_of(file.content(limits.DOCUMENT_BYTES), file.name)
    sources, unread = [], list(hidden)
    for sheet in sheets:
        data = {"table": table, "source": file.name} | sheet.description.data
        sheet = sheet._replace(description=replace(sheet.description, data=data))
        source = as_table_file(sheet, rulebook, options) if data["table"] == table else None
        if source and (source.data["rows"] or len(sheets) == 1):
            sources.append(source)
        else:
            unread.append(sheet.whole.name or file.name)
    notices = [
        f"{quoted(name)}: {notice}" if (name := source.sheet_of(())) else notice
        for source in sources
        for notice in source.notices
    ]
    notices += [f"Sheets that are not read: {listed(map(quoted, unread), most=50)}."] if unread else []
    return _entries(sources, rulebook, file.name, notices)


def _entries(
    sources: list[Source], rulebook: Rulebook, file: str, notices: list[str] | None = None
) -> Entries:
    arrangement = rulebook.arrangement
    read = tables.with_rows(tables.empty_tables(arrangement), arrangement, sources)
    if not (rows := {name: list(table) for name, table in read.items() if table}):
        hint = " ".join(notices or ()) or None
        raise ClausewiseError(Diagnostic("It has no figures to put on record.", file, hint=hint))
    return Entries(arrangement.name, rows, notices or [])


def _table_file(case: Case, table: str, rows: list[Drawn]) -> Source:
    shape = case.rulebook.tables[table].shape
    if faults := list(_unknowns(case, shape, rows))[: limits.ERRORS_PER_FILE]:
        raise ClausewiseError(*faults)
    figures = figures_of(shape)
    kept = [
        (row.record or case.document, known)
        for row in rows
        if (
            known := {
                name: for_programs(value, shape.facts[name].type)
                for name, value in row.values.items()
                if not isinstance(value, Unknown)
            }
        )
        and (not figures or known.keys() & figures)
    ]
    data = {"table": table, "source": case.source.file, "rows": [known for _, known in kept]}
    return Source(
        case.source.file,
        data,
        lambda path: case.source.line_of(kept[int(path[1])][0].path) if len(path) > 1 else None,
        lambda path: case.source.sheet_of(kept[int(path[1])][0].path) if len(path) > 1 else None,
    )


def _unknowns(case: Case, shape: Shape, rows: list[Drawn]) -> Iterator[Diagnostic]:
    for row in rows:
        needed = [value for name, value in row.values.items() if not shape.facts[name].default]
        if gaps := gaps_in((row.doubt, *needed)):
            record = row.record or case.document
            why = " ".join(phrasing.about_gaps(gaps, record))
            yield case.source.diagnostic(record.path, "A figure for the record is not known.", why)
