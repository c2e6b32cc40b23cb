"""Gives a term's value for every row of a batch. It mirrors the reference evaluator, term for term."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from validator.columnar import days, kernels
from validator.columnar.columns import ABSENT, UNSURE, Coded, Column, by_cases, is_exception
from validator.columnar.days import Dates
from validator.columnar.distinct import Answers, DistinctCases
from validator.columnar.found_rows import FoundRows
from validator.columnar.integers import Array
from validator.columnar.lists import Lists
from validator.columnar.lookups import HeldList
from validator.columnar.merging import ALL, Piece, as_coded, merged, overwritten, widened
from validator.columnar.pool import HeldPool
from validator.columnar.rows.long_list import Grid
from validator.columnar.scope import OwnRow, Scope, Selection
from validator.columnar.spelling import is_worded_alike, is_worked_out
from validator.columnar.words import worded
from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, not_stated
from validator.engine.pool import Pool
from validator.language import terms
from validator.language.declarations import SUBJECT, Fact, Shape
from validator.values.display import for_people, shown_in
from validator.values.types import ListOf, Type
from validator.values.unknown import Maybe, Unknown

_MOST = 0.75  # Past this share of the rows, it costs less to work a term out for all of them.
_TESTS_OF_KNOWING = ("is known", "is not known", "is held", "is not held")
_NO_ROWS: Column = Coded.same(None, 0)


class ColumnEvaluator:
    def __init__(self, reference: Evaluator, document: Record, held: HeldList, answers: Answers) -> None:
        self.distinct = DistinctCases(reference, held.indexes, answers)
        self.document = document
        self._held = held

    @property
    def _pool(self) -> HeldPool:
        pool = Pool.of(self.document, self._held.fact, self._held)
        assert isinstance(pool, HeldPool)
        return pool

    def locate(self, selection: Selection, grid: Grid) -> None:
        """Tells the rows of a batch where they stand, once the list has been held."""
        start = self._pool.start_of(self._held) + self._held.position_of(grid)
        selection.known[FoundRows] = FoundRows(start + np.arange(selection.size))

    def _preceding(self, selection: Selection) -> FoundRows:
        own = selection.recall(FoundRows)
        assert isinstance(own, FoundRows)
        return self._pool.before(own.positions)

    def evaluate(self, term: terms.Term, scope: Scope) -> Column:
        return _MEANINGS.get(type(term), ColumnEvaluator._by_cases)(self, term, scope)

    def among(self, term: terms.Term, scope: Scope, wanted: Array) -> Piece:
        """The value for at least the rows that are wanted."""
        if np.count_nonzero(wanted) > _MOST * scope.size:
            return Piece(ALL, self.evaluate(term, scope))
        rows = np.flatnonzero(wanted)
        return Piece(rows, self.evaluate(term, scope.narrowed(rows)) if len(rows) else _NO_ROWS)

    def truth(self, term: terms.Term, scope: Scope, wanted: Array) -> Coded:
        """In a row that is not wanted it may be anything, but is never unsure."""
        rows, column = self.among(term, scope, wanted)
        truth = as_coded(widened(column, rows, scope.size, False))
        return as_coded(overwritten(truth, ~wanted, False)) if UNSURE in truth.values else truth

    def listed(self, term: terms.Each, scope: Scope, item: Column) -> Column:
        """What one item of the source adds to each row's list: a value, a Maybe, or ABSENT."""
        scope = Scope(scope.selection, {**scope.variables, term.variable: item})
        if term.condition is None:
            return self.evaluate(term.body, scope)
        holds = as_coded(self.evaluate(term.condition, scope))
        rows = np.flatnonzero(~holds.marked(False))
        values = self.evaluate(term.body, scope.narrowed(rows)) if len(rows) else _NO_ROWS
        column = widened(values, rows, scope.size)
        doubtful = np.flatnonzero(holds.where(lambda value: not isinstance(value, bool)))
        if not len(doubtful):
            return column
        maybes = by_cases(Maybe, [column.take(doubtful), holds.take(doubtful)], len(doubtful))
        return merged([Piece(ALL, column), Piece(doubtful, maybes)], scope.size)

    def _by_cases(self, term: terms.Term, scope: Scope) -> Column:
        return self._with_parts(term, [self.evaluate(part, scope) for part in term.parts], scope.size)

    def _with_parts(self, term: terms.Term, columns: Sequence[Column], size: int | None = None) -> Coded:
        return self.distinct.column(term, term.parts, columns, size or len(columns[0]))

    # One method for each kind of term that needs its own

    def _constant(self, term: terms.Constant, scope: Scope) -> Column:
        return Coded.same(term.value, scope.size)

    def _variable(self, term: terms.Variable, scope: Scope) -> Column:
        column = scope.variables[term.name]
        for _ in range(term.levels_up):
            if isinstance(column, OwnRow):
                column = Coded.same(self.document, scope.size)
            else:
                column = by_cases(lambda record: record.parent, [column], scope.size)
        return column

    def _of_record(self, term: terms.Field | terms.Given | terms.Call, scope: Scope) -> Column:
        return self._member(term, [self.evaluate(part, scope) for part in _inputs(term)], scope.selection)

    def _member(
        self, term: terms.Field | terms.Given | terms.Call, inputs: Sequence[Column], selection: Selection
    ) -> Column:
        record = inputs[0] if inputs else None
        if isinstance(record, FoundRows):
            return self._of_others(term, record, inputs[1:])
        if isinstance(term, terms.Call):
            return self._call(term, inputs, selection)
        if not isinstance(record, OwnRow):
            return self.distinct.column(term, _inputs(term), inputs, selection.size)
        if isinstance(term, terms.Given) and term.field.fact.ranked_by:
            earlier = self._member(term.field, inputs, selection)
            return overwritten(Coded.either(~earlier.where(is_exception)), earlier.marked(UNSURE), UNSURE)
        if isinstance(term, terms.Given):
            stated = _stated(term.field.fact, selection)
            return overwritten(
                Coded.either(stated.marked(ABSENT), True, False), stated.marked(UNSURE), UNSURE
            )
        return selection.remember((Fact, term.fact), partial(self._read, term.fact, selection))

    def _of_others(
        self, term: terms.Field | terms.Given | terms.Call, others: FoundRows, arguments: Sequence[Column]
    ) -> Column:
        excepted, pieces = others.exception_mask(), []
        if len(rows := np.flatnonzero(~excepted)):
            inputs = [OwnRow(len(rows)), *(argument.take(rows) for argument in arguments)]
            own = self._member(term, inputs, self._pool.selection(others.positions[rows]))
            pieces.append(Piece(rows, _kept(own)))
        if len(rows := np.flatnonzero(excepted)):
            inputs = [column.take(rows) for column in (others, *arguments)]
            pieces.append(Piece(rows, self.distinct.column(term, _inputs(term), inputs, len(rows))))
        return merged(pieces, len(others))

    def _read(self, fact: Fact, selection: Selection) -> Column:
        if fact.ranked_by:
            return self._preceding(selection)
        if isinstance(fact.type, Shape | ListOf):
            return Coded.same(UNSURE, selection.size)
        stated = _stated(fact, selection)
        absent = stated.marked(ABSENT)
        if fact.default is None:
            return overwritten(stated, absent, not_stated(fact, "", ()))
        if not len(rows := np.flatnonzero(absent)):
            return stated
        default = self.evaluate(fact.default.body, about_rows(selection).narrowed(rows))
        return merged([Piece(ALL, stated), Piece(rows, default)], selection.size)

    def _call(self, term: terms.Call, inputs: Sequence[Column], selection: Selection) -> Column:
        definition, size = term.definition, selection.size
        record, arguments = (inputs[0], inputs[1:]) if term.record else (Coded.same(None, size), inputs)
        is_one = isinstance(record, Coded) and record.is_same and isinstance(record.values[0], Record | None)
        if not isinstance(record, OwnRow) and (not is_one or kernels.has_few_cases(arguments)):
            return self._with_parts(term, inputs, size)
        variables = {**dict(zip(definition.parameters, arguments, strict=True)), SUBJECT: record}
        work_out = partial(self.evaluate, definition.body, Scope(selection, variables))
        if not arguments:
            return selection.remember(definition, work_out)
        column = work_out()
        for argument in arguments:  # It may have met a holiday, even if its value is not used.
            column = overwritten(column, argument.marked(UNSURE), UNSURE)
        return column

    def _apply(self, term: terms.Apply, scope: Scope) -> Column:
        if term in self.distinct.totals:
            return self.distinct.column(term, (), (), scope.size)
        if term.builtin.settled_by is not None:
            return self._until_settled(term, scope)
        evaluate = self._knowable if term.builtin.phrase in _TESTS_OF_KNOWING else self.evaluate
        operands = [evaluate(operand, scope) for operand in term.operands]
        return kernels.applied(term, operands, partial(self._with_parts, term))

    def _knowable(self, term: terms.Term, scope: Scope) -> Column:
        """Known where the term is. A sum's known parts have no say in that, so they need make no cases."""
        if not (isinstance(term, terms.Apply) and term.builtin.phrase in ("+", "-")):
            return self.evaluate(term, scope)
        return self._with_parts(term, [kernels.zeroed(self.evaluate(part, scope)) for part in term.operands])

    def _until_settled(self, term: terms.Apply, scope: Scope) -> Column:
        """`and` and `or`, which work an operand out only where those before it have left the answer open."""
        settled_by, combine = term.builtin.settled_by, term.builtin.uncertain
        assert combine is not None
        result = as_coded(self.evaluate(term.operands[0], scope))
        for operand in term.operands[1:]:
            still_open = result.where(lambda value: value is not settled_by and value is not UNSURE)
            if not still_open.any():
                break
            truth = self.truth(operand, scope, still_open)
            if all(isinstance(value, bool) for value in (*result.values, *truth.values)):
                result = Coded.either(~still_open | truth.marked(settled_by), not settled_by, settled_by)
            else:
                result = by_cases(combine, [result, truth], scope.size)
        return result

    def _items(self, term: terms.Items, scope: Scope) -> Column:
        return Lists([_kept(self.evaluate(item, scope)) for item in term.items], scope.size)

    def _each(self, term: terms.Each, scope: Scope) -> Column:
        if index := self._held.indexes.get(term):
            source = self._pool.found(term, self.evaluate(index.match.wanted, scope), self._held)
        else:
            source = Lists.of(self.evaluate(term.source, scope))
        no_list, places = source.exception_mask(), []
        for item in source.places:
            unsure = item.where(lambda value: value is UNSURE or isinstance(value, Maybe))
            rows, column = np.flatnonzero(~(item.marked(ABSENT) | unsure | no_list)), _NO_ROWS
            if len(rows):
                column = self.listed(
                    term, scope.narrowed(rows), item if len(rows) == scope.size else item.take(rows)
                )
            places.append(overwritten(widened(_kept(column), rows, scope.size), unsure, UNSURE))
        return Lists(places, scope.size, exceptions=source.exceptions)

    def _choice(self, term: terms.Choice, scope: Scope) -> Column:
        pieces, remaining, doubtful = [], np.ones(scope.size, bool), np.zeros(scope.size, bool)
        for condition, result in term.rows:
            holds = self.truth(condition, scope, remaining)
            pieces.append(self.among(result, scope, remaining & holds.marked(True)))
            doubtful |= remaining & holds.where(lambda value: not isinstance(value, bool))
            remaining &= holds.marked(False)
            if not remaining.any():
                break
        pieces.append(self.among(term.otherwise, scope, remaining))
        if len(rows := np.flatnonzero(doubtful)):
            pieces.append(Piece(rows, self._by_cases(term, scope.narrowed(rows))))
        return merged(sorted(pieces, key=lambda piece: len(piece.column) < scope.size), scope.size)

    def _lookup(self, term: terms.Lookup, scope: Scope) -> Column:
        parts = [self.evaluate(part, scope) for part in term.parts]
        if term.day:
            parts[-1] = self._epochs(term, Dates.of(parts[-1]))
        return self._with_parts(term, parts, scope.size)

    def _wording(self, term: terms.Wording, scope: Scope) -> Column:
        """Each value is worded once, whatever stands beside it."""
        parts = [self.evaluate(part, scope) for part in term.parts]
        if any(part.where(lambda value: isinstance(value, Unknown | Maybe)).any() for part in parts):
            return self._with_parts(term, parts, scope.size)
        columns = iter(parts)
        words = [
            Coded.same(piece, scope.size) if isinstance(piece, str) else _worded(next(columns), *piece)
            for piece in term.pieces
        ]
        return by_cases(lambda *pieces: "".join(pieces), words, scope.size)

    def _epochs(self, term: terms.Lookup, dates: Dates) -> Column:
        """Far fewer dates, on which the table says the same as on these."""
        openings = days.epoch_openings(dates, self.distinct.tables[term.table.name].changes)
        if (excepted := dates.excepted()) is None:
            return openings
        rows = np.flatnonzero(excepted)
        return merged([Piece(ALL, openings), Piece(rows, as_coded(dates.take(rows)))], len(dates))


