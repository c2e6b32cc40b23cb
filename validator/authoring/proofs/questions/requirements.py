"""Can each requirement be broken, with no guard or exception in the way?"""

from collections.abc import Iterator
from functools import partial
from itertools import filterfalse

from validator.authoring.proofs.answers import Answer, Question, Slip, Topic, shown_by_example
from validator.authoring.proofs.logic.formulas import Formula, both, negated
from validator.authoring.proofs.logic.outcomes import Decision, versions
from validator.authoring.proofs.logic.translator import Translator
from validator.authoring.proofs.search.documents import Document
from validator.authoring.proofs.search.problems import Problem
from validator.authoring.proofs.search.survey import Survey
from validator.language.model import Outcome, Rule, Step


def questions(survey: Survey) -> Iterator[Question]:
    for rule in survey.version.kind.rules:
        for version in versions(rule):
            for step in filterfalse(_is_a_note, version.requirements):
                ask = (
                    shown_by_example
                    if step in survey.set_off
                    else partial(_answer, survey, rule, version, step)
                )
                yield Question(Topic.NEVER_FAILS, step.condition.span, ask)


def _is_a_note(step: Step) -> bool:
    """`requires not x … but pass when x` only adds words to a pass."""
    excuses = (f"not {each.condition.span.words}" for each in step.exceptions if each.outcome is Outcome.PASS)
    return step.condition.span.words in excuses


def _answer(survey: Survey, rule: Rule, version: Rule, step: Step) -> Answer:
    def goal(t: Translator) -> Formula:
        record, exists = t.some(rule.subject)
        decision = Decision(t, rule, record)
        later = versions(rule)[: versions(rule).index(version)]
        return both(
            exists,
            *(decision.sets_off(amendment.guards[0]).value for amendment in later),
            # A step whose outcome is the requirement's own leaves it free to be the cause, if in doubt.
            *(
                negated(held.is_true if other.outcome is step.outcome else held.value)
                for other in (*version.guards, *step.exceptions)
                for held in [decision.sets_off(other)]
            ),
            decision.sets_off(step).is_true,
        )

    def shows(document: Document) -> bool:
        case = survey.version.case(document)
        return case is not None and any(step in ruling.reasons for ruling in case.rulings(rule))

    starts = survey.starts([step.condition, *(each.condition for each in rule.steps)])
    settled = Problem(survey.version, goal, shows, starts, [(survey.version, rule)]).settle()
    if not settled.is_impossible:
        return Answer(cause=settled.cause)
    hint = "The facts' limits, a refusal, a guard or an exception already rules out every breach."
    return Answer((Slip(step.condition.span, f"This requirement of {rule.id} can never fail.", hint),))
