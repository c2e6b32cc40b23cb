"""Answers and differences, in words and as JSON."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import indent
from typing import Any

from validator.authoring.proofs.answers import Answered, Difference, Standing, Topic
from validator.errors import Diagnostic, counted
from validator.reports.terminal import Pen
from validator.reports.text import error_lines

_FORMAT = 1


def _kind(topic: Topic) -> str:
    """A claim that a document contradicts is in conflict with the rules."""
    return (Topic.CONFLICT if topic is Topic.UNCHANGED_IF else topic).value


def _counts(answers: Sequence[Answered]) -> dict[str, int]:
    return {
        "proved": sum(each.answer.is_proved for each in answers),
        "by_example": sum(each.answer.by_example for each in answers),
        "undecided": sum(each.answer.cause is not None for each in answers),
    }


def as_json(answers: Sequence[Answered], errors: Sequence[Diagnostic]) -> str:
    findings = [
        {
            "kind": _kind(each.topic),
            "file": slip.span.file.path,
            "line": slip.span.line,
            "message": slip.message,
        }
        | {"hint": slip.hint}
        | ({} if slip.witness is None else {"witness": slip.witness})
        for each in answers
        for slip in each.answer.slips
    ]
    whole = {
        "format": _FORMAT,
        **_counts(answers),
        "findings": findings,
        "questions": {topic: _counts([each for each in answers if each.topic is topic]) for topic in Topic},
        "open": [
            {"question": topic, "file": span.file.path, "line": span.line, "cause": answer.cause}
            for topic, span, answer in answers
            if answer.cause
        ],
        "errors": [{"file": error.file, "line": error.line, "message": error.message} for error in errors],
    }
    return json.dumps(whole, indent=2)


def as_text(answers: Sequence[Answered], pen: Pen, *, list_undecided: bool) -> Iterator[str]:
    slips = [slip for each in answers for slip in each.answer.slips]
    for slip in slips:
        yield from error_lines(slip.span.diagnostic(slip.message, slip.hint), pen)
        if slip.witness is not None:
            yield "  This document shows it:"
            yield from map(pen, indent(witness_text(slip.witness), "    ").splitlines())
    undecided = [each for each in answers if each.answer.cause]
    for topic, span, answer in undecided if list_undecided else ():
        place = pen(f"{span.file.path}:{span.line}", "strong")
        yield f"{place}  undecided  {topic}, because of {pen(answer.cause)}"
    counts = _counts(answers)
    yield (
        f"{counted(len(answers), 'question')}: {counts['proved']:,} proved"
        f" ({counts['by_example']:,} by an example),"
        f" {counts['undecided']:,} undecided, {counted(len(slips), 'slip')}"
    )
    if undecided and not list_undecided:
        topics = Counter(each.topic for each in undecided)
        yield pen(f"Undecided: {', '.join(f'{n} {topic}' for topic, n in topics.most_common())}.", "faint")


def witness_text(witness: dict[str, Any]) -> str:
    return json.dumps(witness, indent=2, ensure_ascii=False) + "\n"


def difference_in_words(difference: Difference) -> str:
    name = f"{difference.rule} ({difference.about})" if difference.about else difference.rule
    match difference.standing:
        case Standing.SAME:
            return f"{name}: proved the same, on every document that both versions accept"
        case Standing.SAME_IF_COMPLETE:
            return f"{name}: proved the same, on every document that leaves out no fact"
        case Standing.UNDECIDED:
            return f"{name}: undecided, because of {difference.cause}; no difference was found"
    now, was = ((outcome or "no finding").replace("_", " ") for outcome in (difference.new, difference.old))
    subject = f" for {difference.subject}" if difference.subject and not difference.about else ""
    return f"{name}{subject}: {now}, was {was}, on {difference.file or 'this document:'}"
