"""Which provisions stand under each clause of a book or a review pack, and in which order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from validator.authoring.book.inlining import Inliner
from validator.authoring.book.names import Named, Names
from validator.authoring.book.needs import deciding_terms, needs_of, written_terms
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language import terms
from validator.language.declarations import Definition, Fact, Provision, Table
from validator.language.model import (
    Arrangement,
    Extract,
    Fill,
    FixedFigure,
    Override,
    Purpose,
    Refusal,
    Report,
    Rule,
    Use,
)
from validator.language.register import Entry

NO_CLAUSE = ""


class Item(NamedTuple):
    """`worked_in` are the definitions whose readings are told here, as they have no place of their own."""

    provision: Provision
    worked_in: list[Definition]


@dataclass(eq=False)
class Chapter:
    reference: str
    title: str | None = None
    reasons: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)
    law: list[Item] = field(
        default_factory=list
    )  # Each duty or deadline, then the definitions that it needs.
    checks: list[Item] = field(default_factory=list)  # What the rules ask of their own accord.
    folded: list[Item] = field(default_factory=list)  # What decides nothing, or is worked in already.
    elsewhere: list[Rule] = field(default_factory=list)  # They cite this clause, but stand under another.
    unread: list[Provision] = field(default_factory=list)  # Folded away, but with readings to be printed.
    symbols: list[Named] = field(default_factory=list)

    @property
    def items(self) -> list[Item]:
        return [*self.law, *self.checks, *self.folded]


def clause_of(reference: str | None) -> str:
    """A paragraph belongs to its clause."""
    return (reference or NO_CLAUSE).partition("(")[0]


def lies_within(reference: str, outer: str) -> bool:
    return reference == outer or reference.startswith((f"{outer}.", f"{outer},"))


def chosen(register: list[Entry], wanted: Sequence[str]) -> list[Entry]:
    """The wanted clauses, with those within them. If none is named, all are wanted."""

    def plain(reference: str) -> str:
        return " ".join(clause_of(reference).replace(",", " ").casefold().split()).removesuffix(".")

    known = {plain(entry.reference): entry.reference for entry in register}
    for reference in wanted:
        if plain(reference) not in known:
            hint = suggestion(reference, known.values())
            raise ClausewiseError(Diagnostic(f"The rules name no clause {quoted(reference)}.", hint=hint))
    outer = [known[plain(reference)] for reference in wanted] or known.values()
    return [entry for entry in register if any(lies_within(entry.reference, each) for each in outer)]


def _rests_on_no_clause(provision: Provision) -> bool:
    return isinstance(provision, Rule) and provision.basis is not None


def cited_by(provision: Provision) -> list[str]:
    """The clauses that it belongs to, its own first."""
    if _rests_on_no_clause(provision):
        return [NO_CLAUSE]
    citations = provision.citations if isinstance(provision, Rule | FixedFigure | Extract | Override) else ()
    rows = terms.cited_within(provision.body) if isinstance(provision, Definition) else ()
    cited = filter(None, (*citations, provision.clause, *rows))
    return [*dict.fromkeys(map(clause_of, cited))] or [NO_CLAUSE]


def is_law(provision: Provision) -> bool:
    if isinstance(provision, Extract):
        return provision.use is Use.DEADLINE
    is_duty = isinstance(provision, Rule) and provision.purpose is Purpose.DUTY
    return is_duty or isinstance(provision, Override)


def _versions(provision: Provision) -> tuple[Provision, ...]:
    """What it changes, and the amendments that replace it."""
    if isinstance(provision, Override):
        return (provision.target,)
    if isinstance(provision, Rule):
        return (provision.amends,) if provision.amends else provision.amendments
    return ()


def _is_check(provision: Provision) -> bool:
    return isinstance(provision, Rule | FixedFigure | Refusal) and not is_law(provision)


class Contents:
    """In a pack, whatever the chosen clauses need from others is told where it is first used."""

    def __init__(
        self, arrangement: Arrangement, entries: list[Entry], names: Names, inliner: Inliner, *, is_pack: bool
    ) -> None:
        self._names, self._is_pack = names, is_pack
        self._needs = cache(lambda provision: needs_of(provision, inliner))
        self._by_clause = {
            entry.reference: Chapter(entry.reference, entry.title, entry.reasons) for entry in entries
        }
        if not is_pack:
            self._by_clause[NO_CLAUSE] = Chapter(NO_CLAUSE, "Under no clause")
        for clause in arrangement.clauses.values():
            if chapter := self._by_clause.get(clause_of(clause.reference)):
                chapter.readings += clause.readings
        self._provisions = arrangement.provisions
        self._figures = {each.field.fact: each for each in self._provisions if isinstance(each, FixedFigure)}
        self._told: set[Provision] = set()
        self._worked_in: set[tuple[Provision, Chapter]] = set()
        self._waiting: dict[Provision, None] = {}
        self.facts: dict[Fact, None] = {}
        self.tables: dict[Table, None] = {}
        self.chapters = list(self._by_clause.values())
        self._fill()

    def _home(self, provision: Provision) -> Chapter | None:
        return next(filter(None, map(self._by_clause.get, cited_by(provision))), None)

    def _each(self, provisions: Iterable[Provision]) -> Iterator[tuple[Provision, Chapter]]:
        """Those yet to be told, in the order of their chapters."""
        homes = [(provision, self._home(provision)) for provision in provisions]
        for chapter in self.chapters:
            yield from ((each, chapter) for each, home in homes if home is chapter and each not in self._told)

    def _fill(self) -> None:
        provisions = self._provisions
        law = sorted(filter(is_law, provisions), key=lambda provision: isinstance(provision, Extract))
        for provision, chapter in self._each(law):
            self._tell(provision, chapter, chapter.law)
        for provision, chapter in self._each(_law_behind(provisions)):
            if (provision, chapter) not in self._worked_in:
                self._tell(provision, chapter, chapter.law)
        self._catch_up(lambda chapter: chapter.law)
        checks = list(filter(_is_check, provisions))
        for provision, chapter in self._each(check for check in checks if not _rests_on_no_clause(check)):
            self._tell(provision, chapter, chapter.checks)
        for fact in list(self.facts) if self._is_pack else ():
            self._tell_source(fact)
        self._catch_up(lambda chapter: chapter.checks)
        for provision, chapter in self._each(checks):
            self._tell(provision, chapter, chapter.folded)
        for provision, chapter in self._each(
            p for p in provisions if isinstance(p, Definition | Report | Fill)
        ):
            chapter.folded.append(Item(provision, []))
        for rule in (provision for provision in provisions if isinstance(provision, Rule)):
            for chapter in filter(None, map(self._by_clause.get, cited_by(rule))):
                chapter.elsewhere += [rule] * (chapter is not self._home(rule))
        self._place_readings_and_symbols()

    def _catch_up(self, part: Callable[[Chapter], list[Item]]) -> None:
        """Tells, each under its own clause, the definitions that other clauses have named."""
        while waiting := list(self._each(self._waiting)):
            for provision, chapter in waiting:
                self._tell(provision, chapter, part(chapter))

    def _tell(self, provision: Provision, chapter: Chapter, items: list[Item]) -> None:
        if provision in self._told:
            return
        self._told.add(provision)
        needs = self._needs(provision)
        if not isinstance(provision, Fact):
            items.append(Item(provision, []))
        self._worked_in.update((definition, chapter) for definition in needs.worked_in)
        self.facts |= dict.fromkeys(needs.facts)
        self.tables |= dict.fromkeys(needs.tables)
        for needed in (*needs.named, *needs.facts, *_versions(provision)):
            home = None if isinstance(needed, Fact) else self._home(needed)
            if home in (None, chapter):
                self._tell(needed, chapter, items)
            elif home:
                self._waiting[needed] = None

    def _tell_source(self, fact: Fact) -> None:
        """Who fixes a fact, and what stands in for it when it is absent."""
        if figure := self._figures.get(fact):
            known, last = set(self.facts), self.chapters[-1]
            self._tell(figure, last, last.checks)
            for other in [other for other in self.facts if other not in known]:
                self._tell_source(other)

    def _place_readings_and_symbols(self) -> None:
        placed = {item.provision for chapter in self.chapters for item in (*chapter.law, *chapter.checks)}
        for chapter in self.chapters:
            used: list[Named] = []
            for provision, worked_in in (*chapter.law, *chapter.checks):
                needs = self._needs(provision)
                worked_in += (
                    each
                    for each in needs.worked_in
                    if each not in placed and self._home(each) in (None, chapter)
                )
                placed.update(worked_in)
                used += (*needs.named, *needs.facts)
            chapter.symbols = list(filter(self._names.symbol, dict.fromkeys(used)))
            chapter.unread = [each for each, _ in chapter.folded if each.readings and each not in placed]


def _law_behind(provisions: list[Provision]) -> list[Definition]:
    """The definitions that the law rests on, those that a clause only reports, and those never used."""
    roots = list(filter(is_law, provisions))
    with_law = {clause for root in roots for clause in cited_by(root)}
    roots += (each for each in provisions if isinstance(each, Report) and cited_by(each)[0] not in with_law)
    needed: set[Definition] = set()
    while roots:
        fresh = _called(deciding_terms(roots.pop())) - needed
        needed |= fresh
        roots += fresh
    used = _called(term for each in provisions for term in written_terms(each))
    return [p for p in provisions if isinstance(p, Definition) and (p in needed or p not in used)]


def _called(roots: Iterable[terms.Term]) -> set[Definition]:
    return {term.definition for root in roots for term in root.walk() if isinstance(term, terms.Call)}
