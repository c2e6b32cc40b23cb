"""Is each `unchanged if` true: does its change leave every result as it was, where no fact is missing?"""

from collections.abc import Iterator, Sequence
from functools import partial

from validator.authoring.mutation.changes import Change, changes_to
from validator.authoring.proofs.answers import Answer, Question, Slip, Topic
from validator.authoring.proofs.logic.formulas import FALSE, Formula, both, either, negated, same
from validator.authoring.proofs.logic.outcomes import Decision
from validator.authoring.proofs.logic.sameness import outcomes_differ, values_differ
from validator.authoring.proofs.logic.translator import Translator
from validator.authoring.proofs.search.documents import Document
from validator.authoring.proofs.search.problems import Problem
from validator.authoring.proofs.search.replay import Output, Version, Watcher, results
from validator.authoring.proofs.search.survey import Survey
from validator.errors import quoted
from validator.language.declarations import SUBJECT, Definition, Equivalence
from validator.language.model import Arrangement, Refusal, Rule
from validator.values.unknown import Cause, gaps_in

_NO_SUCH_CHANGE = "a change that mutation tests do not make"


def questions(arrangement: Arrangement, surveys: Sequence[Survey]) -> Iterator[Question]:
    marks = [mark for provision in arrangement.provisions for mark in provision.equivalences]
    changes = [c for c in changes_to([arrangement]) if c.provision.equivalences] if marks else []
    for mark in dict.fromkeys(marks):
        if (
            change := next(
                (c for c in changes if mark in c.provision.equivalences and c.is_marked_by(mark)), None
            )
        ) is None:
            yield Question(Topic.UNCHANGED_IF, mark.span, lambda: Answer(cause=_NO_SUCH_CHANGE))
            continue
        for survey in surveys:
            if outputs := list(
                dict.fromkeys(o for term, _, _ in change.edits for o in survey.resting_on(term))
            ):
                yield Question(Topic.UNCHANGED_IF, mark.span, partial(_answer, survey, mark, change, outputs))


def _answer(survey: Survey, mark: Equivalence, change: Change, outputs: list[Output]) -> Answer:
    version = survey.version
    edited = {term for term, _, _ in change.edits}
    shapes = (version.kind.shape, *version.kind.shape.descendants())
    definitions = (
        *(d for s in shapes for d in s.definitions.values()),
        *version.rulebook.arrangement.definitions.values(),
    )
    homes = [each for each in definitions if not edited.isdisjoint(each.body.walk())]

    def goal(parts: Sequence[Output | Definition], t: Translator) -> Formula:
        other = Translator(t.world, *version)
        before = [_meaning(t, part) for part in parts]
        with change.applied():
            after = [_meaning(other, part) for part in parts]
        return both(either(*map(_differs, parts, before, after)), t.world.is_complete())

    def shows(document: Document) -> bool:
        before, was_complete = _results(version, outputs, document)
        with change.applied():
            after, is_complete = _results(version, outputs, document)
        return before != after and was_complete and is_complete

    is_refusal = any(isinstance(output, Refusal) for output in outputs)
    if homes and Problem(version, partial(goal, homes), shows, heeds_refusals=not is_refusal).is_ruled_out():
        return Answer()
    watched = [(version, output) for output in outputs]
    starts = survey.starts(term for term, _, _ in change.edits)
    problem = Problem(version, partial(goal, outputs), shows, starts, watched, heeds_refusals=not is_refusal)
    if (settled := problem.settle()).witness is None:
        return Answer(cause=settled.cause)
    message = f"It does make a difference if {quoted(mark.words)} is {quoted(mark.other_words)}."
    witness = version.headed(problem.smallest(settled.witness))
    return Answer((Slip(mark.span, message, "Replace the mark with an example of this case.", witness),))


def _results(version: Version, outputs: list[Output], document: Document) -> tuple[object, bool]:
    """What the outputs come to, and whether the document gave every fact that they asked for."""
    if (case := version.case(document, Watcher)) is None:
        return None, True
    assert isinstance(case.evaluator, Watcher)
    case.evaluator.seen.clear()
    found = [[result.value for result in results(case, output)] for output in outputs]
    gaps = gaps_in(list(case.evaluator.seen.values()))
    return found, all(gap.cause is not Cause.FACT for gap in gaps)


def _meaning(t: Translator, part: Output | Definition) -> tuple[Formula, ...]:
    record, exists = t.some(getattr(part, "subject", None))
    if isinstance(part, Rule):
        return exists, Decision(t, part, record).outcomes()
    if isinstance(part, Definition):
        types = enumerate(part.parameters.values())
        inputs = [
            t.free(t.world.key("input", n, str(type_)), type_, "a definition's inputs") for n, type_ in types
        ]
        return exists, t.call(part, record, inputs)
    holds = t.condition(part.condition, {SUBJECT: record}).is_true if part.condition else negated(FALSE)
    return exists, holds, None if isinstance(part, Refusal) else t.about(part.value, record)


def _differs(part: Output | Definition, old: tuple[Formula, ...], new: tuple[Formula, ...]) -> Formula:
    if isinstance(part, Rule):
        differs = outcomes_differ(old[1], new[1])
    elif isinstance(part, Definition):
        differs = values_differ(old[1], new[1], in_bounds_too=True)
    else:
        in_value = FALSE if old[2] is None else values_differ(old[2], new[2], in_bounds_too=False)
        differs = either(negated(same(old[1], new[1])), both(old[1], in_value))
    return both(either(old[0], new[0]), differs)
