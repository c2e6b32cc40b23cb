"""Puts a column's values into words. A number's wording is a pattern for all that differ only in digits."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction

import numpy as np

from validator.columnar.columns import UNSURE, Coded, Column, cases, is_exception
from validator.columnar.integers import Unsuited
from validator.columnar.numbers import Numbers
from validator.values.display import SHOWN_IN_FULL, SHOWN_TO_THE_CENT
from validator.values.unknown import Value

Word = Callable[[Value], Value]

_ONE = 10**SHOWN_IN_FULL
_SIZES = (_ONE // 100, 1000 * _ONE, SHOWN_TO_THE_CENT * _ONE)  # At each, the wording may change.
_NUMBER = re.compile(r"([0-9](?:,?[0-9])*)(?:\.([0-9]+))?")


def worded(column: Column, word: Word, shown_in: Fraction = Fraction(1)) -> Coded:
    """`word` shows a number as a decimal multiple of `shown_in`. An exception is UNSURE."""
    codes, rows = cases([column], len(column))
    distinct = column.take(rows)
    words: dict[int, Value] = {}
    if isinstance(distinct, Numbers):
        with suppress(Unsuited):
            words.update(_by_pattern(distinct, word, shown_in))
    if rest := [case for case in range(len(rows)) if case not in words]:
        values = distinct.values_at(np.array(rest))
        words.update(zip(rest, [UNSURE if is_exception(v) else word(v) for v in values], strict=True))
    return Coded([words[case] for case in range(len(rows))], codes)


def _by_pattern(column: Numbers, word: Word, shown_in: Fraction) -> Iterator[tuple[int, str]]:
    """For the rows whose decimals end soon enough to be held whole."""
    above, below = (column.unit / shown_in * _ONE).as_integer_ratio()
    counts, divisors = column.counts.scaled(above).array, column.divisors.scaled(below).array
    scaled = counts // divisors
    rows = np.flatnonzero((counts % divisors == 0) & (abs(scaled) < 2**62) & ~column.exception_mask())
    scaled = scaled[rows].astype(np.int64)
    wholes, parts = np.divmod(abs(scaled), _ONE)
    places = sum(parts % 10**power != 0 for power in range(1, SHOWN_IN_FULL + 1))
    sizes = np.searchsorted(_SIZES, abs(scaled), side="right")
    patterns = (places * (len(_SIZES) + 1) + sizes) * 4 + (scaled < 0) * 2 + (scaled == _ONE)
    for pattern in set(patterns.tolist()):
        own = np.flatnonzero(patterns == pattern)
        sample = word(int(scaled[own[0]]) * shown_in / _ONE)
        if isinstance(sample, str) and (number := _NUMBER.search(sample)):
            shown = len(number[2] or "")
            digits = ("{:,}" if "," in number[1] else "{}") + (f".{{:0{shown}}}" if shown else "")
            form = sample[: number.start()] + digits + sample[number.end() :]
            step = 10 ** (SHOWN_IN_FULL - shown)
            rounded = (parts[own] + step // 2) // step
            kept = rounded < 10**shown  # One that rounds up to the next whole may gain a comma.
            pairs = wholes[own][kept].tolist(), rounded[kept].tolist()
            yield from zip(rows[own][kept].tolist(), map(form.format, *pairs), strict=True)
