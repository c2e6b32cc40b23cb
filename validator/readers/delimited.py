"""CSV and its kin, as sheets."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from validator import limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.sheets import Row, Sheet
from validator.readers.source import line_of_long_run

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*(\n|$)', re.IGNORECASE)
_SAMPLE = 100_000


def candidate_sheets(text: str, file: str) -> list[Sheet]:
    """The text split by each separator that it might use. The one whose header fits best is right."""
    refuse_long_lines(text, file)
    declared = _DECLARED.match(text)
    separators = [declared[1]] if declared else [s for s in _SEPARATORS if s in text[:_SAMPLE]] or [","]
    text = f"\n{text[declared.end() :]}" if declared else text
    return [Sheet(None, _Rows(text, file, separator), separator) for separator in separators]


def refuse_long_lines(text: str, file: str, first_line: int = 1) -> None:
    if (line := line_of_long_run(text, "\n", first_line)) is not None:
        raise too_long(file, line)


def too_long(file: str, row: int) -> ClausewiseError:
    message = f"A line or cell is longer than the limit of {limits.VALUE_CHARACTERS // limits.MEGABYTE} MB."
    return ClausewiseError(
        Diagnostic(message, file, row, hint="Look for a quotation mark that is not closed.")
    )


def split_rows(lines: Iterable[str], file: str, separator: str, first_row: int = 1) -> Iterator[Row]:
    """Rows are numbered as a spreadsheet shows them: a line break within quotes begins no new one."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.VALUE_CHARACTERS))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = first_row - 1
    try:
        for number, cells in enumerate(reader, first_row):
            yield number, cells
    except csv.Error as error:
        if "limit" in str(error):
            raise too_long(file, number + 1) from None
        cause = "is not closed" if "end of data" in str(error) else "closes before the end of its cell"
        hint = 'Within a quoted cell, write a quotation mark twice: "".'
        raise ClausewiseError(Diagnostic(f"A quotation mark {cause}.", file, number + 1, hint=hint)) from None


@dataclass(frozen=True)
class _Rows:
    text: str
    file: str
    separator: str

    def __iter__(self) -> Iterator[Row]:
        return split_rows(io.StringIO(self.text), self.file, self.separator)
