"""Hands the reference evaluator what the columns have worked out, so that it need only word a finding."""

from collections.abc import Sequence

from validator.columnar.columns import Column, is_exception
from validator.columnar.integers import Array
from validator.columnar.scope import Selection
from validator.documents.records import Record
from validator.language import terms
from validator.language.declarations import Definition
from validator.values.types import TRUTH

# These never pass on a figure as it was written, whose digits a column does not keep.
_WORKED_OUT = ("+", "-", "*", "/", "sum of", "days in", "rounded to the nearest")

Handover = dict[Definition, Column]


def handover(selection: Selection) -> Handover:
    known = selection.known.items()
    return {key: column for key, column in known if isinstance(key, Definition) and _is_plain(key.body)}


def give(columns: Handover, rows: Array, records: Sequence[Record]) -> None:
    for definition, column in columns.items():
        for record, value in zip(records, column.values_at(rows), strict=True):
            if not is_exception(value):
                record.memo.setdefault(definition, (value, ()))


def _is_plain(term: terms.Term) -> bool:
    if isinstance(term, terms.Call):
        return _is_plain(term.definition.body)
    return term.type == TRUTH or (isinstance(term, terms.Apply) and term.builtin.phrase in _WORKED_OUT)
