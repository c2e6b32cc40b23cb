"""Checked expressions: every name is resolved and every term has its type."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from validator.language.declarations import Definition, Fact, Table
from validator.language.declarations import Term as Term
from validator.language.spans import Span
from validator.values.types import Type
from validator.values.unknown import Value

if TYPE_CHECKING:
    from validator.language.builtins import Builtin


def _present(*terms: Term | None) -> tuple[Term, ...]:
    return tuple(term for term in terms if term is not None)


@dataclass(eq=False, repr=False, slots=True)
class Constant(Term):
    value: Value


@dataclass(eq=False, repr=False, slots=True)
class Variable(Term):
    """A parameter or a record in scope, or the record that holds that one, `levels_up` times over."""

    name: str
    levels_up: int = 0


@dataclass(eq=False, repr=False, slots=True)
class Field(Term):
    record: Term
    fact: Fact

    @property
    def name(self) -> str:
        """The fact's name, after those of the sections that hold it."""
        return f"{self.record.name}.{self.fact.name}" if isinstance(self.record, Field) else self.fact.name

    @property
    def parts(self) -> tuple[Term, ...]:
        return (self.record,)


@dataclass(eq=False, repr=False, slots=True)
class Given(Term):
    """Whether the document itself states a field."""

    field: Field

    @property
    def parts(self) -> tuple[Term, ...]:
        return (self.field,)


@dataclass(eq=False, repr=False, slots=True)
class Call(Term):
    definition: Definition
    record: Term | None
    arguments: tuple[Term, ...]

    @property
    def parts(self) -> tuple[Term, ...]:
        return _present(self.record, *self.arguments)


@dataclass(eq=False, repr=False, slots=True)
class Apply(Term):
    builtin: "Builtin"
    operands: tuple[Term, ...]
    operator: Span

    @property
    def parts(self) -> tuple[Term, ...]:
        return self.operands


@dataclass(eq=False, repr=False, slots=True)
class Items(Term):
    items: tuple[Term, ...]

    @property
    def parts(self) -> tuple[Term, ...]:
        return self.items


@dataclass(eq=False, repr=False, slots=True)
class Each(Term):
    variable: str
    source: Term
    condition: Term | None
    body: Term

    @property
    def parts(self) -> tuple[Term, ...]:
        return _present(self.source, self.condition, self.body)


@dataclass(eq=False, repr=False, slots=True)
class Choice(Term):
    """The value of the first row whose condition holds."""

    rows: tuple[tuple[Term, Term], ...]
    otherwise: Term
    citations: dict[Term, tuple[str, ...]] = field(
        default_factory=dict
    )  # By the value of each row that has any.

    @property
    def parts(self) -> tuple[Term, ...]:
        return (*(term for row in self.rows for term in row), self.otherwise)


def cited_within(term: Term) -> list[str]:
    """The clauses that the rows of its decisions cite."""
    choices = (part for part in term.walk() if isinstance(part, Choice))
    return [clause for choice in choices for row in choice.citations.values() for clause in row]


@dataclass(eq=False, repr=False, slots=True)
class Rows(Term):
    table: Table


@dataclass(eq=False, repr=False, slots=True)
class Lookup(Term):
    """The row of a table that has these keys, and is in force on `day` if the table is dated."""

    table: Table
    keys: tuple[Term, ...]
    day: Term | None

    @property
    def parts(self) -> tuple[Term, ...]:
        return _present(*self.keys, self.day)


@dataclass(eq=False, repr=False, slots=True)
class Wording(Term):
    """A text with values in it, each with the type that it is to be shown as."""

    pieces: tuple[str | tuple[Term, Type], ...]

    @property
    def parts(self) -> tuple[Term, ...]:
        return tuple(piece[0] for piece in self.pieces if not isinstance(piece, str))
