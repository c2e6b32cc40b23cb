"""Checks the statements that draw rows from a document: exports, recordings, deadlines and their kin."""

from validator.errors import listed, quoted, suggestion
from validator.language import syntax, terms
from validator.language.declarations import RECORD_EXTRAS, Shape
from validator.language.expressions import ExpressionChecker
from validator.language.finding_shape import FINDING
from validator.language.model import Arrangement, Drawing, Extract, Kind, Rule, Use
from validator.language.rules import subject_shape
from validator.language.scope import Binding, Scope
from validator.values.types import DATE, TEXT, TRUTH, ListOf, Quantity, Type

_OF_A_DEADLINE: dict[str, Type] = {"who": TEXT, "what": TEXT, "about": TEXT, "done": TRUTH}
_OF_A_DEADLINE |= dict.fromkeys(("due_on", "lapses_on", "done_on"), DATE)


class ExtractChecker:
    def __init__(self, arrangement: Arrangement, checker: ExpressionChecker) -> None:
        self._arrangement = arrangement
        self._checker = checker

    def extract(self, node: syntax.Extract, kind: Kind | None, citations: tuple[str, ...]) -> Extract:
        use, name = Use(node.use), node.name.text
        drawings = tuple(self._drawing(node, *drawing, kind) for drawing in node.drawings)
        if use is Use.EXPORT and any(
            other.name == name for other in self._arrangement.extracts_for(use, kind)
        ):
            raise node.name.span.error(f"There is already an export called {quoted(name)}.")
        if (largest := node.largest_first) and not all(
            largest.text in each.columns and isinstance(each.columns[largest.text].type, Quantity)
            for each in drawings
        ):
            raise largest.span.error(f"Every row must give {quoted(largest.text)}, as a number.")
        citations = tuple(citation.text for citation in node.citations) or citations
        extract = Extract(
            node.span,
            use,
            name,
            kind,
            drawings,
            node.description,
            citations,
            largest.text if largest else None,
            node.keeps_columns,
        )
        self._arrangement.extracts.append(extract)
        return extract

    def _drawing(
        self,
        node: syntax.Extract,
        rows: syntax.Selection,
        columns: tuple[syntax.Column, ...],
        kind: Kind | None,
    ) -> Drawing:
        subject, source, item = kind.shape if kind else None, None, rows.item
        blanks = tuple(Binding(name, each.shape) for name, each in self._arrangement.kinds.items())
        scope = Scope.about(subject) if kind else Scope(blanks)
        if item and kind and not rows.source and any(s.name == item.text for s in kind.shape.descendants()):
            scope = Scope.about(subject := subject_shape(kind, item))
        elif item:
            each = self._checker.check(syntax.Each(rows.span, item, item, rows.source, None), scope)
            assert isinstance(each, terms.Each)
            source, scope = (
                each.source,
                scope.within(Binding(item.text, each.body.type, opened=not rows.source)),
            )
        failing = tuple(_rule_of(name, kind, None if source else subject) for name in rows.failing or ())
        if failing and node.use == Use.EXPORT:
            scope = scope.within(Binding(FINDING.name, FINDING))
        elif bool(failing) != (node.use == Use.SUSPICION):
            raise node.span.error(
                "A suspicion is about rows that fail a rule. An export may be; nothing else is."
            )
        condition = self._checker.condition(rows.condition, scope) if rows.condition else None
        checked = self._columns(columns, self._wanted(node, kind, subject), scope)
        if node.use == Use.RECORDING:
            facts = self._checker.table(node.name).shape.stated
            if lacking := [fact.name for fact in facts if fact.name not in checked and not fact.default]:
                raise node.name.span.error(f"The rows of {node.name.text} also need {listed(lacking)}.")
        return Drawing(subject, item.text if item else "", source, failing, condition, checked)

    def _columns(
        self, columns: tuple[syntax.Column, ...], wanted: dict[str, Type] | None, scope: Scope
    ) -> dict[str, terms.Term]:
        checked: dict[str, terms.Term] = {}
        for name, written in columns:
            if name.text in checked:
                raise name.span.error(f"{quoted(name.text)} is given twice.")
            if wanted is None:
                value = self._checker.check(written or name, scope)
            elif name.text in wanted:
                value = self._checker.of_type(written or name, wanted[name.text], scope)
            else:
                raise name.span.error(
                    f"These rows have no {quoted(name.text)}.", suggestion(name.text, wanted)
                )
            if isinstance(value.type, Shape | ListOf):
                raise value.span.error(f"A column holds a single value, and this is {value.type}.")
            checked[name.text] = value
        return checked

    def _wanted(
        self, node: syntax.Extract, kind: Kind | None, subject: Shape | None
    ) -> dict[str, Type] | None:
        """The columns that the rows may have, unless they are free."""
        match Use(node.use):
            case Use.EXPORT:
                return None
            case Use.DEADLINE:
                return _OF_A_DEADLINE
            case Use.RECORDING:
                subject = self._checker.table(node.name).shape
            case Use.START:
                assert kind is not None
                parts = {kind.name: kind.shape} | {
                    fact.name: fact.inner for fact in kind.shape.stated if fact.inner
                }
                if (subject := parts.get(node.name.text)) is None:
                    message = f"{kind.name} has no list or section called {quoted(node.name.text)}."
                    raise node.name.span.error(message, suggestion(node.name.text, parts))
                return dict.fromkeys(RECORD_EXTRAS, TEXT) | {fact.name: fact.type for fact in subject.stated}
        assert subject is not None
        return {fact.name: fact.type for fact in subject.stated}


def _rule_of(name: syntax.Name, kind: Kind | None, subject: Shape | None) -> Rule:
    rules = {rule.id: rule for rule in (kind.rules if kind else ()) if rule.subject is subject}
    if name.text not in rules:
        raise name.span.error(
            f"No rule about these rows is called {quoted(name.text)}.", suggestion(name.text, rules)
        )
    return rules[name.text]
