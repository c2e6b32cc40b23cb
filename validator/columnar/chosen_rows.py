"""A few rows of a batch, and the values of terms for them, just as the reference evaluator holds them."""

from copy import copy
from functools import partial

import numpy as np

from validator.columnar.columns import UNSURE, Coded, Column, is_exception
from validator.columnar.evaluator import ColumnEvaluator, about_rows
from validator.columnar.integers import Array
from validator.columnar.scanner import Batch, Scanner
from validator.columnar.scope import Scope, Selection
from validator.columnar.spelling import is_worked_out
from validator.columnar.words import worded
from validator.documents.spelling import is_blank
from validator.language import terms
from validator.language.declarations import SUBJECT, Fact
from validator.readers.bulk import strings
from validator.values.display import for_programs, size_of
from validator.values.types import ListOf, Quantity, Text, Type
from validator.values.unknown import Value


class ChosenRows:
    """Each method gives an entry for each row. Where that is UNSURE, only the reference evaluator can say."""

    def __init__(
        self, rows: Array, batch: Batch, selection: Selection, evaluator: ColumnEvaluator, scanner: Scanner
    ) -> None:
        self.rows = rows
        self._batch, self._evaluator, self._scanner = batch, evaluator, scanner
        self._scope = about_rows(selection).narrowed(rows)

    def binding(self, name: str, value: Value) -> "ChosenRows":
        """The same rows, for terms that can also name this value."""
        other = copy(self)
        other._scope = Scope(
            self._scope.selection, {**self._scope.variables, name: Coded.same(value, len(self.rows))}
        )
        return other

    def values(self, term: terms.Term) -> list[Value]:
        return _listed(self._column(term))

    def for_programs(self, term: terms.Term, type_: Type) -> list[Value]:
        return _for_programs(self._column(term), type_)

    def subjects(self) -> list[Value]:
        shape = self._scanner.shape
        if not shape.keys:
            return [str(self._batch.start + row + 1) for row in self.rows.tolist()]
        facts = [shape.facts[name] for name in shape.keys]
        keys = [_for_programs(self._stated(fact), fact.type) for fact in facts]
        return [UNSURE if UNSURE in own else "/".join(own) for own in zip(*keys, strict=True)]

    def state(self, fact: Fact) -> list[Value]:
        """True where the row's own cell gives the fact."""
        if fact not in self._batch.grid.cells:
            return [UNSURE] * len(self.rows)
        cells = strings.texts(strings.take(self._batch.grid.cells[fact], self.rows))
        usual = partial(self._scanner.long_list.usual, fact)
        return [UNSURE if is_blank(usual(cell)) else True for cell in cells]

    def _column(self, term: terms.Term) -> Column:
        """A column keeps a number's value but not its digits, so one that was written is read again."""
        if not isinstance(term.type, Quantity | ListOf) or is_worked_out(term):
            return self._evaluator.evaluate(term, self._scope)
        if isinstance(term, terms.Constant):
            return Coded.same(term.value, len(self.rows))
        if isinstance(term, terms.Field) and is_own_row(term.record):
            return self._stated(term.fact)
        if (
            isinstance(term, terms.Call)
            and not term.arguments
            and (not term.record or is_own_row(term.record))
        ):
            return self._column(term.definition.body)
        return Coded.same(UNSURE, len(self.rows))

    def _stated(self, fact: Fact) -> Column:
        if fact not in self._batch.grid.cells:
            return Coded.same(UNSURE, len(self.rows))
        if not isinstance(fact.type, Quantity):
            return self._batch.columns[fact].take(self.rows)
        distinct, codes = strings.encoded(strings.take(self._batch.grid.cells[fact], self.rows))
        return Coded(list(map(self._scanner.readers[fact].value, distinct.to_pylist())), codes)


def _listed(column: Column) -> list[Value]:
    return [UNSURE if is_exception(value) else value for value in column.values_at(np.arange(len(column)))]


def _for_programs(column: Column, type_: Type) -> list[Value]:
    if not isinstance(type_, Text):
        column = worded(column, partial(for_programs, type_=type_), size_of(type_))
    return _listed(column)


def is_own_row(term: terms.Term) -> bool:
    return isinstance(term, terms.Variable) and term.name == SUBJECT and not term.levels_up
