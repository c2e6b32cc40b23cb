"""A checked arrangement: its clauses, kinds of document, definitions, rules and examples."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import Any, NamedTuple

from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language.spans import RuleFile, Span
from validator.language.terms import Field, Term
from validator.values.dates import DayOfYear
from validator.values.types import ListOf, Quantity, Type
from validator.values.unknown import Value

# The variable that holds the record which a rule or definition is about. No written name can clash with it.
SUBJECT = "<subject>"
# The columns that every dated table has.
FIRST_DAY, LAST_DAY = "from", "to"
# Every record may hold a note, and every document these as well. No rule can read them.
RECORD_EXTRAS = ("note",)
DOCUMENT_EXTRAS = ("$schema", "title", "arrangement", "kind", *RECORD_EXTRAS)


class Outcome(StrEnum):
    """Worst first."""

    FAIL = "fail"
    UNKNOWN = "unknown"
    REVIEW = "review"
    PASS = "pass"
    NOT_APPLICABLE = "not_applicable"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {outcome: rank for rank, outcome in enumerate(Outcome)}


class Equivalence(NamedTuple):
    """A change of words that is declared to make no difference, so that no example could notice it."""

    span: Span
    words: str
    other_words: str
    reason: str


@dataclass(eq=False, repr=False)
class Provision:
    """Anything that stands under a clause, and may have readings beside it."""

    span: Span
    clause: str | None = field(default=None, kw_only=True)
    readings: list[str] = field(default_factory=list, kw_only=True)
    equivalences: list[Equivalence] = field(default_factory=list, kw_only=True)


@dataclass(eq=False, repr=False)
class Clause:
    span: Span
    reference: str
    title: str | None
    unchecked: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)


class Limit(NamedTuple):
    phrase: str
    value: Value

    @property
    def is_lower(self) -> bool:
        return self.phrase in ("at least", "above")

    def allows(self, value: Value) -> bool:
        if value == self.value:
            return self.phrase in ("at least", "at most")
        return bool(value > self.value) == self.is_lower


class Origin(Enum):
    STATED = auto()
    GROUPED = auto()  # The groups that another list's rows fall into.
    PRECEDING = auto()  # The row before this one, in its list's order.


@dataclass(eq=False, repr=False)
class Fact(Provision):
    """A value, a section (whose type is a Shape) or a list (a ListOf a Shape)."""

    name: str
    type: Type
    description: str = ""
    limits: tuple[Limit, ...] = ()
    whole: bool = False
    default: "Definition | None" = None
    recorded: "Definition | None" = None  # Where the record keeps it, if someone else fixes it.
    no_range_because: str | None = None
    empty_by_default: bool = False
    for_the_record: bool = False  # No rule is meant to use it.
    origin: Origin = Origin.STATED

    @property
    def rows(self) -> "Shape | None":
        """The shape of each row, if this is a list of records."""
        return self.type.item if isinstance(self.type, ListOf) and isinstance(self.type.item, Shape) else None

    @property
    def inner(self) -> "Shape | None":
        """The shape of this section, or of each row of this list."""
        return self.type if isinstance(self.type, Shape) else self.rows

    @property
    def fallbacks(self) -> tuple["Definition", ...]:
        """What may stand in for it when it is absent, in the order tried."""
        return tuple(filter(None, (self.recorded, self.default)))

    def bound(self, *, lower: bool) -> Value:
        values = [limit.value for limit in self.limits if limit.is_lower == lower]
        return values[0] if values and isinstance(self.type, Quantity) else None


@dataclass(eq=False, repr=False)
class Shape(Type):
    """What a record holds: a document, a section, or a row of a list, group or table."""

    name: str
    parent: "Shape | None" = None
    holder: Fact | None = None  # The parent's fact that holds such records.
    facts: dict[str, Fact] = field(default_factory=dict)
    definitions: dict[str, "Definition"] = field(default_factory=dict)
    keys: tuple[str, ...] = ()
    order: str | None = None
    preceding: Fact | None = None
    members: Fact | None = None  # Of a group: the list whose rows it gathers.
    dated: bool = False

    @property
    def stated(self) -> list[Fact]:
        return [fact for fact in self.facts.values() if fact.origin is Origin.STATED]

    def lineage(self) -> list["Shape"]:
        """This shape, then each that holds it, out to the document."""
        return [self, *(self.parent.lineage() if self.parent else [])]

    def descendants(self) -> Iterator["Shape"]:
        for fact in self.facts.values():
            if fact.inner and fact.inner.parent is self:
                yield fact.inner
                yield from fact.inner.descendants()

    def __str__(self) -> str:
        return f"a record of {self.name}"


@dataclass(eq=False, repr=False)
class Table(Provision):
    name: str
    shape: Shape
    description: str


@dataclass(eq=False, repr=False)
class Definition(Provision):
    name: str
    subject: Shape | None
    parameters: dict[str, Type]
    body: Term = field(init=False)


@dataclass(eq=False, repr=False)
class Step:
    """`outcome` follows when `condition` has the value `on`, unless an exception holds."""

    span: Span
    condition: Term
    on: bool
    outcome: Outcome
    message: Term | None
    once: bool = False
    exceptions: tuple["Step", ...] = ()


class Purpose(StrEnum):
    """Why a rule is there."""

    DUTY = "rule"
    CROSS_CHECK = "cross-check"  # It asks only whether the facts that are given can all be true.
    RECORD = "checked by"  # It holds a figure to the record.


@dataclass(eq=False, repr=False)
class Rule(Provision):
    purpose: Purpose
    id: str
    subject: Shape
    about: str | None
    statement: str
    citations: tuple[str, ...]
    basis: str | None  # What it rests on, if that is no clause of the instrument.
    pointer: Field | None
    guards: tuple[Step, ...]
    requirements: tuple[Step, ...]

    @property
    def citation(self) -> str:
        return self.basis or _as_listed(self.citations)

    @property
    def steps(self) -> list[Step]:
        """Each guard, requirement and exception."""
        return [inner for step in (*self.guards, *self.requirements) for inner in (step, *step.exceptions)]


@dataclass(eq=False, repr=False)
class FixedFigure(Provision):
    """A fact that someone other than the document's author fixes. `value` is the fact, or a measure of it."""

    subject: Shape
    field: Field
    value: Term
    fixed_by: str
    citations: tuple[str, ...]
    condition: Term | None
    recorded: Term | None
    duties: tuple[Rule, ...] = ()  # Those that depend on it.
    may_lift: tuple[Rule, ...] = ()  # Those among them that it can keep from applying.

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def citation(self) -> str:
        return _as_listed(self.citations)


