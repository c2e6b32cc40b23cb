"""Sums, counts and the like over a long list, kept exact from batch to batch without keeping its rows."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from validator.columnar.columns import ABSENT, Coded, Column, cases, is_exception
from validator.columnar.evaluator import ColumnEvaluator
from validator.columnar.integers import Array, Unsuited
from validator.columnar.numbers import Numbers
from validator.columnar.scope import OwnRow, Scope, Selection
from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, no_value
from validator.language import terms
from validator.language.builtins import Builtin
from validator.language.declarations import SUBJECT
from validator.values import intervals
from validator.values.calendar import Holiday
from validator.values.types import TRUTH
from validator.values.unknown import Maybe, Unknown, Value, gaps_in

_COUNTING = ("number of", "is empty", "is not empty")
_ADDING = ("sum of", "average of")
_LEAST = ("lesser of", "least of", "earlier of", "earliest of")
_GREATEST = ("greater of", "greatest of", "later of", "latest of")
PHRASES = (*_COUNTING, *_ADDING, *_LEAST, *_GREATEST, "all of", "any of")


class Share(NamedTuple):
    """What a batch adds: a sum and a count, and the rows whose items the reference evaluator must give."""

    sum: Fraction
    rows: int
    referred: Array


class Total(NamedTuple):
    """`builtin` over what `each` lists, or over the rows. It is written `depth` below the document."""

    builtin: Builtin
    each: terms.Each | None
    depth: int

    @property
    def parts(self) -> tuple[terms.Term, ...]:
        return self.each.parts[1:] if self.each else ()

    def subject(self, document: Record) -> Record:
        for _ in range(self.depth):
            document = Record(document.shape, {}, document, ())
        return document

    def share(self, selection: Selection, irregular: Array, evaluator: ColumnEvaluator) -> Share:
        size, phrase = selection.size, self.builtin.phrase
        items: Column = OwnRow(size)
        if self.each:
            scope = Scope(selection, {SUBJECT: Coded.same(self.subject(evaluator.document), size)})
            items = evaluator.listed(_without_rows(self.each), scope, items)
        referred = irregular | items.where(lambda value: is_exception(value) and value is not ABSENT)
        rows = np.flatnonzero(~(referred | items.marked(ABSENT)))
        if not len(rows) or phrase in _COUNTING:
            return Share(Fraction(0), len(rows), referred)
        items = items if len(rows) == size else items.take(rows)
        try:
            if phrase in _ADDING:
                return Share(Numbers.of(items).spread(len(rows)).total(), len(rows), referred)
            referred[rows[_witness(phrase, items)]] = True
        except Unsuited:
            referred[rows] = True
        return Share(Fraction(0), 0, referred)


def _without_rows(each: terms.Each) -> terms.Each:
    """Rows can only be counted, and a column cannot hold them, so each gives way to a plain value."""
    is_row = (
        isinstance(each.body, terms.Variable) and each.body.name == each.variable and not each.body.levels_up
    )
    return replace(each, body=terms.Constant(each.body.span, TRUTH, True)) if is_row else each


def _witness(phrase: str, items: Column) -> int:
    """The first row that settles the answer. The reference evaluator gives its item, digits and all."""
    if isinstance(items, Numbers) and len(items.divisors.array) == 1:
        return int(items.counts.array.argmin() if phrase in _LEAST else items.counts.array.argmax())
    codes, rows = cases([items], len(items))
    values = items.values_at(rows)
    best = (min if phrase in (*_LEAST, "all of") else max)(values)
    return int(np.array([value == best for value in values])[codes].argmax())


@dataclass
class RunningTotal:
    total: Total
    sum: Fraction = Fraction(0)
    count: int = 0
    items: list[Value] = field(default_factory=list)
    holidays: dict[Holiday, None] = field(default_factory=dict)

    def add_share(self, share: Share) -> None:
        self.sum += share.sum
        self.count += share.rows

    def add_row(self, row: Record, reference: Evaluator) -> bool:
        """Says whether the row's item is uncertain, in which case a finding may point to the row."""
        assert row.parent is not None
        reference.calendar.skipped.clear()
        each, phrase = self.total.each, self.total.builtin.phrase
        variables = {SUBJECT: self.total.subject(row.parent)}
        items: list[Value] = reference.listed(each, [row], variables) if each else [row]
        self.holidays.update(dict.fromkeys(reference.calendar.skipped))
        for item in items:
            if isinstance(item, Unknown | Maybe) or phrase not in (*_COUNTING, *_ADDING):
                self.items.append(item)
            else:
                self.sum += item if phrase in _ADDING else 0
                self.count += 1
        return any(isinstance(item, Unknown | Maybe) for item in items)

    def value(self, term: terms.Term) -> Value:
        phrase, meaning = self.total.builtin.phrase, self.total.builtin.meaning
        if phrase == "number of":
            return intervals.total([Fraction(self.count), meaning(self.items)])
        if phrase == "sum of":
            return intervals.total([self.sum, *self.items])
        if phrase == "average of" and self.count:
            return Unknown(gaps) if (gaps := gaps_in(self.items)) else self.sum / self.count
        try:
            return meaning([True] * bool(self.count) + self.items)
        except ArithmeticError as fault:
            return no_value(term, fault)