def about_rows(selection: Selection) -> Scope:
    return Scope(selection, {SUBJECT: OwnRow(selection.size)})


def _inputs(term: terms.Field | terms.Given | terms.Call) -> tuple[terms.Term, ...]:
    return term.field.parts if isinstance(term, terms.Given) else term.parts


def _kept(column: Column) -> Column:
    """A row means nothing away from its own selection."""
    return as_coded(column) if isinstance(column, OwnRow) else column


def _worded(column: Column, term: terms.Term, type_: Type) -> Coded:
    is_sure = is_worked_out(term, type_)
    return worded(
        column,
        lambda value: for_people(value, type_) if is_sure or is_worded_alike(value, type_) else UNSURE,
        shown_in(type_),
    )


def _stated(fact: Fact, selection: Selection) -> Column:
    column = selection.recall(fact)
    return Coded.same(ABSENT, selection.size) if column is None else column


_MEANINGS: dict[type, Callable[[ColumnEvaluator, Any, Scope], Column]] = {
    terms.Constant: ColumnEvaluator._constant,
    terms.Variable: ColumnEvaluator._variable,
    terms.Field: ColumnEvaluator._of_record,
    terms.Given: ColumnEvaluator._of_record,
    terms.Call: ColumnEvaluator._of_record,
    terms.Apply: ColumnEvaluator._apply,
    terms.Items: ColumnEvaluator._items,
    terms.Each: ColumnEvaluator._each,
    terms.Choice: ColumnEvaluator._choice,
    terms.Lookup: ColumnEvaluator._lookup,
    terms.Wording: ColumnEvaluator._wording,
}
