"""An evaluator that keeps a trace of each term that it works out."""

from dataclasses import dataclass, field

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, Variables
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Fact
from validator.values.calendar import Holiday
from validator.values.unknown import Value


@dataclass(eq=False, slots=True)
class Trace:
    """A term's value, and the traces of those of its parts that were worked out, in order."""

    term: terms.Term
    item: Value = None  # Directly inside a 'for each': the item that it was worked out for.
    value: Value = None
    parts: list["Trace"] = field(default_factory=list)
    holidays: tuple[Holiday, ...] = ()


class Recorder(Evaluator):
    """Facts and definitions come from the evaluator that gave the verdict, and so from its memo.

    A trace therefore stops at a definition, and `inside` opens only those that are to be shown.
    """

    def __init__(self, plain: Evaluator) -> None:
        super().__init__(plain.tables, plain.calendar)
        self.totals = plain.totals
        self.traces: list[Trace] = []
        self._plain = plain
        self._open: list[Trace] = []
        self._mark = 0  # The holidays met before this point belong to a term that is finished.

    def evaluate(self, term: terms.Term, variables: Variables) -> Value:
        trace, outer = Trace(term), self._open[-1] if self._open else None
        if outer and isinstance(outer.term, terms.Each):
            trace.item = variables.get(outer.term.variable)
        (outer.parts if outer else self.traces).append(trace)
        mark = len(self.calendar.skipped)
        self._open.append(trace)
        trace.value = super().evaluate(term, variables)
        self._open.pop()
        if isinstance(term, terms.Apply) and term.builtin.needs_calendar:
            trace.holidays = tuple(sorted(set(self.calendar.skipped[max(mark, self._mark) :])))
        self._mark = len(self.calendar.skipped)
        return trace.value

    def read(self, record: Record, fact: Fact) -> Value:
        return self._plain.read(record, fact)

    def call(self, definition: Definition, record: Record | None, arguments: tuple[Value, ...]) -> Value:
        return self._plain.call(definition, record, arguments)

    def candidates(self, term: terms.Each, items: list[Value], variables: Variables) -> list[Value]:
        return self._plain.candidates(term, items, variables)

    def inside(self, definition: Definition, record: Record | None, arguments: tuple[Value, ...]) -> Trace:
        """The trace of a definition's body. A total over every row is traced once for all findings."""
        memo = record.memo if record and not record.parent and not arguments else {}
        if (key := (Trace, definition)) not in memo:
            variables = dict(zip(definition.parameters, arguments, strict=True))
            self.evaluate(definition.body, variables | {SUBJECT: record})
            memo[key] = self.traces.pop()
        trace: Trace = memo[key]
        return trace
