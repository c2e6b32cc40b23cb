"""Exact numbers: reading, rounding, powers and writing. No float is ever involved."""

import math
import re
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, Self

from validator import limits

ROOT_DIGITS = 40
QUOTIENT_PLACES = 10
_MOST_EXACT_PLACES = 30

_EXACT = Context(prec=MAX_PREC)
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?")


class Figure(Fraction):
    """A number that remembers the value of its last written digit: 0.01 for 4.80."""

    __slots__ = ("step",)
    step: Fraction

    @classmethod
    def of(cls, value: Fraction, step: Fraction) -> Self:
        figure = cls(value)
        figure.step = step
        return figure

    def scaled(self, factor: Fraction) -> "Figure":
        return self if factor == 1 else Figure.of(self * factor, self.step * factor)

    def __reduce__(self) -> tuple[Any, ...]:
        return Figure.of, (Fraction(self), self.step)


def parse_decimal(text: str) -> Figure:
    """Read a plain or scientific decimal. A ValueError says why it is not one."""
    match = _DECIMAL.fullmatch(text)
    if not match:
        raise ValueError("is not a number")
    sign, whole, part, exponent = match.groups(default="")
    if len(whole) + len(part) > limits.NUMBER_DIGITS:
        raise ValueError(f"has more than the limit of {limits.NUMBER_DIGITS} digits")
    if len(exponent) > 6 or abs(int(exponent or 0)) > limits.NUMBER_EXPONENT:
        raise ValueError(f"has an exponent beyond the limit of {limits.NUMBER_EXPONENT}")
    step = _power_of_ten(int(exponent or 0) - len(part))
    figure = Figure(int(sign + whole + part) * step.numerator, step.denominator)
    figure.step = step
    return figure


@cache
def _power_of_ten(exponent: int) -> Fraction:
    return Fraction(10) ** exponent


def round_to_nearest(value: Fraction, step: Fraction) -> Fraction:
    """The nearest multiple of `step`. A tie goes away from zero."""
    size, parts = abs(step.numerator), step.denominator
    return Fraction(size * _nearest_whole(value.numerator * parts, value.denominator * size), parts)


def _nearest_whole(above: int, below: int) -> int:
    whole = (2 * abs(above) + below) // (2 * below)
    return whole if above >= 0 else -whole


def round_up(value: Fraction, step: Fraction) -> Fraction:
    return math.ceil(value / abs(step)) * abs(step)


def round_down(value: Fraction, step: Fraction) -> Fraction:
    return math.floor(value / abs(step)) * abs(step)


def bits(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def power(base: Fraction, exponent: Fraction) -> Fraction:
    """Exact for a whole exponent; otherwise to ROOT_DIGITS significant digits."""
    if bits(base) * abs(exponent) > limits.RESULT_BITS:
        raise ArithmeticError("the result is too large")
    if exponent.denominator == 1 or (base == 0 and exponent < 0):
        return base ** math.floor(exponent)
    if base < 0:
        raise ArithmeticError("a negative number has no root")
    wide = Context(prec=2 * ROOT_DIGITS)
    result = wide.power(_decimal(base, wide), _decimal(exponent, wide))
    return Fraction(Context(prec=ROOT_DIGITS).plus(result))


def square_root(value: Fraction) -> Fraction:
    """Exact where the root is rational, so that a tie stays a tie."""
    root = Fraction(math.isqrt(abs(value.numerator)), math.isqrt(value.denominator))
    return root if root * root == value else power(value, Fraction(1, 2))


def _decimal(value: Fraction, context: Context) -> Decimal:
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))


def places_needed(value: Fraction, most: int) -> int | None:
    """The decimal places that write `value` exactly, if `most` are enough."""
    return _places_for(value.denominator, most)


@lru_cache(maxsize=1000)
def _places_for(denominator: int, most: int) -> int | None:
    return next((places for places in range(most + 1) if 10**places % denominator == 0), None)


def fixed(value: Fraction, places: int, *, grouped: bool = False) -> str:
    """`value` rounded to `places`, with commas between thousands if `grouped`."""
    above, below = value.as_integer_ratio()
    scaled = _nearest_whole(above * 10**places, below)
    return format(Decimal(scaled).scaleb(-places, _EXACT), ",f" if grouped else "f")


def plain_decimal(value: Fraction, least_places: int = 0) -> str:
    """A decimal for programs: whole if it ends, and otherwise to QUOTIENT_PLACES."""
    if type(value) is Figure:
        places = places_needed(value.step, limits.NUMBER_DIGITS + limits.NUMBER_EXPONENT)
    else:
        places = places_needed(value, _MOST_EXACT_PLACES)
    return fixed(value, QUOTIENT_PLACES if places is None else max(places, least_places))
