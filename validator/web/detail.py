"""One finding in full: the row that it is about, and its working."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from validator.engine.tally import Listing
from validator.explain.calculation import Calculation
from validator.readers.source import Source
from validator.reports.groups import with_workings
from validator.values.unknown import Path
from validator.web.finding_index import Row
from validator.web.wording import Words
from validator.web.work import Work

_WIDEST = 400  # Characters of a cell.


class Detail(NamedTuple):
    cells: list[tuple[str, str]]
    working: Calculation | None


def detail_of(work: Work, row: Row) -> Detail:
    case, words = work.open(), work.judged().words
    listing = Listing(most=0 if row.subject else None, subject=row.subject, needs_digest=False)
    if row.subject is None and case.is_batched:
        listing = listing._replace(most=1)
    wanted = (row.topic.rule.id, row.topic.outcome, row.subject, row.path)
    found = [f for f in case.result(listing).findings if (f.rule, f.outcome, f.subject, f.path) == wanted]
    workings = (working for _, working in with_workings(case, row.topic.rule, found[:1]))
    return Detail(_cells(case.source, row.path, words), next(workings, None))


def _cells(source: Source, pointer: str, words: Words) -> list[tuple[str, str]]:
    if not (path := _record_at(pointer, source.data)):
        return []
    return [
        (words.title(heading) if heading in words.names else heading, words.subject(cell[:_WIDEST]))
        for heading, cell in source.own_cells(path)
        if cell
    ]


def _record_at(pointer: str, data: Any) -> Path:
    """The innermost record on the way to `pointer`."""
    path: Path = ()
    record = path
    with suppress(LookupError, TypeError, ValueError):  # A missing fact leads nowhere.
        for step in pointer.split("/")[1:]:
            path = (*path, step if isinstance(data, Mapping) else int(step))
            data = data[path[-1]]
            record = path if isinstance(data, Mapping) else record
    return record
