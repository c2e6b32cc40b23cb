"""Holds a column of cells to its declared fact.

How values are spelt is known only to the reader of single values. It is asked once for each distinct cell or,
for numbers, once for each pattern.
"""

from contextlib import suppress
from datetime import date
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from validator import limits
from validator.columnar.columns import ABSENT, PLAIN, UNSURE, Coded, Column, Key
from validator.columnar.days import Dates
from validator.columnar.figures import Figures, beyond_limits, unit_of
from validator.columnar.integers import Unsuited
from validator.columnar.merging import overwritten, widened
from validator.columnar.numbers import Numbers
from validator.columnar.rows.long_list import LongList
from validator.columnar.texts import Texts
from validator.documents.binder import value_of
from validator.documents.spelling import is_blank, read_value
from validator.language.declarations import Fact, Shape
from validator.readers.bulk import strings
from validator.readers.bulk.strings import Strings
from validator.values.dates import DayOfYear
from validator.values.types import DATE, ListOf, Quantity, Text
from validator.values.unknown import Value

Samples = list[tuple[int, str]]

_SAMPLE, _REPETITIVE = 200, 20
_RESPELT = (b'"', b"+", b",", b".0", b"\xc2\xad", b"\xe2\x80", b"\xe2\x81", b"\xef\xbb")
_REMEMBERED = 20_000
_ARROW_DAY_ZERO = date(1970, 1, 1).toordinal()


class Cells(NamedTuple):
    """A blank cell is ABSENT, and one that the binder must see is UNSURE."""

    column: Column
    samples: Samples


class CellReader:
    def __init__(self, fact: Fact, long_list: LongList, year_opening: DayOfYear, *, is_key: bool) -> None:
        self._fact = fact
        self._long_list = long_list
        self._year_opening = year_opening
        self._is_coded = long_list.is_coded(fact)
        self._is_number = isinstance(fact.type, Quantity) and not (is_key or self._is_coded)
        self.value = lru_cache(_REMEMBERED)(self._value_of)
        self._unit = lru_cache(_REMEMBERED)(partial(unit_of, read=self._figure))
        given = long_list.blanks.get(fact.name)
        self.blank = self._bound(given) if given is not None else UNSURE if is_key else ABSENT

    def read(self, cells: Strings) -> Cells:
        type_ = self._fact.type
        if not len(strings.buffers(cells)[1]):  # As when a row is looked up, and the file has no such column.
            return Cells(Coded.same(self.blank, len(cells)), [])
        if self._is_number and 0 < 2 * np.count_nonzero(filled := strings.lengths(cells) > 0) < len(cells):
            rows = np.flatnonzero(filled)
            column, samples = self.read(strings.take(cells, rows))
            return Cells(widened(column, rows, len(cells), self.blank), [(rows[r], c) for r, c in samples])
        with suppress(Unsuited):
            if not self._is_coded and (len(cells) <= _SAMPLE or len(cells[:_SAMPLE].unique()) > _REPETITIVE):
                if isinstance(type_, Text) and not type_.choices:
                    return Cells(self._texts(cells), [])
                if type_ == DATE:
                    return Cells(self._iso_dates(cells), [])
                if self._is_number:
                    return self._numbers(cells)
        distinct, codes = strings.encoded(cells)
        if self._is_number and len(distinct) > _SAMPLE:
            with suppress(Unsuited):
                return self._numbers(cells)
        values = [self.value(cell) for cell in distinct.to_pylist()]
        column = Coded(values, codes) if len(values) > 1 else Coded.same(values[0], len(cells))
        return Cells(column, self._samples(cells, Key(codes, len(values))))

    def _value_of(self, cell: str) -> Value:
        raw = self._long_list.usual(self._fact, cell)
        return self.blank if is_blank(raw) else self._bound(raw)

    def _figure(self, cell: str) -> Value:
        """Whatever the fact's limits."""
        try:
            raw = self._long_list.usual(self._fact, cell)
            return ABSENT if is_blank(raw) else read_value(raw, self._fact.type, self._year_opening)
        except ValueError:
            return UNSURE

    def _bound(self, raw: object) -> Value:
        if isinstance(self._fact.type, Shape | ListOf):
            return UNSURE
        value = value_of(raw, self._fact, self._year_opening)
        return UNSURE if value is None else value

    def _samples(self, cells: Strings, kinds: Key) -> Samples:
        if not self._long_list.needs_samples(self._fact):
            return []
        first_rows = np.full(kinds.span, len(cells))
        np.minimum.at(first_rows, kinds.codes, np.arange(len(cells)))
        rows = np.sort(first_rows[first_rows < len(cells)])
        return list(zip(rows.tolist(), strings.take(cells, rows).to_pylist(), strict=True))

    def _texts(self, cells: Strings) -> Column:
        """Each is its own value, unless it might be padded, a formula, a re-saved number or partly unseen."""
        if (trimmed := strings.trimmed(cells)) is None:
            raise Unsuited
        lengths, content = strings.lengths(trimmed), strings.buffers(trimmed)[1].tobytes()
        if (
            any(sign[:1] in content and sign in content for sign in _RESPELT)  # One byte is found far sooner.
            or strings.lengths(cells).max() > limits.VALUE_CHARACTERS
        ):
            raise Unsuited
        return self._with_blanks(Texts(trimmed, exceptions=Coded.either(lengths == 0, PLAIN, ABSENT)))

    def _iso_dates(self, cells: Strings) -> Dates:
        """If the earliest and the latest are sound, so are those between."""
        if (days := strings.iso_days(cells)) is None:
            raise Unsuited
        if any(self.value(cells[int(row)].as_py()) is UNSURE for row in (days.argmin(), days.argmax())):
            raise Unsuited
        return Dates(np.add(days, _ARROW_DAY_ZERO, dtype=np.int64))

    def _numbers(self, cells: Strings) -> Cells:
        figures = Figures.of(cells, self._unit, tell_zeros_apart=self._long_list.needs_samples(self._fact))
        column = self._with_blanks(numbers := figures.numbers())
        wrong = beyond_limits(numbers, self._fact)
        return Cells(overwritten(column, wrong, UNSURE), self._samples(cells, figures.patterns))

    def _with_blanks(self, column: Numbers | Texts) -> Column:
        if column.excepted() is None:
            column.exceptions = None
        return column if self.blank is ABSENT else overwritten(column, column.marked(ABSENT), self.blank)
