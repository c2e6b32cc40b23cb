"""Days that a dated table leaves out between two rows, or gives twice."""

from collections.abc import Callable, Iterator

from validator.errors import Diagnostic
from validator.language.declarations import FIRST_DAY, LAST_DAY
from validator.rulebooks.tables import TableRow, Tables
from validator.values.dates import DAY


def gaps_and_overlaps(tables: Tables, is_own: Callable[[str], bool]) -> Iterator[Diagnostic]:
    """A row that overlaps one from elsewhere is a correction, and no fault."""
    for name, table in tables.items():
        for rows in table.by_key.values() if table.shape.dated else ():
            furthest, *later = sorted(rows, key=lambda row: row.values[FIRST_DAY])
            for row in later:
                begins, covered_to = row.values[FIRST_DAY], furthest.values[LAST_DAY]
                other = f"{furthest.file}:{furthest.line}"
                if begins - covered_to > DAY:
                    days = f"from {covered_to + DAY} to {begins - DAY}"
                    yield _at(
                        row,
                        f"{name} has a gap before this row, {days}.",
                        f"Add a row for those days, or correct the dates here or at {other}.",
                    )
                elif begins <= covered_to and is_own(row.file) and is_own(furthest.file):
                    days = f"from {begins} to {min(covered_to, row.values[LAST_DAY])}"
                    yield _at(
                        row, f"{name} has two rows in force {days}.", f"Correct the dates here or at {other}."
                    )
                furthest = max(furthest, row, key=lambda row: row.values[LAST_DAY])


def _at(row: TableRow, message: str, hint: str) -> Diagnostic:
    return Diagnostic(message, row.file, row.line, 1, hint)
