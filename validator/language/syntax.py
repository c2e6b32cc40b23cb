"""A rule file as it is written, before any name is looked up.

Nodes compare by what they say: where they stand is left out, so layout and comments don't count.
"""

from dataclasses import dataclass, field
from typing import TypeAlias

from validator.language.spans import Span
from validator.values.dates import DayOfYear
from validator.values.numbers import Figure
from validator.values.types import Type
from validator.values.unknown import Value


@dataclass(frozen=True)
class Node:
    span: Span = field(compare=False, repr=False)


# Expressions


@dataclass(frozen=True)
class Name(Node):
    """A name, or a keyword or phrase whose place matters."""

    text: str


@dataclass(frozen=True)
class Literal(Node):
    value: Value
    type: Type


@dataclass(frozen=True)
class Number(Node):
    """`units` are joined by "per"."""

    value: Figure
    units: tuple[Name, ...] = ()
    percentage: bool = False


@dataclass(frozen=True)
class Placeholder(Node):
    expression: "Expression"
    as_percentage: bool
    shown_like: "Expression | None" = None  # Whose unit and style it takes.


@dataclass(frozen=True)
class Wording(Node):
    parts: tuple[str | Placeholder, ...]


@dataclass(frozen=True)
class Reference(Node):
    """`name`, `name (arguments)` or `owner's name`."""

    name: Name
    arguments: tuple["Expression", ...] = ()
    owner: "Expression | None" = None


@dataclass(frozen=True)
class Operation(Node):
    operator: Name
    operands: tuple["Expression", ...]


@dataclass(frozen=True)
class Items(Node):
    items: tuple["Expression", ...]


@dataclass(frozen=True)
class Each(Node):
    body: "Expression"
    variable: Name
    source: "Expression | None"
    condition: "Expression | None"


@dataclass(frozen=True)
class Lookup(Node):
    column: Name
    table: Name
    keys: tuple["Expression", ...]
    day: "Expression | None"


@dataclass(frozen=True)
class Decision(Node):
    rows: tuple[tuple["Expression", "Expression"], ...]
    otherwise: "Expression"
    citations: tuple[tuple[Name, ...], ...]  # Those of each row, and then of the `otherwise`.


Expression: TypeAlias = (
    Name | Literal | Number | Wording | Reference | Operation | Items | Each | Lookup | Decision
)


# The instrument


@dataclass(frozen=True)
class Heading(Node):
    title: str
    source: str
    year_opening: DayOfYear
    notices: tuple[str, ...]


@dataclass(frozen=True)
class Calendar(Node):
    holidays: Name
    years: Name


@dataclass(frozen=True)
class Use(Node):
    module: str
    citations: tuple[Name, ...]


@dataclass(frozen=True)
class Unit(Node):
    name: Name
    size: Number | None


@dataclass(frozen=True)
class Clause(Node):
    reference: Name
    title: str | None


@dataclass(frozen=True)
class Unchecked(Node):
    reason: str


@dataclass(frozen=True)
class Label(Node):
    name: Name
    words: str
    symbol: str | None


@dataclass(frozen=True)
class Job(Node):
    title: str
    start: Name
    description: str


@dataclass(frozen=True)
class Reading(Node):
    text: str


# Facts


@dataclass(frozen=True)
class Measured(Node):
    units: tuple[Name, ...]


@dataclass(frozen=True)
class Several(Node):
    item: "WrittenType"


WrittenType: TypeAlias = Type | Measured | Several


@dataclass(frozen=True)
class Document(Node):
    name: Name
    description: str | None


@dataclass(frozen=True)
class Option(Node):
    """What follows a comma in a declaration: `at least 1 day`, `by default yes`, `dated`."""

    phrase: str
    value: Expression | None = None
    reason: str | None = None
    key: Name | None = None  # Of an order: what the rows that are ordered together have in common.
    texts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Fact(Node):
    name: Name
    type: WrittenType
    options: tuple[Option, ...]
    description: str | None


@dataclass(frozen=True)
class Section(Node):
    name: Name
    description: str | None
    members: tuple["Member", ...]


@dataclass(frozen=True)
class List(Node):
    name: Name
    item: Name
    keys: tuple[Name, ...]
    options: tuple[Option, ...]
    description: str | None
    members: tuple["Member", ...]


Member: TypeAlias = Fact | Section | List


