"""What a term can name: facts, the records that hold them, tables and definitions."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from validator.language.spans import Span
from validator.limits import LAST_YEAR
from validator.values.types import ListOf, Quantity, Type
from validator.values.unknown import Value

# The variable that holds the record which a rule or definition is about. No written name can clash with it.
SUBJECT = "<subject>"
# The columns that every dated table has.
FIRST_DAY, LAST_DAY = "from", "to"
# What a row that is in force until further notice gives as its last day, and the day that this stands for.
NO_END, FURTHEST_DAY = "no end", date(LAST_YEAR, 12, 31)
# Every record may hold a note, and every document these as well. No rule can read them.
RECORD_EXTRAS = ("note",)
DOCUMENT_EXTRAS = ("$schema", "title", "arrangement", "kind", *RECORD_EXTRAS)


@dataclass(eq=False, repr=False, slots=True)
class Term:
    """A checked expression. Its kinds are in `terms`."""

    span: Span
    type: Type

    @property
    def parts(self) -> tuple["Term", ...]:
        """The terms written directly inside this one."""
        return ()

    def walk(self) -> Iterator["Term"]:
        yield self
        for part in self.parts:
            yield from part.walk()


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
    # The exceptions and amendments that are stated elsewhere. Its terms and steps already include theirs.
    overrides: list["Provision"] = field(default_factory=list, kw_only=True)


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
    CARRIED = auto()  # A value of the row before this one. Its default is that of the first row.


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
    carried: "Definition | None" = None  # What it was in the preceding row.
    no_range_because: str | None = None
    often_headed: tuple[str, ...] = ()  # What other systems call it, for drafting a profile.
    empty_by_default: bool = False
    for_the_record: bool = False  # No rule is meant to use it.
    origin: Origin = Origin.STATED
    shared: bool = False  # Of a list: its look-ups reach the other documents that are checked with this one.
    only_on_request: bool = False  # Of its sharing.
    ranked_by: tuple["Definition", ...] = ()  # Of the preceding row with the same key: the date and the key.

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
    options: tuple[Span, ...] = ()  # Of a list or table, as written in each of its declarations.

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
