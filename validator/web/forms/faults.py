"""Reads a form's data as a document, and places each error beside the control that it is about."""

import re
from collections.abc import Iterable
from dataclasses import replace

from validator.errors import Diagnostic
from validator.readers.source import Source
from validator.values.display import sentence_case
from validator.values.unknown import Path
from validator.web.faults import text_of
from validator.web.forms.controls import Note
from validator.web.forms.entries import Data, name_of
from validator.web.wording import Words

_ABOUT_A_FILE = re.compile(r"The first is on line|If you mean a percentage")


class Places:
    """A form has no lines, so each path that an error asks about is given a number to stand for one."""

    def __init__(self, data: Data) -> None:
        self._numbers: dict[Path, int] = {}
        self.source = Source("the form", data, self._number)

    def notes(self, errors: Iterable[Diagnostic], words: Words, tone: str = "error") -> dict[str, list[Note]]:
        """By control. Those under the empty name are about the whole form."""
        paths = {number: path for path, number in self._numbers.items()}
        notes: dict[str, list[Note]] = {}
        for error in dict.fromkeys(errors):
            path = paths.get(error.line or 0, ()) if error.file == self.source.file else ()
            message = error.message.removeprefix(f"{path[-1]}: ") if path else error.message
            hint = None if _ABOUT_A_FILE.match(error.hint or "") else error.hint
            text = sentence_case(text_of(replace(error, message=message, hint=hint), words))
            notes.setdefault(name_of(path), []).append(Note(tone, text))
        return notes

    def _number(self, path: Path) -> int:
        return self._numbers.setdefault(path, len(self._numbers) + 1)
