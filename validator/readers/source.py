"""A document as its file holds it: plain data, and the line of each value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import getitem
from typing import Any, AnyStr, Literal

from validator import limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.sheets import Grid
from validator.values.unknown import Path

_WIDEST_CHARACTER = 4  # Bytes, in any encoding that is read.


class Numeral(str):
    """A number as it was written. The declared fact, not the reader, decides what it means."""

    __slots__ = ()


OwnCell = tuple[str, str]  # A heading, and the cell below it as the file has it. A number is a Numeral.


@dataclass(frozen=True, slots=True)
class Source:
    """`line_of` gives the line of the value at a path, or of the nearest one that holds it."""

    file: str
    data: Any
    line_of: Callable[[Path], int | None] = lambda _: None
    sheet_of: Callable[[Path], str | None] = lambda _: None
    notices: tuple[str, ...] = ()
    digest: str | None = None  # The SHA-256 of a document's bytes, or of a table file's text.
    flags: tuple[str, ...] = ()  # The options that it was read with, which may supply facts.
    counted_in: Literal["line", "row"] = "line"
    cells_of: Callable[[Path], list[OwnCell] | None] | None = None  # Of a table's row.
    text: str | None = None  # Of JSON or YAML, so long as `data` is just what it says.
    grids: tuple[Grid, ...] = ()  # Of a table or workbook that was read whole.

    def read_from(self, digest: str | None, flags: tuple[str, ...]) -> "Source":
        return replace(self, digest=digest, flags=flags)

    def own_cells(self, path: Path) -> list[OwnCell]:
        """Of the record at `path`, whether or not they are read."""
        if self.cells_of and (cells := self.cells_of(path)) is not None:
            return cells
        record = reduce(getitem, self.existing(path), self.data)
        given = record.items() if isinstance(record, Mapping) else ()
        return [
            (name, raw if isinstance(raw, str) else str(raw))
            for name, raw in given
            if isinstance(raw, str | int | float)
        ]

    def diagnostic(self, path: Path, message: str, hint: str | None = None) -> Diagnostic:
        return Diagnostic(message, self.file, self.line_of(path), hint=hint, sheet=self.sheet_of(path))

    def error(self, path: Path, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(self.diagnostic(path, message, hint))

    def existing(self, path: Path) -> Path:
        """As much of the path as leads to something in the file."""
        value = self.data
        for length, step in enumerate(path):
            try:
                value = value[step]
            except (LookupError, TypeError):
                return path[:length]
        return path


def pointer(path: Path) -> str:
    """The path as a JSON Pointer (RFC 6901)."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def refuse_long_runs(text: AnyStr, file: str, breaks: Sequence[AnyStr], what: str) -> None:
    if (line := line_of_long_run(text, breaks)) is not None:
        message = f"{what} is longer than the limit of {limits.VALUE_CHARACTERS // limits.MEGABYTE} MB."
        raise ClausewiseError(Diagnostic(message, file, line))


def line_of_long_run(text: AnyStr, breaks: Sequence[AnyStr], first_line: int = 1) -> int | None:
    """Where text first runs past the limit with none of `breaks`, of which the first ends a line."""
    start, most = 0, limits.VALUE_CHARACTERS * (_WIDEST_CHARACTER if isinstance(text, bytes) else 1)
    while len(text) - start > most:
        end = max(text.rfind(character, start, start + most + 1) for character in breaks)
        if end < 0:
            return first_line + text.count(breaks[0], 0, start)
        start = end + 1
    return None


def too_deep(file: str, line: int) -> ClausewiseError:
    message = f"The file is nested more deeply than the limit of {limits.NESTING} levels."
    return ClausewiseError(Diagnostic(message, file, line))


def repeated_key(file: str, key: str, first_line: int, line: int) -> ClausewiseError:
    message = f"The key {key!r} appears twice, on lines {first_line} and {line}."
    return ClausewiseError(Diagnostic(message, file, line, hint="Keep one of them."))
