"""Has the reference evaluator work out one step of a term, once for each distinct case among the rows."""

from collections.abc import Callable, Container, Sequence
from fractions import Fraction

from validator.columnar.columns import UNSURE, Coded, Column, by_cases
from validator.columnar.integers import Unsuited
from validator.engine.evaluator import Evaluator, Variables
from validator.language import terms
from validator.values.display import is_shown_alike
from validator.values.types import DATE, TRUTH, YEAR, Quantity, Text, Type
from validator.values.unknown import Maybe, Value


class DistinctCases(Evaluator):
    def __init__(self, reference: Evaluator, lookups: Container[terms.Term]) -> None:
        super().__init__(reference.tables, reference.calendar.afresh())
        self.totals = reference.totals
        self._lookups = lookups
        self._supplied: dict[terms.Term, Value] = {}

    def evaluate(self, term: terms.Term, variables: Variables) -> Value:
        if term in self._supplied:
            return self._supplied[term]
        if term in self._lookups or self._sees_spelling(term):
            raise Unsuited
        return super().evaluate(term, variables)

    def column(
        self, term: terms.Term, parts: Sequence[terms.Term], columns: Sequence[Column], size: int
    ) -> Coded:
        """The value of a term whose parts have these values."""
        return self.given(lambda: self.evaluate(term, {}), parts, columns, size)

    def given(
        self, work_out: Callable[[], Value], parts: Sequence[terms.Term], columns: Sequence[Column], size: int
    ) -> Coded:
        def case(*values: Value) -> Value:
            if any(isinstance(value, Maybe) for value in values):  # Left over from rows that were set aside.
                return UNSURE
            self._supplied = dict(zip(parts, values, strict=True))
            self.calendar.skipped.clear()
            try:
                value = work_out()
            except Unsuited:
                return UNSURE
            # A finding must tell of an unconfirmed holiday, and a column has no place to keep one.
            return value if all(holiday.confirmed for holiday in self.calendar.skipped) else UNSURE

        return by_cases(case, columns, size)

    def _sees_spelling(self, term: terms.Term) -> bool:
        """A column keeps a number's value, but not the digits that it was written with."""
        if isinstance(term, terms.Wording):
            shown = (piece for piece in term.pieces if not isinstance(piece, str))
            return not all(_is_worded_alike(self._supplied.get(part), type_) for part, type_ in shown)
        return isinstance(term, terms.Apply) and term.builtin.phrase == "precision of"


def _is_worded_alike(value: Value, type_: Type) -> bool:
    if isinstance(type_, Quantity) and isinstance(value, Fraction):
        return is_shown_alike(value, type_)
    return isinstance(type_, Text) or type_ in (DATE, TRUTH, YEAR)
