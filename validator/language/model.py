"""A checked arrangement: its clauses, kinds of document, definitions, rules and examples."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, NamedTuple

from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language.declarations import Definition, Fact, Provision, Shape, Table, Term
from validator.language.spans import RuleFile, Span
from validator.language.terms import Call, Field
from validator.values.dates import DayOfYear
from validator.values.types import Quantity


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


@dataclass(eq=False, repr=False)
class Clause:
    span: Span
    reference: str
    title: str | None
    unchecked: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)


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
    citations: tuple[str, ...] = ()  # Of an exception that is stated under its own clause.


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
    # Latest first. Each is a whole rule, whose first guard says when it takes this one's place.
    amendments: tuple["Rule", ...] = ()
    amends: "Rule | None" = None
    has_cited_rows: bool = False  # It uses a decision in which some row cites a clause.

    @property
    def citation(self) -> str:
        return self.basis or _as_listed(self.citations)

    def citation_with(self, others: tuple[str, ...]) -> str:
        further = tuple(dict.fromkeys(other for other in others if other not in self.citations))
        return f"{self.citation}, {_as_listed(further)}".removeprefix(", ") if further else self.citation

    @property
    def steps(self) -> list[Step]:
        """Each guard, requirement and exception, with those of its amendments."""
        outer = (step for rule in (self, *self.amendments) for step in (*rule.guards, *rule.requirements))
        return [inner for step in outer for inner in (step, *step.exceptions)]


@dataclass(eq=False, repr=False)
class Override(Provision):
    """Where an exception, or an amendment to a definition, is stated. Its meaning is part of `target`."""

    target: Rule | Definition
    citations: tuple[str, ...]

    @property
    def subject(self) -> Shape | None:
        return self.target.subject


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
    is_suggestion: bool = False  # The rules allow the value, but do not fix it.


@dataclass(eq=False, repr=False)
class Example(Provision):
    """An `outcome` of None means that the document is to be refused.

    One of a definition has no `rule`. It passes if `tested` is `expected`, and is otherwise to be unknown.
    """

    title: str
    rule: Rule | None
    document: dict[str, Any]
    table_rows: dict[str, list[dict[str, Any]]]
    outcome: Outcome | None
    subject: str | None
    expected: Term | None
    confirmations: tuple[Term, ...]
    tested: Call | None = None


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


class Use(StrEnum):
    """What an extract's rows are for."""

    EXPORT = auto()
    RECORDING = auto()  # They are added to the table `name`.
    START = auto()  # They fill the list, section or document `name` in a year's starter.
    SUSPICION = auto()  # They are other facts, with which a failing row might have passed.
    DEADLINE = auto()  # Each has `who`, `what`, `due_on` and perhaps `about`, `lapses_on`, `done`, `done_on`.


class Drawing(NamedTuple):
    """A row for each record of `subject`, or for each item of `source` under the name `variable`."""

    subject: Shape | None
    variable: str
    source: Term | None
    failing: tuple[Rule, ...]
    condition: Term | None
    columns: dict[str, Term]


@dataclass(eq=False, repr=False)
class Extract(Provision):
    """Rows that are drawn from a document or, with no `kind`, from the arrangement alone."""

    use: Use
    name: str
    kind: Kind | None
    drawings: tuple[Drawing, ...]
    description: str
    citations: tuple[str, ...]
    largest_first: str | None
    keeps_columns: bool

    @property
    def citation(self) -> str:
        return _as_listed(self.citations)

    @property
    def is_of_failures(self) -> bool:
        return all(drawing.failing for drawing in self.drawings)

    @property
    def terms(self) -> list[Term]:
        parts = (part for d in self.drawings for part in (d.source, d.condition, *d.columns.values()))
        return [part for part in parts if part]


class Job(NamedTuple):
    """Something that a person comes to do, with one kind of document."""

    title: str
    description: str
    kind: Kind
    starts_from_form: bool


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
    labels: dict[tuple[str | None, str], str] = field(default_factory=dict)  # By kind, if any, and name.
    symbols: dict[tuple[str | None, str], str] = field(default_factory=dict)  # Likewise.
    jobs: list[Job] = field(default_factory=list)
    extracts: list[Extract] = field(default_factory=list)
    scenarios: dict[Span, bool] = field(default_factory=dict)  # Each one's name, and whether it is used.
    provisions: list[Provision] = field(default_factory=list)  # All of them, in the order written.

    def label(self, name: str, kind: Kind | None = None) -> str:
        """What a person calls anything that has a name, as it would stand within a sentence."""
        scopes = (kind.name, None) if kind else (None,)
        words, said = name.replace(".", "_").split("_"), []
        while words:
            for length in range(len(words), 0, -1):
                run = "_".join(words[:length])
                if own := [self.labels[scope, run] for scope in scopes if (scope, run) in self.labels]:
                    break
            said.append(own[0] if own else words[0])
            words = words[length:]
        return " ".join(filter(None, said))

    def shapes(self) -> list[Shape]:
        """Of every kind of document and every table, and of all that they hold."""
        outer = [kind.shape for kind in self.kinds.values()] + [table.shape for table in self.tables.values()]
        return [shape for each in outer for shape in (each, *each.descendants())]

    def extracts_for(self, use: Use, kind: Kind | None) -> list[Extract]:
        return [extract for extract in self.extracts if extract.use is use and extract.kind is kind]

    def kind(self, name: str) -> Kind:
        if name not in self.kinds:
            message = f"{self.name} has no kind of document called {quoted(name)}."
            raise ClausewiseError(Diagnostic(message, hint=suggestion(name, self.kinds)))
        return self.kinds[name]
