"""The rows of a table file. A plain block goes to Arrow's reader, and any other to that of small files."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain, islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator import limits
from validator.columnar.rows.long_list import Entry, Grid, Job, LongList, Misread, grid_of
from validator.documents.options import ReadOptions
from validator.documents.tabular.placement import Placement
from validator.documents.tabular.roles import CODE, Roles
from validator.language.declarations import Fact
from validator.readers.bulk import strings
from validator.readers.bulk.blocks import Block, Lines, TextFile
from validator.readers.bulk.strings import Array, Strings
from validator.readers.sheets import Row
from validator.readers.source import OwnCell, Source
from validator.values.unknown import Path

BLOCK_BYTES = 8_000_000
_LEAST_BLOCKS = 12  # So that every core has work until near the end.
_SLOW_ROWS = 20_000


class _HeldRows:
    """Stands for the list in the document's data, with only the few rows that a finding may point to."""

    def __init__(self) -> None:
        self.kept: dict[int, Entry] = {}
        self.lately: dict[int, Entry] = {}
        self.recall: Callable[[int], Entry] = lambda _: (None, {}, [])

    def entry(self, position: int) -> Entry:
        return self.lately.get(position) or self.kept.get(position) or self.recall(position)

    def number(self, position: int) -> int | None:
        return self.entry(position)[0]

    def cells(self, position: int) -> list[Any]:
        return self.entry(position)[2]

    def __getitem__(self, position: int) -> Any:
        return self.entry(position)[1]


