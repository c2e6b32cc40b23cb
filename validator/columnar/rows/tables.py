"""The rows of a table file. A plain block goes to Arrow's reader, and any other to that of small files."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa

from validator import limits
from validator.columnar.rows.long_list import Entry, Grid, Job, LongList, Misread, grid_of
from validator.documents.options import ReadOptions
from validator.documents.spelling import is_blank
from validator.documents.tabular.conventions import Convention, Evidence
from validator.documents.tabular.headings import Header
from validator.documents.tabular.placement import Placement
from validator.documents.tabular.rows import (
    RowReader,
    about_total,
    digits_lost,
    first_rows_below,
    is_total,
    usual_cell,
    usual_lengths,
)
from validator.errors import ClausewiseError
from validator.language.declarations import Fact
from validator.readers.bulk import strings
from validator.readers.bulk.blocks import Block, Lines, TextFile
from validator.readers.bulk.strings import Array, Strings
from validator.readers.sheets import Row
from validator.readers.source import Source

BLOCK_BYTES = 8_000_000
_LEAST_BLOCKS = 12  # So that every core has work until near the end.
_SLOW_ROWS = 20_000


class _HeldRows:
    """Stands for the list in the document's data, with only the few rows that a finding may point to."""

    def __init__(self) -> None:
        self.kept: dict[int, Entry] = {}
        self.lately: dict[int, Entry] = {}
        self.recall: Callable[[int], Entry] = lambda _: (None, {})

    def entry(self, position: int) -> Entry:
        return self.lately.get(position) or self.kept.get(position) or self.recall(position)

    def number(self, position: int) -> int | None:
        return self.entry(position)[0]

    def __getitem__(self, position: int) -> Any:
        return self.entry(position)[1]


