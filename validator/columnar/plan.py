"""Finds how a kind's rules use a long list, and so how often it must be gone through."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from validator.columnar.totals import PHRASES, Total
from validator.engine.matching import Match, match_in
from validator.engine.pool import is_idle
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Fact, Shape
from validator.language.model import Kind, Refusal, Rule
from validator.language.reach import definitions_behind, reached_from
from validator.language.terms import Term

Needs = frozenset[Term]  # The totals and look-ups that must be ready before a term can be worked out.


class NeedsWholeList(Exception):
    """The rules group the rows, order them or compare each with every other, so all must be at hand."""


@dataclass
class Plan:
    kind: Kind
    fact: Fact
    may_be_stated: Collection[Fact]  # Of the rows' facts.
    ranking: Term | None = None  # Among needs, it stands for the rows' order within their key.
    totals: dict[Term, Total] = field(default_factory=dict)
    lookups: dict[Term, Match] = field(default_factory=dict)
    facts_looked_up: set[Fact] = field(default_factory=set)

    def __post_init__(self) -> None:
        assert self.fact.rows is not None
        self.shape = self.fact.rows
        self._of_definition = cache(lambda definition: self._within(SUBJECT, [definition.body]))
        self._facts_of = cache(self._facts_read_by)
        self._before: dict[Term, Needs] = {}
        self._own_row = SUBJECT
        checks: list[Rule | Refusal] = [*self.kind.rules, *self.kind.refusals]
        for check in checks:
            for shape in check.subject.lineage():
                if self._is_group(shape) or (shape is self.shape and shape is not check.subject):
                    raise NeedsWholeList
        for figure in self.kind.figures:
            if self.shape in figure.subject.lineage() or self._is_group(figure.subject):
                raise NeedsWholeList
        self.rules = [rule for rule in self.kind.rules if rule.subject is self.shape]
        self.refusals = [refusal for refusal in self.kind.refusals if refusal.subject is self.shape]
        busy: list[Rule | Refusal] = [r for r in self.rules if not is_idle(r, self.may_be_stated)]
        self._of_checks = {check: self.needs(terms_in(check)) for check in (*busy, *self.refusals)}
        self.of_rows = frozenset[Term]().union(*self._of_checks.values())
        self.of_others = {c: self.needs(terms_in(c)) for c in checks if c.subject is not self.shape}
        reported = [term for report in self.kind.reports for term in (report.value, report.condition)]
        reported += [term for f in self.kind.figures for term in (f.value, f.condition, f.recorded)]
        self.of_reports = self.needs(filter(None, reported))
        if any(self.needs([match.key]) for match in list(self.lookups.values())):
            raise NeedsWholeList

    @property
    def indexes(self) -> list[Term]:
        """What holding the rows makes ready."""
        return [*self.lookups, *filter(None, [self.ranking])]

    def stages(self, wanted: Needs, *, is_held: bool) -> list[list[Term]]:
        """What to make ready on each pass. The rows are judged on the last."""
        stages: list[list[Term]] = []
        ready = set(self.indexes if is_held else ())
        waiting = [*(() if is_held else self.indexes), *(term for term in self.totals if term in wanted)]
        while not stages or waiting or not self.of_rows <= ready.difference(stages[-1]):
            stages.append([t for t in waiting if t not in self.totals or self._before[t] <= ready])
            ready.update(stages[-1])
            waiting = [term for term in waiting if term not in ready]
        return stages

    def late_rules(self, stages: list[list[Term]]) -> list[Rule]:
        """The rules that wait for the rows to be held, if nothing else does. They need no second reading."""
        waiting = [check for check, needs in self._of_checks.items() if needs]
        rules = [check for check in waiting if isinstance(check, Rule)]
        is_all = stages[1:] == [[]] and len(rules) == len(waiting) and self.of_rows <= set(self.indexes)
        return rules if is_all else []

    def facts_read_by(self, rules: Iterable[Rule]) -> set[Fact]:
        return set().union(*(self._facts_in(term) for rule in rules for term in terms_in(rule)))

    def needs(self, parts: Iterable[Term]) -> Needs:
        return frozenset().union(*map(self._needs, parts))

    def _needs(self, term: Term) -> Needs:
        self._note_look_at_another(term)
        match term:
            case terms.Given(field=terms.Field(fact=fact, record=record)) if fact is self.fact:
                return self._needs(record)
            case terms.Apply() if total := self._total(term):
                self.totals[term] = total
                self._before[term] = self._within(total.each.variable if total.each else SUBJECT, total.parts)
                return self._before[term] | {term}
            case terms.Each(source=terms.Field(fact=fact)) if fact is self.fact and (match := match_in(term)):
                self.lookups[term] = match
                return self._within(SUBJECT, (*term.source.parts, *term.parts[1:])) | {term}
            case terms.Each() if term.variable == self._own_row:  # Within it, the name is another row's.
                return self._needs(term.source) | self._within(SUBJECT, term.parts[1:])
            case terms.Field(fact=fact) if fact is self.shape.preceding and fact.ranked_by:
                if any(map(self._of_definition, fact.ranked_by)):
                    raise NeedsWholeList
                self.ranking = fact.ranked_by[0].body
                self.facts_looked_up.update(*map(self._facts_of, fact.ranked_by))
                return self.needs(term.parts) | {self.ranking}
            case terms.Field(fact=fact):
                if (
                    fact is self.fact
                    or fact is self.shape.preceding
                    or fact.carried
                    or self._is_group(fact.rows)
                ):
                    raise NeedsWholeList
                return self.needs(term.parts).union(*map(self._of_definition, fact.fallbacks))
            case terms.Call():
                return self.needs(term.parts) | self._of_definition(term.definition)
        return self.needs(term.parts)

    def _is_group(self, shape: Shape | None) -> bool:
        return bool(shape and shape.members and shape.members.rows is self.shape)

    def _total(self, term: terms.Apply) -> Total | None:
        """A sum, count or the like over the list, which is the same wherever it is asked for."""
        if term.builtin.phrase not in PHRASES:
            return None
        over = term.operands[0]
        while (
            isinstance(over, terms.Call) and not over.arguments and over.definition.subject is self.kind.shape
        ):
            over = over.definition.body
        source = over.source if isinstance(over, terms.Each) else over
        if not (isinstance(source, terms.Field) and source.fact is self.fact):
            return None
        free = list(_free_in(over))
        if not all(part.name == SUBJECT and part.type is self.kind.shape for part in free):
            return None
        return Total(term.builtin, over if isinstance(over, terms.Each) else None, free[0].levels_up)

    def _within(self, own_row: str, parts: Iterable[Term]) -> Needs:
        """`own_row` is the variable that holds the row going by, which need not be looked up."""
        outer, self._own_row = self._own_row, own_row
        needs = self.needs(parts)
        self._own_row = outer
        return needs

    def _note_look_at_another(self, term: Term) -> None:
        if isinstance(term, terms.Field | terms.Call) and term.record and term.record.type is self.shape:
            record = term.record
            if not (isinstance(record, terms.Variable) and record.name in (SUBJECT, self._own_row)):
                self.facts_looked_up |= self._facts_in(term)
                if self.fact.shared and any(map(self._is_of_the_document, _behind(term))):
                    raise NeedsWholeList  # The other row's document may not be this one.

    def _is_of_the_document(self, term: Term) -> bool:
        if isinstance(term, terms.Field):
            return term.record.type is self.kind.shape and term.fact is not self.fact
        return isinstance(term, terms.Apply) and self._total(term) is not None

    def _facts_in(self, term: Term) -> set[Fact]:
        facts = set()
        for part in term.walk():
            if isinstance(part, terms.Field) and part.record.type is self.shape:
                facts |= {part.fact}.union(*map(self._facts_of, part.fact.fallbacks))
            elif isinstance(part, terms.Call):
                facts |= self._facts_of(part.definition)
        return facts

    def _facts_read_by(self, definition: Definition) -> set[Fact]:
        return self._facts_in(definition.body)


def _behind(term: Term) -> Iterator[Term]:
    return reached_from(definition.body for definition in definitions_behind(term))


def _free_in(term: Term) -> Iterator[terms.Variable]:
    """The variables that it takes from outside. An inner `for each` may use the name of an outer one."""
    if isinstance(term, terms.Variable):
        yield term
    for part in term.parts:
        bound = term.variable if isinstance(term, terms.Each) and part is not term.source else None
        yield from (variable for variable in _free_in(part) if variable.name != bound)


def terms_in(check: Rule | Refusal) -> Iterator[Term]:
    if isinstance(check, Refusal):
        yield from (check.condition, check.message)
        return
    written = (term for step in check.steps for term in (step.condition, step.message))
    yield from filter(None, (check.pointer, *written))
