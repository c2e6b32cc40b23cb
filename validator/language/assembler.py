"""Builds a checked Arrangement from its statements, and gathers every fault on the way."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from validator.errors import ClausewiseError, Diagnostic, listed, quoted, suggestion
from validator.language import syntax
from validator.language.choice_labels import label_choices
from validator.language.declarations import Definition, Equivalence, Fact, Provision, Shape, Table
from validator.language.definitions import Definitions
from validator.language.examples import ExampleChecker
from validator.language.extracts import ExtractChecker
from validator.language.facts import FactDeclarer, has_option
from validator.language.figures import FigureChecker, note_duties
from validator.language.layout import companion_of, is_companion
from validator.language.model import (
    Arrangement,
    BusinessDays,
    Clause,
    FixedFigure,
    Job,
    Kind,
    Override,
    Purpose,
    Refusal,
    Rule,
    Use,
)
from validator.language.modules import Placed, Sequencer, read_rule_file
from validator.language.quantities import Units
from validator.language.reach import reached_from
from validator.language.rules import RuleChecker, definition_named, subject_shape
from validator.language.spans import RuleFile
from validator.language.terms import Choice
from validator.values.types import DATE, NUMBER, TEXT, Type, fits

_HOLIDAY_COLUMNS: dict[str, Type] = {"date": DATE, "name": TEXT, "status": TEXT}
_YEAR_COLUMNS: dict[str, Type] = {"year": NUMBER}
_MARKABLE = (Rule, Definition, Refusal, Override)


def assemble(
    folder: Path,
    paths: Sequence[Path],
    roots: Sequence[Path],
    read: Callable[[Path], RuleFile] = read_rule_file,
    *,
    companions: bool = True,
) -> Arrangement:
    """Check the rule files at `paths`. Modules are looked for under each of `roots` in turn."""
    sequencer = Sequencer(roots, read, companions=companions)
    statements = sequencer.statements(paths)
    if sequencer.faults:
        raise ClausewiseError(*dict.fromkeys(sequencer.faults))
    return checked(folder, paths, statements, sequencer.files)


def checked(
    folder: Path, paths: Sequence[Path], statements: list[Placed], files: list[RuleFile]
) -> Arrangement:
    arrangement, units = _headed(folder, paths, statements, files)
    _Assembler(arrangement, units, statements).run()
    return arrangement


def declared(
    folder: Path, paths: Sequence[Path], statements: list[Placed]
) -> tuple[Arrangement, Definitions]:
    """For an editor: as many names as can be declared despite any fault. It can judge nothing."""
    arrangement, units = _headed(folder, paths, statements, [])
    return arrangement, _Assembler(arrangement, units, statements, lenient=True).declare()


def _headed(
    folder: Path, paths: Sequence[Path], statements: list[Placed], files: list[RuleFile]
) -> tuple[Arrangement, Units]:
    headings = [placed.node for placed in statements if isinstance(placed.node, syntax.Heading)]
    if not headings:
        hint = 'Begin one with: arrangement "Its title" source "Where it is found" years begin on 1 July'
        raise ClausewiseError(
            Diagnostic("No file says which arrangement this is.", str(paths[0]), 1, 1, hint)
        )
    heading, *others = headings
    if others:
        raise others[0].span.error("A folder holds one arrangement.", f"The first is at {heading.span!r}.")
    units = Units()
    arrangement = Arrangement(
        folder.name,
        heading.title,
        heading.source,
        heading.year_opening,
        heading.notices,
        files,
        units.by_name,
    )
    return arrangement, units


def _name_of(provision: Rule | Definition | Refusal | Override) -> str:
    if isinstance(provision, Override):
        return _name_of(provision.target)
    if isinstance(provision, Refusal):
        return "a refusal"
    return provision.id if isinstance(provision, Rule) else provision.name


def _cited(node: syntax.Excuse | syntax.AmendedRule | syntax.NewValue, placed: Placed) -> tuple[str, ...]:
    if citations := tuple(citation.text for citation in node.citations) or placed.citations:
        return citations
    raise node.span.error(
        "This cites no clause.", "Put a 'clause' line above it, or add 'under' and the clause."
    )


class _Assembler:
    def __init__(
        self, arrangement: Arrangement, units: Units, statements: list[Placed], *, lenient: bool = False
    ) -> None:
        self._lenient = lenient
        self._arrangement = arrangement
        self._units = units
        self._statements = statements
        self._definitions = Definitions(arrangement, units)
        self._checker = self._definitions.checker
        self._facts = FactDeclarer(units, self._checker, self._definitions.defer)
        self._rules = RuleChecker(self._checker)
        self._figures = FigureChecker(self._definitions)
        self._examples = ExampleChecker(arrangement, self._checker)
        self._made: dict[int, Provision | Clause] = {}  # By the statement's position.
        self._faults: dict[Diagnostic, None] = {}
        self._position = 0

    def declare(self) -> Definitions:
        """Each pass needs the names that the passes before it declare."""
        self._pass({syntax.Unit: self._unit, syntax.Clause: self._clause, syntax.Document: self._document})
        members: dict[type, Any] = dict.fromkeys((syntax.Fact, syntax.Section, syntax.List), self._member)
        self._pass(
            members | {syntax.Table: self._table, syntax.Scenario: self._scenario, syntax.Label: self._label}
        )
        self._pass(
            {syntax.Group: self._group, syntax.Calendar: self._calendar, syntax.Unchecked: self._unchecked}
        )
        self._pass(
            {
                syntax.Carry: lambda node, p: self._facts.carried(
                    node, subject_shape(self._kind(p), node.subject)
                )
            }
        )
        self._pass({
            syntax.Definition: self._definition,
            syntax.FixedFigure: lambda node, placed: self._figures.declare(node, self._kind(placed)),
        })  # fmt: skip
        self._pass({syntax.NewValue: self._new_value})
        return self._definitions

    def run(self) -> None:
        for definition in self.declare().all:
            with self._gathering_faults():
                self._definitions.body_of(definition, definition.span)
        self._pass({syntax.FixedFigure: self._figure})
        self._pass({syntax.Carry: self._check_carried})
        self._pass({
            syntax.Rule: lambda node, placed: self._rules.rule(node, self._kind(placed), placed.citations),
            syntax.Refusal: lambda node, placed: self._rules.refusal(node, self._kind(placed)),
            syntax.Report: lambda node, placed: self._rules.report(node, self._kind(placed)),
            syntax.Fill: lambda node, placed: self._rules.fill(node, self._kind(placed)),
        })  # fmt: skip
        self._pass(
            {syntax.AmendedRule: lambda node, p: self._rules.amendment(node, self._kind(p), _cited(node, p))}
        )
        self._pass({syntax.Excuse: lambda node, p: self._rules.excuse(node, self._kind(p), _cited(node, p))})
        self._pass({syntax.Extract: self._extract, syntax.Job: self._job})
        for kind in self._arrangement.kinds.values():
            note_duties(kind)
            label_choices(self._arrangement, kind)
            for rule in kind.rules if self._checker.has_cited_rows else ():
                used = reached_from(step.condition for step in rule.steps)
                rule.has_cited_rows = any(isinstance(term, Choice) and term.citations for term in used)
        self._pass({
            syntax.Example: self._example,
            syntax.Template: lambda node, placed: self._examples.template(node, self._kind(placed)),
        })  # fmt: skip
        self._pass({syntax.Reading: self._reading, syntax.Equivalence: self._equivalence})
        in_order = dict.fromkeys(made for _, made in sorted(self._made.items()))
        self._arrangement.provisions = [made for made in in_order if isinstance(made, Provision)]

    def _pass(self, handlers: dict[type, Callable[[Any, Placed], Provision | Clause | None]]) -> None:
        for position, placed in enumerate(self._statements):
            self._position = position
            if handler := handlers.get(type(placed.node)):
                with self._gathering_faults():
                    if made := handler(placed.node, placed):
                        self._made[self._position] = made
                    if isinstance(made, Provision):
                        made.clause = made.clause or placed.clause
        if self._faults and not self._lenient:  # Going on would only report what follows from these.
            raise ClausewiseError(*self._faults)

    @contextmanager
    def _gathering_faults(self) -> Iterator[None]:
        try:
            yield
        except ClausewiseError as error:
            self._faults.update(dict.fromkeys(error.diagnostics))

    def _kind(self, placed: Placed) -> Kind:
        if placed.kind is None:
            raise placed.node.span.error(
                "This belongs to a kind of document, and none has been named.",
                "Above it, write 'document' and the kind's name.",
            )
        name, kinds = placed.kind.text, self._arrangement.kinds
        if name not in kinds:  # Only a companion can name a kind without making it.
            raise placed.kind.span.error(
                f"There is no kind of document {quoted(name)}.", suggestion(name, kinds)
            )
        return kinds[name]

    def _above(self, wanted: tuple[type, ...], *, same_file: bool) -> Any:
        """The nearest thing of a wanted type that was made above the present statement."""
        file = self._statements[self._position].node.span.file
        for position in reversed(range(self._position)):
            if same_file and self._statements[position].node.span.file is not file:
                continue
            if isinstance(made := self._made.get(position), wanted):
                return made
            if isinstance(made, Override) and isinstance(made.target, wanted):
                return made.target
        return None

    def _unit(self, node: syntax.Unit, _: Placed) -> None:
        self._units.declare(node)

    def _clause(self, node: syntax.Clause, _: Placed) -> Clause:
        reference = node.reference.text
        clause = self._arrangement.clauses.setdefault(reference, Clause(node.span, reference, node.title))
        if node.title and clause.title not in (None, node.title):
            raise node.span.error(
                f"Clause {reference} has another title at {clause.span!r}.", "Give it only once."
            )
        clause.title = clause.title or node.title
        return clause

    def _label(self, node: syntax.Label, placed: Placed) -> None:
        key = placed.kind.text if placed.kind else None, node.name.text
        self._arrangement.labels[key] = node.words
        if node.symbol:
            self._arrangement.symbols[key] = node.symbol

    def _job(self, node: syntax.Job, placed: Placed) -> None:
        from_form = node.start.text == "starts from a form"
        self._arrangement.jobs.append(Job(node.title, node.description, self._kind(placed), from_form))

    def _unchecked(self, node: syntax.Unchecked, placed: Placed) -> None:
        if placed.clause is None:
            raise node.span.error(
                "This does not say which clause is not checked.", "Put a 'clause' line above it."
            )
        self._arrangement.clauses[placed.clause].unchecked.append(node.reason)

    def _document(self, node: syntax.Document, _: Placed) -> Kind | None:
        name = node.name.text
        if is_companion(node.span.file.path):
            return None
        kind = self._arrangement.kinds.setdefault(name, Kind(node.span, name, "", Shape(name)))
        if node.description is None:
            return None
        if kind.description:
            raise node.span.error(
                f"{name} is described twice.", f"To go on with it, write only 'document {name}'."
            )
        kind.span, kind.description = node.span, node.description
        return kind

    def _member(self, node: syntax.Member, placed: Placed) -> Provision:
        kind = self._kind(placed)
        fact = self._facts.declare(node, kind.shape)
        if isinstance(node, syntax.List) and has_option(node, "the main list"):
            if kind.main_list not in (None, fact):
                raise node.name.span.error(f"{kind.name} already has a main list.")
            kind.main_list = fact
            kind.recognised |= has_option(node, "recognised by its header")
        return fact

    def _table(self, node: syntax.Table, _: Placed) -> Table:
        name, tables = node.rows.name, self._arrangement.tables
        if earlier := tables.get(name.text):
            if earlier.span == node.span:  # Its module is used by several kinds of document.
                return earlier
            raise name.span.error(
                f"There is already a table {quoted(name.text)}.", f"It is at {earlier.span!r}."
            )
        tables[name.text] = Table(
            node.span, name.text, self._facts.table(node.rows), node.rows.description or ""
        )
        return tables[name.text]

    def _scenario(self, node: syntax.Scenario, placed: Placed) -> None:
        self._examples.add_scenario(node, self._kind(placed) if placed.kind else None)

    def _group(self, node: syntax.Group, placed: Placed) -> Provision:
        rows = subject_shape(self._kind(placed), node.item)
        if rows.members:
            raise node.item.span.error("Groups cannot be grouped again.", "Group the rows themselves.")
        return self._facts.group(node, rows)

    def _calendar(self, node: syntax.Calendar, _: Placed) -> None:
        for name, columns in ((node.holidays, _HOLIDAY_COLUMNS), (node.years, _YEAR_COLUMNS)):
            facts = self._checker.table(name).shape.facts
            if not all(column in facts and fits(facts[column].type, columns[column]) for column in columns):
                wanted = listed(f"{column} ({type_})" for column, type_ in columns.items())
                raise name.span.error(f"To serve the calendar, {name.text} must have {wanted}.")
        days = BusinessDays(self._checker.table(node.holidays), self._checker.table(node.years))
        if self._arrangement.business_days not in (None, days):
            raise node.span.error("Business days are already defined.")
        self._arrangement.business_days = days

    def _definition(self, node: syntax.Definition, placed: Placed) -> Definition:
        name = node.name.text
        subject = subject_shape(self._kind(placed), node.subject) if placed.kind or node.subject else None
        parameters = {parameter.text: self._units.type(type_) for parameter, type_ in node.parameters}
        if len(parameters) < len(node.parameters):
            raise node.name.span.error("Two of this definition's inputs have the same name.")
        definitions = subject.definitions if subject else self._arrangement.definitions
        taken = subject.facts if subject else self._arrangement.tables
        if earlier := definitions.get(name) or taken.get(name):
            raise node.name.span.error(
                f"{quoted(name)} already has a meaning.", f"It is at {earlier.span!r}."
            )
        definitions[name] = Definition(node.span, name, subject, parameters)
        self._definitions.defer(definitions[name], node.body)
        return definitions[name]

    def _new_value(self, node: syntax.NewValue, placed: Placed) -> Provision:
        kind = self._kind(placed) if placed.kind or node.subject else None
        definition = definition_named(node.name, self._arrangement, kind, node.subject)
        for earlier in definition.overrides:
            if earlier.span == node.span:  # Its module is used by several kinds of document.
                return earlier
        citations = _cited(node, placed)
        names = tuple(syntax.Name(node.span, citation) for citation in citations)
        self._definitions.override(definition, replace(node, citations=names))
        definition.overrides.append(Override(node.span, definition, citations))
        return definition.overrides[-1]

    def _check_carried(self, _: syntax.Carry, __: Placed) -> None:
        fact = self._made[self._position]
        assert isinstance(fact, Fact)
        self._definitions.check_carried(fact)

    def _figure(self, node: syntax.FixedFigure, placed: Placed) -> Provision:
        return self._figures.figure(node, self._kind(placed), placed.citations)

    def _extract(self, node: syntax.Extract, placed: Placed) -> Provision:
        kind = self._kind(placed) if placed.kind or node.use != Use.DEADLINE else None
        return ExtractChecker(self._arrangement, self._checker).extract(node, kind, placed.citations)

    def _example(self, node: syntax.Example, placed: Placed) -> Provision:
        kind = self._kind(placed)
        if is_companion(node.span.file.path):
            return self._examples.example(node, kind, None)
        above = self._above((Rule, Refusal) if node.outcome == "refusal" else (Rule,), same_file=False)
        above = getattr(above, "amends", None) or above
        if above in kind.refusals:
            return self._examples.example(node, kind, above.subject)
        return self._examples.example(node, kind, above if above in kind.rules else None)

    def _equivalence(self, node: syntax.Equivalence, _: Placed) -> None:
        owners = self._named_by(node, node.owner) if node.owner else [self._above(_MARKABLE, same_file=True)]
        if None in owners:
            raise node.span.error(
                "This follows nothing.",
                "Put it under a definition, a rule or a refusal, or name one with 'in' before 'because'.",
            )
        mark = Equivalence(node.span, node.words, node.other_words, node.reason)
        for owner in owners:
            owner.equivalences += [mark] * (mark not in owner.equivalences)

    def _named_by(self, note: syntax.Equivalence, name: syntax.Name) -> list[Any]:
        """What a note names, in its own rule file. Its words tell apart those of one name."""
        file = companion_of(Path(note.span.file.path))
        named = [
            made
            for made in self._made.values()
            if isinstance(made, _MARKABLE)
            and _name_of(made) == name.text
            and companion_of(Path(made.span.file.path)) == file
        ]
        if not named:
            raise name.span.error(f"The rule file has nothing that {quoted(name.text)} could mean.")
        named = [made for made in named if note.words in made.span.words] or named[:1]
        if len({made.span for made in named}) > 1:
            raise name.span.error("These words are in more than one such statement.", "Quote more of them.")
        return named

    def _reading(self, node: syntax.Reading, _: Placed) -> None:
        owner = self._above(
            (Rule, FixedFigure, Definition, Override, Table, Refusal, Kind, Clause), same_file=True
        )
        if owner is None:
            raise node.span.error(
                "This reading follows nothing.", "Put it under a clause, a definition or a rule."
            )
        owner = self._brought_in_since(owner) or owner
        if node.text not in owner.readings:
            owner.readings.append(node.text)

    def _brought_in_since(self, earlier: Provision | Clause) -> Rule | None:
        """The first duty of the last module with one that is used between `earlier` and this statement."""
        between = (self._made.get(position) for position in reversed(range(self._position)))
        duties = [
            made
            for made in takewhile(lambda made: made is not earlier, between)
            if isinstance(made, Rule) and made.purpose is Purpose.DUTY
        ]
        return next((rule for rule in reversed(duties) if rule.span.file is duties[0].span.file), None)
