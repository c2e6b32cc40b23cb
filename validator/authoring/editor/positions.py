"""Between the protocol's positions and URIs, and offsets and paths."""

import re
from bisect import bisect_right
from itertools import accumulate
from pathlib import Path

from lsprotocol import types
from pygls import uris
from pygls.workspace import PositionCodec

from validator.files import END_MARK

_LINE_END = re.compile(r"\r\n|\r|\n")  # The protocol's own three. str.splitlines knows more.
_BYTE_ORDER_MARK = "\ufeff"


def path_of(uri: str) -> Path:
    """Text that is in no file gets a relative path, and so belongs to no folder."""
    return Path(uris.to_fs_path(uri) or uri)


def as_read(text: str) -> str:
    """An editor's text as its file would be read, with each character on the same line and column."""
    text = f" {text[1:]}" if text.startswith(_BYTE_ORDER_MARK) else text
    return _LINE_END.sub("\n", text.removesuffix(END_MARK))


class Lines:
    """Offsets count the characters of `as_read(text)`. Positions count the units that the editor chose."""

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self._lines = _LINE_END.split(text)
        self._starts = [0, *accumulate(len(line) + 1 for line in self._lines[:-1])]
        self._units = codec.client_num_units

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self._lines):
            return self._starts[-1] + len(self._lines[-1])
        ends = list(accumulate(map(self._units, self._lines[position.line])))
        return self._starts[position.line] + bisect_right(ends, position.character)

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        return types.Position(line, self._units(self._lines[line][: offset - self._starts[line]]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def word_at(self, line: int, column: int) -> types.Range:
        """Both count from 1, as in a diagnostic."""
        index = min(line, len(self._lines)) - 1
        word = re.match(r"[\w./-]+|.?", self._lines[index][column - 1 :])
        start = self._starts[index] + min(column - 1, len(self._lines[index]))
        return self.range(start, start + (word.end() if word else 0))
