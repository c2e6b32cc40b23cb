"""Checks the declarations of figures that someone other than a document's author fixes."""

from collections.abc import Iterable

from validator.errors import quoted, suggestion
from validator.language import syntax, terms
from validator.language.declarations import Definition, Fact, Shape
from validator.language.definitions import Definitions
from validator.language.model import FixedFigure, Kind, Outcome, Purpose, Step
from validator.language.reach import reached_from
from validator.language.rules import subject_shape
from validator.language.scope import Scope
from validator.values.types import ListOf


class FigureChecker:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._checker = definitions.checker
        self._declared: dict[Fact, syntax.FixedFigure] = {}

    def declare(self, node: syntax.FixedFigure, kind: Kind) -> None:
        """Ties the fact to its record. This comes before any expression that may read the fact is checked."""
        subject = subject_shape(kind, node.subject)
        fact = _fact_named(node.fact, subject)
        if earlier := self._declared.get(fact):
            message = f"{quoted(fact.name)} is declared as a figure twice."
            raise node.fact.span.error(message, f"The first is at {earlier.span!r}.")
        self._declared[fact] = node
        if fact.name in subject.keys:
            raise node.fact.span.error("A key cannot be such a figure: each row must state its own.")
        if node.measure is None and isinstance(fact.type, Shape | ListOf):
            raise node.fact.span.error(
                f"{quoted(fact.name)} is not a single value.",
                "After it, add 'as' and the value that it gives.",
            )
        if node.recorded and node.measure is None:
            fact.recorded = Definition(node.span, fact.name, subject, {})
            self._definitions.defer(fact.recorded, node.recorded, fact.type)

    def figure(self, node: syntax.FixedFigure, kind: Kind, citations: tuple[str, ...]) -> FixedFigure:
        subject = subject_shape(kind, node.subject)
        scope = Scope.about(subject)
        field = self._checker.field(node.fact, scope, "the figure")
        value = self._checker.check(node.measure, scope) if node.measure else field
        if isinstance(value.type, Shape | ListOf):
            raise value.span.error(f"A figure is a single value, and this is {value.type}.")
        figure = FixedFigure(
            node.span,
            subject,
            field,
            value,
            node.fixed_by,
            tuple(citation.text for citation in node.citations) or citations,
            self._checker.condition(node.condition, scope) if node.condition else None,
            self._checker.of_type(node.recorded, value.type, scope) if node.recorded else None,
        )
        kind.figures.append(figure)
        return figure


def note_duties(kind: Kind) -> None:
    """Tells each figure which duties depend on its value."""
    for rule in kind.rules if kind.figures else ():
        if rule.purpose is Purpose.DUTY:
            read = _facts_read(rule.steps)
            to_apply = _facts_read(step for step in rule.steps if step.outcome is Outcome.NOT_APPLICABLE)
            for figure in kind.figures:
                figure.duties += (rule,) * (figure.field.fact in read)
                figure.may_lift += (rule,) * (figure.field.fact in to_apply)


def _facts_read(steps: Iterable[Step]) -> set[Fact]:
    reached = list(reached_from(step.condition for step in steps))
    only_tested = {term.field for term in reached if isinstance(term, terms.Given)}
    read = {term for term in reached if isinstance(term, terms.Field)} - only_tested
    # 'or failing that' tests a field, and then gives the same one.
    read |= {term for outer in reached for term in _results(outer) if isinstance(term, terms.Field)}
    return {term.fact for term in read}


def _results(term: terms.Term) -> list[terms.Term]:
    return [result for _, result in term.rows] if isinstance(term, terms.Choice) else []


def _fact_named(node: syntax.Expression, subject: Shape) -> Fact:
    """A fact of the subject itself, or of one of its sections."""
    shape, name = subject, node
    if isinstance(node, syntax.Reference) and node.owner and not node.arguments:
        section = _fact_named(node.owner, subject).type
        if not isinstance(section, Shape):
            raise node.owner.span.error(f"{quoted(node.owner.span.words)} is not a section.")
        shape, name = section, node.name
    facts = {fact.name: fact for fact in shape.stated}
    if not isinstance(name, syntax.Name) or name.text not in facts:
        message = f"A {shape.name} has no fact called {quoted(name.span.words)}."
        raise name.span.error(message, suggestion(name.span.words, facts))
    return facts[name.text]
