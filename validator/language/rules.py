"""Checks the statements that act on a document: rules, refusals, reports and fills."""

from dataclasses import replace

from validator.errors import quoted, suggestion
from validator.language import syntax
from validator.language.declarations import Definition, Origin, Shape
from validator.language.expressions import ExpressionChecker
from validator.language.model import (
    Arrangement,
    Fill,
    Kind,
    Outcome,
    Override,
    Purpose,
    Refusal,
    Report,
    Rule,
    Step,
)
from validator.language.overrides import commencement
from validator.language.scope import Scope
from validator.language.terms import Term
from validator.values.types import PERCENTAGE, ListOf

# For each phrase: the value of its condition that sets it off, and the outcome that follows.
_STEPS = {
    "applies when": (False, Outcome.NOT_APPLICABLE),
    "review when": (True, Outcome.REVIEW),
    "review once when": (True, Outcome.REVIEW),
    "unknown when": (True, Outcome.UNKNOWN),
    "or else": (False, Outcome.FAIL),
    "or else review": (False, Outcome.REVIEW),
    "pass when": (True, Outcome.PASS),
    "not applicable when": (True, Outcome.NOT_APPLICABLE),
    "but pass when": (True, Outcome.PASS),
    "but review when": (True, Outcome.REVIEW),
}


def subject_shape(kind: Kind, item: syntax.Name | None) -> Shape:
    """The shape that `for each item` names; with no item, the document's."""
    if item is None:
        return kind.shape
    rows = [shape for shape in kind.shape.descendants() if shape.holder and shape.holder.rows]
    named = [shape for shape in rows if shape.name == item.text]
    if not named:
        hint = suggestion(item.text, (shape.name for shape in rows))
        raise item.span.error(f"No list in {kind.name} has rows called {quoted(item.text)}.", hint)
    if len(named) > 1:
        raise item.span.error(
            f"Several lists have rows called {quoted(item.text)}.", "Give each its own name."
        )
    return named[0]


def definition_named(
    name: syntax.Name, arrangement: Arrangement, kind: Kind | None, item: syntax.Name | None = None
) -> Definition:
    """For a statement that is about a definition, and so stands outside any row."""
    shapes = [kind.shape, *kind.shape.descendants()] if kind else []
    if kind and item:
        shapes = [subject_shape(kind, item)]
    own = [shape.definitions[name.text] for shape in shapes if name.text in shape.definitions]
    if len(own) > 1:
        hint = "Say which, as in 'for each row' after the name."
        raise name.span.error(f"Several definitions are called {quoted(name.text)}.", hint)
    if definition := own[0] if own else None if item else arrangement.definitions.get(name.text):
        return definition
    known = [*(other for shape in shapes for other in shape.definitions), *arrangement.definitions]
    raise name.span.error(f"There is no definition {quoted(name.text)}.", suggestion(name.text, known))


