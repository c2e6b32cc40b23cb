"""Can each row of a decision be taken, and do its bands keep apart?"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations

from validator.authoring.proofs.answers import Answer, Question, Slip, Topic, shown_by_example
from validator.authoring.proofs.logic.conditions import ORDERS
from validator.authoring.proofs.logic.formulas import TRUE, Formula, both, negated, same
from validator.authoring.proofs.logic.symbols import Listing, Row, Symbol
from validator.authoring.proofs.logic.translator import Translator, Variables
from validator.authoring.proofs.search.documents import Document
from validator.authoring.proofs.search.problems import Problem
from validator.authoring.proofs.search.replay import records
from validator.authoring.proofs.search.survey import Survey
from validator.errors import listed, quoted
from validator.language.declarations import SUBJECT, Definition
from validator.language.terms import Apply, Choice, Constant, Given, Term
from validator.values.display import for_people
from validator.values.unknown import Unknown, Value


def decisions(survey: Survey) -> Iterator[tuple[Definition, Choice]]:
    """Exceptions and amendments make a decision whose last row is the definition as first written."""
    rulebook, kind = survey.version
    shapes = (kind.shape, *kind.shape.descendants())
    own = (definition for shape in shapes for definition in shape.definitions.values())
    for definition in (*own, *rulebook.arrangement.definitions.values()):
        body = definition.body
        while isinstance(body, Choice):
            test, result = body.rows[0]
            if not (isinstance(test, Given) and test.field is result):  # That is 'or failing that'.
                yield definition, body
            body = body.otherwise


def questions(survey: Survey) -> Iterator[Question]:
    for definition, choice in decisions(survey):
        for index, (test, _) in enumerate(choice.rows):
            ask = (
                shown_by_example if test in survey.held else partial(_dead, survey, definition, choice, index)
            )
            yield Question(Topic.DEAD_ROW, test.span, ask)
        for earlier, later in combinations(range(len(choice.rows)), 2):
            first, second = choice.rows[earlier][0], choice.rows[later][0]
            if _face_each_other(first, second):
                # Each pair is a question of its own, though it is told at the later row.
                span = second.span._replace(end=second.span.end - earlier)
                yield Question(
                    Topic.OVERLAP, span, partial(_overlap, survey, definition, choice, earlier, later)
                )


def _problem(
    survey: Survey,
    definition: Definition,
    choice: Choice,
    goal: Callable[[Translator, Variables], Formula],
    shows: Callable[[Callable[[Term], Value]], bool],
) -> Problem:
    """About any record of the definition's, and any inputs."""

    def of_any_record(t: Translator) -> Formula:
        record, exists = t.some(definition.subject)
        types = definition.parameters.values()
        inputs = [
            t.free(t.world.key("input", n), type_, "a definition's inputs") for n, type_ in enumerate(types)
        ]
        problem.open_inputs = list(zip(inputs, types, strict=True))
        t.world.assume(both(*(each.known for each in inputs)))
        return both(exists, goal(t, t.inputs(definition, record, inputs)))

    def of_some_record(document: Document) -> bool:
        if (definition.parameters and problem.inputs is None) or not (case := survey.version.case(document)):
            return False
        inputs = dict(zip(definition.parameters, problem.inputs or (), strict=True))
        return any(
            shows(partial(case.evaluator.evaluate, variables=inputs | {SUBJECT: record}))
            for record in records(case, definition.subject)
        )

    watched = [(survey.version, output) for output in survey.resting_on(choice)[:2]]
    problem = Problem(survey.version, of_any_record, of_some_record, survey.starts([choice]), watched)
    return problem


def _is_taken(choice: Choice, index: int, t: Translator, variables: Variables) -> Formula:
    *above, own = (t.condition(test, variables) for test, _ in choice.rows[: index + 1])
    return both(own.is_true, *(negated(test.value) for test in above))