@dataclass(frozen=True)
class Table(Node):
    rows: List


@dataclass(frozen=True)
class Group(Node):
    item: Name
    keys: tuple[Name, ...]
    name: Name


@dataclass(frozen=True)
class Refusal(Node):
    subject: Name | None
    condition: Expression
    message: Wording


# Definitions and rules


@dataclass(frozen=True)
class Definition(Node):
    name: Name
    parameters: tuple[tuple[Name, WrittenType], ...]
    subject: Name | None
    body: Expression


@dataclass(frozen=True)
class Step(Node):
    """A guard, a requirement, or an exception to one. `phrase` says what follows from it."""

    phrase: str
    condition: Expression
    message: Wording | None
    exceptions: tuple["Step", ...] = ()


@dataclass(frozen=True)
class Rule(Node):
    """`opening` is the phrase that it begins with, and `basis` what it rests on outside the instrument."""

    opening: str
    id: Name
    subject: Name | None
    about: str | None
    statement: str
    citations: tuple[Name, ...]
    basis: str | None
    pointer: Expression | None
    guards: tuple[Step, ...]
    requirements: tuple[Step, ...]


@dataclass(frozen=True)
class Carry(Node):
    carried: Name
    subject: Name
    name: Name
    start: Expression


@dataclass(frozen=True)
class Excuse(Node):
    """An exception to a rule, stated apart from it."""

    id: Name
    about: str | None
    citations: tuple[Name, ...]
    step: Step


@dataclass(frozen=True)
class AmendedRule(Node):
    """The first of its guards says when it begins."""

    id: Name
    about: str | None
    citations: tuple[Name, ...]
    statement: str
    guards: tuple[Step, ...]
    requirements: tuple[Step, ...]


@dataclass(frozen=True)
class NewValue(Node):
    """An exception or an amendment to a definition."""

    is_amendment: bool
    name: Name
    subject: Name | None
    citations: tuple[Name, ...]
    condition: Expression
    value: Expression


@dataclass(frozen=True)
class FixedFigure(Node):
    """Where it has a record, the Rule that holds it to that follows as the next statement."""

    fact: Expression
    subject: Name | None
    measure: Expression | None
    fixed_by: str
    citations: tuple[Name, ...]
    condition: Expression | None
    recorded: Expression | None


@dataclass(frozen=True)
class Report(Node):
    name: Name
    value: Expression | None
    as_percentage: Name | None
    condition: Expression | None


@dataclass(frozen=True)
class Fill(Node):
    opening: Name
    fact: Name
    subject: Name | None
    value: Expression
    condition: Expression | None


@dataclass(frozen=True)
class Selection(Node):
    item: Name | None
    source: Expression | None
    failing: tuple[Name, ...] | None
    condition: Expression | None


Column: TypeAlias = tuple[Name, Expression | None]
Drawing: TypeAlias = tuple[Selection, tuple[Column, ...]]


@dataclass(frozen=True)
class Extract(Node):
    """`use` is the name of its form in the grammar."""

    use: str
    name: Name
    drawings: tuple[Drawing, ...]
    description: str = ""
    citations: tuple[Name, ...] = ()
    largest_first: Name | None = None
    keeps_columns: bool = False


# Examples


@dataclass(frozen=True)
class Given(Node):
    """`name is value`. With no value, the fact is taken away again."""

    name: Name
    value: Expression | None


@dataclass(frozen=True)
class Nested(Node):
    """A row or a section: `name (settings)`."""

    name: Name
    settings: tuple["Setting", ...]


Setting: TypeAlias = Given | Nested | Name


@dataclass(frozen=True)
class Scenario(Node):
    name: Name
    settings: tuple[Setting, ...]


@dataclass(frozen=True)
class Template(Node):
    settings: tuple[Setting, ...]


@dataclass(frozen=True)
class Example(Node):
    """It is of a `rule` or a `definition`, or about a `row` that is refused. `outcome` may be "value"."""

    title: str
    rule: Name | None
    settings: tuple[Setting, ...]
    outcome: str
    subject: str | None
    expected: Expression | None
    confirmations: tuple[Expression, ...]
    definition: Reference | None = None
    row: Name | None = None


@dataclass(frozen=True)
class Equivalence(Node):
    words: str
    other_words: str
    owner: Name | None
    reason: str


@dataclass(frozen=True)
class File(Node):
    statements: tuple[Node, ...]
