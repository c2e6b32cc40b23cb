"""Can a document that lacks nothing be left undecided, by a gap between rows or a division by zero?"""

from collections.abc import Callable, Iterator
from functools import partial

from validator.authoring.proofs.answers import Answer, Question, Slip, Topic
from validator.authoring.proofs.logic.arithmetic import ZERO
from validator.authoring.proofs.logic.formulas import Formula, both, either, same
from validator.authoring.proofs.logic.outcomes import Decision
from validator.authoring.proofs.logic.reach import Reach
from validator.authoring.proofs.logic.translator import Translator, Variables
from validator.authoring.proofs.questions.rows import decisions
from validator.authoring.proofs.search.documents import Document
from validator.authoring.proofs.search.problems import Problem, Settled
from validator.authoring.proofs.search.replay import Output, Watcher, results, terms_of
from validator.authoring.proofs.search.survey import Survey
from validator.engine.evaluator import no_value
from validator.errors import quoted
from validator.language import terms
from validator.language.declarations import Definition
from validator.language.model import Fill, Purpose, Refusal, Report, Rule
from validator.language.reach import definitions_behind, reached_from
from validator.values.unknown import Cause, Gap, gaps_in

_OUTPUTS_FILLED = 2
_Event = Callable[[Translator, Variables], Formula]


def _at_stake(outputs: list[Output]) -> list[Rule | Report | Fill]:
    """A cross-check or a refusal passes by what it cannot work out, and is meant to."""
    return [
        output
        for output in outputs
        if not isinstance(output, Refusal) and getattr(output, "purpose", None) is not Purpose.CROSS_CHECK
    ]


def questions(survey: Survey) -> Iterator[Question]:
    outputs = _at_stake(survey.version.outputs)
    reached = dict.fromkeys(reached_from(term for output in outputs for term in terms_of(output)))
    used = dict.fromkeys(definition for term in reached for definition in definitions_behind(term))
    homes = {term: definition for definition in used for term in definition.body.walk()}
    for definition, choice in decisions(survey):
        last = choice.otherwise
        if choice in reached and isinstance(last, terms.Apply) and last.builtin.phrase == "unknown because":
            yield Question(Topic.GAP, last.span, partial(_gap, survey, definition, choice))
    for term in reached:
        if (
            isinstance(term, terms.Apply)
            and term.builtin.phrase == "/"
            and not _is_plain_figure(term.operands[1])
        ):
            yield Question(
                Topic.ZERO_DIVISOR, term.span, partial(_zero_divisor, survey, homes.get(term), term)
            )


def _is_plain_figure(term: terms.Term) -> bool:
    while isinstance(term, terms.Call):
        term = term.definition.body
    return isinstance(term, terms.Constant) and bool(term.value)


def _gap(survey: Survey, definition: Definition, choice: terms.Choice) -> Answer:
    tests = [test for test, _ in choice.rows]
    needed = [t for t in reached_from(tests) if isinstance(t, terms.Given) and not t.field.fact.fallbacks]

    def none_holds(t: Translator, variables: Variables) -> Formula:
        return both(*(t.condition(test, variables).is_false for test in tests))

    def gaps(watcher: Watcher) -> tuple[Gap, ...]:
        lacks_a_fact = any(value is False for term in needed for value in watcher.seen.get(term, ()))
        has_doubt = gaps_in(value for test in tests for value in watcher.seen.get(test, ()))
        return () if lacks_a_fact or has_doubt else gaps_in(watcher.seen.get(choice.otherwise, ()))

    settled = _settle(survey, definition, choice, none_holds, gaps, is_complete=True)
    message = f"No row of {definition.name} decides this case, though every fact is given."
    hint = "Close the gap or, if it is meant, write 'otherwise left open because' and the reason."
    return _answer(settled, Slip(choice.otherwise.span, message, hint))


def _zero_divisor(survey: Survey, home: Definition | None, term: terms.Apply) -> Answer:
    def is_zero(t: Translator, variables: Variables) -> Formula:
        divisor = t.symbol(term.operands[1], variables)
        return both(divisor.known, same(divisor.value, ZERO))

    def gaps(watcher: Watcher) -> tuple[Gap, ...]:
        own = no_value(term, ZeroDivisionError()).gaps
        return own if own[0] in gaps_in(watcher.seen.get(term, ())) else ()

    settled = _settle(survey, home, term, is_zero, gaps, is_complete=False)
    message = f"{quoted(term.operands[1].span.words)} can be zero here, which leaves the result unknown."
    hint = "Give the facts a limit or a refusal, or decide that case in a row of its own."
    return _answer(settled, Slip(term.operator, message, hint))


def _answer(settled: Settled, slip: Slip) -> Answer:
    return (
        Answer(cause=settled.cause)
        if settled.witness is None
        else Answer((slip._replace(witness=settled.witness),))
    )


def _settle(
    survey: Survey,
    home: Definition | None,
    target: terms.Term,
    event: _Event,
    gaps: Callable[[Watcher], tuple[Gap, ...]],
    *,
    is_complete: bool,
) -> Settled:
    version, outputs = survey.version, _at_stake(survey.resting_on(target))

    def goal(is_reached: Callable[[Translator, Reach], Formula], t: Translator) -> Formula:
        reached = is_reached(t, Reach(t, target, partial(event, t)))
        return both(reached, t.world.is_complete()) if is_complete else reached

    def within_home(t: Translator, reach: Reach) -> Formula:
        assert home is not None
        types = enumerate(home.parameters.values())
        inputs = [t.free(t.world.key("input", n), type_, "a definition's inputs") for n, type_ in types]
        record, exists = t.some(home.subject)
        return both(exists, reach.in_call(home, record, inputs))

    def from_any_output(t: Translator, reach: Reach) -> Formula:
        for output in outputs[:_OUTPUTS_FILLED]:  # So that a witness states the other facts that they need.
            record, _ = t.some(getattr(output, "subject", None))
            if isinstance(output, Rule):
                Decision(t, output, record).outcomes()
            else:
                t.about(output.value, record)
        return either(*map(reach.from_output, outputs))

    def shows(document: Document) -> bool:
        if (case := version.case(document, Watcher)) is None:
            return False
        assert isinstance(case.evaluator, Watcher)
        found = [result.gaps for output in outputs for result in results(case, output)]
        own = set(gaps(case.evaluator))
        return any(own & set(each) and all(gap.cause is not Cause.FACT for gap in each) for each in found)

    if home and Problem(version, partial(goal, within_home), shows).is_ruled_out():
        return Settled()
    anywhere = partial(goal, from_any_output)
    problem = Problem(
        version, anywhere, shows, survey.starts([target]), [(version, each) for each in outputs]
    )
    settled = problem.settle()
    return settled if settled.witness is None else Settled(version.headed(problem.smallest(settled.witness)))
