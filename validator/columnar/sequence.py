"""Finds, by sorting, the row that precedes each one among those with the same key."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from validator.columnar.columns import Coded, Column, is_exception
from validator.columnar.days import Dates
from validator.columnar.integers import Array
from validator.columnar.merging import Piece, merged
from validator.columnar.texts import Texts
from validator.readers.bulk import strings
from validator.readers.bulk.strings import Strings
from validator.values.unknown import Value

FIRST, UNRANKED = -1, -2
_DAY_BITS = 22  # Enough for any date's ordinal.


class Ranks(NamedTuple):
    """Each row's date and key. The day is 0 where either is not known."""

    days: Array
    keys: Strings

    @classmethod
    def of(cls, days: Column, keys: Column) -> "Ranks":
        unranked = days.where(is_exception) | keys.where(is_exception)
        return cls(np.where(unranked, 0, Dates.of(days).days).astype(np.int32), Texts.of(keys).cells)


def as_columns(ranks: Sequence[tuple[Value, ...]]) -> list[Column]:
    return [Coded(values, np.arange(len(ranks))) for values in zip(*ranks, strict=True)]


def mended(columns: Sequence[Column], rows: Array, ranks: Sequence[tuple[Value, ...]]) -> Sequence[Column]:
    """With what the reference evaluator gave for some of the rows."""
    if not len(rows):
        return columns
    pairs = zip(columns, as_columns(ranks), strict=True)
    return [merged([Piece(slice(None), whole), Piece(rows, some)], len(whole)) for whole, some in pairs]


def preceding_positions(parts: Sequence[Ranks]) -> Array:
    """Ties keep the order of the rows."""
    if not parts:
        return np.zeros(0, np.intp)
    days = np.concatenate([part.days for part in parts])
    codes = strings.encoded(strings.one_after_another([part.keys for part in parts]))[1].astype(np.int64)
    # Codes are given out as keys first appear, so these come in long runs, which a stable sort is quick with.
    order = ((codes << _DAY_BITS) | days).argsort(kind="stable")
    order = order[days[order] > 0]
    codes = codes[order]
    earlier = np.where(days > 0, FIRST, UNRANKED).astype(np.int32)
    follows = np.flatnonzero(codes[1:] == codes[:-1])
    earlier[order[follows + 1]] = order[follows]
    return earlier
