"""Works out the rows that an extract draws from a document."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, Variables
from validator.language.declarations import SUBJECT
from validator.language.model import Arrangement, Drawing
from validator.values.unknown import Unknown, Value


class Drawn(NamedTuple):
    """Where it cannot be told whether there is such a row, `doubt` says why. A value may be unknown too."""

    record: Record | None
    values: dict[str, Value]
    doubt: Unknown | None = None


def blank_documents(arrangement: Arrangement) -> Variables:
    """What each kind's name stands for in one of the arrangement's own dates."""
    return {name: Record(kind.shape, {}, None, ()) for name, kind in arrangement.kinds.items()}


def drawn(
    drawing: Drawing, evaluator: Evaluator, document: Record | None, named: Variables | None = None
) -> Iterator[Drawn]:
    """It must not ask which rows fail. A list that is not known gives one row, with no values."""
    named = named or {}
    records = evaluator.records(drawing.subject, document) if drawing.subject and document else [None]
    for record in records:
        if isinstance(record, Unknown):
            yield Drawn(document, {}, record)
            continue
        items = evaluator.evaluate(drawing.source, {**named, SUBJECT: record}) if drawing.source else [None]
        if isinstance(items, Unknown):
            yield Drawn(record, {}, items)
            continue
        for item in items:
            if row := row_of(drawing, evaluator, record, {**named, drawing.variable: item}):
                yield row


def row_of(drawing: Drawing, evaluator: Evaluator, record: Record | None, others: Variables) -> Drawn | None:
    variables = {SUBJECT: record, **others}
    applies = evaluator.evaluate(drawing.condition, variables) if drawing.condition else True
    if applies is False:
        return None
    values = {name: evaluator.evaluate(term, variables) for name, term in drawing.columns.items()}
    return Drawn(record, values, None if applies is True else applies)
