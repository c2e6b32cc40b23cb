"""Has the reference evaluator work out one step of a term, once for each distinct case among the rows."""

from collections.abc import Callable, Container, Sequence
from functools import partial

from validator.columnar.columns import UNSURE, Coded, Column, by_cases, identity
from validator.columnar.integers import Unsuited
from validator.columnar.spelling import is_worded_alike
from validator.engine.evaluator import Evaluator, Variables
from validator.language import terms
from validator.values.unknown import Maybe, Unknown, Value

# Arithmetic on unknowns is slow, and every batch meets the same ones, so a pass keeps its answers.
Answers = dict[object, Value]
_MOST_ANSWERS = 50_000


class DistinctCases(Evaluator):
    def __init__(self, reference: Evaluator, lookups: Container[terms.Term], answers: Answers) -> None:
        super().__init__(reference.tables, reference.calendar.afresh())
        self.totals = reference.totals
        self._lookups = lookups
        self._answers = answers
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

        def answer(*values: Value) -> Value:
            if Unknown not in map(type, values):
                return self._case(work_out, parts, *values)
            key = term, *map(identity, values)
            if (known := self._answers.get(key)) is None:
                if len(self._answers) >= _MOST_ANSWERS:
                    self._answers.clear()
                known = self._answers[key] = self._case(work_out, parts, *values)
            return known

        work_out = partial(self.evaluate, term, {})
        return by_cases(answer, columns, size)

    def given(
        self, work_out: Callable[[], Value], parts: Sequence[terms.Term], columns: Sequence[Column], size: int
    ) -> Coded:
        return by_cases(partial(self._case, work_out, parts), columns, size)

    def _case(self, work_out: Callable[[], Value], parts: Sequence[terms.Term], *values: Value) -> Value:
        if Maybe in map(type, values):  # Left over from rows that were set aside.
            return UNSURE
        self._supplied = dict(zip(parts, values, strict=True))
        self.calendar.skipped.clear()
        try:
            value = work_out()
        except Unsuited:
            return UNSURE
        # A finding must tell of an unconfirmed holiday, and a column has no place to keep one.
        return value if all(holiday.confirmed for holiday in self.calendar.skipped) else UNSURE

    def _sees_spelling(self, term: terms.Term) -> bool:
        if isinstance(term, terms.Wording):
            shown = (piece for piece in term.pieces if not isinstance(piece, str))
            return not all(is_worded_alike(self._supplied.get(part), type_) for part, type_ in shown)
        return isinstance(term, terms.Apply) and term.builtin.phrase == "precision of"
