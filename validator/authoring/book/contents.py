"""The names and numbers that the book gives to what it holds."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from validator.authoring.book.anchors import Anchors
from validator.authoring.book.chapters import Chapter, cited_by, clause_of
from validator.language.declarations import Definition, Fact, Origin, Provision, Shape, Table
from validator.language.model import (
    Arrangement,
    Clause,
    Extract,
    Fill,
    FixedFigure,
    Kind,
    Override,
    Refusal,
    Report,
    Rule,
)
from validator.language.register import register

FactRows = list[tuple[tuple[str, ...], Fact]]


@dataclass
class Reading:
    number: int
    owners: list[Clause | Provision] = field(default_factory=list)


def readings(arrangement: Arrangement) -> dict[str, Reading]:
    """By their text, so each has one number wherever a module brings it, in a pack as in the book."""
    order = {entry.reference: position for position, entry in enumerate(register(arrangement))}

    def position(owner: Clause | Provision) -> int:
        clause = clause_of(owner.reference) if isinstance(owner, Clause) else cited_by(owner)[0]
        return order.get(clause, len(order))

    found: dict[str, Reading] = {}
    owners: list[Clause | Provision] = [*arrangement.clauses.values(), *arrangement.provisions]
    for owner in sorted(owners, key=position):
        for text in owner.readings:
            found.setdefault(text, Reading(len(found) + 1)).owners.append(owner)
    return found


def facts_by_kind(arrangement: Arrangement, only: Container[Fact] | None) -> dict[Kind, FactRows]:
    found = {
        kind: [(path, fact) for path, fact in _facts(kind.shape) if only is None or fact in only]
        for kind in arrangement.kinds.values()
    }
    return {kind: rows for kind, rows in found.items() if rows or only is None}


def _facts(shape: Shape, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Fact]]:
    """Each fact once, with the names that lead to it. A group's facts are those of its rows."""
    for fact in shape.facts.values():
        if fact.origin is not Origin.PRECEDING:
            yield (*path, fact.name), fact
        if fact.origin is Origin.STATED and fact.inner:
            yield from _facts(fact.inner, (*path, fact.name))


def anchors(chapters: list[Chapter], facts: dict[Kind, FactRows], tables: list[Table]) -> Anchors:
    made = Anchors()
    for kind, rows in facts.items():
        made.add(kind, "document", kind.name)
        for path, fact in rows:
            made.add(fact, "fact", kind.name, *path)
    for table in tables:
        made.add(table, "table", table.name)
    for chapter in chapters:
        made.add(chapter.reference, "clause", chapter.reference)
        for provision, _ in chapter.items:
            made.add(provision, sort_of(provision), name_of(provision))
    return made


def rule_under(told: list[Provision], name: str, clause: str) -> Rule:
    """Of the rules that share an id, the one that cites this clause."""
    named = [rule for rule in told if isinstance(rule, Rule) and rule.id == name]
    return next((rule for rule in named if clause in cited_by(rule)), named[0])


def sort_of(thing: Clause | Provision) -> str:
    if isinstance(thing, Extract):
        return thing.use.value
    return "figure" if isinstance(thing, FixedFigure) else type(thing).__name__.lower()


def name_of(provision: Provision) -> str:
    match provision:
        case Rule():
            return provision.id
        case Definition() | FixedFigure() | Report() | Kind() | Table() | Extract():
            return provision.name
        case Override():
            return name_of(provision.target)
        case Fill():
            return provision.fact.name
        case Refusal():
            return provision.subject.name
    raise TypeError(provision)


def kind_of(arrangement: Arrangement, provision: Provision) -> Kind | None:
    """None for what serves every kind."""
    if isinstance(provision, Extract):
        return provision.kind
    if isinstance(provision, Rule | FixedFigure | Definition | Refusal | Fill | Override):
        return arrangement.kinds[provision.subject.lineage()[-1].name] if provision.subject else None
    return next((kind for kind in arrangement.kinds.values() if provision in kind.reports), None)