class RuleChecker:
    def __init__(self, checker: ExpressionChecker) -> None:
        self._checker = checker
        self._commencements: dict[Rule, list[syntax.Expression]] = {}

    def rule(self, node: syntax.Rule, kind: Kind, citations: tuple[str, ...]) -> Rule:
        for earlier in kind.rules:
            if earlier.id == node.id.text and (
                earlier.about == node.about or None in (earlier.about, node.about)
            ):
                raise node.id.span.error(
                    f"There is already a rule {quoted(earlier.id)}.", f"It is at {earlier.span!r}."
                )
        subject = subject_shape(kind, node.subject)
        if node.subject and node.about is not None:
            raise node.subject.span.error("A rule is either 'for each' row or 'about' one thing, not both.")
        scope = Scope.about(subject)
        rule = Rule(
            node.span,
            Purpose(node.opening),
            node.id.text,
            subject,
            node.about,
            node.statement,
            () if node.basis else tuple(citation.text for citation in node.citations) or citations,
            node.basis,
            self._checker.field(node.pointer, scope, "pointing at") if node.pointer else None,
            self._guards(node.guards, kind, scope),
            tuple(self._step(step, scope) for step in node.requirements),
        )
        kind.rules.append(rule)
        return rule

    def amendment(self, node: syntax.AmendedRule, kind: Kind, citations: tuple[str, ...]) -> Rule:
        rule, *others = _rules_named(node, kind)
        if others:
            raise node.id.span.error("Several rules have this id.", "Say which, with 'about'.")
        if rule.purpose is not Purpose.DUTY:
            raise node.id.span.error(f"Only a rule can be amended, and this is a '{rule.purpose}'.")
        conditions, scope = self._commencements.setdefault(rule, []), Scope.about(rule.subject)
        day = commencement(node.guards[0].condition, conditions)
        amendment = Rule(
            node.span,
            rule.purpose,
            rule.id,
            rule.subject,
            rule.about,
            node.statement,
            citations,
            None,
            rule.pointer,
            self._guards(node.guards, kind, scope),
            tuple(self._step(step, scope) for step in node.requirements),
            amends=rule,
        )
        later = sum(commencement(condition) > day for condition in conditions)
        rule.amendments = (*rule.amendments[:later], amendment, *rule.amendments[later:])
        rule.overrides.append(amendment)
        conditions.append(node.guards[0].condition)
        return amendment

    def excuse(self, node: syntax.Excuse, kind: Kind, citations: tuple[str, ...]) -> Override:
        """It comes before the rule's own guards or exceptions, and holds for its amendments too."""
        rules = _rules_named(node, kind)
        override = Override(node.span, rules[0], citations)

        def step(rule: Rule) -> Step:  # Each place has terms of its own, as the columnar path needs.
            return replace(self._step(node.step, Scope.about(rule.subject)), citations=citations)

        for rule in rules:
            rule.overrides.append(override)
            for version in (rule, *rule.amendments):
                if node.step.phrase == "not applicable when":
                    place = 0 if version is rule else 1
                    version.guards = (*version.guards[:place], step(rule), *version.guards[place:])
                else:
                    for requirement in version.requirements:
                        requirement.exceptions = _strictest_first((*requirement.exceptions, step(rule)))
        return override

    def _guards(self, guards: tuple[syntax.Step, ...], kind: Kind, scope: Scope) -> tuple[Step, ...]:
        return tuple(
            self._step(step, Scope.about(kind.shape) if _is_once(step) else scope) for step in guards
        )

    def refusal(self, node: syntax.Refusal, kind: Kind) -> Refusal:
        subject = subject_shape(kind, node.subject)
        scope = Scope.about(subject)
        condition, message = (
            self._checker.condition(node.condition, scope),
            self._checker.check(node.message, scope),
        )
        kind.refusals.append(refusal := Refusal(node.span, subject, condition, message))
        return refusal

    def report(self, node: syntax.Report, kind: Kind) -> Report:
        scope = Scope.about(kind.shape)
        value = self._checker.check(node.value or node.name, scope)
        if isinstance(value.type, Shape | ListOf):
            raise value.span.error(f"Only a single value can be reported, and this is {value.type}.")
        if node.as_percentage:
            value = replace(
                self._checker.of_type(node.value or node.name, PERCENTAGE, scope), type=PERCENTAGE
            )
        if any(report.name == node.name.text for report in kind.reports):
            raise node.name.span.error(f"{quoted(node.name.text)} is reported twice.")
        kind.reports.append(
            report := Report(node.span, node.name.text, value, self._when(node.condition, scope))
        )
        return report

    def fill(self, node: syntax.Fill, kind: Kind) -> Fill:
        subject = subject_shape(kind, node.subject)
        scope = Scope.about(subject)
        facts = {f.name: f for f in subject.stated if not isinstance(f.type, Shape | ListOf)}
        fact = facts.get(node.fact.text)
        if fact is None or fact.origin is not Origin.STATED:
            message = f"A {subject.name} has no single fact called {quoted(node.fact.text)}."
            raise node.fact.span.error(message, suggestion(node.fact.text, facts))
        value = self._checker.of_type(node.value, fact.type, scope)
        condition, is_suggestion = self._when(node.condition, scope), node.opening.text == "suggest"
        kind.fills.append(fill := Fill(node.span, subject, fact, value, condition, is_suggestion))
        return fill

    def _when(self, condition: syntax.Expression | None, scope: Scope) -> Term | None:
        return self._checker.condition(condition, scope) if condition else None

    def _step(self, node: syntax.Step, scope: Scope) -> Step:
        return Step(
            node.span,
            self._checker.condition(node.condition, scope),
            *_STEPS[node.phrase],
            message=self._checker.check(node.message, scope) if node.message else None,
            once=_is_once(node),
            exceptions=tuple(self._step(exception, scope) for exception in node.exceptions),
        )


def _rules_named(node: syntax.Excuse | syntax.AmendedRule, kind: Kind) -> list[Rule]:
    if rules := [rule for rule in kind.rules if rule.id == node.id.text and node.about in (None, rule.about)]:
        return rules
    about = f' about "{node.about}"' if node.about else ""
    hint = None if about else suggestion(node.id.text, (rule.id for rule in kind.rules))
    raise node.id.span.error(f"{kind.name} has no rule {quoted(node.id.text)}{about}.", hint)


def _strictest_first(exceptions: tuple[Step, ...]) -> tuple[Step, ...]:
    """Those stated apart from the rule, whatever the order of their files; then its own, as written."""
    stated = sorted((step for step in exceptions if step.citations), key=lambda step: step.outcome.rank)
    return (*stated, *(step for step in exceptions if not step.citations))


def _is_once(step: syntax.Step) -> bool:
    return step.phrase == "review once when"
