"""Can each rule of a kind pass, in a document on which no other fails or is unknown?"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from validator.authoring.proofs.answers import Answer, Question, Slip, Topic
from validator.authoring.proofs.logic.formulas import Formula, both, either, implies, negated
from validator.authoring.proofs.logic.outcomes import Decision
from validator.authoring.proofs.logic.symbols import TooLarge
from validator.authoring.proofs.logic.translator import Translator
from validator.authoring.proofs.logic.world import World
from validator.authoring.proofs.search.documents import Document
from validator.authoring.proofs.search.problems import OUT_OF_STEPS, cause_in
from validator.authoring.proofs.search.replay import Version, rules_met
from validator.authoring.proofs.search.solver import OutOfSteps, Solver
from validator.authoring.proofs.search.survey import Survey
from validator.authoring.proofs.search.witnesses import find_witness, usual_values
from validator.errors import listed
from validator.language.declarations import Fact
from validator.language.model import Outcome, Purpose, Rule
from validator.language.spans import Span
from validator.language.terms import Constant, Field

_MOST_RULES_SEARCHED = 12  # A whole document that meets more is seldom found, and slowly.


def questions(survey: Survey) -> Iterator[Question]:
    kind = survey.version.kind
    if sum(len(rule.requirements) for rule in kind.rules) > 1:
        yield Question(Topic.CONFLICT, kind.span, partial(_answer, survey.version))


def _is_to_be_met(rule: Rule) -> bool:
    """One that `requires no` is there to fail whenever it applies."""
    is_ban = any(
        isinstance(step.condition, Constant) and not step.condition.value for step in rule.requirements
    )
    return rule.purpose is Purpose.DUTY and not is_ban


def _answer(version: Version) -> Answer:
    kind = version.kind
    unmet = dict.fromkeys(filter(_is_to_be_met, kind.rules))

    def shows(document: Document) -> bool:
        case = version.case(document)
        met = rules_met(case) & unmet.keys() if case else set()
        for rule in met:
            del unmet[rule]
        return bool(met)

    shows(kind.template)
    for example in kind.examples:
        if example.rule in unmet and example.outcome is Outcome.PASS:
            shows(example.document)
    if not unmet:
        return Answer(by_example=True)
    try:
        meeting = _Meeting(version, kind.rules)
        if slips := tuple(meeting.slips(list(unmet))):
            return Answer(slips)
        usual = usual_values(version, [kind.template, *(example.document for example in kind.examples)])
        while unmet and len(kind.rules) <= _MOST_RULES_SEARCHED:
            if find_witness(meeting.solver, meeting.goal(list(unmet)), version, usual, shows) is None:
                break
        return Answer(cause=cause_in(meeting.solver.world) if unmet else None)
    except (TooLarge, OutOfSteps) as cause:
        slips = tuple(_among_neighbours(version, list(unmet)))
        return Answer(slips) if slips else Answer(cause=str(cause) or OUT_OF_STEPS)


def _among_neighbours(version: Version, unmet: list[Rule]) -> Iterator[Slip]:
    """Where a whole kind is too much, a conflict may still be found among rules that name the same fact."""
    naming: dict[Fact, dict[Rule, None]] = defaultdict(dict)
    for rule in filter(_is_to_be_met, version.kind.rules):
        for step in rule.requirements:
            if first := next((term for term in step.condition.walk() if isinstance(term, Field)), None):
                naming[first.fact][rule] = None
    told: dict[Span, Slip] = {}
    for rules in dict.fromkeys(tuple(rules) for rules in naming.values() if len(rules) > 1):
        with suppress(TooLarge, OutOfSteps):
            slips = _Meeting(version, rules).slips([rule for rule in rules if rule in unmet])
            told |= {slip.span: slip for slip in slips}
    yield from told.values()


class _Meeting:
    def __init__(self, version: Version, rules: Sequence[Rule]) -> None:
        t = Translator(World(1), *version)
        self._passes: dict[Rule, Formula] = {}
        self._allows: dict[Rule, Formula] = {}
        for rule in rules:
            record, exists = t.some(rule.subject)
            outcomes = Decision(t, rule, record).outcomes()
            self._passes[rule] = both(exists, outcomes[Outcome.PASS])
            self._allows[rule] = implies(
                exists, negated(either(outcomes[Outcome.FAIL], outcomes[Outcome.UNKNOWN]))
            )
        t.world.hold(t.is_accepted())
        self.solver = Solver(t.world)

    def goal(self, rules: list[Rule]) -> list[Formula]:
        return [either(*(self._passes[rule] for rule in rules)), *self._allows.values()]

    def slips(self, rules: list[Rule]) -> Iterator[Slip]:
        while rules and self.solver.allows(*self.goal(rules)):
            rules = [rule for rule in rules if not self.solver.read(self._passes[rule])]
        told: set[Rule] = set()
        for rule in rules:
            if not told.intersection(group := [rule, *self._rivals(rule)]):
                told.update(group)
                others = listed(other.id for other in group[1:])
                message = f"{rule.id} can never be met" + (f" together with {others}." if others else ".")
                yield Slip(rule.span, message, "Compare the bounds that the requirements set.")

    def _rivals(self, rule: Rule) -> list[Rule]:
        """As few as are enough to keep it from passing."""
        rivals = [other for other in self._allows if other is not rule]
        for spared in list(rivals):
            fewer = [other for other in rivals if other is not spared]
            if not self.solver.allows(self._passes[rule], *(self._allows[other] for other in fewer)):
                rivals = fewer
        return rivals
