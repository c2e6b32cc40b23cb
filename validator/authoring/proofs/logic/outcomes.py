"""A rule's outcome as formulas. It follows the engine's rulings, step by step."""

from collections.abc import Sequence

from validator.authoring.proofs.logic.formulas import FALSE, TRUE, Formula, both, either, negated, truth
from validator.authoring.proofs.logic.symbols import Symbol
from validator.authoring.proofs.logic.translator import Translator
from validator.language.declarations import SUBJECT
from validator.language.model import Outcome, Purpose, Rule, Step

Possible = dict[Outcome, Formula]


def versions(rule: Rule) -> tuple[Rule, ...]:
    """Its amendments, the latest first, and then itself. An amendment's first guard is its date."""
    return (*rule.amendments, rule)


class Decision:
    def __init__(self, t: Translator, rule: Rule, record: Symbol) -> None:
        self._t, self._rule, self._record = t, rule, record
        self._is_cross_check = rule.purpose is Purpose.CROSS_CHECK

    def variables(self, step: Step) -> dict[str, Symbol]:
        return {SUBJECT: self._t.document if step.once else self._record}

    def sets_off(self, step: Step) -> Symbol:
        held = self._t.condition(step.condition, self.variables(step))
        value = held.value if step.on else negated(held.value)
        if not self._is_cross_check:
            return Symbol(held.key, held.known, value)
        in_doubt = both(negated(held.known), truth(step.outcome is Outcome.NOT_APPLICABLE))
        return Symbol(held.key, TRUE, either(both(held.known, value), in_doubt))

    def outcomes(self) -> Possible:
        """Exactly one holds."""
        possible, unsettled = dict.fromkeys(Outcome, FALSE), TRUE
        for version in versions(self._rule):
            is_amendment = version is not self._rule
            early = self.sets_off(version.guards[0]) if is_amendment else Symbol(0, TRUE, FALSE)
            _add(
                possible,
                self._of_version(version, version.guards[is_amendment:]),
                both(unsettled, negated(early.is_true)),
            )
            unsettled = both(unsettled, negated(early.is_false))
        alone = {
            outcome: both(holds, *(negated(possible[other]) for other in Outcome if other is not outcome))
            for outcome, holds in possible.items()
            if outcome is not Outcome.UNKNOWN
        }
        return alone | {Outcome.UNKNOWN: negated(either(*alone.values()))}

    def _of_version(self, version: Rule, guards: Sequence[Step]) -> Possible:
        possible, goes_on = self._first_of(guards)
        worst = dict.fromkeys(Outcome, FALSE) | {Outcome.PASS: TRUE}
        for step in version.requirements:
            own, so_far, worst = self._requirement(step), worst, dict.fromkeys(Outcome, FALSE)
            for a in Outcome:
                for b in Outcome:
                    _add(worst, {min(a, b, key=lambda each: each.rank): so_far[a]}, own[b])
        if self._is_cross_check:
            steps = version.requirements
            decided = either(*(self._t.condition(s.condition, self.variables(s)).known for s in steps))
            _add(possible, {Outcome.NOT_APPLICABLE: negated(decided)}, goes_on)
            goes_on = both(goes_on, decided)
        _add(possible, worst, goes_on)
        return possible

    def _first_of(self, steps: Sequence[Step]) -> tuple[Possible, Formula]:
        possible, goes_on = dict.fromkeys(Outcome, FALSE), TRUE
        for step in steps:
            sets_off = self.sets_off(step)
            _add(possible, {step.outcome: negated(sets_off.is_false)}, goes_on)
            goes_on = both(goes_on, negated(sets_off.is_true))
        return possible, goes_on

    def _requirement(self, step: Step) -> Possible:
        broken, possible = self.sets_off(step), dict.fromkeys(Outcome, FALSE)
        softened, unexcused = self._first_of(step.exceptions)
        _add(softened, {step.outcome: unexcused}, TRUE)
        _add(possible, softened, negated(broken.is_false))
        _add(possible, {Outcome.PASS: negated(broken.is_true)}, TRUE)
        return possible


def _add(possible: Possible, more: Possible, condition: Formula) -> None:
    for outcome, holds in more.items():
        possible[outcome] = either(possible[outcome], both(condition, holds))
