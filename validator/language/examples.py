"""Turns the facts that an example or template gives into a document, as a file would hold it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from validator.errors import quoted, suggestion
from validator.language import syntax, terms
from validator.language.declarations import Fact, Origin, Shape
from validator.language.expressions import ExpressionChecker
from validator.language.layout import is_companion
from validator.language.model import Arrangement, Example, Kind, Outcome, Rule
from validator.language.rules import definition_named, subject_shape
from validator.language.scope import Scope
from validator.values.display import for_programs
from validator.values.types import ListOf, Quantity, Text, Type

Mapping = dict[str, Any]
_MOST_SETTINGS = 10_000


class ExampleChecker:
    def __init__(self, arrangement: Arrangement, checker: ExpressionChecker) -> None:
        self._arrangement = arrangement
        self._checker = checker
        self._scenarios: dict[tuple[Kind | None, str], syntax.Scenario] = {}
        self._settings_read = 0

    def add_scenario(self, node: syntax.Scenario, kind: Kind | None) -> None:
        if earlier := self._scenarios.get((kind, node.name.text)):
            message = f"There is already a scenario called {quoted(node.name.text)}."
            raise node.name.span.error(message, f"It is at {earlier.span!r}.")
        self._scenarios[kind, node.name.text] = node
        self._arrangement.scenarios.setdefault(node.name.span, False)

    def template(self, node: syntax.Template, kind: Kind) -> None:
        if kind.template:
            raise node.span.error(f"{kind.name} already has a template.")
        kind.template, table_rows = self._document(node.settings, kind, kind.shape)
        if table_rows:
            raise node.span.error("A template cannot add rows to a table.")

    def example(self, node: syntax.Example, kind: Kind, latest: Rule | Shape | None) -> Example:
        """`latest` is the rule that stands above the example, or the subject of the refusal that does."""
        if node.definition:
            return self._of_definition(node, node.definition, kind)
        refused = node.outcome == "refusal"
        if node.outcome == "value":
            hint = "After the title, add 'of' and its name. Of a rule, expect an outcome such as 'pass'."
            raise node.span.error("Only an example of a definition expects a value.", hint)
        if node.row and not refused:
            raise node.row.span.error("'about each' is for an example that expects a refusal.")
        if node.row:
            latest = subject_shape(kind, node.row)
        elif node.rule and is_companion(node.span.file.path):
            latest = self._rule(node, kind, None)
        rule = None if refused else self._rule(node, kind, latest)
        subject = (
            rule.subject if rule else latest.subject if isinstance(latest, Rule) else latest or kind.shape
        )
        scope = Scope.about(subject)
        example = Example(
            node.span,
            node.title,
            rule,
            *self._document(node.settings, kind, subject),
            outcome=None if refused else Outcome(node.outcome.replace(" ", "_")),
            subject=node.subject,
            expected=self._checker.check(node.expected, Scope()) if node.expected else None,
            confirmations=tuple(
                self._checker.condition(condition, scope) for condition in node.confirmations
            ),
        )
        kind.examples.append(example)
        return example

    def _of_definition(self, node: syntax.Example, call: syntax.Reference, kind: Kind) -> Example:
        if node.outcome != "value" and (node.outcome != "unknown" or node.expected):
            raise node.span.error("A definition has no outcome.", "Expect its value, or 'unknown'.")
        definition = definition_named(call.name, self._arrangement, kind, node.row)
        scope = Scope.about(definition.subject or kind.shape)
        tested = self._checker.check(call, scope)
        if not isinstance(tested, terms.Call):
            raise call.span.error(f"Here, {quoted(call.name.text)} is not a definition.")
        example = Example(
            node.span,
            node.title,
            None,
            *self._document(node.settings, kind, definition.subject or kind.shape),
            outcome=Outcome.PASS if node.expected else Outcome.UNKNOWN,
            subject=node.subject,
            expected=self._checker.of_type(node.expected, tested.type, Scope()) if node.expected else None,
            confirmations=tuple(self._checker.condition(each, scope) for each in node.confirmations),
            tested=tested,
        )
        kind.examples.append(example)
        return example

    def _rule(self, node: syntax.Example, kind: Kind, latest: Rule | Shape | None) -> Rule:
        if node.rule is None:
            if not isinstance(latest, Rule):
                raise node.span.error(
                    "No rule stands above this example.", "After its title, add 'of' and a rule's id."
                )
            return latest
        for rule in kind.rules:
            if rule.id == node.rule.text and rule.about in (None, node.subject):
                return rule
        hint = suggestion(node.rule.text, (rule.id for rule in kind.rules))
        raise node.rule.span.error(f"{kind.name} has no rule {quoted(node.rule.text)}.", hint)

    def _document(
        self, settings: tuple[syntax.Setting, ...], kind: Kind, subject: Shape
    ) -> tuple[Mapping, dict[str, list[Mapping]]]:
        """Facts of the subject may be given bare: they make up the one row that the example is about."""
        self._settings_read = 0
        shapes = [
            shape for shape in subject.lineage() if not shape.holder or shape.holder.origin is Origin.STATED
        ]
        records: dict[Shape, Mapping] = {shape: {} for shape in shapes}
        table_rows: dict[str, list[Mapping]] = {}
        tables = {table.shape.name: table for table in self._arrangement.tables.values()}
        for setting, trail in self._expanded(settings, kind, ()):
            owner = next((shape for shape in shapes if _target(setting, shape)), None)
            if (
                owner is None
                and isinstance(setting, syntax.Nested)
                and (table := tables.get(setting.name.text))
            ):
                table_rows.setdefault(table.name, []).append(
                    self._record(setting, table.shape, {}, kind, trail)
                )
            else:
                self._set(setting, owner or shapes[0], records[owner or shapes[0]], kind, trail)
        for shape in shapes[:-1]:
            assert shape.parent is not None
            assert shape.holder is not None
            parent, name = records[shape.parent], shape.holder.name
            if not shape.holder.rows:
                parent.setdefault(name, {}).update(records[shape])
            elif records[shape] or name not in parent:
                _append_row(parent, name, shape, records[shape], first=True)
        return records[kind.shape], table_rows

    def _expanded(
        self, settings: tuple[syntax.Setting, ...], kind: Kind, trail: tuple[str, ...]
    ) -> Iterator[tuple[syntax.Given | syntax.Nested, tuple[str, ...]]]:
        """Each setting, with scenarios opened out, and the scenarios that led to it."""
        for setting in settings:
            self._settings_read += 1
            if self._settings_read > _MOST_SETTINGS or len(trail) > 20:
                raise setting.span.error(
                    f"This gives more than the limit of {_MOST_SETTINGS:,} facts or 20 scenarios deep."
                )
            if not isinstance(setting, syntax.Name):
                yield setting, trail
                continue
            scenario = self._scenarios.get((kind, setting.text)) or self._scenarios.get((None, setting.text))
            if scenario is None:
                hint = suggestion(
                    setting.text, (name for owner, name in self._scenarios if owner in (kind, None))
                )
                raise setting.span.error(f"There is no scenario called {quoted(setting.text)}.", hint)
            if is_companion(scenario.span.file.path) and not is_companion(setting.span.file.path):
                raise setting.span.error(
                    f"The scenario {quoted(setting.text)} is in a companion file, which checks skip.",
                    "Move it to a rule file.",
                )
            if setting.text in trail:
                raise setting.span.error(f"The scenario {quoted(setting.text)} includes itself.")
            self._arrangement.scenarios[scenario.name.span] = True
            yield from self._expanded(scenario.settings, kind, (*trail, setting.text))

    def _record(
        self, node: syntax.Nested, shape: Shape, record: Mapping, kind: Kind, trail: tuple[str, ...]
    ) -> Mapping:
        for setting, inner_trail in self._expanded(node.settings, kind, trail):
            self._set(setting, shape, record, kind, inner_trail)
        return record

    def _set(
        self,
        setting: syntax.Given | syntax.Nested,
        shape: Shape,
        record: Mapping,
        kind: Kind,
        trail: tuple[str, ...],
    ) -> None:
        fact = _target(setting, shape)
        if fact is None:
            names = [name for outer in shape.lineage() for name in _targets(setting, outer)]
            what = "row or section" if isinstance(setting, syntax.Nested) else "fact"
            message = f"There is no {what} called {quoted(setting.name.text)} here."
            raise setting.name.span.error(message, suggestion(setting.name.text, names))
        if isinstance(setting, syntax.Given):
            record[fact.name] = self._written(setting.value, fact.type) if setting.value else None
        elif fact.rows:
            _append_row(record, fact.name, fact.rows, self._record(setting, fact.rows, {}, kind, trail))
        elif fact.inner:
            record[fact.name] = self._record(setting, fact.inner, record.get(fact.name) or {}, kind, trail)

    def _written(self, node: syntax.Expression, type_: Type) -> Any:
        if isinstance(type_, ListOf):
            items = node.items if isinstance(node, syntax.Items) else (node,)
            return [self._written(item, type_.item) for item in items]
        term = self._checker.of_type(node, type_, Scope())
        if not isinstance(term, terms.Constant):
            raise node.span.error("Give a fact as a plain figure, date or text.")
        if isinstance(type_, Quantity) and type_.percentage and node.span.words.endswith("%"):
            return node.span.words
        # Shown as printed, so that the example's own decimal places are kept.
        shown = replace(type_, printed=True) if isinstance(type_, Quantity) else type_
        return term.value if isinstance(term.value, bool) else for_programs(term.value, shown)


def _targets(setting: syntax.Given | syntax.Nested, shape: Shape) -> dict[str, Fact]:
    if isinstance(setting, syntax.Nested):
        return {fact.inner.name: fact for fact in shape.stated if fact.inner}
    return {fact.name: fact for fact in shape.stated}


def _target(setting: syntax.Given | syntax.Nested, shape: Shape) -> Fact | None:
    return _targets(setting, shape).get(setting.name.text)


def _append_row(record: Mapping, name: str, shape: Shape, row: Mapping, *, first: bool = False) -> None:
    """A key that is free text need not be given: the row's number stands in."""
    rows = record[name] = record.get(name) or []
    for key in shape.keys:
        type_ = shape.facts[key].type
        if isinstance(type_, Text) and not type_.closed:
            row.setdefault(key, str(len(rows) + 1))
    rows.insert(0 if first else len(rows), row)
