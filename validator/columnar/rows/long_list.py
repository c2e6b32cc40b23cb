"""What the engine needs of a long list, wherever its rows come from."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from validator.documents.spelling import as_text
from validator.language.declarations import Fact
from validator.readers.bulk import strings
from validator.readers.bulk.strings import Array, Strings
from validator.readers.source import OwnCell, Source
from validator.values.types import TRUTH
from validator.values.unknown import Path


@dataclass(slots=True)
class Grid:
    """A batch of rows. A blank cell is empty. What is `irregular` must be read from its `original` row."""

    cells: dict[Fact, Strings]
    irregular: Array
    numbers: Array  # Of each row, in the file or the list.
    original: Callable[[int], Any]

    def __len__(self) -> int:
        return len(self.numbers)


Job = Callable[[], Grid]
Entry = tuple[int | None, Any, list[Any]]  # A row's number, its plain data, and its cells if they are kept.


class Misread(Exception):
    """The whole file shows that its first rows misled. It has been put right; go through it again."""


class LongList(ABC):
    """The rows of the list `fact`. Its jobs may run on any thread; all else is called in the rows' order."""

    fact: Fact
    takes_digest = True
    blanks: Mapping[str, Any] = {}  # The value of a fact wherever a row leaves it blank.

    @property
    @abstractmethod
    def source(self) -> Source:
        """The document. It gives lines for the rows that are held."""

    @property
    @abstractmethod
    def share_read(self) -> float: ...

    @abstractmethod
    def may_state(self) -> set[Fact]:
        """Every fact that some row gives, and perhaps others."""

    @abstractmethod
    def jobs(self) -> Iterator[Job]: ...

    @abstractmethod
    def hold(self, grid: Grid, row: int, position: int) -> Any:
        """One row's plain data, or a Diagnostic if the row is malformed."""

    def line_of(self, grid: Grid, row: int, path: Path) -> int | None:
        """That of a path within one row, which need not be held."""
        return self.source.line_of(path)

    def own_cells(self, grid: Grid, row: int, path: Path) -> list[OwnCell]:
        return self.source.own_cells(path)

    def fall_back_on(self, recall: Callable[[int], Entry]) -> None:  # noqa: B027
        """`recall` gives what is kept elsewhere of a row that is not held here."""

    def release(self, *, keep: bool) -> None:  # noqa: B027
        """Let go of the rows that were held since the last call, or else keep them for good."""

    def usual(self, fact: Fact, cell: str) -> Any:
        """A cell as the binder would be given it."""
        return cell

    def is_coded(self, fact: Fact) -> bool:
        """Whether its cells only stand for its values, however much they look like them."""
        return False

    def needs_samples(self, fact: Fact) -> bool:
        return False

    def note(self, grid: Grid, samples: Mapping[Fact, Iterable[tuple[int, str]]]) -> None:  # noqa: B027
        """Take account of the first cell of a batch that is written in each way, and its row."""

    def finish(self) -> None:  # noqa: B027
        """Raises whatever only the whole file could show."""


def grid_of(columns: Mapping[Fact, list[Any]], numbers: Array, original: Callable[[int], Any]) -> Grid:
    """From Python's own values."""
    irregular = np.zeros(len(numbers), bool)
    return Grid(
        {f: _as_strings(f, cells, irregular) for f, cells in columns.items()}, irregular, numbers, original
    )


def _as_strings(fact: Fact, cells: list[Any], irregular: Array) -> Strings:
    if not (kinds := set(map(type, cells)) - {type(None)}) or all(issubclass(kind, str) for kind in kinds):
        try:
            return pa.array(cells, pa.string()).fill_null("")
        except (UnicodeError, pa.ArrowException):
            pass
    elif kinds == {bool} and fact.type == TRUTH:
        return pa.array(cells, pa.bool_()).cast(pa.string()).fill_null("")
    texts = [_as_text(cell, fact) for cell in cells]
    irregular |= np.array([text is None for text in texts])
    return strings.of([text or "" for text in texts])


def _as_text(cell: Any, fact: Fact) -> str | None:
    if cell is None or (isinstance(cell, bool) and fact.type == TRUTH):
        return "" if cell is None else str(cell)
    try:
        text = cell if isinstance(cell, str) else as_text(cell, fact.type)
        text.encode()
    except ValueError:
        return None
    return text
