"""Puts one column together from pieces, each worked out for some of the rows."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from validator.columnar.columns import ABSENT, PLAIN, Coded, Column, Dense, by_cases
from validator.columnar.days import Dates, Periods
from validator.columnar.found_rows import FoundRows
from validator.columnar.integers import ONE, Array, Integers, Unsuited, kind_for
from validator.columnar.lists import Lists
from validator.columnar.numbers import Numbers, common_unit, whole_times
from validator.columnar.texts import Texts
from validator.readers.bulk import strings
from validator.values.unknown import Value

ALL = slice(None)


class Piece(NamedTuple):
    rows: Array | slice
    column: Column


def merged(pieces: Sequence[Piece], size: int) -> Column:
    """The pieces cover every row between them, and a later one overwrites an earlier."""
    whole = max((i for i, piece in enumerate(pieces) if len(piece.column) == size), default=0)
    pieces = [piece for piece in pieces[whole:] if len(piece.column)]
    if len(pieces) == 1:
        return pieces[0].column
    forms = {type(piece.column) for piece in pieces} - {Coded}
    if len(forms) == 1 and (merge := _BY_FORM.get(forms.pop())):
        with suppress(Unsuited):
            return merge(pieces, size)
    return _coded([(rows, as_coded(column)) for rows, column in pieces], size)


def overwritten(column: Column, mask: Array, value: Value) -> Column:
    if not mask.any():
        return column
    rows = np.flatnonzero(mask)
    return merged([Piece(ALL, column), Piece(rows, Coded.same(value, len(rows)))], len(mask))


def widened(column: Column, rows: Array | slice, size: int, elsewhere: Value = ABSENT) -> Column:
    return merged([Piece(ALL, Coded.same(elsewhere, size)), Piece(rows, column)], size)


def as_coded(column: Column) -> Coded:
    return column if isinstance(column, Coded) else by_cases(lambda value: value, [column], len(column))


def _coded(pieces: Sequence[tuple[Array | slice, Coded]], size: int) -> Coded:
    values: list[Value] = []
    codes = np.zeros(size, np.intp)
    for rows, column in pieces:
        if values or not column.is_same:
            codes[rows] = len(values) if column.is_same else column.codes + len(values)
        values += column.values
    return Coded.of(values, codes)


def _exceptions(pieces: Sequence[tuple[Array | slice, Dense]], size: int) -> Coded | None:
    if all(column.exceptions is None for _, column in pieces):
        return None
    plain = Coded.same(PLAIN, 1)
    exceptions = _coded([(rows, plain if c.exceptions is None else c.exceptions) for rows, c in pieces], size)
    return exceptions if exceptions.where(lambda value: value is not PLAIN).any() else None


def _plain(pieces: Sequence[tuple[Array | slice, Array]], size: int) -> Array:
    whole = np.empty(size, np.int64)
    for rows, piece in pieces:
        whole[rows] = piece
    return whole


def _numbers(pieces: Sequence[Piece], size: int) -> Numbers:
    parts = [(rows, Numbers.of(column)) for rows, column in pieces]
    unit = common_unit([part.unit for _, part in parts])
    counts = _integers(
        [(rows, part.counts.scaled(whole_times(part.unit, unit))) for rows, part in parts], size
    )
    undivided = all(part.divisors is ONE for _, part in parts)
    divisors = ONE if undivided else _integers([(rows, part.divisors) for rows, part in parts], size)
    return Numbers(counts, unit, divisors, exceptions=_exceptions(parts, size))


def _integers(pieces: Sequence[tuple[Array | slice, Integers]], size: int) -> Integers:
    bound = max(piece.bound for _, piece in pieces)
    array: Array = np.empty(size, kind_for(bound))
    for rows, piece in pieces:
        array[rows] = piece.within(bound)
    return Integers(array, bound)


def _texts(pieces: Sequence[Piece], size: int) -> Texts:
    parts = [(rows, Texts.of(column)) for rows, column in pieces]
    starts = accumulate((len(part) for _, part in parts), initial=0)
    places = [
        (rows, start + np.arange(len(part))) for (rows, part), start in zip(parts, starts, strict=False)
    ]
    cells = strings.take(strings.one_after_another([part.cells for _, part in parts]), _plain(places, size))
    return Texts(cells, exceptions=_exceptions(parts, size))


def _lists(pieces: Sequence[Piece], size: int) -> Lists:
    parts = [(rows, Lists.of(column)) for rows, column in pieces]

    def piece(rows: Array | slice, part: Lists, place: int) -> Piece:
        return Piece(rows, part.places[place] if place < len(part.places) else Coded.same(ABSENT, part.size))

    longest = max(len(part.places) for _, part in parts)
    places = [merged([piece(rows, part, place) for rows, part in parts], size) for place in range(longest)]
    return Lists(places, size, exceptions=_exceptions(parts, size))


def _dates(pieces: Sequence[Piece], size: int) -> Dates:
    parts = [(rows, Dates.of(column)) for rows, column in pieces]
    days = _plain([(rows, part.days) for rows, part in parts], size)
    return Dates(days, exceptions=_exceptions(parts, size))


def _periods(pieces: Sequence[Piece], size: int) -> Periods:
    parts = [(rows, Periods.of(column)) for rows, column in pieces]
    firsts = _plain([(rows, part.firsts) for rows, part in parts], size)
    lasts = _plain([(rows, part.lasts) for rows, part in parts], size)
    return Periods(firsts, lasts, exceptions=_exceptions(parts, size))


def _other_rows(pieces: Sequence[Piece], size: int) -> FoundRows:
    parts = [(rows, FoundRows.of(column)) for rows, column in pieces]
    positions = _plain([(rows, part.positions) for rows, part in parts], size)
    return FoundRows(positions, exceptions=_exceptions(parts, size))


_BY_FORM: dict[type[Column], Callable[[Sequence[Piece], int], Column]] = {
    Numbers: _numbers,
    Texts: _texts,
    Lists: _lists,
    Dates: _dates,
    Periods: _periods,
    FoundRows: _other_rows,
}
