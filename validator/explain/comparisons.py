"""What can be drawn of a judgment, told from the form of its rules: changes against caps, and deadlines."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction

from validator.engine.judge import Case
from validator.engine.rulings import Ruling
from validator.language import terms
from validator.language.model import Outcome, Rule
from validator.values.types import DATE, Quantity

_LAST_DAY_IN_TIME = {"is on or before": timedelta(0), "is before": timedelta(-1)}


@dataclass(frozen=True, slots=True)
class Movement:
    """`change` and `cap` are rates of increase, or None where they cannot be worked out."""

    subject: str | None
    outcome: Outcome
    change: Fraction | None
    cap: Fraction | None


@dataclass(frozen=True, slots=True)
class CappedRule:
    """`measure` and `limit` are the rule's own names for the two sides."""

    rule: Rule
    measure: str
    limit: str
    movements: list[Movement]


@dataclass(frozen=True, slots=True)
class Deadline:
    """`due` is the last day in time. `event` is the rule's own name for the day `done`."""

    rule: Rule
    subject: str | None
    outcome: Outcome
    event: str
    due: date
    done: date | None
    not_yet_due: bool


def capped_rules(case: Case) -> Iterator[CappedRule]:
    """Rules that cap a ratio, or cap a figure at an earlier one times some factors."""
    for rule in case.kind.rules:
        for comparison in _required(rule, "is at most"):
            measure, limit = comparison.operands
            base = _base(measure, limit)
            if base or _is_ratio(measure):
                movements = [_movement(case, ruling, comparison, base) for ruling in _rulings(case, rule)]
                if applying := [each for each in movements if each.outcome is not Outcome.NOT_APPLICABLE]:
                    yield CappedRule(rule, measure.span.words, limit.span.words, applying)


def deadlines(case: Case, reported: Container[str]) -> Iterator[Deadline]:
    """Each known last day of a rule that applies, or that will, or that is among the `reported` values."""
    for rule in case.kind.rules:
        for comparison in _required(rule, *_LAST_DAY_IN_TIME):
            event, limit = comparison.operands
            if event.type != DATE or not isinstance(event, terms.Field | terms.Call):
                continue
            for ruling in _rulings(case, rule):
                done, due = (case.evaluator.about(side, ruling.record) for side in (event, limit))
                pending = _awaits(ruling, limit)
                day = done if isinstance(done, date) and not pending else None
                to_come = day is None and limit.span.words in reported
                if isinstance(due, date) and due > date.min and (ruling.at_issue or pending or to_come):
                    due += _LAST_DAY_IN_TIME[comparison.builtin.phrase]
                    yield Deadline(rule, ruling.subject, ruling.outcome, event.span.words, due, day, pending)


def _required(rule: Rule, *phrases: str) -> Iterator[terms.Apply]:
    for step in rule.requirements:
        if isinstance(step.condition, terms.Apply) and step.condition.builtin.phrase in phrases:
            yield step.condition


def _rulings(case: Case, rule: Rule) -> Iterator[Ruling]:
    """Those that the rule's own requirements decided."""
    return (each for each in case.rulings(rule) if each.record.shape is rule.subject and not each.amendments)


def _movement(case: Case, ruling: Ruling, comparison: terms.Apply, base: terms.Term | None) -> Movement:
    before = case.evaluator.about(base, ruling.record) if base else Fraction(1)
    change, cap = (
        value / before - 1
        if isinstance(value, Fraction) and isinstance(before, Fraction) and before > 0
        else None
        for value in (case.evaluator.about(side, ruling.record) for side in comparison.operands)
    )
    return Movement(ruling.subject, ruling.outcome, change, cap)


def _is_ratio(term: terms.Term) -> bool:
    return _is_unitless(term) and bool(_operands(_opened(term), "/"))


def _base(measure: terms.Term, limit: terms.Term) -> terms.Term | None:
    """The fact that a limit scales, as `old` in `new is at most old * index`."""
    base = formula = _opened(limit)
    while (factors := _operands(base, "*")) and _is_unitless(factors[1]):
        base = factors[0]
    both_facts = isinstance(measure, terms.Field) and isinstance(base, terms.Field)
    return base if both_facts and base is not formula and base.type == measure.type else None


def _opened(term: terms.Term) -> terms.Term:
    """The formula of a definition about the rule's own subject. Any other term is left as it is."""
    if isinstance(term, terms.Call) and not term.arguments:
        own = isinstance(term.record, terms.Variable) and not term.record.levels_up
        if own or term.record is None:
            return term.definition.body
    return term


def _operands(term: terms.Term, phrase: str) -> tuple[terms.Term, ...]:
    return term.operands if isinstance(term, terms.Apply) and term.builtin.phrase == phrase else ()


def _is_unitless(term: terms.Term) -> bool:
    return isinstance(term.type, Quantity) and not term.type.dimension


def _awaits(ruling: Ruling, limit: terms.Term) -> bool:
    """Whether the rule was set aside by a condition on the deadline itself."""
    return ruling.outcome is Outcome.NOT_APPLICABLE and any(
        term.span.words == limit.span.words for step in ruling.reasons for term in step.condition.walk()
    )
