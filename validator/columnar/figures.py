"""Reads a column of numbers by their patterns: `$1,111.11` stands for all that differ only in digits."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from validator.columnar import numbers
from validator.columnar.columns import UNSURE, Coded, Key, Mark
from validator.columnar.integers import Array, Integers
from validator.columnar.numbers import Numbers
from validator.language.declarations import Fact
from validator.readers.bulk import strings
from validator.readers.bulk.strings import Strings
from validator.values.numbers import Figure
from validator.values.types import Quantity

Unit = Fraction | Mark

_ZERO, _ONE = np.uint8(ord("0")), np.uint8(ord("1"))
_MOST_DIGITS = 18  # As many as a machine's integer always holds.
_MANY_DIGITS = 12  # A few cells with more are set aside, as they would slow every other row's arithmetic.
_FEW_CELLS = 0.002


def unit_of(pattern: str, read: Callable[[str], Figure | Mark]) -> Unit:
    """What a cell's digits, read as one whole number, are to be multiplied by."""
    digits = "".join(filter("01".__contains__, pattern))
    if len(digits) > _MOST_DIGITS or "e" in pattern.casefold():
        return UNSURE
    if isinstance(value := read(pattern), Mark):
        return value
    unit = value / int(digits) if int(digits) else value.step
    # A change of unit may round. It does not if the unit needs no more places and holds for the largest cell.
    is_exact = unit % value.step == 0 and read(pattern.replace("1", "9")) == 9 * value
    return unit if is_exact else UNSURE


class Figures(NamedTuple):
    """Each cell's digits as a number, its pattern, and each pattern's unit."""

    wholes: Array
    patterns: Key
    units: list[Unit]

    @classmethod
    def of(cls, cells: Strings, unit: Callable[[str], Unit], *, tell_zeros_apart: bool) -> "Figures":
        starts, content = strings.buffers(cells)
        is_digit = content - _ZERO < 10
        patterns, codes, digit_starts = _with_fixed_places(starts, content, is_digit) or _patterns(
            starts, content, is_digit
        )
        digits, lengths = content.compress(is_digit), [pattern.count("1") for pattern in patterns]
        units, after_zero = list(map(unit, patterns)), [unit(p.replace("1", "0", 1)) for p in patterns]
        # 1,234 is a number and 0,234 is not, so a leading zero may have to be part of the pattern.
        if len(digits) and (
            tell_zeros_apart or [u is UNSURE for u in units] != [u is UNSURE for u in after_zero]
        ):
            zero = digits.take(digit_starts[:-1], mode="clip") == _ZERO
            codes, units, lengths = codes + zero * len(patterns), units + after_zero, lengths * 2
        fit = np.array([0 < length <= _MOST_DIGITS for length in lengths])
        wholes = _wholes(strings.from_buffers(digit_starts, digits), fit, codes)
        return cls(wholes, Key(codes, len(units)), _without_outliers(units, lengths, codes))

    def numbers(self) -> Numbers:
        by_pattern = Numbers.of(Coded.of(self.units, self.patterns.codes))
        counts = Integers(self.wholes, int(self.wholes.max())).times(by_pattern.counts)
        return Numbers(counts, by_pattern.unit, exceptions=by_pattern.exceptions)


def _patterns(starts: Array, content: Array, is_digit: Array) -> tuple[list[str], Array, Array]:
    """The distinct patterns, each cell's place among them, and where its digits start among all."""
    distinct, codes = strings.encoded(strings.from_buffers(starts, content - (content - _ONE) * is_digit))
    patterns, digit_starts = distinct.to_pylist(), np.zeros(len(starts), np.int32)
    np.array([pattern.count("1") for pattern in patterns], np.int32).take(codes).cumsum(out=digit_starts[1:])
    return patterns, codes, digit_starts


def _with_fixed_places(
    starts: Array, content: Array, is_digit: Array
) -> tuple[list[str], Array, Array] | None:
    """The same, sooner, where each cell is digits with a point as far from its end as in the first."""
    lengths, tail = np.diff(starts), content[: starts[1]].tobytes()[::-1].find(b".") + 1
    shortest, longest = int(lengths.min()), int(lengths.max())
    if not 0 < tail < shortest or longest > _MANY_DIGITS or np.count_nonzero(~is_digit) != len(lengths):
        return None
    if (content.take(starts[1:] - tail) != ord(".")).any():
        return None
    patterns = [f"{'1' * (length - tail)}.{'1' * (tail - 1)}" for length in range(shortest, longest + 1)]
    return (
        patterns,
        np.subtract(lengths, shortest, dtype=np.intp),
        starts - np.arange(len(starts), dtype=np.int32),
    )


def _wholes(digits: Strings, fit: Array, codes: Array) -> Array:
    """Zero where there are no digits, or too many."""
    if fit.all():
        return strings.integers(digits)
    wholes, rows = np.zeros(len(codes), np.int64), np.flatnonzero(fit.take(codes))
    if len(rows):
        wholes[rows] = strings.integers(strings.take(digits, rows))
    return wholes


def _without_outliers(units: list[Unit], lengths: list[int], codes: Array) -> list[Unit]:
    long = [length > _MANY_DIGITS for length in lengths]
    if not any(long) or np.array(long).take(codes).mean() > _FEW_CELLS:
        return units
    return [UNSURE if is_long else unit for unit, is_long in zip(units, long, strict=True)]


def beyond_limits(column: Numbers, fact: Fact) -> Array:
    assert isinstance(fact.type, Quantity)
    counts, wrong = column.counts.array, np.zeros(len(column), bool)
    for limit in fact.limits:
        if not limit.allows(int(counts.min() if limit.is_lower else counts.max()) * column.unit):
            (own, edge), _, _ = numbers.aligned([column, Numbers.of(Coded.same(limit.value, 1))])
            wrong |= own.array < edge.array if limit.is_lower else own.array > edge.array
            wrong |= (own.array == edge.array) & (not limit.allows(limit.value))
    if fact.whole and (parts := (column.unit / fact.type.size).denominator) > 1:
        wrong |= column.counts.within(max(parts, column.counts.bound)) % parts != 0
    return wrong & ~column.exception_mask()
