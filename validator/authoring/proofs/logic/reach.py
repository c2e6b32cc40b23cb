"""When the engine comes to a term, on its way to an outcome, a reported value or a filled one."""

from collections.abc import Callable, Hashable, Iterator

from validator.authoring.proofs.logic.formulas import FALSE, TRUE, Formula, both, either, negated
from validator.authoring.proofs.logic.lists import in_reach
from validator.authoring.proofs.logic.outcomes import Decision, versions
from validator.authoring.proofs.logic.symbols import Item, Symbol, TooLarge
from validator.authoring.proofs.logic.translator import Translator, Variables
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Origin
from validator.language.model import Fill, Report, Rule
from validator.language.reach import definitions_behind


class Reach:
    """`event` says what must be so of the target's variables when it is reached."""

    def __init__(self, t: Translator, target: terms.Term, event: Callable[[Variables], Formula]) -> None:
        self._t, self._target, self._event = t, target, event
        self._leads: dict[terms.Term, bool] = {}
        self._calls: dict[Hashable, Formula] = {}

    def from_output(self, output: Rule | Report | Fill) -> Formula:
        record, exists = self._t.some(getattr(output, "subject", None))
        if isinstance(output, Rule):
            return both(exists, either(*self._from_rule(output, record)))
        variables = {SUBJECT: record}
        if output.condition is None:
            return both(exists, self._from(output.value, variables))
        wanted = self._t.condition(output.condition, variables).is_true
        ways = self._from(output.condition, variables), both(wanted, self._from(output.value, variables))
        return both(exists, either(*ways))

    def _from_rule(self, rule: Rule, record: Symbol) -> Iterator[Formula]:
        decision = Decision(self._t, rule, record)
        for version in versions(rule):
            for index, step in enumerate((*version.guards, *version.requirements)):
                for inner in (step, *step.exceptions):
                    if self._leads_there(inner.condition):
                        passed = (
                            negated(decision.sets_off(guard).is_true) for guard in version.guards[:index]
                        )
                        broken = TRUE if inner is step else negated(decision.sets_off(step).is_false)
                        yield both(*passed, broken, self._from(inner.condition, decision.variables(inner)))

    def _leads_there(self, term: terms.Term) -> bool:
        if term not in self._leads:
            self._leads[term] = False  # A value that is carried forward leads back to itself.
            inner = (*term.parts, *(definition.body for definition in definitions_behind(term)))
            self._leads[term] = term is self._target or any(map(self._leads_there, inner))
        return self._leads[term]

    def _from(self, term: terms.Term, variables: Variables) -> Formula:
        if term is self._target:
            return self._event(variables)
        return either(*self._ways(term, variables)) if self._leads_there(term) else FALSE

    def _ways(self, term: terms.Term, variables: Variables) -> Iterator[Formula]:
        t, goes_on = self._t, TRUE
        match term:
            case terms.Choice():
                for index, (test, result) in enumerate(term.rows):
                    yield both(goes_on, self._from(test, variables))
                    later = (*(part for row in term.rows[index + 1 :] for part in row), term.otherwise)
                    if not any(map(self._leads_there, (result, *later))):
                        return
                    holds = t.condition(test, variables)
                    yield both(goes_on, negated(holds.is_false), self._from(result, variables))
                    goes_on = both(goes_on, negated(holds.is_true))
                yield both(goes_on, self._from(term.otherwise, variables))
            case terms.Apply() if term.builtin.settled_by is not None:
                for index, operand in enumerate(term.operands):
                    yield both(goes_on, self._from(operand, variables))
                    if any(map(self._leads_there, term.operands[index + 1 :])):
                        holds = t.condition(operand, variables)
                        goes_on = both(
                            goes_on, negated(holds.is_true if term.builtin.settled_by else holds.is_false)
                        )
            case terms.Each():
                yield self._from(term.source, variables)
                if any(map(self._leads_there, term.parts[1:])):
                    yield from self._through_items(term, variables)
            case terms.Given() if not term.field.fact.ranked_by:
                yield self._from(term.field.record, variables)
            case _:
                yield from (self._from(part, variables) for part in term.parts)
                yield from self._through_definitions(term, variables)

    def _through_items(self, term: terms.Each, variables: Variables) -> Iterator[Formula]:
        t = self._t
        listing = in_reach(t, term, t.symbol(term.source, variables))
        with t.deeper():
            samples = (Item(rest.sample(), rest.has_any, rest.is_sure) for rest in listing.rests)
            for item in (*listing.items, *samples):
                inner, is_met = (
                    variables | {term.variable: item.symbol},
                    either(item.belongs, negated(item.is_sure)),
                )
                if term.condition:
                    yield both(is_met, self._from(term.condition, inner))
                    is_met = both(is_met, negated(t.condition(term.condition, inner).is_false))
                yield both(is_met, self._from(term.body, inner))

    def _through_definitions(self, term: terms.Term, variables: Variables) -> Iterator[Formula]:
        t = self._t
        for definition in definitions_behind(term):
            if not self._leads_there(definition.body):
                continue
            if isinstance(term, terms.Call):
                record = t.symbol(term.record, variables) if term.record else None
                yield self.in_call(definition, record, [t.symbol(each, variables) for each in term.arguments])
            elif isinstance(term, terms.Field) and term.fact.origin is Origin.STATED:
                record = t.symbol(term.record, variables)
                absent = negated(t.given(record, term.fact).value)
                yield both(absent, self.in_call(definition, t.enclosing(record, definition.subject), []))
            else:
                raise TooLarge("the preceding row")

    def in_call(self, definition: Definition, record: Symbol | None, arguments: list[Symbol]) -> Formula:
        memo = (definition, self._t.depth, record and record.key, *(each.key for each in arguments))
        if memo not in self._calls:
            reached = self._from(definition.body, self._t.inputs(definition, record, arguments))
            self._calls[memo] = both(record.known if record else TRUE, reached)
        return self._calls[memo]
