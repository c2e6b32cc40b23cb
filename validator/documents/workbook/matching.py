"""Which sheets hold which list. To pass over one that seems to hold rows could hide a failure."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from validator.documents.spelling import folded, is_blank
from validator.documents.tabular.header import Header
from validator.documents.tabular.headings import Headings
from validator.documents.tabular.layout import Layout
from validator.documents.workbook.lists import ListSheet
from validator.errors import quoted
from validator.language.declarations import Fact
from validator.readers.sheets import Sheet

_CLOSE = 0.8
_TELLING_COLUMNS = 3


def sheet_called(name: str, sheets: Sequence[Sheet], file: str) -> Sheet | None:
    found = [sheet for sheet in sheets if folded(sheet.name or "") == folded(name)]
    if len(found) > 1:
        message = f"This sheet and {quoted(found[0].name or '')} are both named for {name}."
        raise found[1].error(file, None, message, "Make them one sheet, or rename one.")
    return found[0] if found else None


def headers_by_list(
    named: dict[ListSheet, Sheet | None],
    others: Sequence[Sheet],
    lone: Fact | None,
    headings: dict[ListSheet, Headings],
    file: str,
) -> dict[ListSheet, list[Header]]:
    """A list has the sheet of its name, and any other with much the same header.

    The list `lone` is all that the workbook holds, so its sheets may have any names.
    """
    found = {each: [Header.of(sheet, headings[each])] for each, sheet in named.items() if sheet}
    fits = [{each: Header.of(sheet, headings[each]) for each in named} for sheet in others]
    fullest = {each: headers[0] for each, headers in found.items()}
    for each in (each for each in named if each.fact is lone):
        fullest[each] = max((fit[each] for fit in fits), key=lambda header: len(header.facts))
    for fit in fits:
        if more_of := [each for each in fullest if _is_like(fit[each], fullest[each])]:
            each = max(more_of, key=lambda each: len(fit[each].facts))
            found.setdefault(each, []).append(fit[each])
            continue
        for each, header in fit.items():
            if each not in fullest and _seems_to_hold(each, header):
                message = f"This sheet seems to hold {each.fact.name}, but would not be read."
                hint = f"Name it {quoted(each.name)}, or hide it."
                raise header.sheet.error(file, None, message, hint)
    return found


def refuse_stray_records(unread: Iterable[Sheet], layouts: Sequence[Layout]) -> None:
    """Below headings of its own, a sheet may hold the same types of value for another purpose."""
    for sheet in unread:
        is_headed = False
        for number, cells in sheet.rows:
            words = [cell[:1].isalpha() for cell in cells if not is_blank(cell)]
            is_headed |= len(words) >= _TELLING_COLUMNS and all(words)
            for like in layouts:
                if like.roles.fits_exactly(cells) or (not is_headed and like.roles.holds_a_record(cells)):
                    message = f"This row is like those of the sheet {quoted(like.sheet.name or '')}"
                    hint = "Give this sheet the same header, or hide it."
                    raise sheet.error(like.file, number, f"{message}, but would not be read.", hint)


def _is_like(header: Header, fullest: Header) -> bool:
    return header is fullest or (
        (_has_keys(header) or not _has_keys(fullest))
        and 2 * len(header.facts & fullest.facts) > len(fullest.facts)
    )


def _seems_to_hold(each: ListSheet, header: Header) -> bool:
    likeness = SequenceMatcher(None, folded(header.sheet.name or "")[:200], folded(each.name)).ratio()
    enough = min(_TELLING_COLUMNS, len(header.headings.shape.facts))
    return likeness >= _CLOSE or (_has_keys(header) and len(header.facts) >= enough)


def _has_keys(header: Header) -> bool:
    return {fact.name for fact in header.facts} >= set(header.headings.shape.keys)
