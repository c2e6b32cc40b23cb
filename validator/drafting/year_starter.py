"""A starter for one year: what the kind's `start the year's` statements find on record, and no sample."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from validator.documents.binder import bind
from validator.drafting.filling import fill
from validator.drafting.schema import as_written
from validator.engine.drawing import drawn
from validator.engine.evaluator import Evaluator
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.language.declarations import Shape
from validator.language.model import Kind, Use
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook
from validator.values.types import TEXT, YEAR
from validator.values.unknown import Cause, Unknown, Value


class Shortfall(NamedTuple):
    """Facts that are blank because the record lacks them. `table` is where they belong, if that is known."""

    table: str | None
    facts: list[str]
    wanted: list[str]  # The rows that were looked for.


class YearStarter(NamedTuple):
    document: dict[str, Any]
    shortfalls: list[Shortfall]


def year_starter(rulebook: Rulebook, kind: Kind, year: str) -> YearStarter:
    """Values that the rules fix are filled in too. Raises ClausewiseError if there is no such starter."""
    arrangement = rulebook.arrangement
    heading = {"arrangement": arrangement.name, "kind": kind.name}
    seed = {_year_fact(rulebook, kind): year}
    place = f"{arrangement.name} {kind.name}"
    record = bind(Source(place, heading | seed), kind.shape, arrangement.year_opening)
    if not record.values:
        raise ClausewiseError(Diagnostic("The year is blank."))
    evaluator = Evaluator.of(rulebook)
    document: dict[str, Any] = heading | _blank(kind.shape) | seed
    lacking: list[tuple[str, Unknown]] = []
    for extract in arrangement.extracts_for(Use.START, kind):
        part = None if extract.name == kind.name else kind.shape.facts[extract.name]
        shape = (part and part.inner) or kind.shape
        rows = (
            row for each in extract.drawings for row in drawn(each, evaluator, record) if row.doubt is None
        )
        for row in rows:
            unknown = {name: value for name, value in row.values.items() if isinstance(value, Unknown)}
            if unknown and part and not part.rows:
                # Half a section would stand in the way of the record, once that has the rest.
                unknown = dict.fromkeys(row.values, next(iter(unknown.values()))) | unknown
            lacking += [(f"{part.name}.{name}" if part else name, why) for name, why in unknown.items()]
            known = {n: _written(v, n, shape) for n, v in row.values.items() if n not in unknown}
            if part is None:
                document |= known
            elif part.rows:
                document[part.name] = [*(document[part.name] or ()), _blank(shape) | known]
            elif not unknown:
                document[part.name] = _blank(shape) | known
    try:
        case = Case(Source(place, document), rulebook, kind)
    except ClausewiseError as error:
        message = f"Too little is on record before {year} to start a {kind.name} from."
        raise ClausewiseError(Diagnostic(message, hint=error.diagnostics[0].message)) from None
    return YearStarter(fill(case).data, _shortfalls(lacking))


def starts_by_year(rulebook: Rulebook, kind: Kind) -> bool:
    has_year = any(fact.type == YEAR for fact in kind.shape.stated)
    return has_year and bool(rulebook.arrangement.extracts_for(Use.START, kind))


def _year_fact(rulebook: Rulebook, kind: Kind) -> str:
    if not starts_by_year(rulebook, kind):
        others = [each.name for each in rulebook.arrangement.kinds.values() if starts_by_year(rulebook, each)]
        hint = f"There is one for {listed(others)}." if others else None
        raise ClausewiseError(Diagnostic(f"The kind {kind.name} has no starter for a year.", hint=hint))
    return next(fact.name for fact in kind.shape.stated if fact.type == YEAR)


def _blank(shape: Shape) -> dict[str, Any]:
    return dict.fromkeys(fact.name for fact in shape.stated)


def _written(value: Value, name: str, shape: Shape) -> bool | str | None:
    return as_written(value, shape.facts[name].type if name in shape.facts else TEXT)


def _shortfalls(lacking: Iterable[tuple[str, Unknown]]) -> list[Shortfall]:
    by_table: dict[str | None, tuple[dict[str, None], dict[str, None]]] = {}
    for name, unknown in lacking:
        for gap in unknown.gaps:
            facts, wanted = by_table.setdefault(gap.name if gap.cause is Cause.TABLE else None, ({}, {}))
            facts[name] = wanted[gap.detail] = None
    return [Shortfall(table, list(facts), list(wanted)) for table, (facts, wanted) in by_table.items()]