def _dead(survey: Survey, definition: Definition, choice: Choice, index: int) -> Answer:
    def shows(value_of: Callable[[Term], Value]) -> bool:
        *above, own = (value_of(test) for test, _ in choice.rows[: index + 1])
        return own is True and all(value is not True for value in above)

    settled = _problem(survey, definition, choice, partial(_is_taken, choice, index), shows).settle()
    if not settled.is_impossible:
        return Answer(cause=settled.cause)
    message = f"This row of {definition.name} can never be taken."
    hint = "Its condition cannot hold, or a row above it takes every case that it covers."
    return Answer((Slip(choice.rows[index][0].span, message, hint),))


def _bounds(test: Term) -> tuple[set[tuple[str, bool]], set[str]]:
    """What a condition bounds, and whether from above; and its other parts."""
    bounds, others = set[tuple[str, bool]](), set[str]()
    if isinstance(test, Apply) and test.builtin.phrase == "and":
        for inner, rest in map(_bounds, test.operands):
            bounds, others = bounds | inner, others | rest
    elif isinstance(test, Apply) and test.builtin.phrase in ORDERS:
        is_exchanged, is_denied = ORDERS[test.builtin.phrase]
        sides = zip(test.operands, (is_exchanged == is_denied, is_exchanged != is_denied), strict=True)
        bounds = {(side.span.words, is_upper) for side, is_upper in sides if not isinstance(side, Constant)}
    elif isinstance(test, Apply) and test.builtin.phrase == "is within":
        bounds = {(test.operands[0].span.words, is_upper) for is_upper in (True, False)}
    else:
        others = {test.span.words}
    return bounds, others


def _face_each_other(first: Term, second: Term) -> bool:
    """One row has a ceiling where the other has a floor, and they differ in nothing but their bounds."""
    (own, own_rest), (other, other_rest) = _bounds(first), _bounds(second)
    facing = {words for words, is_upper in own if (words, not is_upper) in other}
    return bool(facing) and own_rest == other_rest


def _overlap(
    survey: Survey, definition: Definition, choice: Choice, earlier: int, later: int
) -> Answer | None:
    (first, result), (second, other_result) = choice.rows[earlier], choice.rows[later]

    def is_outside(t: Translator, variables: Variables) -> Formula:
        return both(t.condition(first, variables).value, negated(t.condition(second, variables).value))

    def both_hold(t: Translator, variables: Variables) -> Formula:
        values = (t.typed(t.symbol(each, variables), choice.type) for each in (result, other_result))
        return both(
            _is_taken(choice, earlier, t, variables), t.condition(second, variables).is_true, _differ(*values)
        )

    def shows(value_of: Callable[[Term], Value]) -> bool:
        above = all(value_of(test) is False for test, _ in choice.rows[:earlier])
        if not (above and value_of(first) is True and value_of(second) is True):
            return False
        values = value_of(result), value_of(other_result)
        return not any(isinstance(value, Unknown) for value in values) and values[0] != values[1]

    if _problem(survey, definition, choice, is_outside, shows).is_ruled_out():
        return None  # A special case, put before the general one.
    problem = _problem(survey, definition, choice, both_hold, shows)
    if (settled := problem.settle()).witness is None:
        return Answer(cause=settled.cause)
    inputs = zip(definition.parameters.items(), problem.inputs or (), strict=True)
    given = listed(f"{name} is {for_people(value, type_)}" for (name, type_), value in inputs)
    message = (
        f"This row of {definition.name} overlaps {quoted(first.span.words)}, on line {first.span.line},"
        f" and they give different values{f' when {given}' if given else ''}."
    )
    witness = survey.version.headed(problem.smallest(settled.witness))
    return Answer(
        (Slip(second.span, message, "The earlier row wins. Move a bound so that only one holds.", witness),)
    )


def _differ(left: Symbol, right: Symbol) -> Formula:
    can_compare = left.value is not None and not isinstance(left.value, Listing | Row)
    return both(left.known, right.known, negated(same(left.value, right.value)) if can_compare else TRUE)
