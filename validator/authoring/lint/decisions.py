"""Rows of a decision that can never be reached.

A value that is compared with plain figures, dates or texts is tried at each of them and on both sides.
Any other condition is tried as yes and as no. That covers every real case, and some that cannot arise,
so a row may be missed but is never wrongly reported.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

from validator.errors import Diagnostic
from validator.language.declarations import Definition
from validator.language.model import Arrangement
from validator.language.terms import Apply, Choice, Constant, Given, Items, Term
from validator.values.types import DATE, TRUTH, Quantity, Text, Type
from validator.values.unknown import Value

_CONNECTIVES = ("and", "or", "not")
_COMPARISONS = (
    *("is", "is not", "is one of", "is not one of"),
    *("exceeds", "is less than", "is at least", "is at most"),
    *("is before", "is after", "is on or before", "is on or after"),
)
_MOST_CASES = 4096


class _Subject(NamedTuple):
    """Within one decision, the same words always have the same value."""

    words: str
    type: Type


class _Condition(NamedTuple):
    holds: Callable[[Mapping[_Subject, Value]], Value]
    compared_with: Sequence[tuple[_Subject, Value]]

    @property
    def subjects(self) -> set[_Subject]:
        return {subject for subject, _ in self.compared_with}


def unreachable_rows(arrangement: Arrangement) -> Iterator[Diagnostic]:
    for provision in arrangement.provisions:
        if isinstance(provision, Definition) and isinstance(provision.body, Choice):
            yield from _unreachable(provision.body)
            if provision.overrides and isinstance(own := provision.body.otherwise, Choice):
                yield from _unreachable(own)


def _unreachable(decision: Choice) -> Iterator[Diagnostic]:
    written = [term for term, _ in decision.rows]
    conditions = [_condition(term) for term in written]
    for index, (term, condition) in enumerate(zip(written, conditions, strict=True)):
        if not _can_hold(condition, unless=[]):
            yield term.span.diagnostic(
                "This row's condition can never hold.", "Correct it, or remove the row."
            )
        elif not _can_hold(condition, unless=conditions[:index]):
            yield term.span.diagnostic(
                "This row is never reached: whenever it holds, so does a row above it.",
                "The first row that holds is taken. Move this one up, or remove it.",
            )
        elif not _can_hold(_Condition(lambda _: True, condition.compared_with), unless=[condition]):
            for later in (*written[index + 1 :], decision.otherwise):
                yield later.span.diagnostic(
                    f"This row is never reached: the condition on line {term.span.line} always holds.",
                    "Correct that condition, or make its row the 'otherwise'.",
                )
            return


def _can_hold(condition: _Condition, unless: Sequence[_Condition]) -> bool:
    """Yes, if in doubt. To leave out a row of `unless` can only make the answer yes."""
    compared, rivals = list(condition.compared_with), []
    if _count(compared) > _MOST_CASES:
        return True
    for rival in unless:
        bears_on_it = rival.subjects & condition.subjects or not rival.subjects
        if bears_on_it and _count([*compared, *rival.compared_with]) <= _MOST_CASES:
            compared += rival.compared_with
            rivals.append(rival)
    samples = _samples(compared)
    cases = (dict(zip(samples, values, strict=True)) for values in product(*samples.values()))
    return any(condition.holds(case) and not any(rival.holds(case) for rival in rivals) for case in cases)


def _count(compared: Sequence[tuple[_Subject, Value]]) -> int:
    return prod(map(len, _samples(compared).values()))


def _samples(compared: Sequence[tuple[_Subject, Value]]) -> dict[_Subject, Sequence[Value]]:
    marks: dict[_Subject, set[Value]] = {}
    for subject, value in compared:
        marks.setdefault(subject, set()).add(value)
    return {subject: _around(sorted(values), subject.type) for subject, values in marks.items()}


def _around(marks: list[Value], type_: Type) -> Sequence[Value]:
    """One value from each stretch that comparisons with `marks` can tell apart."""
    if type_ == TRUTH:
        return (True, False)
    if isinstance(type_, Text):
        return type_.choices if type_.closed else [*marks, "".join(marks) + " and more"]
    if type_ == DATE:
        return [mark + step for mark in marks for step in (-1, 0, 1)]
    return [marks[0] - 1, *marks, *((low + high) / 2 for low, high in pairwise(marks)), marks[-1] + 1]


def _condition(term: Term) -> _Condition:
    if isinstance(term, Apply) and (
        term.builtin.phrase in _CONNECTIVES or (term.builtin.phrase in _COMPARISONS and _is_simple(term))
    ):
        meaning = term.builtin.meaning
        marks = [mark for operand in term.operands for mark in _marks(operand)]
        parts = [_operand(operand, marks) for operand in term.operands]
        return _Condition(
            lambda case: meaning(*(part.holds(case) for part in parts)),
            [pair for part in parts for pair in part.compared_with],
        )
    if isinstance(term, Constant):
        return _Condition(lambda _: term.value, [])
    words = f"{term.field.span.words} is given" if isinstance(term, Given) else term.span.words
    return _varying(_Subject(words, TRUTH), [True])


def _is_simple(comparison: Apply) -> bool:
    """Whether it compares one single value with what is written out."""
    others = [operand for operand in comparison.operands if not _marks(operand)]
    return len(others) < 2 and all(
        other.type in (DATE, TRUTH) or isinstance(other.type, Quantity | Text) for other in others
    )


def _operand(term: Term, marks: list[Value]) -> _Condition:
    if term.type == TRUTH:
        return _condition(term)
    if own := _marks(term):
        return _Condition(lambda _: own if isinstance(term, Items) else own[0], [])
    return _varying(_Subject(term.span.words, term.type), marks)


def _varying(subject: _Subject, marks: list[Value]) -> _Condition:
    return _Condition(lambda case: case[subject], [(subject, mark) for mark in marks])


def _marks(term: Term) -> list[Value]:
    """Its values, if all are written out. A date becomes its day's number, so that each has neighbours."""
    items = term.items if isinstance(term, Items) else (term,)
    values = [item.value for item in items if isinstance(item, Constant)]
    if len(values) < len(items):
        return []
    return [Fraction(value.toordinal()) if isinstance(value, date) else value for value in values]
