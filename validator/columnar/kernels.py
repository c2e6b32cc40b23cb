"""The built-ins that have a way to work on whole arrays.

A kernel sees only ordinary values. Rows that hold anything else, and every built-in that has no kernel here,
get the built-in's own meaning, once for each distinct case.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np

from validator.columnar import days, numbers, texts
from validator.columnar.columns import ABSENT, FEW, PLAIN, UNSURE, Coded, Column, Dense, cases, is_exception
from validator.columnar.days import Dates, Periods
from validator.columnar.integers import ONE, Array, Integers, Unsuited
from validator.columnar.lists import Lists
from validator.columnar.merging import ALL, Piece, merged, overwritten, widened
from validator.columnar.numbers import Numbers
from validator.columnar.texts import Texts
from validator.language import terms
from validator.values.types import DATE, DAYS, PERIOD, YEAR, ListOf, Quantity, Text, Type, fits
from validator.values.unknown import Maybe, Unknown, Value, bounds

Fallback = Callable[[Sequence[Column]], Column]

_OF_NUMBERS = {
    "is": np.equal,
    "is not": np.not_equal,
    "exceeds": np.greater,
    "is at most": np.less_equal,
    "is less than": np.less,
    "is at least": np.greater_equal,
}
_OF_DATES = {
    "is": np.equal,
    "is not": np.not_equal,
    "is after": np.greater,
    "is on or before": np.less_equal,
    "is before": np.less,
    "is on or after": np.greater_equal,
}
# Beside a number of which nothing at all is known, these see no more of another number than its sign.
_BLURRING = {"+", "-", "*", "/", "sum of"}


def _compare_numbers(test: np.ufunc, left: Numbers, right: Numbers) -> Coded:
    (a, b), _, _ = numbers.aligned((left, right))
    return Coded.either(test(a.array, b.array))


def _compare_dates(test: np.ufunc, left: Dates, right: Dates) -> Coded:
    return Coded.either(test(left.days, right.days))


def _always(answer: bool, operand: Dense) -> Coded:
    return Coded.same(answer, len(operand))


def _extreme_date(choose: np.ufunc, *operands: Dates) -> Dates:
    return Dates(reduce(choose, (operand.days for operand in operands)))


def _is_within(dates: Dates, periods: Periods) -> Coded:
    return Coded.either((periods.firsts <= dates.days) & (dates.days <= periods.lasts))


def _split(periods: Periods, table: Coded) -> Lists:
    if not table.is_same or not hasattr(table.values[0], "changes"):
        raise Unsuited
    parts = days.split(periods, table.values[0].changes)
    return Lists([widened(part, rows, len(periods)) for rows, part in parts], len(periods))


_KERNELS: dict[tuple[Any, ...], Callable[..., Column]] = {
    ("+", Numbers, Numbers): numbers.add,
    ("-", Numbers, Numbers): numbers.subtract,
    ("*", Numbers, Numbers): numbers.multiply,
    ("/", Numbers, Numbers): numbers.divide,
    ("minus", Numbers): numbers.negate,
    ("magnitude of", Numbers): numbers.magnitude,
    ("limited to", Numbers, Numbers): partial(numbers.extreme, np.minimum),
    ("in excess of", Numbers, Numbers): numbers.excess,
    ("rounded to the nearest", Numbers, Numbers): partial(numbers.rounded, numbers.nearest),
    ("rounded up to the nearest", Numbers, Numbers): partial(numbers.rounded, numbers.ceiling),
    ("rounded down to the nearest", Numbers, Numbers): partial(numbers.rounded, Integers.floor_divided),
    **{(phrase, Numbers, Numbers): partial(_compare_numbers, test) for phrase, test in _OF_NUMBERS.items()},
    **{(phrase, Dates, Dates): partial(_compare_dates, test) for phrase, test in _OF_DATES.items()},
    **{
        (f"is {negation}{state}", form): partial(_always, not negation)
        for negation in ("", "not ")
        for state in ("known", "held")
        for form in (Numbers, Dates, Periods, Texts)
    },
    ("after", Numbers, Dates): partial(days.moved, +1),
    ("before", Numbers, Dates): partial(days.moved, -1),
    ("through", Dates, Dates): lambda first, last: Periods(first.days, last.days),
    ("first day of", Periods): lambda periods: Dates(periods.firsts),
    ("last day of", Periods): lambda periods: Dates(periods.lasts),
    ("days in", Periods): days.length,
    ("days between", Dates, Dates): lambda start, end: days.counted(end.days - start.days),
    ("is within", Dates, Periods): _is_within,
    ("split at changes in", Periods, None): _split,
    ("is", Texts, Texts): partial(texts.compared, True),
    ("is not", Texts, Texts): partial(texts.compared, False),
    ("upper case of", Texts): texts.upper_case,
    ("characters of", Texts): texts.characters,
}

# Each of these takes the places of a list as its operands.
_LIST_KERNELS: dict[tuple[str, Any], Callable[..., Column]] = {
    ("sum of", Numbers): numbers.add,
    **{(f"{word} of", Numbers): partial(numbers.extreme, np.minimum) for word in ("lesser", "least")},
    **{(f"{word} of", Numbers): partial(numbers.extreme, np.maximum) for word in ("greater", "greatest")},
    **{(f"{word} of", Dates): partial(_extreme_date, np.minimum) for word in ("earlier", "earliest")},
    **{(f"{word} of", Dates): partial(_extreme_date, np.maximum) for word in ("later", "latest")},
}


def has_few_cases(columns: Sequence[Column]) -> bool:
    if any(isinstance(column, Lists) for column in columns):
        return has_few_cases([p for c in columns for p in (c.places if isinstance(c, Lists) else [c])])
    spans = {id(column.codes): len(column.values) for column in columns if isinstance(column, Coded)}
    return all(isinstance(column, Coded) for column in columns) and math.prod(spans.values()) <= FEW


def applied(term: terms.Apply, operands: Sequence[Column], fallback: Fallback) -> Column:
    if has_few_cases(operands):
        return fallback(operands)
    try:
        result, left_over = _by_kernel(term, operands)
    except Unsuited:
        return fallback(operands)
    if left_over is None or not left_over.any():
        return result
    rows = np.flatnonzero(left_over)
    rest = [operand.take(rows) for operand in operands]
    if term.builtin.phrase in _OF_NUMBERS and isinstance(term.operands[0].type, Quantity):
        with suppress(Unsuited):
            codes, samples = cases(_standings(Numbers.of(rest[0]), Numbers.of(rest[1]), len(rows)), len(rows))
            answers = fallback([operand.take(samples) for operand in rest]).take(codes)
            return merged([Piece(ALL, result), Piece(rows, answers)], len(result))
    rest = _blurred(rest) if term.builtin.phrase in _BLURRING else rest
    return merged([Piece(ALL, result), Piece(rows, fallback(rest))], len(result))


def _standings(left: Numbers, right: Numbers, size: int) -> Iterator[Column]:
    """All that a comparison sees of numbers that may be unknown: how the bounds of each lie."""
    for one, other in ((left, right), (right, left)):
        (low, high), _, _ = numbers.aligned([_bound(one, 0, size), _bound(other, 1, size)])
        yield Coded.either(low.array < high.array)
        yield Coded.either(low.array > high.array)
        yield one.exceptions or Coded.same(PLAIN, size)


def _bound(column: Numbers, end: int, size: int) -> Numbers:
    """Zero where it has none."""
    if column.exceptions is None:
        return column.spread(size)
    rows = np.flatnonzero(column.exception_mask())
    ends = column.exceptions.take(rows).replaced(lambda value: bounds(value)[end] or Fraction(0))
    plain = replace(column.spread(size), exceptions=None)
    return Numbers.of(merged([Piece(ALL, plain), Piece(rows, ends)], size)).spread(size)


def zeroed(column: Column) -> Coded:
    """With zero for every number that is known."""
    marks = column.exceptions or Coded.same(PLAIN, len(column)) if isinstance(column, Dense) else column
    assert isinstance(marks, Coded)
    return marks.replaced(lambda value: Fraction(0) if _is_ordinary(value) else value)


def _by_kernel(term: terms.Apply, operands: Sequence[Column]) -> tuple[Column, Array | None]:
    """The result, and the rows for which it does not hold."""
    phrase, types = term.builtin.phrase, [operand.type for operand in term.operands]
    if isinstance(types[0], ListOf):
        return _by_list_kernel(phrase, _form(types[0].item), Lists.of(operands[0]), operands[1:])
    forms = list(map(_form, types))
    if (phrase, *forms) not in _KERNELS or (phrase in ("after", "before") and not fits(types[0], DAYS)):
        raise Unsuited
    if Texts in forms and all(isinstance(operand, Coded) for operand in operands):
        raise Unsuited  # Their cases are fewer than their rows.
    dense = [form.of(operand) if form else operand for form, operand in zip(forms, operands, strict=True)]
    return _finished(_KERNELS[phrase, *forms](*dense), dense, len(operands[0]))


def _by_list_kernel(
    phrase: str, form: Any, lists: Lists, others: Sequence[Column]
) -> tuple[Column, Array | None]:
    if phrase == "at position":
        return _item_at(lists, others[0])
    if phrase in ("is empty", "is not empty"):
        absent = reduce(
            np.logical_and, (place.marked(ABSENT) for place in lists.places), np.ones(len(lists), bool)
        )
        doubts = [place.where(lambda value: isinstance(value, Maybe)) for place in lists.places]
        left_over = reduce(np.logical_or, doubts, lists.marked(UNSURE) | lists.exception_mask())
        return Coded.either(absent == (phrase == "is empty")), left_over
    if phrase == "number of":
        form, phrase, places = Numbers, "sum of", list(map(_counting, lists.places))
    else:
        places = lists.places
    if (phrase, form) not in _LIST_KERNELS or not places:
        raise Unsuited
    if phrase == "sum of":
        places = [overwritten(place, place.marked(ABSENT), Fraction(0)) for place in places]
    dense = [form.of(place) for place in places]
    return _finished(_LIST_KERNELS[phrase, form](*dense), [lists, *dense], len(lists))


def _finished(result: Column, operands: Sequence[Column], size: int) -> tuple[Column, Array | None]:
    masks = [m for c in (*operands, result) if isinstance(c, Dense) and (m := c.excepted()) is not None]
    if isinstance(result, Numbers):
        result = result.spread(size)
    elif len(result) < size:
        raise Unsuited
    return result, reduce(np.logical_or, masks) if masks else None


def _counting(place: Column) -> Column:
    """One for an ordinary item. Where there is an exception it stays, and so is left over."""
    coded = place.exceptions if isinstance(place, Dense) else place
    if not isinstance(coded, Coded):
        return Coded.same(Fraction(1) if coded is None else UNSURE, len(place))
    counts = coded.replaced(lambda value: Fraction(1) if _is_ordinary(value) else value)
    return overwritten(counts, place.marked(UNSURE), UNSURE)


def _item_at(lists: Lists, positions: Column) -> tuple[Column, Array | None]:
    """Holds for the rows that have an ordinary item in every place up to the one wanted."""
    position = positions.values[0] if isinstance(positions, Coded) and positions.is_same else None
    if not (isinstance(position, Fraction) and position in range(1, len(lists.places) + 1)):
        raise Unsuited
    masks = [place.where(lambda value: not _is_ordinary(value)) for place in lists.places[: int(position)]]
    masks += [lists.marked(UNSURE), lists.exception_mask()]
    return lists.places[int(position) - 1], reduce(np.logical_or, masks)


def _is_ordinary(value: Value) -> bool:
    return value is PLAIN or not is_exception(value)


def _form(type_: Type) -> Any:
    if isinstance(type_, Quantity | Text):
        return Numbers if isinstance(type_, Quantity) else Texts
    return Dates if type_ == DATE else Periods if type_ in (PERIOD, YEAR) else None


def _blurred(operands: Sequence[Column]) -> list[Column]:
    """Makes fewer cases of the rows in which some operand could be any number at all."""
    if len(operands) == 1 and isinstance(lists := operands[0], Lists):
        return [replace(lists, places=_blurred(lists.places))]
    boundless = reduce(np.logical_or, (operand.where(_is_boundless) for operand in operands))

    def blurred(column: Numbers) -> Numbers:
        counts = Integers(
            np.where(boundless, column.counts.signs().array, column.counts.array), column.counts.bound
        )
        divisors = Integers(np.where(boundless, 1, column.divisors.array), column.divisors.bound)
        return replace(column, counts=counts, divisors=ONE if column.divisors is ONE else divisors)

    return [blurred(operand) if isinstance(operand, Numbers) else operand for operand in operands]


def _is_boundless(value: Value) -> bool:
    return isinstance(value, Unknown) and value.low is None and value.high is None
