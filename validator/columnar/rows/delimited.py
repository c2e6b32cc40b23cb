"""A long CSV file, or one of its kin."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pyarrow as pa
from pyarrow import csv

from validator.columnar.rows.tables import TableRows
from validator.errors import ClausewiseError
from validator.readers.bulk import strings
from validator.readers.bulk.blocks import Block, Lines
from validator.readers.bulk.strings import Array, Strings
from validator.readers.delimited import split_rows
from validator.readers.sheets import Row

_PLAIN_SEPARATORS = (",", ";", "\t", "|")


class DelimitedRows(TableRows):
    @property
    def _separator(self) -> str:
        return self._layout.sheet.separator or ","

    def _past_header(self, blocks: Iterator[Block]) -> tuple[int, Block]:
        lines, header = Lines(Block(b"", 0), blocks), self._layout.header.rows[-1][0]
        next(number for number, _ in split_rows(lines, self._text.name, self._separator) if number == header)
        return header + 1, lines.rest_of_block()

    def _rows(self, lines: Lines, first: int) -> Iterator[Row]:
        rows = split_rows(lines, self._text.name, self._separator, first)
        while not lines.at_end_of_block:
            yield next(rows)

    def _is_plain(self, text: bytes) -> bool:
        if self._separator not in _PLAIN_SEPARATORS or text.startswith("\ufeff".encode()):
            return False
        ends = re.escape(self._separator) + r"\n"
        return b'"' not in text or strings.matches(
            text, rf'\A(?:(?:"(?:[^"\n]|"")*"|[^"{ends}]*)[{ends}])*\z'
        )

    def _columns(self, block: Block, first: int) -> tuple[list[Strings], Array]:
        skipped: list[int] = []

        def of_another_length(row: csv.InvalidRow) -> str:
            """A note is seldom as long as a record."""
            with suppress(ClausewiseError):
                if not self._layout.is_record(self._row(f"{row.text}\n".encode(), first + row.number - 1)):
                    skipped.append(row.number - 1)
                    return "skip"
            return "error"

        names = list(map(str, range(self._layout.usual_length)))
        table = csv.read_csv(
            pa.py_buffer(block.text),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block.text) + 1),
            csv.ParseOptions(
                delimiter=self._separator, ignore_empty_lines=False, invalid_row_handler=of_another_length
            ),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
        return [strings.joined(column) for column in table.columns], np.delete(
            np.arange(block.lines), skipped
        )

    def _irregular(self, columns: list[Strings], size: int) -> Array:
        irregular = np.zeros(size, bool)
        for beyond_the_header in columns[self._layout.header.width :]:
            irregular |= strings.lengths(beyond_the_header) > 0
        return irregular
