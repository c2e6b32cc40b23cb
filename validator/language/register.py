"""The clause register: what checks each clause of an instrument, or why nothing does."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from validator.language.declarations import Definition, Table
from validator.language.model import Arrangement, Override, Rule
from validator.language.terms import cited_within


class Coverage(StrEnum):
    ENCODED = "encoded"
    PARTLY = "partly"
    NOT_CHECKED = "not checked"
    HEADING = "heading"
    NEITHER = "neither"


@dataclass
class Entry:
    reference: str
    title: str | None = None
    rules: list[str] = field(default_factory=list)
    definitions: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    has_subclauses: bool = False

    @property
    def status(self) -> Coverage:
        if self.rules or self.definitions or self.tables:
            return Coverage.PARTLY if self.reasons else Coverage.ENCODED
        if self.reasons:
            return Coverage.NOT_CHECKED
        return Coverage.HEADING if self.has_subclauses else Coverage.NEITHER


def register(arrangement: Arrangement) -> list[Entry]:
    """Every clause that the rule files name or cite, in the instrument's order."""
    entries: dict[str, Entry] = {}

    def entry(reference: str) -> Entry:
        clause = reference.partition("(")[0]  # A paragraph belongs to its clause.
        return entries.setdefault(clause, Entry(clause))

    for clause in arrangement.clauses.values():
        own = entry(clause.reference)
        own.reasons += clause.unchecked
        if own.reference == clause.reference:
            own.title = clause.title
    for provision in arrangement.provisions:
        above = [provision.clause] if provision.clause else []
        match provision:
            case Rule() if not provision.basis:
                for reference in (*above, *provision.citations):
                    _add(entry(reference).rules, provision.id)
            case Override(target=Rule() as rule):
                for reference in (*above, *provision.citations):
                    _add(entry(reference).rules, rule.id)
            case Override(target=Definition() as definition):
                for reference in above:
                    _add(entry(reference).definitions, definition.name)
            case Definition():
                for reference in (*above, *cited_within(provision.body)):
                    _add(entry(reference).definitions, provision.name)
            case Table() if provision.clause:
                _add(entry(provision.clause).tables, provision.name)
    for reference in entries:
        for outer in _outer(reference):
            if outer in entries:
                entries[outer].has_subclauses = True
    return [entries[reference] for reference in sorted(entries, key=_natural)]


def _add(names: list[str], name: str) -> None:
    if name not in names:
        names.append(name)


def _outer(reference: str) -> Iterator[str]:
    """Each clause that holds this one: the reference up to each full stop or comma."""
    return (reference[: mark.start()] for mark in re.finditer("[.,]", reference))


def _natural(reference: str) -> list[tuple[str, int]]:
    """Numbers sort by value, and numbered clauses before named ones."""
    return [
        ("", int(part)) if part.isdigit() else (part, 0) for part in re.findall(r"\d+|[^\W\d]+", reference)
    ]