class TableRows(LongList):
    def __init__(self, text: TextFile, placement: Placement, options: ReadOptions) -> None:
        """`placement.sheet` holds the file's first rows. They stand for the rest, until `finish`."""
        self.fact = placement.main_list
        self.blanks = placement.values.of_rows
        self._text = text
        self._placement = placement
        self._options = options
        self._held = _HeldRows()
        self._total: Row | None = None
        self._notices: list[str] = []
        self._use(placement.header(text.name))

    def _use(self, header: Header) -> None:
        sheet, first_rows = self._placement.sheet, first_rows_below(header, self._placement.sheet)
        self._reader = RowReader(
            sheet, self._text.name, header, usual_lengths(header, first_rows), [], self.blanks
        )
        self._evidence = Evidence(sheet, self._text.name, self._options)
        guess = Evidence(sheet, self._text.name, self._options)
        guess.note_rows(header.columns, first_rows[:-1])
        self._assume([Convention(column) for column in header.columns])
        with suppress(ClausewiseError):
            self._assume(guess.conventions())

    def _assume(self, conventions: list[Convention]) -> None:
        self._reader.conventions = conventions
        self._conventions = {convention.column.fact: convention for convention in conventions}

    @property
    def source(self) -> Source:
        source = self._placement.source(self._text.name, self._held, self._held.number, self._notices)
        return source.read_from(self._text.digest, self._options.flags())

    @property
    def share_read(self) -> float:
        return self._text.share_read

    def hold(self, grid: Grid, row: int, position: int) -> Any:
        number, cells = int(grid.numbers[row]), grid.original(row)
        if fault := self._reader.fault((number, cells)):
            return fault
        self._held.lately[position] = number, (data := self._reader.data(cells))
        return data

    def fall_back_on(self, recall: Callable[[int], Entry]) -> None:
        self._held.recall = recall

    def release(self, *, keep: bool) -> None:
        self._held.kept.update(self._held.lately if keep else {})
        self._held.lately.clear()

    def usual(self, fact: Fact, cell: str) -> Any:
        if digits_lost(fact, cell):
            raise ValueError
        return usual_cell(cell, self._conventions[fact])

    def needs_samples(self, fact: Fact) -> bool:
        return self._evidence.bears_on(fact)

    def note(self, grid: Grid, samples: Mapping[Fact, Iterable[tuple[int, str]]]) -> None:
        for fact, cells in samples.items():
            self._evidence.note(self._conventions[fact].column, ((int(grid.numbers[r]), c) for r, c in cells))

    def finish(self) -> None:
        total = [about_total(self._total)] if self._total else []
        conventions = self._evidence.conventions()
        self._notices = [*self._reader.header.notices, *total, *self._evidence.notices()]
        if conventions != self._reader.conventions:
            self._assume(conventions)
            raise Misread

    # From blocks to batches

    def jobs(self) -> Iterator[Job]:
        self._total = None
        self._evidence.note_rows(self._reader.header.columns, ())
        size = min(BLOCK_BYTES, max(self._text.size // _LEAST_BLOCKS, limits.MEGABYTE))
        blocks = self._text.blocks(size, with_digest=self.takes_digest)
        number, rest = self._past_header(blocks)
        for block in filter(lambda block: block.lines, chain([rest], blocks)):
            if self._is_plain(block.text):
                block, tail = self._peeled(block, number)
                if block.lines:
                    yield from self._ending_in(None)
                    yield partial(self._plain_grid, block, number)
                number, block = number + block.lines, tail
            rows: list[Row] = []
            for number, cells in self._rows(Lines(block, blocks), number):  # noqa: B020
                if not all(map(is_blank, cells)):
                    rows.append((number, cells))
                if len(rows) >= _SLOW_ROWS:
                    yield from self._slow_jobs(rows)
                    rows = []
                number += 1
            yield from self._slow_jobs(rows)

    def _slow_jobs(self, rows: list[Row]) -> Iterator[Job]:
        if rows:
            yield from self._ending_in(rows.pop() if is_total(rows[-1]) else None)
        if rows:
            yield partial(self._slow_grid, rows)

    def _ending_in(self, total: Row | None) -> Iterator[Job]:
        """A row labelled Total is held back. If others follow it, it is a record after all."""
        earlier, self._total = self._total, total
        if earlier:
            yield partial(self._slow_grid, [earlier])

    def _peeled(self, block: Block, first: int) -> tuple[Block, Block]:
        """The block up to its last sure record, and the blank rows and totals after that."""
        end, lines = len(block.text), block.lines
        with suppress(ClausewiseError):
            while end:
                start = block.text.rfind(b"\n", 0, end - 1) + 1
                cells = self._cells(block.text[start:end], first + lines - 1)
                if not all(map(is_blank, cells)) and not is_total((0, cells)):
                    break
                end, lines = start, lines - 1
        return Block(block.text[:end], lines), Block(block.text[end:], block.lines - lines)

    def _cells(self, line: bytes, number: int = 1) -> list[Any]:
        return next(self._rows(Lines(Block(line, 1), iter(())), number))[1]

    def _slow_grid(self, rows: Sequence[Row]) -> Grid:
        columns = {
            fact: [cells[position] if position < len(cells) else None for _, cells in rows]
            for position, _, fact, _ in self._reader.header.columns
        }
        grid = grid_of(columns, np.array([number for number, _ in rows], int), lambda row: rows[row][1])
        grid.irregular |= np.array([not self._reader.is_in_shape(cells) for _, cells in rows], bool)
        return grid

    def _plain_grid(self, block: Block, first: int) -> Grid:
        """Each line is one row."""
        try:
            columns = self._columns(block, first)
        except pa.ArrowInvalid:
            columns = None
        if columns is None or len(columns[0]) != block.lines:
            rows = self._rows(Lines(block, iter(())), first)
            return self._slow_grid([row for row in rows if not all(map(is_blank, row[1]))])

        @cache
        def ends() -> Array:
            return np.flatnonzero(np.frombuffer(block.text, np.uint8) == ord("\n")) + 1

        def cells_of(line: int) -> list[Any]:
            return self._cells(block.text[ends()[line - 1] if line else 0 : ends()[line]], first + line)

        lines = np.arange(block.lines)
        if blank := [
            line for line, sure in _perhaps_blank(columns) if sure or all(map(is_blank, cells_of(line)))
        ]:
            lines = np.delete(lines, blank)
            columns = [strings.take(column, lines) for column in columns]
        cells = {column.fact: columns[column.position] for column in self._reader.header.columns}
        return Grid(
            cells, self._irregular(columns, len(lines)), lines + first, lambda row: cells_of(lines[row])
        )

    # What differs from one format to another

    @abstractmethod
    def _past_header(self, blocks: Iterator[Block]) -> tuple[int, Block]:
        """The number of the first row below the header, and what is left of the block that it is in."""

    @abstractmethod
    def _is_plain(self, text: bytes) -> bool:
        """Whether each line is one row, which Arrow would read just as the reader for small files does."""

    @abstractmethod
    def _columns(self, block: Block, first: int) -> list[Strings] | None: ...

    @abstractmethod
    def _irregular(self, columns: list[Strings], size: int) -> Array: ...

    @abstractmethod
    def _rows(self, lines: Lines, first: int) -> Iterator[Row]:
        """Every row, blank ones too, until one ends where a block does."""


def _perhaps_blank(columns: list[Strings]) -> list[tuple[int, bool]]:
    """The rows in which no cell opens with a visible character, and whether each is wholly empty."""
    rows: Array | slice = slice(None)
    numbers, empty = np.arange(len(columns[0])), np.ones(len(columns[0]), bool)
    for column in columns:
        starts, content = strings.buffers(column)
        if len(content):
            is_empty = np.diff(starts)[rows] == 0
            unsure = is_empty | ~strings.is_visible(content.take(starts[:-1][rows], mode="clip"))
            rows = numbers = numbers[unsure]
            empty = (empty & is_empty)[unsure]
        if not len(numbers):
            break
    return list(zip(numbers.tolist(), empty.tolist(), strict=True))
