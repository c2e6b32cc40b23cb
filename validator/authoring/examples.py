"""Runs the examples in rule files, by the same path as any document."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator
from validator.engine.judge import Case
from validator.engine.phrasing import about_gaps, comparison_at_issue
from validator.engine.rulings import Ruling
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.language import terms
from validator.language.model import Example, Kind
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.tables import with_rows
from validator.values.display import for_people
from validator.values.types import Type, fits
from validator.values.unknown import Unknown, Value

T = TypeVar("T")


def all_examples(rulebook: Rulebook) -> Iterator[tuple[Kind, Example]]:
    for kind in rulebook.arrangement.kinds.values():
        for example in kind.examples:
            yield kind, example


def run_example(
    rulebook: Rulebook, kind: Kind, example: Example, evaluator: type[Evaluator] = Evaluator
) -> Diagnostic | None:
    """What went wrong, if the example does not hold."""
    fault = _fault(rulebook, kind, example, evaluator)
    return example.span.diagnostic(f'The example "{example.title}" does not hold.', fault) if fault else None


def example_case(
    rulebook: Rulebook, kind: Kind, example: Example, evaluator: type[Evaluator] = Evaluator
) -> Case:
    if example.table_rows:
        sources = [
            Source("the example", {"table": name, "source": "Made up for this example", "rows": rows})
            for name, rows in example.table_rows.items()
        ]
        rulebook = replace(rulebook, tables=with_rows(rulebook.tables, rulebook.arrangement, sources))
    return Case(Source("the example", example.document), rulebook, kind, evaluator)


def example_ruling(case: Case, example: Example) -> Ruling | str:
    """The ruling that the example is about, or why there is none."""
    if example.rule is None:
        return "This example is not of a rule."
    return _picked({ruling.subject: ruling for ruling in case.rulings(example.rule)}, example)


def _picked(by_subject: dict[str | None, T], example: Example) -> T | str:
    if example.subject is None and len(by_subject) == 1:
        return next(iter(by_subject.values()))
    if example.subject is None or example.subject not in by_subject:
        subjects = listed((f'"{subject}"' for subject in by_subject), "or")
        return f"Say which finding is meant: after the outcome, add 'for' and {subjects}."
    return by_subject[example.subject]


def _fault(rulebook: Rulebook, kind: Kind, example: Example, evaluator: type[Evaluator]) -> str | None:
    try:
        case = example_case(rulebook, kind, example, evaluator)
    except ClausewiseError as error:
        return f"Its facts are refused: {error.diagnostics[0].advice}" if example.outcome else None
    if example.outcome is None:
        return "Its facts are accepted, not refused."
    if example.tested:
        return _fault_of_definition(case, example, example.tested)
    ruling = example_ruling(case, example)
    if isinstance(ruling, str):
        return ruling
    if ruling.outcome is not example.outcome:
        return f"The outcome is {ruling.outcome}, not {example.outcome}: {case.finding(ruling).message}"
    return next(filter(None, _wrong_values(case, example, ruling)), None)


def _fault_of_definition(case: Case, example: Example, tested: terms.Call) -> str | None:
    evaluator, shape = case.evaluator, tested.definition.subject or case.kind.shape
    records = {
        each.subject: each for each in evaluator.records(shape, case.document) if isinstance(each, Record)
    }
    record = _picked(records, example) if records else f"There is no {shape.name} to work it out for."
    if isinstance(record, str):
        return record
    found, wanted = evaluator.about(tested, record), example.expected
    if not (found == evaluator.about(wanted, record) if wanted else isinstance(found, Unknown)):
        if isinstance(found, Unknown):
            return " ".join(about_gaps(found.gaps, record))
        words = wanted.span.words if wanted else "unknown"
        return f"{tested.definition.name} is {_shown(found, tested.type)}, not {words}."
    return next(_unconfirmed(evaluator, example, record), None)


def _wrong_values(case: Case, example: Example, ruling: Ruling) -> Iterator[str | None]:
    evaluator, record = case.evaluator, ruling.record
    if example.expected:
        comparison = comparison_at_issue(ruling)
        if comparison is None:
            yield "The finding has no expected value, as no comparison decided it."
            return
        right = comparison.operands[1]
        found, wanted = evaluator.about(right, record), evaluator.about(example.expected, record)
        if not _same(found, right.type, wanted, example.expected.type):
            yield f"The rule expects {_shown(found, right.type)}, not {example.expected.span.words}."
    yield from _unconfirmed(evaluator, example, record)


def _unconfirmed(evaluator: Evaluator, example: Example, record: Record) -> Iterator[str]:
    for condition in example.confirmations:
        if example.rule and record.shape is not example.rule.subject:
            yield f"There is no {example.rule.subject.name} of which to confirm anything."
            return
        if evaluator.about(condition, record) is not True:
            left = condition.operands[0] if isinstance(condition, terms.Apply) else condition
            value = _shown(evaluator.about(left, record), left.type)
            yield f"It cannot be confirmed that {condition.span.words}: {left.span.words} is {value}."


def _same(found: Value, type_: Type, wanted: Value, wanted_type: Type) -> bool:
    if isinstance(wanted, str):
        return for_people(found, type_) == wanted
    return fits(wanted_type, type_) and found == wanted


def _shown(value: Value, type_: Type) -> str:
    """With the exact fraction too, where the decimal does not end."""
    inexact = isinstance(value, Fraction) and 10**8 % value.denominator and value.denominator < 10**15
    return for_people(value, type_) + (
        f" (exactly {value.numerator} / {value.denominator})" if inexact else ""
    )
