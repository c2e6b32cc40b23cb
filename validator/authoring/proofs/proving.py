"""Asks every question of a set of rules. A module's words are one question, however often they are used."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from validator.authoring.proofs.answers import Answer, Answered, Question, Topic, shown_by_example
from validator.authoring.proofs.questions import claims, conflicts, hazards, requirements, rows
from validator.authoring.proofs.search.replay import Version
from validator.authoring.proofs.search.survey import Survey
from validator.language.spans import Span
from validator.rulebooks.rulebook import Rulebook

_MOST_UNDECIDED_USES = 2  # After these, the others would very likely go the same way.


def prove(rulebooks: Sequence[Rulebook], folders: Sequence[Path]) -> list[Answered]:
    """The questions about the rule files under `folders`, in the order of their places."""
    ours = [folder.resolve() for folder in folders]
    uses: dict[tuple[str, int, int, Topic], list[Question]] = defaultdict(list)
    for rulebook in rulebooks:
        for question in _questions(rulebook):
            span = question.span
            uses[span.file.path, span.start, span.end, question.topic].append(question)
    return [
        Answered(key[-1], uses[key][0].span, answer)
        for key in sorted(uses)
        if _is_within(uses[key][0].span, ours) and (answer := _joint_answer(uses[key]))
    ]


def _is_within(span: Span, folders: Sequence[Path]) -> bool:
    return any(map(Path(span.file.path).resolve().is_relative_to, folders))


def _questions(rulebook: Rulebook) -> Iterator[Question]:
    surveys = [Survey(Version(rulebook, kind)) for kind in rulebook.arrangement.kinds.values()]
    for survey in surveys:
        for asker in (rows, requirements, hazards, conflicts):
            yield from asker.questions(survey)
    yield from claims.questions(rulebook.arrangement, surveys)


def _joint_answer(uses: list[Question]) -> Answer | None:
    needs_one, answers = uses[0].topic.needs_one_use, []
    for question in sorted(uses, key=lambda question: question.answer is not shown_by_example):
        if answer := question.answer():
            if answer.is_proved if needs_one else answer.slips:
                return answer
            answers.append(answer)
            if sum(each.cause is not None for each in answers) == _MOST_UNDECIDED_USES:
                break
    return next((answer for answer in answers if answer.cause), answers[0] if answers else None)
