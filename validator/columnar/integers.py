"""Arrays of whole numbers that never overflow: each carries a bound, and widens before it could."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from validator.readers.bulk.strings import Array as Array

_MACHINE = 2**62  # Past this an array holds Python's own integers, which are slower but have no limit.
_LARGEST = 2**1000


class Unsuited(Exception):
    """These operands are for the reference evaluator."""


class Integers(NamedTuple):
    """No magnitude exceeds `bound`. An array of one number stands for that number in every row."""

    array: Array
    bound: int

    @classmethod
    def of(cls, numbers: Sequence[int]) -> "Integers":
        bound = max(map(abs, numbers))
        return cls(np.array(numbers, dtype=kind_for(bound)), bound)

    def take(self, rows: Array) -> "Integers":
        return Integers(self.array.take(rows), self.bound)

    def is_just(self, number: int) -> bool:
        return len(self.array) == 1 and bool(self.array[0] == number)

    def equals(self, other: "Integers") -> bool:
        return self.array is other.array or np.array_equal(self.array, other.array)

    def measured(self) -> "Integers":
        """With the least bound that holds."""
        bound = max(int(self.array.max()), -int(self.array.min()))
        return Integers(self.within(bound), bound)

    def within(self, bound: int) -> Array:
        """The array, in a form that can hold numbers up to `bound`."""
        return self.array.astype(kind_for(bound), copy=False)

    def times(self, other: "Integers") -> "Integers":
        if other.is_just(1) or self.is_just(1):
            return self if other.is_just(1) else other
        if self.bound * other.bound >= _MACHINE:
            self, other = self.measured(), other.measured()
        room = max(self.bound * other.bound, self.bound, other.bound)
        return Integers(self.within(room) * other.within(room), room)

    def scaled(self, factor: int) -> "Integers":
        return self if factor == 1 else self.times(Integers.of([factor]))

    def plus(self, other: "Integers", sign: int = 1) -> "Integers":
        if self.bound + other.bound >= _MACHINE:
            self, other = self.measured(), other.measured()
        room = self.bound + other.bound
        return Integers((np.add if sign > 0 else np.subtract)(self.within(room), other.within(room)), room)

    def negated(self) -> "Integers":
        return Integers(-self.array, self.bound)

    def magnitude(self) -> "Integers":
        return Integers(np.abs(self.array), self.bound)

    def signs(self) -> "Integers":
        return Integers((self.array > 0).astype(np.int64) - (self.array < 0), 1)

    def floor_divided(self, positive: "Integers") -> "Integers":
        return self if positive.is_just(1) else Integers(self.array // positive.array, self.bound).measured()

    def least_multiple(self, other: "Integers") -> "Integers":
        """Of two positive numbers."""
        return self.times(other.floor_divided(Integers(np.gcd(self.array, other.array), other.bound)))


def kind_for(bound: int) -> type:
    if bound >= _LARGEST:
        raise Unsuited
    return np.int64 if bound < _MACHINE else object


ONE = Integers.of([1])
