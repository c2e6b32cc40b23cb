"""A table whose headings are another system's gets a drafted profile, not a dead end."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from validator.documents.options import ReadOptions
from validator.documents.tabular.header import Header
from validator.errors import ClausewiseError, Diagnostic, listed, quoted
from validator.language.model import Arrangement, Kind
from validator.readers.sheets import Sheet


@contextmanager
def offering_a_profile(
    header: Header,
    sheets: Sequence[Sheet],
    file: str,
    arrangement: Arrangement,
    kind: Kind,
    options: ReadOptions,
) -> Iterator[None]:
    """Around the reading of a header. One with no key is refused too, if a profile would read more of it."""
    refusal = None
    try:
        yield
    except ClausewiseError as error:
        refusal = error
    if not options.profile and (refusal or (header.row_key and header.headings.unread(header.cells))):
        from validator.drafting.profiles import draft_profile

        draft = draft_profile(sheets, arrangement, kind, options.settings)
        guessed = [
            *(name for name, meaning in draft.profile.columns.items() if meaning.fact),
            *draft.profile.codes,
        ]
        if unknown := [heading for heading in guessed if not header.headings.facts(heading)]:
            message = f"No field is headed {listed(map(quoted, unknown), 'or')}."
            plain = Diagnostic(message, file, draft.row, sheet=header.sheet.name)
            fault = refusal.diagnostics[0] if refusal and header.rows and len(unknown) == 1 else plain
            raise ClausewiseError(replace(fault, draft=draft.text))
    if refusal:
        raise refusal
