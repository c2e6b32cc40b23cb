"""Errors as the page tells them: each once, with a count and the places where it is found."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from validator.errors import Diagnostic, listed
from validator.web.wording import Words

_PARTICULARS = re.compile(r"(?<=: )'.*?'(?= )|-?\$?\d[\d,.]*")
_PLACES_NAMED = 6


class Fault(NamedTuple):
    text: str
    place: str
    times: int = 1


def told_once(
    errors: Iterable[Diagnostic], words: Words | None = None, file: str | None = None, unit: str = "line"
) -> list[Fault]:
    """Errors that differ only in the value that they quote are alike. `file` need not be named."""
    alike: dict[tuple[str | None, ...], list[Diagnostic]] = {}
    for error in dict.fromkeys(errors):
        alike.setdefault((error.file, error.sheet, _PARTICULARS.sub("", error.message)), []).append(error)
    return [Fault(text_of(own[0], words), _place(own, file, unit), len(own)) for own in alike.values()]


def text_of(error: Diagnostic, words: Words | None) -> str:
    parts = filter(None, [error.message, error.hint])
    return " ".join(map(words.sentence, parts) if words else parts)


def _place(errors: list[Diagnostic], file: str | None, unit: str) -> str:
    first, lines = errors[0], dict.fromkeys(str(error.line) for error in errors if error.line)
    is_elsewhere = first.file and first.file != file and not first.file.startswith("--")
    unit = "row" if first.sheet else "line" if is_elsewhere and file else unit
    parts = [
        is_elsewhere and first.file,
        first.sheet and f"sheet {first.sheet}",
        lines and f"{unit}{'s' * (len(lines) > 1)} {listed(lines, most=_PLACES_NAMED)}",
    ]
    return ", ".join(str(part) for part in parts if part)
