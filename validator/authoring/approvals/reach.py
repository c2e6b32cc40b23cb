"""What a clause holds, and everything that those statements use."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass

from validator.language import terms
from validator.language.builtins import Builtin
from validator.language.declarations import Definition, Fact, Origin, Provision, Shape, Table
from validator.language.model import Arrangement, Example, Extract, Kind, Rule, Use
from validator.language.spans import Span
from validator.reports.sign_off import clause_of
from validator.values.types import BUSINESS_DAYS, DATE, YEAR, fits

# Every other field is followed, so a new form of the language is reached without a word here.
_NOT_FOLLOWED = {"message", "duties", "may_lift", "equivalences"}


def held_by(clause: str, arrangement: Arrangement) -> Iterator[Provision]:
    """The statements that stand under the clause or cite it."""
    for provision in arrangement.provisions:
        match provision:
            case Example() | Fact(carried=None) | Kind() | Rule(basis=str()):
                continue
            case Extract() if provision.use is not Use.DEADLINE:
                continue
        references = (provision.clause or "", *getattr(provision, "citations", ()))
        if isinstance(provision, Definition):
            references += tuple(terms.cited_within(provision.body))
        if clause in map(clause_of, references):
            yield provision


class Reach:
    def __init__(self, clause: str, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        self._tables = {table.shape: table for table in arrangement.tables.values()}
        # A figure bears on its fact, and is one statement with the rule that checks it.
        self._companions: dict[object, list[Provision]] = {}
        for kind in arrangement.kinds.values():
            for figure in kind.figures:
                self._companions[figure.field.fact] = [figure]
                self._companions[figure] = [rule for rule in kind.rules if rule.span == figure.span]
            for rule in kind.rules:  # One exception may be to several rules.
                for override in rule.overrides:
                    self._companions.setdefault(override, []).append(rule)
        self._seen: dict[int, object] = {}
        self.uses_business_days = False
        waiting: list[object] = [*held_by(clause, arrangement)]
        while waiting:
            if id(thing := waiting.pop()) not in self._seen:
                self._seen[id(thing)] = thing
                waiting += self._used_by(thing)

    def __contains__(self, thing: object) -> bool:
        return id(thing) in self._seen

    def _used_by(self, thing: object) -> Iterator[object]:
        match thing:
            case Span() | Builtin():
                return
            case Kind():
                yield thing.shape
            case Shape():
                yield from self._frame_of(thing)
            case tuple() | list():
                yield from thing
            case dict():
                yield from thing.values()
            case _ if is_dataclass(thing):
                yield from (getattr(thing, f.name) for f in fields(thing) if f.name not in _NOT_FOLLOWED)
        if isinstance(thing, Provision):
            yield from self._companions.get(thing, ())
        if isinstance(thing, Table):
            yield from thing.shape.facts.values()
        if isinstance(thing, terms.Apply) and _counts_business_days(thing):
            self.uses_business_days = True
            yield self._arrangement.business_days

    def _frame_of(self, shape: Shape) -> Iterator[object]:
        """What makes a record what it is. Its other facts count only if they are read."""
        yield from (shape.parent, shape.holder, shape.members, self._tables.get(shape))
        yield from (shape.facts[name] for name in (*shape.keys, shape.order) if name)
        if shape.order:
            yield shape.preceding
        if shape.members and shape.members.rows and shape.members.origin is Origin.GROUPED:
            yield from (shape.members.rows.facts[name] for name in shape.keys)


def _counts_business_days(term: terms.Apply) -> bool:
    if not term.builtin.needs_calendar or term.type == YEAR:
        return False
    return term.type != DATE or fits(term.operands[0].type, BUSINESS_DAYS)
