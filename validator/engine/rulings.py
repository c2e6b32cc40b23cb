"""Decides one rule for one record.

A condition that is unknown leaves both of its ways open. If every way that is open ends in the
same outcome, the missing facts could not have changed it. Otherwise the outcome is unknown.
A cross-check asks only about the facts that are given, so it passes by what it cannot decide.
"""

from dataclasses import dataclass

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator
from validator.engine.optional_parts import absent_parts
from validator.language.model import Outcome, Purpose, Rule, Step
from validator.language.terms import Apply
from validator.values.calendar import Holiday
from validator.values.unknown import Gap, Unknown

_PASS = frozenset({Outcome.PASS})


@dataclass(slots=True, frozen=True)
class Ruling:
    rule: Rule
    record: Record
    outcome: Outcome = Outcome.UNKNOWN
    reasons: tuple[Step, ...] = ()  # The steps that gave the outcome.
    at_issue: Step | None = None  # The requirement whose figures the finding shows.
    gaps: tuple[Gap, ...] = ()
    holidays: tuple[Holiday, ...] = ()
    needs: tuple[str, ...] = ()  # The optional parts for want of which a duty was passed over.
    amendments: tuple[Rule, ...] = ()  # The one in force or, if the date is unknown, each that may be.

    @property
    def statement(self) -> str:
        return (self.amendments[0] if self.amendments else self.rule).statement

    @property
    def citations(self) -> tuple[str, ...]:
        """Those of the amendments and exceptions that it rests on."""
        parts: tuple[Rule | Step, ...] = (*self.amendments, *self.reasons)
        return tuple(citation for part in parts for citation in part.citations)

    @property
    def is_once(self) -> bool:
        """Whether it speaks for the whole document, though the rule is about rows."""
        return self.outcome is Outcome.REVIEW and any(step.once for step in self.reasons)

    @property
    def missing(self) -> tuple[str, ...]:
        """The facts and tables for want of which it is unknown."""
        return tuple(dict.fromkeys(gap.name for gap in self.gaps if gap.name))

    @property
    def subject(self) -> str | None:
        return self.rule.about or (None if self.is_once else self.record.subject)


class OnceOnly:
    """Lets by only the first of a rule's rulings that speak for the whole document."""

    def __init__(self) -> None:
        self._said: dict[Rule, Ruling] = {}

    def admits(self, ruling: Ruling) -> bool:
        return not ruling.is_once or self._said.setdefault(ruling.rule, ruling) is ruling


def decide(rule: Rule, record: Record, evaluator: Evaluator) -> Ruling:
    decision = _CrossCheck if rule.purpose is Purpose.CROSS_CHECK else _Decision
    return decision(rule, record, evaluator).ruling()


def document_of(record: Record) -> Record:
    return document_of(record.parent) if record.parent else record


def _main_requirement(rule: Rule) -> Step:
    """Where all are met, the first that compares two values has the figures worth showing."""
    compares = (
        s
        for s in rule.requirements
        if isinstance(s.condition, Apply) and s.condition.builtin.states_expectation
    )
    return next(compares, rule.requirements[-1])


class _Decision:
    def __init__(self, rule: Rule, record: Record, evaluator: Evaluator) -> None:
        self._rule = rule
        self._record = record
        self._evaluator = evaluator
        self._gaps: dict[Gap, None] = {}
        self._set_off: list[Step] = []
        self._unmet: list[tuple[Step, frozenset[Outcome]]] = []

    def ruling(self) -> Ruling:
        skipped = self._evaluator.calendar.skipped
        skipped.clear()
        versions, possible, settled = self._in_force(), frozenset[Outcome](), True
        for version in versions:
            outcomes, settled = self._first_of(version.guards[version is not self._rule :])
            possible |= outcomes if settled else outcomes | self._requirements(version)
        has_figures = not settled and len(versions) == 1
        outcome = next(iter(possible)) if len(possible) == 1 else Outcome.UNKNOWN
        unmet = [step for step, outcomes in self._unmet if outcomes == {outcome}]
        unmet += [step for step, outcomes in self._unmet if len(outcomes) > 1]
        reasons = tuple(step for step in self._set_off if step.outcome is outcome)
        is_passed_over = outcome is Outcome.NOT_APPLICABLE and self._rule.purpose is Purpose.DUTY
        return Ruling(
            self._rule,
            self._record,
            outcome,
            reasons,
            next(iter(unmet), None) or _main_requirement(versions[0]) if has_figures else None,
            tuple(self._gaps) if outcome is Outcome.UNKNOWN else (),
            tuple(dict.fromkeys(skipped)),
            absent_parts(reasons[0], self._record, self._evaluator) if is_passed_over else (),
            tuple(version for version in versions if version is not self._rule),
        )

    def _in_force(self) -> list[Rule]:
        """The rule as it stood, or each way that it may have."""
        versions = []
        for amendment in self._rule.amendments:
            is_too_early = self._sets_off(amendment.guards[0])
            versions += [amendment] * (not is_too_early)
            if is_too_early is False:
                return versions
        return [*versions, self._rule]

    def _sets_off(self, step: Step) -> bool | None:
        value = self._evaluator.about(
            step.condition, document_of(self._record) if step.once else self._record
        )
        if isinstance(value, Unknown):
            self._gaps.update(dict.fromkeys(value.gaps))
            return None
        return value is step.on

    def _first_of(self, steps: tuple[Step, ...]) -> tuple[frozenset[Outcome], bool]:
        """The outcomes of the steps that may be first to be set off, and whether one surely is."""
        possible: frozenset[Outcome] = frozenset()
        for step in steps:
            sets_off = self._sets_off(step)
            if sets_off is not False:
                possible |= {step.outcome}
            if sets_off:
                self._set_off.append(step)
                return possible, True
        return possible, False

    def _requirements(self, version: Rule) -> frozenset[Outcome]:
        """The worst of the requirements' outcomes, for each way that they may turn out."""
        possible = _PASS
        for step in version.requirements:
            if (outcomes := self._requirement(step)) != _PASS:
                possible = frozenset(
                    min(a, b, key=lambda outcome: outcome.rank) for a in possible for b in outcomes
                )
        return possible

    def _requirement(self, step: Step) -> frozenset[Outcome]:
        gaps_before = len(self._gaps)
        broken = self._sets_off(step)
        if broken is False:
            return _PASS
        outcomes, excused = self._first_of(step.exceptions)
        if not excused:
            outcomes |= {step.outcome}
        if broken is None:
            outcomes |= _PASS
        elif not excused:
            self._set_off.append(step)
        while len(outcomes) == 1 and len(self._gaps) > gaps_before:  # These gaps made no difference.
            self._gaps.popitem()
        self._unmet.append((step, outcomes))
        return outcomes


class _CrossCheck(_Decision):
    _any_decided = False

    def _sets_off(self, step: Step) -> bool | None:
        sets_off = super()._sets_off(step)
        self._gaps.clear()
        if sets_off is None:
            return step.outcome is Outcome.NOT_APPLICABLE
        self._any_decided |= step in self._rule.requirements
        return sets_off

    def _requirements(self, version: Rule) -> frozenset[Outcome]:
        possible = super()._requirements(version)
        return possible if self._any_decided else frozenset({Outcome.NOT_APPLICABLE})
