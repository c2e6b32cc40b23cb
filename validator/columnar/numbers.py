"""Columns of exact fractions, and their arithmetic."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from validator.columnar.columns import PLAIN, UNSURE, Coded, Column, Dense, Key, apart, keys_of
from validator.columnar.integers import ONE, Array, Integers, Unsuited
from validator.values.numbers import bits
from validator.values.unknown import Value

_UNIT_BITS = 2000


@dataclass(slots=True, eq=False)
class Numbers(Dense):
    """A row's number is its count of `unit`, divided by its divisor. Those two are always positive."""

    counts: Integers
    unit: Fraction
    divisors: Integers = ONE

    def __post_init__(self) -> None:
        if bits(self.unit) > _UNIT_BITS:
            raise Unsuited

    @classmethod
    def of(cls, column: Column) -> "Numbers":
        """A number that is the same in every row is held once: fit for an operand, but not to keep."""
        if isinstance(column, Numbers):
            return column
        assert isinstance(column, Coded)
        values, exceptions = apart(column, Fraction(1))
        unit = common_unit(values)
        counts = Integers.of([whole_times(value, unit) for value in values])
        return cls(counts if column.is_same else counts.take(column.codes), unit, exceptions=exceptions)

    def __len__(self) -> int:
        return max(len(self.counts.array), len(self.divisors.array))

    def spread(self, size: int) -> "Numbers":
        """With a count for each row."""
        counts = self.counts
        if len(counts.array) == size:
            return self
        return replace(self, counts=Integers(counts.array.repeat(size), counts.bound))

    def take(self, rows: Array) -> "Numbers":
        divisors = self.divisors if len(self.divisors.array) == 1 else self.divisors.take(rows)
        return Numbers(self.counts.take(rows), self.unit, divisors, exceptions=self.exceptions_at(rows))

    def _keys(self, plain: Array | None) -> list[Key]:
        return keys_of((part.array for part in (self.counts, self.divisors) if len(part.array) > 1), plain)

    def _values_at(self, rows: Array) -> Iterable[Value]:
        divisors = np.broadcast_to(self.divisors.array, len(self))[rows].tolist()
        above, below = self.unit.as_integer_ratio()
        pairs = zip(self.counts.array[rows].tolist(), divisors, strict=True)
        return [Fraction(count * above, divisor * below) for count, divisor in pairs]

    def total(self) -> Fraction:
        """Rows with the same divisor are added up first."""
        counts = self.counts.measured()
        array = counts.within(counts.bound * len(self))
        if len(self.divisors.array) == 1:
            return int(array.sum()) * self.unit / int(self.divisors.array[0])
        divisors, groups = np.unique(self.divisors.array, return_inverse=True)
        sums = np.zeros(len(divisors), array.dtype)
        np.add.at(sums, groups, array)
        return sum(map(Fraction, sums.tolist(), divisors.tolist())) * self.unit


def common_unit(values: Sequence[Fraction]) -> Fraction:
    """The largest number of which each is a whole multiple."""
    below = 1
    for denominator in {value.denominator for value in values}:
        if (below := math.lcm(below, denominator)).bit_length() > _UNIT_BITS:
            raise Unsuited  # It would grow with each unlike fraction, and so would every row's count.
    return Fraction(math.gcd(*(value.numerator for value in values)) or 1, below)


def whole_times(value: Fraction, unit: Fraction) -> int:
    return value.numerator * unit.denominator // (value.denominator * unit.numerator)


def aligned(operands: Sequence[Numbers]) -> tuple[list[Integers], Fraction, Integers]:
    """Their counts of one unit, over the same divisors."""
    unit, divisors = common_unit([operand.unit for operand in operands]), ONE
    for own in (operand.divisors for operand in operands):
        if not own.is_just(1) and not own.equals(divisors):
            divisors = own if divisors is ONE else divisors.least_multiple(own)

    def counts(operand: Numbers) -> Integers:
        scaled = operand.counts.scaled(whole_times(operand.unit, unit))
        if operand.divisors.equals(divisors) or scaled.is_just(0):
            return scaled
        return scaled.times(divisors.floor_divided(operand.divisors))

    return [counts(operand) for operand in operands], unit, divisors


def add(*operands: Numbers) -> Numbers:
    (total, *rest), unit, divisors = aligned([o for o in operands if not o.counts.is_just(0)] or operands)
    for counts in rest:
        total = total.plus(counts)
    return Numbers(total, unit, divisors)


def subtract(left: Numbers, right: Numbers) -> Numbers:
    (a, b), unit, divisors = aligned((left, right))
    return Numbers(a.plus(b, -1), unit, divisors)


def multiply(left: Numbers, right: Numbers) -> Numbers:
    unit = left.unit * right.unit
    for one, other in ((left, right), (right, left)):
        if one.divisors is not ONE and one.divisors.equals(
            other.counts
        ):  # As in a daily rate times its days.
            return Numbers(one.counts, unit, other.divisors)
    return Numbers(left.counts.times(right.counts), unit, left.divisors.times(right.divisors))


def divide(left: Numbers, right: Numbers) -> Numbers:
    counts = right.counts
    if counts.array.min() > 0:
        return multiply(left, Numbers(right.divisors, 1 / right.unit, ONE if counts.is_just(1) else counts))
    zero = counts.array == 0
    divisors = Integers(np.abs(counts.array) + zero, max(counts.bound, 1))
    quotient = multiply(left, Numbers(right.divisors.times(counts.signs()), 1 / right.unit, divisors))
    quotient = quotient.spread(size := max(len(left), len(right)))
    return replace(quotient, exceptions=Coded.either(np.broadcast_to(zero, size), PLAIN, UNSURE))


def negate(operand: Numbers) -> Numbers:
    return Numbers(operand.counts.negated(), operand.unit, operand.divisors)


def magnitude(operand: Numbers) -> Numbers:
    return Numbers(operand.counts.magnitude(), operand.unit, operand.divisors)


def extreme(choose: np.ufunc, *operands: Numbers) -> Numbers:
    (best, *rest), unit, divisors = aligned(operands)
    for counts in rest:
        best = Integers(choose(best.array, counts.array), max(best.bound, counts.bound))
    return Numbers(best, unit, divisors)


def excess(value: Numbers, threshold: Numbers) -> Numbers:
    over = subtract(value, threshold)
    return replace(over, counts=Integers(np.maximum(over.counts.array, 0), over.counts.bound))


def rounded(to_whole: Callable[[Integers, Integers], Integers], value: Numbers, step: Numbers) -> Numbers:
    step = magnitude(step)
    steps = divide(value, step)
    above, below = steps.unit.as_integer_ratio()
    whole = to_whole(steps.counts.scaled(above), steps.divisors.scaled(below))
    return replace(multiply(Numbers(whole, Fraction(1)), step), exceptions=steps.exceptions)


def nearest(above: Integers, below: Integers) -> Integers:
    """A tie goes away from zero."""
    if above.array.min() < 0:
        return nearest(above.magnitude(), below).times(above.signs())
    return above.scaled(2).plus(below).floor_divided(below.scaled(2))


def ceiling(above: Integers, below: Integers) -> Integers:
    return above.negated().floor_divided(below).negated()
