"""Turns a ruling into a finding: its message, its figures and its place in the file."""

from collections.abc import Callable, Iterable, Sequence

from validator.documents.records import Record
from validator.engine.citations import citation
from validator.engine.evaluator import Evaluator
from validator.engine.findings import Finding
from validator.engine.rulings import Ruling, document_of
from validator.errors import listed
from validator.language import terms
from validator.language.declarations import Origin
from validator.language.model import Outcome, Step
from validator.readers.source import Source, pointer
from validator.values.calendar import Holiday
from validator.values.dates import long_date
from validator.values.display import Message, for_programs, worded
from validator.values.types import TEXT, TRUTH
from validator.values.unknown import Cause, Gap, Path


def finding(ruling: Ruling, evaluator: Evaluator, source: Source, label: Callable[[str], str]) -> Finding:
    rule = ruling.rule
    record = document_of(ruling.record) if ruling.is_once else ruling.record
    sides = figures(ruling)
    expected, actual = (
        for_programs(evaluator.about(side, ruling.record), sides[1].type) if side and sides[1] else None
        for side in sides
    )
    message = _message(ruling, record, evaluator, str)
    if any(gap.cause is Cause.FACT for gap in ruling.gaps):
        message = worded(
            message, _message(ruling, record, evaluator, lambda name: f"“{label(name)}”"), Message
        )
    path = source.existing(_place(ruling, record, evaluator))
    return Finding(
        rule=rule.id,
        clause=citation(ruling, evaluator),
        subject=ruling.subject,
        outcome=ruling.outcome,
        path=pointer(path),
        line=source.line_of(path),
        sheet=source.sheet_of(path),
        expected=expected,
        actual=actual,
        missing=list(ruling.missing),
        message=message,
    )


def comparison_at_issue(ruling: Ruling) -> terms.Apply | None:
    """The requirement at issue, if it is a comparison. For `x is given`, the one that compares x."""
    if ruling.at_issue is None:
        return None
    condition = ruling.at_issue.condition
    for step in (ruling.at_issue, *(*ruling.amendments, ruling.rule)[0].requirements):
        if isinstance(other := step.condition, terms.Apply) and other.builtin.states_expectation:
            left = other.operands[0]
            same_fact = (
                isinstance(condition, terms.Given)
                and isinstance(left, terms.Field)
                and left.fact is condition.field.fact
            )
            if other is condition or same_fact:
                return other
    return None


def figures(ruling: Ruling) -> tuple[terms.Term | None, terms.Term | None]:
    """The terms that give the expected value and the actual one. Both are shown as the actual one's type."""
    if comparison := comparison_at_issue(ruling):
        return comparison.operands[1], comparison.operands[0]
    if ruling.at_issue and (field := first_field(condition := ruling.at_issue.condition)):
        if condition is field:
            return terms.Constant(field.span, TRUTH, True), field
        if (
            isinstance(condition, terms.Apply)
            and len(condition.operands) == 2
            and condition.operands[0] is field
        ):
            return None, field
    return None, None


def first_field(term: terms.Term) -> terms.Field | None:
    """The first stated fact that a condition names, outside any 'for each' and any table."""
    match term:
        case terms.Field(fact=fact) if fact.origin is Origin.STATED and not isinstance(
            term.record, terms.Lookup
        ):
            return term
        case terms.Each():
            return first_field(term.source)
    return next(filter(None, map(first_field, term.parts)), None)


def place_of(field: terms.Field | None, record: Record, evaluator: Evaluator) -> Path:
    owner = evaluator.about(field.record, record) if field else None
    if field and isinstance(owner, Record) and document_of(owner) is document_of(record):
        return (*owner.path, field.fact.name)
    return record.path


def _place(ruling: Ruling, record: Record, evaluator: Evaluator) -> Path:
    if absent := [gap.path for gap in ruling.gaps if gap.cause is Cause.FACT]:
        return absent[0]
    if record.shape is not ruling.rule.subject or not ruling.rule.pointer:
        step = _step_at_issue(ruling)
        scope = document_of(record) if step and step.once else record
        return place_of(first_field(step.condition) if step else None, scope, evaluator)
    return place_of(ruling.rule.pointer, record, evaluator)


def pointed_at(ruling: Ruling) -> terms.Field | None:
    """The field that a finding about a row points to, if no fact is missing."""
    step = _step_at_issue(ruling)
    return ruling.rule.pointer or (first_field(step.condition) if step else None)


def _step_at_issue(ruling: Ruling) -> Step | None:
    return ruling.at_issue or next(iter(ruling.reasons), None)


def steps_told(ruling: Ruling) -> Sequence[Step]:
    return ruling.reasons[:1] if ruling.outcome is Outcome.NOT_APPLICABLE else ruling.reasons


def reason(step: Step) -> terms.Term:
    words = step.condition.span
    return step.message or terms.Constant(words, TEXT, f"The rule applies only when {words.words}.")


def _message(ruling: Ruling, record: Record, evaluator: Evaluator, name: Callable[[str], str]) -> str:
    sentences = [
        evaluator.wording(reason(step), document_of(record) if step.once else record)
        for step in steps_told(ruling)
    ]
    sentences += about_gaps(ruling.gaps, record, name)
    if not sentences:
        no_rows = record.shape is not ruling.rule.subject
        sentences = [
            f"There is no {ruling.rule.subject.name.replace('_', ' ')} to judge."
            if no_rows
            else ruling.statement
        ]
    return " ".join(dict.fromkeys([*sentences, *about_holidays(ruling.holidays)]))


def about_holidays(holidays: Iterable[Holiday]) -> list[str]:
    days = [f"{long_date(day)} ({name})" for day, name, confirmed in sorted(set(holidays)) if not confirmed]
    if not days:
        return []
    return [
        f"A deadline rests on an unconfirmed holiday, {listed(days)}: if it moves, correct it on the record."
    ]


def about_gaps(gaps: tuple[Gap, ...], record: Record, fact_name: Callable[[str], str] = str) -> list[str]:
    sentences = []
    facts: dict[str, list[str]] = {}
    tables: dict[str, list[str]] = {}
    for gap in gaps:
        if gap.cause is Cause.FACT:
            owners = facts.setdefault(fact_name(field_name(gap.path)), [])
            owners += [gap.detail] * (gap.detail not in ("", record.subject))
        elif gap.cause is Cause.TABLE:
            tables.setdefault(gap.name, []).append(gap.detail)
        else:
            sentences.append(f"This cannot be worked out: {gap.detail.rstrip('.')}.")
    if facts:
        names = [
            f"{name} (for {listed(owners, most=3)})" if owners else name for name, owners in facts.items()
        ]
        sentences.insert(
            0, f"This cannot be decided, as the document does not give {listed(names, 'or', most=20)}."
        )
    for table, keys in tables.items():
        others = f" (or for {len(keys) - 1} more)" if len(keys) > 1 else ""
        sentences.append(f"The {record_of(table)} has nothing for {keys[0]}{others}.")
    return sentences


def record_of(table: str) -> str:
    """How a message names a table. Where one does, the command line adds the command that would mend it."""
    return f"record of {table.replace('_', ' ')}"


def field_name(path: Path) -> str:
    """A fact's name, after those of the sections that hold it within its row."""
    start = max((index + 1 for index, step in enumerate(path) if isinstance(step, int)), default=0)
    return ".".join(map(str, path[start:]))
