"""What a clause means: a rule file of its own, in named parts, and the rows of its tables."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from validator.authoring.approvals.declarations import Declarations
from validator.authoring.approvals.reach import Reach
from validator.authoring.approvals.rows import Row, rows_of
from validator.authoring.approvals.words import LEFT_OUT, without_messages, words
from validator.language.declarations import Definition, Fact, Provision, Shape, Table
from validator.language.model import Extract, Fill, FixedFigure, Kind, Override, Refusal, Report, Rule
from validator.language.spans import Span
from validator.reports.sign_off import clause_of
from validator.rulebooks.rulebook import Rulebook
from validator.values.dates import MONTHS

_Part = tuple[str, str]


@dataclass(frozen=True)
class Meaning:
    """The `statements`, one after another, are a whole arrangement."""

    statements: dict[str, str]
    rows: dict[str, list[Row]]


class Meanings:
    def __init__(self, rulebook: Rulebook) -> None:
        self._tables = rulebook.tables
        self._arrangement = arrangement = rulebook.arrangement
        self._declarations = Declarations(arrangement)
        self._kinds: dict[object, Kind] = {
            own: kind for kind in arrangement.kinds.values() for own in (kind.shape, *kind.reports)
        }

    def of(self, clause: str) -> Meaning:
        arrangement, reach = self._arrangement, Reach(clause, self._arrangement)
        tables = [table for table in arrangement.tables.values() if table in reach]
        tables.sort(key=lambda table: table.shape.name)  # Of two whose rows share a name, the first is meant.
        body = [*self._statements(None, reach)]
        for _, kind in sorted(arrangement.kinds.items()):
            if kind.shape in reach:
                body.append((f"document {kind.name}", f"document {kind.name} {LEFT_OUT}{_readings([kind])}"))
                own = (*self._statements(kind, reach), *self._facts(kind, reach))
                body += [(f"{name} in {kind.name}", text) for name, text in own]
        body += [(f"table {t.name}", self._declarations.table(t) + _readings([t])) for t in tables]
        if reach.uses_business_days and (days := arrangement.business_days):
            calendar = f"business days leave out {days.holidays.name}, in the years of {days.years.name}"
            body.append(("business days", calendar))
        units = self._declarations.units(" ".join(text for _, text in body))
        statements = _told_apart([self._heading(), *self._clauses(clause), *body, *units.items()])
        return Meaning(statements, {table.name: rows_of(self._tables[table.name]) for table in tables})

    def _heading(self) -> _Part:
        own = self._arrangement
        opening = f"{own.year_opening.day} {MONTHS[own.year_opening.month - 1]}"
        return "arrangement", f'arrangement "{own.title}" source "{own.source}" years begin on {opening}'

    def _clauses(self, clause: str) -> Iterator[_Part]:
        """The clause itself comes last, so that all the statements stand under it."""
        notes = {clause: ""}
        for reference, own in self._arrangement.clauses.items():
            if clause_of(reference) == clause and (own.unchecked or own.readings):
                notes[reference] = _notes("not checked because", own.unchecked) + _notes(
                    "reading", own.readings
                )
        for reference in sorted(notes, key=lambda reference: (reference == clause, reference)):
            yield f"clause {reference}", f"clause {reference}{notes[reference]}"

    def _statements(self, kind: Kind | None, reach: Reach) -> list[_Part]:
        by_place: dict[Span, list[Provision]] = {}
        for provision in self._arrangement.provisions:
            is_declaration = isinstance(provision, Fact | Table | Kind) and not _carried(provision)
            if provision in reach and not is_declaration and self._kind_of(provision) is kind:
                by_place.setdefault(provision.span, []).append(provision)
        parts = [
            (_name(own[0]), without_messages(span.text) + _readings(own)) for span, own in by_place.items()
        ]
        return sorted(parts, key=_place)

    def _facts(self, kind: Kind, reach: Reach) -> Iterator[_Part]:
        yield from self._declarations.members(kind.shape, reach)
        groups = [shape for shape in kind.shape.descendants() if shape.members and shape in reach]
        for shape in sorted(groups, key=lambda shape: shape.name):
            assert shape.holder is not None
            yield f"group {shape.name}", without_messages(shape.holder.span.text)

    def _kind_of(self, provision: Provision) -> Kind | None:
        if isinstance(provision, Override):
            return self._kind_of(provision.target)
        if isinstance(subject := getattr(_carried(provision) or provision, "subject", None), Shape):
            return self._kinds[subject.lineage()[-1]]
        return getattr(provision, "kind", self._kinds.get(provision))


def _place(part: _Part) -> tuple[bool, str, list[str]]:
    """Fills of one fact keep their order, as the first wins. Exceptions and amendments have no order."""
    name, text = part
    return (
        not name.startswith("rule"),
        name,
        words(text) if name.startswith(("exception", "amendment")) else [],
    )


def _name(provision: Provision) -> str:
    match provision:
        case Override(target=target) | Rule(amends=Rule() as target):
            return f"{words(provision.span.text)[0]} to {_name(target)}"
        case Fact(carried=Definition(subject=subject)):
            return f"carried value {provision.name}{_for_each(subject)}"
        case Rule():
            return f"rule {provision.id}" + (f" about {provision.about}" if provision.about else "")
        case Definition():
            return f"definition {provision.name}{_for_each(provision.subject)}"
        case FixedFigure():
            return f"figure {provision.name}{_for_each(provision.subject)}"
        case Fill():
            return f"fill {provision.fact.name}{_for_each(provision.subject)}"
        case Report():
            return f"reported value {provision.name}"
        case Extract():
            return f"deadline {provision.name}"
        case Refusal():
            condition = " ".join(words(provision.condition.span.text)).replace(" 's", "'s")
            return f"refusal when {condition}{_for_each(provision.subject)}"
    return words(provision.span.text)[0]


def _carried(provision: Provision) -> Definition | None:
    return provision.carried if isinstance(provision, Fact) else None


def _for_each(shape: Shape | None) -> str:
    return f" for each {shape.name}" if shape and shape.parent else ""


def _readings(provisions: Iterable[Provision]) -> str:
    return _notes("reading", (reading for provision in provisions for reading in provision.readings))


def _notes(opening: str, texts: Iterable[str]) -> str:
    return "".join(f' {opening} "{text}"' for text in sorted(set(texts)))


def _told_apart(parts: Iterable[_Part]) -> dict[str, str]:
    statements: dict[str, str] = {}
    for name, text in parts:
        own, count = name, 1
        while own in statements:
            count += 1
            own = f"{name} ({count})"
        statements[own] = text
    return statements
