"""Checks each definition on first use, which is also how a cycle is found."""

from validator import limits
from validator.errors import ClausewiseError
from validator.language import syntax, terms
from validator.language.declarations import Definition, Fact
from validator.language.expressions import ExpressionChecker
from validator.language.model import Arrangement
from validator.language.overrides import commencement, overridden
from validator.language.quantities import Units
from validator.language.reach import within_row
from validator.language.scope import Scope
from validator.language.spans import Span
from validator.values.types import Type, fits


class Definitions:
    def __init__(self, arrangement: Arrangement, units: Units) -> None:
        self.checker = ExpressionChecker(arrangement, units, self.body_of)
        self._written: dict[Definition, tuple[syntax.Expression, Type | None]] = {}
        self._changes: dict[Definition, list[syntax.NewValue]] = {}
        self._carried_depth: dict[object, int] = {}  # By kind of document.
        self._depths: dict[Definition, int] = {}
        self._faults: dict[Definition, ClausewiseError] = {}
        self._in_progress: list[Definition] = []

    @property
    def all(self) -> list[Definition]:
        return list(self._written)

    def defer(self, definition: Definition, body: syntax.Expression, wanted: Type | None = None) -> None:
        self._written[definition] = body, wanted

    def override(self, definition: Definition, change: syntax.NewValue) -> None:
        changes = self._changes.setdefault(definition, [])
        if change.is_amendment:
            commencement(change.condition, [other.condition for other in changes if other.is_amendment])
        changes.append(change)

    def check_carried(self, fact: Fact) -> None:
        """Once every definition is checked. Carried values may be worked out one inside another."""
        assert fact.carried is not None
        assert fact.carried.subject is not None
        shape, value = fact.carried.subject, fact.carried.body
        wanted = self.checker.check(syntax.Name(fact.span, fact.name), Scope.about(shape)).type
        if not fits(value.type, wanted):
            raise value.span.error(
                f"'{value.span.words}' is {value.type}, but what it starts with is {wanted}."
            )
        document = shape.lineage()[-1]
        self._carried_depth[document] = self._carried_depth.get(document, 0) + self._depths[fact.carried] + 2
        if self._carried_depth[document] > limits.TOTAL_NESTING // 2:
            raise fact.span.error(
                "Together, the values that are carried forward are nested more deeply than the limit of "
                f"{limits.TOTAL_NESTING // 2} levels."
            )

    def body_of(self, definition: Definition, use: Span) -> terms.Term:
        if definition in self._depths:
            return definition.body
        if definition in self._faults:
            raise self._faults[definition]
        if definition in self._in_progress:
            cycle = [*self._in_progress[self._in_progress.index(definition) :], definition]
            chain = ", which needs ".join(link.name for link in cycle)
            raise use.error(
                f"'{definition.name}' depends on itself, in a cycle: {chain}.",
                "Work one of them out from facts alone.",
            )
        self._in_progress.append(definition)
        try:
            self._check(definition)
        except ClausewiseError as fault:
            self._faults[definition] = fault
            raise
        finally:
            self._in_progress.pop()
        return definition.body

    def _check(self, definition: Definition) -> None:
        node, wanted = self._written[definition]
        if changes := self._changes.get(definition):
            node = overridden(definition.span, node, changes)
        scope = Scope.about(definition.subject, definition.parameters)
        try:
            body = self.checker.of_type(node, wanted, scope) if wanted else self.checker.check(node, scope)
        except RecursionError:
            raise _too_deep(definition) from None
        depth = self._depth(body)
        if depth > limits.TOTAL_NESTING:
            raise _too_deep(definition)
        definition.body, self._depths[definition] = body, depth

    def _depth(self, term: terms.Term) -> int:
        depths = [self._depth(part) for part in term.parts]
        depths += (self._depths[used] + 1 for used in within_row(term))
        return 1 + max(depths, default=0)


def _too_deep(definition: Definition) -> ClausewiseError:
    return definition.span.error(
        f"'{definition.name}', with the definitions under it, is nested more deeply than the limit of "
        f"{limits.TOTAL_NESTING} levels."
    )
