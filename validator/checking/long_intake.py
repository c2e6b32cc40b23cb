"""Opens a document with a long list for the columnar path, where its rules and this installation allow."""

from collections.abc import Sequence

from validator.checking.table_intake import place, sheets_in
from validator.columnar.case import BatchedCase
from validator.columnar.faults import refuse_in_order
from validator.columnar.plan import NeedsWholeList, Plan
from validator.columnar.rows.delimited import DelimitedRows
from validator.columnar.rows.json_lines import JsonLinesRows, with_every_key
from validator.columnar.rows.listed import ListedRows
from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError
from validator.language.declarations import Fact
from validator.language.model import Kind
from validator.readers.bulk.blocks import TextFile
from validator.readers.sheets import Sheet
from validator.readers.source import Source
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook

# Enough of a file to show its separator, its header, and how the rows below that are written.
_HEAD_LINES, _HEAD_BYTES = 300, 2**17


def streamed(
    text: TextFile, library: Library, options: ReadOptions, *, json_lines: bool
) -> BatchedCase | None:
    # A decimal comma bears on JSON's strings and not on its numbers, which a column cannot tell apart.
    if (json_lines and options.decimal_mark == "comma") or not (head := _head(text)).strip():
        return None

    def case(sheets: Sequence[Sheet]) -> BatchedCase | None:
        placement = place(sheets, text.name, library, options)
        if plan := _plan(placement.kind, placement.main_list):
            long_list = (JsonLinesRows if json_lines else DelimitedRows)(text, placement, options)
            return BatchedCase(long_list, library.rulebook(placement.arrangement.name), plan)
        return None

    sheets = sheets_in(head, text.name, json_lines=json_lines)
    try:
        return case(sheets)
    except ClausewiseError:
        if not json_lines:
            raise
    return case([with_every_key(sheets[0], text)])  # What the first rows lack may come later.


def listed(source: Source, rulebook: Rulebook, kind: Kind, fact: Fact) -> BatchedCase | None:
    plan, long_list = _plan(kind, fact), ListedRows(source, fact)
    try:
        return BatchedCase(long_list, rulebook, plan) if plan else None
    except ClausewiseError:
        refuse_in_order(long_list, kind.shape, rulebook.arrangement.year_opening)
        raise


def _plan(kind: Kind, fact: Fact) -> Plan | None:
    try:
        return Plan(kind, fact)
    except NeedsWholeList:
        return None


def _head(text: TextFile) -> str:
    head, lines = b"", 0
    for block in text.blocks(_HEAD_BYTES):
        head, lines = head + block.text, lines + block.lines
        if lines >= _HEAD_LINES:
            break
    return head.decode()
