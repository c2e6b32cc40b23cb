"""A grid of cells."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from validator.errors import ClausewiseError, Diagnostic

Row = tuple[int, list[Any]]


class Sheet(NamedTuple):
    """`rows` can be gone over more than once, and gives each row's true number with its cells.

    `separator` is that of a text file, in which every row must have the same number of cells.
    """

    name: str | None
    rows: Iterable[Row]
    separator: str | None = None

    def diagnostic(self, file: str, row: int | None, message: str, hint: str | None = None) -> Diagnostic:
        return Diagnostic(message, file, row, hint=hint, sheet=self.name)

    def error(self, file: str, row: int | None, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(self.diagnostic(file, row, message, hint))