def _as_listed(references: tuple[str, ...]) -> str:
    """Clauses as a lawyer lists them: 6.5.1(a), (c)."""
    stems = [reference.partition("(")[0] for reference in references]
    return ", ".join(
        reference.removeprefix(stem) if stem == previous and stem != reference else reference
        for reference, stem, previous in zip(references, stems, [None, *stems], strict=False)
    )


@dataclass(eq=False, repr=False)
class Refusal(Provision):
    subject: Shape
    condition: Term
    message: Term


@dataclass(eq=False, repr=False)
class Report(Provision):
    name: str
    value: Term
    condition: Term | None


@dataclass(eq=False, repr=False)
class Fill(Provision):
    subject: Shape
    fact: Fact
    value: Term
    condition: Term | None


@dataclass(eq=False, repr=False)
class Example(Provision):
    """An `outcome` of None means that the document is to be refused."""

    title: str
    rule: Rule | None
    document: dict[str, Any]
    table_rows: dict[str, list[dict[str, Any]]]
    outcome: Outcome | None
    subject: str | None
    expected: Term | None
    confirmations: tuple[Term, ...]


@dataclass(eq=False, repr=False)
class Kind(Provision):
    name: str
    description: str
    shape: Shape
    main_list: Fact | None = None
    recognised: bool = False  # A table is known to be of this kind by its header alone.
    refusals: list[Refusal] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    figures: list[FixedFigure] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)
    template: dict[str, Any] = field(default_factory=dict)


class BusinessDays(NamedTuple):
    holidays: Table
    years: Table


@dataclass(eq=False, repr=False)
class Arrangement:
    name: str
    title: str
    source: str
    year_opening: DayOfYear
    notices: tuple[str, ...]
    files: list[RuleFile]
    units: dict[str, Quantity]
    business_days: BusinessDays | None = None
    clauses: dict[str, Clause] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)
    kinds: dict[str, Kind] = field(default_factory=dict)
    scenarios: dict[Span, bool] = field(default_factory=dict)  # Each one's name, and whether it is used.
    provisions: list[Provision] = field(default_factory=list)  # All of them, in the order written.

    def kind(self, name: str) -> Kind:
        if name not in self.kinds:
            message = f"{self.name} has no kind of document called {quoted(name)}."
            raise ClausewiseError(Diagnostic(message, hint=suggestion(name, self.kinds)))
        return self.kinds[name]
