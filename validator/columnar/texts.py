"""A column of texts that are mostly different, left in the reader's own buffers."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from validator.columnar.columns import ABSENT, Coded, Column, Dense, Key, apart
from validator.columnar.integers import Array, Unsuited
from validator.columnar.lists import LONGEST, Lists
from validator.readers.bulk import strings
from validator.readers.bulk.strings import Strings
from validator.values.unknown import Value

_CHARACTERS = [*map(chr, range(128)), ABSENT]


@dataclass(slots=True, eq=False)
class Texts(Dense):
    cells: Strings
    _key: Key | None = None

    @classmethod
    def of(cls, column: Column) -> "Texts":
        if isinstance(column, Texts):
            return column
        assert isinstance(column, Coded)
        values, exceptions = apart(column, "")
        return cls(strings.take(strings.of(values), column.codes), exceptions=exceptions)

    def __len__(self) -> int:
        return len(self.cells)

    def take(self, rows: Array) -> "Texts":
        return Texts(strings.take(self.cells, rows), exceptions=self.exceptions_at(rows))

    def _keys(self, plain: Array | None) -> list[Key]:
        if self._key is None:
            distinct, codes = strings.encoded(self.cells)
            self._key = Key(codes, len(distinct))
        return [self._key]

    def _values_at(self, rows: Array) -> Iterable[Value]:
        return strings.texts(strings.take(self.cells, rows))


def compared(is_same: bool, left: Texts, right: Texts) -> Coded:
    return Coded.either(strings.mask(pc.equal(left.cells, right.cells)) == is_same)


def upper_case(texts: Texts) -> Texts:
    _ascii(texts)
    return Texts(pc.ascii_upper(texts.cells))


def characters(texts: Texts) -> Lists:
    starts, content = _ascii(texts)
    lengths = np.diff(starts)
    shortest, longest = int(lengths.min()), int(lengths.max())
    if longest > LONGEST:
        raise Unsuited
    places: list[Column] = []
    for place in range(longest):
        codes = content.take(starts[:-1] + place, mode="clip").astype(np.intp)
        if place < shortest:
            places.append(Coded(_CHARACTERS[:-1], codes))
        else:
            places.append(Coded(_CHARACTERS, np.where(lengths > place, codes, len(_CHARACTERS) - 1)))
    return Lists(places, len(texts))


def _ascii(texts: Texts) -> tuple[Array, Array]:
    starts, content = strings.buffers(texts.cells)
    if content.max(initial=0) >= len(_CHARACTERS) - 1:
        raise Unsuited
    return starts, content
