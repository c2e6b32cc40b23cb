"""Facts, tables, definitions and scenarios that nothing depends on."""

from collections.abc import Iterable, Iterator

from validator.errors import Diagnostic, quoted
from validator.language.declarations import FIRST_DAY, LAST_DAY, Definition, Fact, Provision, Shape
from validator.language.model import Arrangement, Kind
from validator.language.reach import definitions_behind, reached_from
from validator.language.terms import Field, Lookup, Rows, Term

_FACT_HINT = "Use it, remove it, or add ', for the record' after its type."


def unused(arrangements: Iterable[Arrangement]) -> list[Diagnostic]:
    """What a module declares is in use if any one arrangement, or kind of document, uses it."""
    in_use: dict[Diagnostic, bool] = {}
    for arrangement in arrangements:
        for complaint, used in _declarations(arrangement):
            in_use[complaint] = used or in_use.get(complaint, False)
    return [complaint for complaint, used in in_use.items() if not used]


def _declarations(arrangement: Arrangement) -> Iterator[tuple[Diagnostic, bool]]:
    """For each one: what to say if it is unused, and whether it is used here."""
    needed = _needed(arrangement)
    shapes = [
        shape for kind in arrangement.kinds.values() for shape in (kind.shape, *kind.shape.descendants())
    ]
    for table in arrangement.tables.values():
        used = table in needed or any(column.for_the_record for column in table.shape.stated)
        message = f"No rule uses the table {quoted(table.name)}."
        yield table.span.diagnostic(message, "Use it or remove it."), used
        if used:
            shapes.append(table.shape)
    for shape in shapes:
        for fact in shape.stated:
            if not fact.inner:
                used = fact in needed or fact.for_the_record or fact.name in _arranged_by(shape)
                yield fact.span.diagnostic(f"No rule uses the fact {quoted(fact.name)}.", _FACT_HINT), used
    for provision in arrangement.provisions:
        if isinstance(provision, Fact) and provision.carried:
            message = f"No rule uses the carried value {quoted(provision.name)}."
            yield provision.span.diagnostic(message, "Use it or remove it."), provision in needed
        if isinstance(provision, Definition):
            message = f"No rule uses the definition {quoted(provision.name)}."
            yield provision.span.diagnostic(message, "Use it or remove it."), provision in needed
    for name, used in arrangement.scenarios.items():
        message = f"No example uses the scenario {quoted(name.text)}."
        yield name.diagnostic(message, "Name it after an example's 'given', or remove it."), used


def _arranged_by(shape: Shape) -> set[str | None]:
    """The facts that tell rows apart, order them, date them or group them."""
    siblings = shape.parent.descendants() if shape.parent else ()
    groups = (group for group in siblings if group.members and group.members.rows is shape)
    days = (FIRST_DAY, LAST_DAY) if shape.dated else ()
    return {*shape.keys, shape.order, *days, *(key for group in groups for key in group.keys)}


def _needed(arrangement: Arrangement) -> set[Provision]:
    """All that any statement reaches, through any number of definitions."""
    kinds = arrangement.kinds.values()
    needed: set[Provision] = {fill.fact for kind in kinds for fill in kind.fills}
    for table in arrangement.business_days or ():
        needed |= {table, *table.shape.stated}
    outermost = [term for kind in kinds for term in _outermost_terms(kind) if term]
    for term in reached_from([*outermost, *(term for each in arrangement.extracts for term in each.terms)]):
        needed.update(definitions_behind(term))
        if isinstance(term, Field):
            needed.add(term.fact)
        elif isinstance(term, Rows | Lookup):
            needed.add(term.table)
    return needed


def _outermost_terms(kind: Kind) -> Iterator[Term | None]:
    for rule in kind.rules:
        yield rule.pointer
        for step in rule.steps:
            yield from (step.condition, step.message)
    for figure in kind.figures:
        yield from (figure.value, figure.condition)
    for refusal in kind.refusals:
        yield from (refusal.condition, refusal.message)
    for report in kind.reports:
        yield from (report.value, report.condition)
    for fill in kind.fills:
        yield from (fill.value, fill.condition)
    for example in kind.examples:
        yield from (example.expected, *example.confirmations)
