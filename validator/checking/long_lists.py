"""Opens a document with a long list for the columnar path, where its rules and this installation allow."""

from validator.checking.tables import place, sheets_in
from validator.columnar.case import BatchedCase
from validator.columnar.faults import refuse_in_order
from validator.columnar.plan import NeedsWholeList, Plan
from validator.columnar.rows.delimited import DelimitedRows
from validator.columnar.rows.json_lines import JsonLinesRows, with_every_key
from validator.columnar.rows.listed import ListedRows
from validator.columnar.rows.long_list import LongList
from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError
from validator.language.declarations import Fact
from validator.language.model import Kind
from validator.readers.bulk.blocks import TextFile
from validator.readers.forms import Form
from validator.readers.inputs import Input
from validator.readers.source import Source
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook

# Enough of a file to show its separator, its header, and how the rows below that are written.
_HEAD_LINES, _HEAD_BYTES = 300, 2**17


def streamed(file: Input, form: Form, library: Library, options: ReadOptions) -> BatchedCase | None:
    text, is_json = TextFile(file), form is Form.JSON_LINES
    # A decimal comma bears on JSON's strings and not on its numbers, which a column cannot tell apart.
    if (is_json and options.decimal_mark == "comma") or not (head := _head(text)).strip():
        return None
    sheets = [with_every_key(head, text)] if is_json else sheets_in(head, file.name, form)
    placement = place(sheets, file.name, library, options)
    rows = (JsonLinesRows if is_json else DelimitedRows)(text, placement, options)
    if not (plan := _plan(placement.kind, rows)):
        return None
    return BatchedCase(rows, library.rulebook(placement.arrangement.name), plan)


def listed(source: Source, rulebook: Rulebook, kind: Kind, fact: Fact) -> BatchedCase | None:
    plan = _plan(kind, long_list := ListedRows(source, fact))
    try:
        return BatchedCase(long_list, rulebook, plan) if plan else None
    except ClausewiseError:
        refuse_in_order(long_list, kind.shape, rulebook.arrangement.year_opening)
        raise


def _plan(kind: Kind, rows: LongList) -> Plan | None:
    try:
        return Plan(kind, rows.fact, rows.may_state())
    except NeedsWholeList:
        return None


def _head(text: TextFile) -> str:
    head, lines = b"", 0
    for block in text.blocks(_HEAD_BYTES):
        head, lines = head + block.text, lines + block.lines
        if lines >= _HEAD_LINES:
            break
    return head.decode()
