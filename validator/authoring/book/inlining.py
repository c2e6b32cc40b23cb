"""Works simple definitions into the terms that use them, so that a rule reads as one statement."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from typing import Any

from validator.authoring.book.names import Names
from validator.language import terms
from validator.language.declarations import Definition
from validator.language.terms import Term

ARITHMETIC = ("+", "-", "*", "/", "minus", "to the power of", "square root of", "magnitude of")
# How much may be worked in. A symbol or a figure weighs 1.
_FORMULA, _FRACTION, _PHRASE = 24, 12, 9
_NAME, _OPERATOR = 4, 3


def phrase_of(term: Term) -> str | None:
    return term.builtin.phrase if isinstance(term, terms.Apply) else None


def is_unsaid(term: terms.Field | terms.Call) -> bool:
    """Whether the rule leaves it unsaid whose fact or definition this is."""
    return term.record is None or (isinstance(term.record, terms.Variable) and term.record.span == term.span)


def is_fallback(term: terms.Choice) -> bool:
    """Written with `or failing that`, whose one row tests the very fact that it gives."""
    condition, result = term.rows[0]
    return isinstance(condition, terms.Given) and condition.field.span == result.span


def is_figure(definition: Definition) -> bool:
    """A named figure is told beside its name wherever it is used."""
    return isinstance(definition.body, terms.Constant) and not definition.parameters


class Inliner:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._done: dict[Term, Term] = {}
        self._opened: set[Term] = set()  # The calls that gave way to their definitions.

    def __call__(self, term: Term) -> Term:
        if term not in self._done:
            worked = _mapped(term, self)
            if isinstance(worked, terms.Call) and (body := self._opening(worked)):
                self._opened.add(term)
                worked = body
            self._done[term] = worked
        return self._done[term]

    def worked_in(self, term: Term) -> Iterator[Definition]:
        """The definitions that are told within the term itself."""
        self(term)
        for call in term.walk():
            if isinstance(call, terms.Call) and (call in self._opened or is_figure(call.definition)):
                yield call.definition
                yield from self.worked_in(call.definition.body)

    def _opening(self, call: terms.Call) -> Term | None:
        definition = call.definition
        if self._names.symbol(definition) or is_figure(definition) or not is_unsaid(call):
            return None
        body = self(definition.body)
        for part in body.walk():
            is_decision = isinstance(part, terms.Choice) and not is_fallback(part)
            # Within a list's rows, an input's words could be taken for those of the row.
            captures = isinstance(part, terms.Each) and call.arguments
            is_wordy = len(getattr(part, "arguments", getattr(part, "keys", ()))) > 1
            if is_decision or captures or is_wordy or phrase_of(part) in ("and", "or", "any of", "all of"):
                return None
        body = _given(body, dict(zip(definition.parameters, call.arguments, strict=True)))
        most = _FRACTION if phrase_of(body) == "/" else _FORMULA if phrase_of(body) in ARITHMETIC else _PHRASE
        return body if self._weight(body) <= most else None

    def _weight(self, term: Term) -> int:
        match term:
            case terms.Field() if not isinstance(term.record, terms.Lookup):
                return 1 if self._names.symbol(term.fact) else _NAME
            case terms.Call():
                own = 1 if self._names.symbol(term.definition) else _NAME
                return own + sum(map(self._weight, term.arguments))
            case terms.Apply():
                own = 0 if phrase_of(term) in ARITHMETIC else _OPERATOR
                return own + sum(map(self._weight, term.operands))
            case terms.Each() if not term.condition:
                return self._weight(term.body) + 1
        return sum(map(self._weight, term.parts)) or 1


def _given(term: Term, inputs: dict[str, Term]) -> Term:
    if isinstance(term, terms.Variable):
        return inputs.get(term.name, term)
    return _mapped(term, lambda part: _given(part, inputs))


def _mapped(term: Term, change: Callable[[Term], Term]) -> Term:
    """The term with each of its parts changed."""

    def within(value: Any) -> Any:
        if isinstance(value, Term):
            return change(value)
        if isinstance(value, dict):  # What the rows of a decision cite.
            return {change(result): cited for result, cited in value.items()}
        return tuple(map(within, value)) if type(value) is tuple else value

    if not term.parts:
        return term
    return replace(term, **{field.name: within(getattr(term, field.name)) for field in fields(term)})
