"""The clauses that a finding cites: its rule's, then those of each exception, amendment and row it used."""

from typing import Any

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, Variables, memo_key
from validator.engine.rulings import Ruling, document_of
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Fact, Shape
from validator.values.types import ListOf
from validator.values.unknown import Value


def citation(ruling: Ruling, evaluator: Evaluator) -> str:
    if not ruling.rule.has_cited_rows:
        return ruling.rule.citation_with(ruling.citations)
    rows = _CitedRows(evaluator)
    for step in filter(None, (*ruling.reasons, ruling.at_issue)):
        rows.about(step.condition, document_of(ruling.record) if step.once else ruling.record)
    return ruling.rule.citation_with((*ruling.citations, *rows.taken))


class _CitedRows(Evaluator):
    """Notes the rows of decisions that a value comes from, but not those behind a total over a list."""

    def __init__(self, plain: Evaluator) -> None:
        super().__init__(plain.tables, plain.calendar)
        self.totals = plain.totals
        self.taken: list[str] = []
        self._plain = plain
        self._cited: dict[terms.Term, tuple[str, ...]] = {}

    def evaluate(self, term: terms.Term, variables: Variables) -> Value:
        self.taken += self._cited.get(term, ())
        match term:
            case terms.Choice():
                self._cited |= term.citations
            case terms.Each(source=terms.Term(type=ListOf(Shape()))):
                return self._plain.evaluate(term, variables)
        return super().evaluate(term, variables)

    def read(self, record: Record, fact: Fact) -> Value:
        return self._plain.read(record, fact)

    def call(self, definition: Definition, record: Record | None, arguments: tuple[Value, ...]) -> Value:
        memo: dict[Any, Any] = self._memo if record is None else record.memo
        if (key := (_CitedRows, definition, *map(memo_key, arguments))) not in memo:
            outer, self.taken = self.taken, []
            variables = dict(zip(definition.parameters, arguments, strict=True))
            self.evaluate(definition.body, variables | {SUBJECT: record})
            memo[key], self.taken = tuple(dict.fromkeys(self.taken)), outer
        self.taken += memo[key]
        return self._plain.call(definition, record, arguments)
