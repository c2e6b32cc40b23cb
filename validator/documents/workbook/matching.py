"""Which sheet holds which list. To pass over one that seems to hold rows could hide a failure."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from validator.documents.spelling import folded
from validator.documents.tabular.headings import Headings
from validator.documents.workbook.layout import ListLayout
from validator.errors import quoted
from validator.language.model import Arrangement
from validator.readers.sheets import Sheet

_CLOSE = 0.8
_TELLING_COLUMNS = 3


def by_name(sheets: Sequence[Sheet], layouts: Sequence[ListLayout], file: str) -> dict[ListLayout, Sheet]:
    found = {layout: sheet_called(layout.sheet, sheets, file) for layout in layouts}
    return {layout: sheet for layout, sheet in found.items() if sheet}


def sheet_called(name: str, sheets: Sequence[Sheet], file: str) -> Sheet | None:
    found = [sheet for sheet in sheets if folded(sheet.name or "") == folded(name)]
    if len(found) > 1:
        message = f"This sheet and {quoted(found[0].name or '')} are both named for {name}."
        raise found[1].error(file, None, message, "Make them one sheet, or rename one.")
    return found[0] if found else None


def has_header_of(layout: ListLayout, sheet: Sheet, arrangement: Arrangement) -> bool:
    columns = layout.columns
    headings = Headings(columns, arrangement.units)
    _, row = headings.best_row(sheet)
    named = {fact.name for fact in headings.facts_named(row[1])} if row else set()
    return named >= set(columns.keys) and len(named) >= min(_TELLING_COLUMNS, len(columns.facts))


def refuse_lookalikes(
    unread: Sequence[Sheet], unnamed: Sequence[ListLayout], arrangement: Arrangement, file: str
) -> None:
    """`unnamed` are the lists that have no sheet of their own name."""
    for sheet in unread:
        for layout in unnamed:
            likeness = SequenceMatcher(None, folded(sheet.name or "")[:200], folded(layout.sheet)).ratio()
            if likeness >= _CLOSE or has_header_of(layout, sheet, arrangement):
                message = f"This sheet seems to hold {layout.fact.name}, but would not be read."
                hint = f"Put them all on one sheet named {quoted(layout.sheet)}, or hide this one."
                raise sheet.error(file, None, message, hint)
