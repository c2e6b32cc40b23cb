"""What the book holds, and in which order."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from validator.language.declarations import Definition, Fact, Origin, Provision, Shape, Table
from validator.language.model import Arrangement, Fill, FixedFigure, Kind, Refusal, Report, Rule
from validator.language.register import Entry


@dataclass(eq=False)
class Chapter:
    """A clause with something to show. What stands under no clause has an empty `reference`."""

    reference: str
    title: str | None = None
    reasons: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)
    provisions: list[Provision] = field(default_factory=list)


@dataclass
class Reading:
    number: int
    owners: list[Chapter | Provision] = field(default_factory=list)


def chapters(arrangement: Arrangement, entries: list[Entry]) -> list[Chapter]:
    found = {entry.reference: Chapter(entry.reference, entry.title, entry.reasons) for entry in entries}
    found[""] = Chapter("", "Under no clause")

    def chapter(reference: str | None) -> Chapter:
        return found[(reference or "").partition("(")[0]]

    for clause in arrangement.clauses.values():
        chapter(clause.reference).readings += clause.readings
    for provision in arrangement.provisions:
        if isinstance(provision, Rule | FixedFigure):
            chapter(next(iter(provision.citations), None)).provisions.append(provision)
        elif isinstance(provision, Definition | Refusal | Report | Fill):
            chapter(provision.clause).provisions.append(provision)
    for each in found.values():  # A duty comes before the terms that it uses.
        each.provisions.sort(key=lambda provision: not isinstance(provision, Rule))
    return [each for each in found.values() if each.provisions or each.readings]


def readings(arrangement: Arrangement, in_order: list[Chapter]) -> dict[str, Reading]:
    """By their text: one that a module brings to several places has one number."""
    owners: list[Chapter | Provision] = []
    for chapter in in_order:
        owners += [chapter, *chapter.provisions]
    owners += [*arrangement.kinds.values(), *arrangement.tables.values()]
    found: dict[str, Reading] = {}
    for owner in owners:
        for text in owner.readings:
            found.setdefault(text, Reading(len(found) + 1)).owners.append(owner)
    return found


def indexes(arrangement: Arrangement) -> dict[str, list[Provision]]:
    provisions = arrangement.provisions
    definitions = [provision for provision in provisions if isinstance(provision, Definition)]
    return {
        "rules": [provision for provision in provisions if isinstance(provision, Rule)],
        "definitions": [*sorted(definitions, key=lambda definition: definition.name.lower())],
    }


def facts(shape: Shape, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Fact]]:
    """Each fact once, with the names that lead to it. A group's facts are those of its rows."""
    for fact in shape.facts.values():
        if fact.origin is not Origin.PRECEDING:
            yield (*path, fact.name), fact
        if fact.origin is Origin.STATED and fact.inner:
            yield from facts(fact.inner, (*path, fact.name))


def rule_under(rules: list[Rule], name: str, clause: str) -> Rule:
    """Of the rules that share an id, the one that cites this clause."""
    named = [rule for rule in rules if rule.id == name]
    citing = (rule for rule in named if clause in (cited.partition("(")[0] for cited in rule.citations))
    return next(citing, named[0])


def sort_of(thing: Chapter | Provision) -> str:
    return "figure" if isinstance(thing, FixedFigure) else type(thing).__name__.lower()


def name_of(provision: Provision) -> str:
    match provision:
        case Rule():
            return provision.id
        case Definition() | FixedFigure() | Report() | Kind() | Table():
            return provision.name
        case Fill():
            return provision.fact.name
        case Refusal():
            return provision.subject.name
    raise TypeError(provision)


def kind_of(arrangement: Arrangement, provision: Provision) -> Kind | None:
    """None for a definition that serves every kind."""
    if isinstance(provision, Rule | FixedFigure | Definition | Refusal | Fill):
        return arrangement.kinds[provision.subject.lineage()[-1].name] if provision.subject else None
    return next((kind for kind in arrangement.kinds.values() if provision in kind.reports), None)
