"""Works out the absent values that a kind's `fill` statements fix."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from validator.documents.records import Record
from validator.documents.spelling import read_value
from validator.drafting.schema import as_written
from validator.engine import phrasing
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic
from validator.language.model import Fill
from validator.language.reach import reached_from
from validator.language.terms import Call
from validator.values.display import for_people
from validator.values.unknown import Path, Unknown

Written = bool | str


@dataclass(frozen=True, slots=True)
class Filling:
    """`data` is the whole document, `filled` what is new in it, and `unfilled` why the rest is not.

    `basis` has the reported values that the suggestions were worked from, in words.
    """

    data: Any
    filled: dict[Path, Written]
    unfilled: list[Diagnostic]
    basis: dict[str, str]


def fill(case: Case, *, suggesting: bool = False) -> Filling:
    """Statements run in the order written, and each sees what those before it filled."""
    source = replace(case.source, data=_copy(case.source.data))
    filled: dict[Path, Written] = {}
    unfilled: dict[Path, Diagnostic] = {}
    basis: dict[str, str] = {}
    for statement in (each for each in case.kind.fills if suggesting or not each.is_suggestion):
        while True:
            attempts = dict(_attempts(statement, case))
            found = {path: value for path, value in attempts.items() if not isinstance(value, Diagnostic)}
            unfilled |= {path: why for path, why in attempts.items() if isinstance(why, Diagnostic)}
            if not found:
                break
            filled |= found
            if statement.is_suggestion:
                basis = dict(_basis(statement, case)) | basis
            for path, value in found.items():
                _at(source.data, path[:-1])[path[-1]] = value
            try:
                case = Case(source, case.rulebook, case.kind)
            except ClausewiseError as error:
                preface = f"The document would be refused with {statement.fact.name} filled in."
                raise ClausewiseError(Diagnostic(preface, source.file), *error.diagnostics) from None
            # Go round again: a row may have been waiting for the row before it.
    left = dict.fromkeys(why for path, why in unfilled.items() if path not in filled)
    return Filling(source.data, filled, sorted(left, key=lambda why: why.line or 0), basis)


def _basis(statement: Fill, case: Case) -> Iterator[tuple[str, str]]:
    used = {term.definition for term in reached_from([statement.value]) if isinstance(term, Call)}
    for report in case.kind.reports:
        if any(
            isinstance(term, Call) and term.definition in used for term in (report.value, *report.value.parts)
        ):
            value = case.evaluator.about(report.value, case.document)
            if not isinstance(value, Unknown):
                yield case.label(report.name), for_people(value, report.value.type)


def _attempts(statement: Fill, case: Case) -> Iterator[tuple[Path, Written | Diagnostic]]:
    name = statement.fact.name
    for record in case.evaluator.records(statement.subject, case.document):
        if isinstance(record, Unknown) or name in record.values:
            continue
        # To add a section would say that it is given, and so wake the rules about it.
        if not isinstance(_at(case.source.data, record.path), Mapping):
            continue
        applies = case.evaluator.about(statement.condition, record) if statement.condition else True
        if applies is not False:
            value = case.evaluator.about(statement.value, record) if applies is True else applies
            yield (*record.path, name), _written(value, statement, record, case)


def _written(value: Any, statement: Fill, record: Record, case: Case) -> Written | Diagnostic:
    """The value as a document would state it, provided that it reads back as the very same value."""
    fact = statement.fact
    if (
        isinstance(value, Unknown) and statement.is_suggestion
    ):  # Rows that wait for the same thing share a line.
        reason = " ".join(phrasing.about_gaps(value.gaps, case.document))
        return Diagnostic(f"No value is suggested for {fact.name}. {reason}", case.source.file)
    if isinstance(value, Unknown):
        reason = " ".join(phrasing.about_gaps(value.gaps, record))
    else:
        written = as_written(value, fact.type)
        try:
            if written is not None and value == read_value(
                written, fact.type, case.rulebook.arrangement.year_opening
            ):
                return written
            reason = f"It is about {for_people(value, fact.type)}, and no decimal gives it exactly."
        except ValueError as fault:
            reason = f"Its value {fault}."
    owner = f" for {record.subject}" if record.subject else ""
    return case.source.diagnostic((*record.path, fact.name), f"{fact.name}{owner} is not filled. {reason}")


def _at(data: Any, path: Path) -> Any:
    for step in path:
        data = data.get(step) if isinstance(data, Mapping) else data and data[step]
    return data


def _copy(data: Any) -> Any:
    """Unlike deepcopy, this parts the records that a YAML alias made one."""
    if isinstance(data, Mapping):
        return {key: _copy(value) for key, value in data.items()}
    return [_copy(item) for item in data] if isinstance(data, list | tuple) else data
