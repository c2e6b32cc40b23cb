"""What a provision depends on, once its simple definitions are worked in."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.authoring.book.inlining import Inliner, is_figure
from validator.language import terms
from validator.language.declarations import Definition, Fact, Origin, Provision, Table
from validator.language.model import Extract, Fill, FixedFigure, Outcome, Override, Refusal, Report, Rule
from validator.language.terms import Term


class Needs(NamedTuple):
    """Each is in the order of first use."""

    named: list[Definition]
    worked_in: list[Definition]
    facts: list[Fact]
    tables: list[Table]


def deciding_terms(provision: Provision) -> Iterator[Term]:
    """The terms that bear on an outcome, a date or a value. A message does not."""
    found: list[Term | None] = []
    match provision:
        case Rule():
            found += (step.condition for step in provision.steps)
        case Definition():
            found.append(provision.body)
        case FixedFigure():
            found += (provision.value, provision.condition, provision.recorded)
        case Refusal():
            found.append(provision.condition)
        case Report() | Fill():
            found += (provision.value, provision.condition)
        case Extract():
            found += provision.terms
        case Fact():
            found += (each.body for each in (provision.default, provision.carried) if each)
        case Override():
            found += (term for change in changes_by(provision) for term in change if isinstance(term, Term))
    return filter(None, found)


def changes_by(override: Override) -> list[tuple[Term, Term | Outcome]]:
    """The condition that an exception or amendment puts into its target, with the value or outcome then."""
    target, own = override.target, override.span
    rows: list[tuple[Term, Term | Outcome]] = []
    if isinstance(target, Rule):
        rows += ((step.condition, step.outcome) for step in target.steps)
    elif isinstance(target.body, terms.Choice):
        rows += target.body.rows
    return [row for row in rows if row[0].span.file == own.file and own.start <= row[0].span.start < own.end][
        :1
    ]


def needs_of(provision: Provision, inliner: Inliner) -> Needs:
    roots = list(deciding_terms(provision))
    told = [term for root in roots for term in inliner(root).walk()]
    called = (term.definition for term in told if isinstance(term, terms.Call))
    read = (
        term for term in told if isinstance(term, terms.Field) and not isinstance(term.record, terms.Lookup)
    )
    return Needs(
        [*dict.fromkeys(definition for definition in called if not is_figure(definition))],
        [*dict.fromkeys(definition for root in roots for definition in inliner.worked_in(root))],
        [*dict.fromkeys(term.fact for term in read if term.fact.origin is not Origin.PRECEDING)],
        [*dict.fromkeys(term.table for term in told if isinstance(term, terms.Rows | terms.Lookup))],
    )


def written_terms(provision: Provision) -> Iterator[Term]:
    """With its messages too."""
    yield from deciding_terms(provision)
    if isinstance(provision, Rule):
        yield from filter(None, (provision.pointer, *(step.message for step in provision.steps)))
    elif isinstance(provision, Refusal):
        yield provision.message
    elif isinstance(provision, FixedFigure):
        yield provision.field