class TableRows(LongList):
    def __init__(self, text: TextFile, placement: Placement, options: ReadOptions) -> None:
        self.fact = placement.main_list
        self.blanks = placement.values.of_rows
        self._text = text
        self._placement = placement
        self._layout = placement.layout
        self._flags = options.flags()
        self._held = _HeldRows()
        self._places = {column.fact: place for place, column in enumerate(self._layout.columns)}
        self._last_record = 0

    @property
    def source(self) -> Source:
        return self._placement.source(self._held, self._held.number, self._held.cells).read_from(
            self._text.digest, self._flags
        )

    @property
    def share_read(self) -> float:
        return self._text.share_read

    def may_state(self) -> set[Fact]:
        assert self.fact.rows is not None
        return {fact for fact in self.fact.rows.stated if fact in self._places or fact.name in self.blanks}

    def hold(self, grid: Grid, row: int, position: int) -> Any:
        number, cells = int(grid.numbers[row]), grid.original(row)
        if fault := self._layout.fault((number, cells)):
            return fault
        self._held.lately[position] = number, (data := self._layout.data(number, cells)), cells
        return data

    def own_cells(self, grid: Grid, row: int, path: Path) -> list[OwnCell]:
        return self._layout.own_cells(grid.original(row))

    def line_of(self, grid: Grid, row: int, path: Path) -> int:
        return int(grid.numbers[row])

    def fall_back_on(self, recall: Callable[[int], Entry]) -> None:
        self._held.recall = recall

    def release(self, *, keep: bool) -> None:
        self._held.kept.update(self._held.lately if keep else {})
        self._held.lately.clear()

    def usual(self, fact: Fact, cell: str) -> Any:
        return self._layout.conventions[self._places[fact]].usual(cell) if fact in self._places else cell

    def is_coded(self, fact: Fact) -> bool:
        return fact in self._places and self._layout.columns[self._places[fact]].codes is not None

    def needs_samples(self, fact: Fact) -> bool:
        return fact in self._places and self._layout.evidence.bears_on(fact)

    def note(self, grid: Grid, samples: Mapping[Fact, Iterable[tuple[int, str]]]) -> None:
        self._last_record = int(grid.numbers[-1])
        for fact, cells in (pair for pair in samples.items() if pair[0] in self._places):
            column = self._layout.columns[self._places[fact]]
            self._layout.evidence.note(column, ((int(grid.numbers[row]), cell) for row, cell in cells))

    def finish(self) -> None:
        if self._layout.settle(self._last_record):
            raise Misread

    # From blocks to batches

    def jobs(self) -> Iterator[Job]:
        size = min(BLOCK_BYTES, max(self._text.size // _LEAST_BLOCKS, limits.MEGABYTE))
        blocks = self._text.blocks(size, with_digest=self.takes_digest)
        yield partial(self._grid_of_records, self._layout.records_above())
        number, rest = self._past_header(blocks)
        for block in filter(lambda block: block.lines, chain([rest], blocks)):
            if self._is_plain(block.text):
                yield partial(self._plain_grid, block, number)
                number += block.lines
                continue
            rows = self._rows(Lines(block, blocks), number)
            while some := list(islice(rows, _SLOW_ROWS)):
                yield partial(self._slow_grid, some)
                number = some[-1][0] + 1

    def _slow_grid(self, rows: Iterable[Row]) -> Grid:
        return self._grid_of_records(list(self._layout.records(rows)))

    def _grid_of_records(self, rows: Sequence[Row]) -> Grid:
        columns = {column.fact: [column.cell(cells) for _, cells in rows] for column in self._layout.columns}
        grid = grid_of(columns, np.array([number for number, _ in rows], int), lambda row: rows[row][1])
        grid.irregular |= np.array([not self._layout.is_in_shape(cells) for _, cells in rows], bool)
        return self._numbered(grid)

    def _plain_grid(self, block: Block, first: int) -> Grid:
        """Each line is one row."""
        try:
            columns, lines = self._columns(block, first)
        except pa.ArrowInvalid:
            return self._slow_grid(self._rows(Lines(block, iter(())), first))

        @cache
        def ends() -> Array:
            return np.flatnonzero(np.frombuffer(block.text, np.uint8) == ord("\n")) + 1

        def row_at(line: int) -> Row:
            return self._row(block.text[ends()[line - 1] if line else 0 : ends()[line]], first + line)

        doubtful = _doubtful(columns, self._layout.roles).tolist()
        if aside := [row for row in doubtful if not self._layout.is_record(row_at(int(lines[row])))]:
            kept = np.delete(np.arange(len(lines)), aside)
            columns, lines = [strings.take(column, kept) for column in columns], lines[kept]
        cells = {column.fact: columns[column.position] for column in self._layout.columns}
        irregular = self._irregular(columns, len(lines))
        return self._numbered(Grid(cells, irregular, lines + first, lambda row: row_at(int(lines[row]))[1]))

    def _numbered(self, grid: Grid) -> Grid:
        if key := self._layout.header.row_key:
            grid.cells[key] = strings.of_integers(grid.numbers)
        return grid

    def _row(self, line: bytes, number: int) -> Row:
        return next(self._rows(Lines(Block(line, 1), iter(())), number))

    # What differs from one format to another

    @abstractmethod
    def _past_header(self, blocks: Iterator[Block]) -> tuple[int, Block]:
        """The number of the first row below the header, and what is left of the block that it is in."""

    @abstractmethod
    def _is_plain(self, text: bytes) -> bool:
        """Whether each line is one row, which Arrow would read just as the reader for small files does."""

    @abstractmethod
    def _columns(self, block: Block, first: int) -> tuple[list[Strings], Array]:
        """The cells, and the line of the block that each row is on. Only what is no record is left out."""

    @abstractmethod
    def _irregular(self, columns: list[Strings], size: int) -> Array: ...

    @abstractmethod
    def _rows(self, lines: Lines, first: int) -> Iterator[Row]:
        """Every row, blank ones too, until one ends where a block does."""


def _doubtful(columns: list[Strings], roles: Roles) -> Array:
    """The rows that are not records at a glance."""
    signs = [
        (at, partial(pc.is_in, value_set=strings.of(list(words)))) for at, words in roles.choices.items()
    ]
    signs += [(at, partial(pc.match_substring_regex, pattern=rf"\A{CODE}\z")) for at in roles.codes]
    rows = np.arange(len(columns[0]))
    for position, shows_a_record in signs:
        if len(rows):
            cells = (
                columns[position] if len(rows) == len(columns[0]) else strings.take(columns[position], rows)
            )
            rows = rows[~strings.mask(shows_a_record(cells))]
    return rows
