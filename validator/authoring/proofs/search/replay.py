"""The engine, watched. Only what it is seen to do counts as shown."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from validator.authoring.proofs.search.documents import Document
from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, Variables
from validator.engine.judge import Case
from validator.errors import ClausewiseError
from validator.language import terms
from validator.language.declarations import Fact, Shape
from validator.language.model import Fill, Kind, Outcome, Refusal, Report, Rule
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.tables import Tables
from validator.values.calendar import Calendar
from validator.values.unknown import Gap, Path, Unknown, Value, gaps_in

Output: TypeAlias = Rule | Report | Fill | Refusal


class Watcher(Evaluator):
    def __init__(self, tables: Tables, calendar: Calendar) -> None:
        super().__init__(tables, calendar)
        self.seen: dict[terms.Term, list[Value]] = {}  # Each term's values, in the order worked out.
        self.paths: set[Path] = set()  # Of the facts that were read.

    def evaluate(self, term: terms.Term, variables: Variables) -> Value:
        value = super().evaluate(term, variables)
        self.seen.setdefault(term, []).append(value)
        return value

    def read(self, record: Record, fact: Fact) -> Value:
        self.paths.add((*record.path, fact.name))
        return super().read(record, fact)


class Version(NamedTuple):
    """One kind of document, under one set of rules."""

    rulebook: Rulebook
    kind: Kind

    def case(self, document: Document, evaluator: type[Evaluator] = Evaluator) -> Case | None:
        """None if the document is refused."""
        try:
            return Case(Source("the witness", document), self.rulebook, self.kind, evaluator)
        except ClausewiseError:
            return None

    def headed(self, document: Document) -> Document:
        return {"arrangement": self.rulebook.arrangement.name, "kind": self.kind.name} | document

    @property
    def outputs(self) -> list[Output]:
        return [*self.kind.rules, *self.kind.reports, *self.kind.fills, *self.kind.refusals]


class Result(NamedTuple):
    """An outcome, a value, or None where there is neither."""

    value: Value
    gaps: tuple[Gap, ...]
    subject: str | None = None


def terms_of(output: Output) -> list[terms.Term]:
    if isinstance(output, Rule):
        return [step.condition for step in output.steps]
    return [term for term in (output.condition, getattr(output, "value", None)) if term]


def results(case: Case, output: Output) -> Iterator[Result]:
    if isinstance(output, Rule):
        yield from (Result(each.outcome, each.gaps, each.subject) for each in case.rulings(output))
        return
    for record in records(case, getattr(output, "subject", None)):
        value = case.evaluator.about(output.condition, record) if output.condition else True
        if value is True and not isinstance(output, Refusal):
            value = case.evaluator.about(output.value, record)
        elif value is False:
            value = None
        yield Result(None if isinstance(value, Unknown) else value, gaps_in([value]), record.subject)


def records(case: Case, shape: Shape | None) -> list[Record]:
    found = case.evaluator.records(shape or case.kind.shape, case.document)
    return [record for record in found if isinstance(record, Record)]


def rules_met(case: Case) -> set[Rule]:
    """Those that pass, provided that none fails or is unknown."""
    met = set()
    for rule in case.kind.rules:
        for ruling in case.rulings(rule):
            if ruling.outcome in (Outcome.FAIL, Outcome.UNKNOWN):
                return set()
            if ruling.outcome is Outcome.PASS:
                met.add(rule)
    return met
