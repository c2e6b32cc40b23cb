"""Finds a sheet's header, which may take two rows, and the fact that each of its columns holds."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

from validator.documents.guidance import help_for
from validator.documents.spelling import is_blank
from validator.documents.tabular.headings import Column, Headings
from validator.errors import ClausewiseError, listed, quoted
from validator.language.declarations import Fact
from validator.readers.sheets import Carried, Faulty, Row, Sheet, cell_fault
from validator.values.types import DATE, TEXT, Quantity

ROWS_ABOVE_HEADER = 100


@dataclass(frozen=True)
class Header:
    """`rows` are as written, and `cells` has one heading for each column. With no header, both are empty."""

    sheet: Sheet
    headings: Headings
    above: list[Row]
    rows: list[Row]
    cells: list[Any]

    @classmethod
    def of(cls, sheet: Sheet, headings: Headings) -> "Header":
        """The first among the early rows that names the most facts."""
        opening = opening_rows(sheet, 1 if sheet.is_keyed else ROWS_ABOVE_HEADER + 1)
        best = cls(sheet, headings, opening, [], [])
        for place in range(min(len(opening), ROWS_ABOVE_HEADER)):
            for rows, cells in _candidates(opening[place : place + 2], headings):
                if len((found := cls(sheet, headings, opening[:place], rows, cells)).facts) > len(best.facts):
                    best = found
        return best

    @cached_property
    def facts(self) -> set[Fact]:
        return self.headings.facts_named(self.cells)

    @property
    def number(self) -> int:
        return self.rows[0][0]

    @cached_property
    def width(self) -> int:
        """Up to the last heading: separators after it add no column."""
        return max(position + 1 for position, cell in enumerate(self.cells) if not is_blank(cell))

    @cached_property
    def row_key(self) -> Fact | None:
        """An id that has no column, and so is each row's number."""
        shape = self.headings.shape
        key = shape.facts[shape.keys[0]] if len(shape.keys) == 1 else None
        return (
            key
            if key and key.name.rpartition("_")[2] == "id" and key.type == TEXT and key not in self.facts
            else None
        )

    def below(self) -> Iterator[Row]:
        return islice(self.sheet.rows, len(self.above) + len(self.rows), None)

    def columns(self, file: str, supplied: Collection[str]) -> tuple[list[Column], list[str]]:
        """Those that hold a fact, and the headings of the rest. `supplied` facts come from elsewhere."""
        shape = self.headings.shape
        if not self.rows:
            first = next((number for number, cells in self.sheet.rows if not all(map(is_blank, cells))), 1)
            hint = f"The columns for each {shape.name} are {listed((f.name for f in shape.stated), most=30)}."
            raise self.sheet.error(file, first, "No header row was found.", hint)
        for number, cells in self.rows:
            for position, cell in enumerate(cells):
                if isinstance(cell, Faulty):
                    raise ClausewiseError(cell_fault(self.sheet, file, number, position, cell))
        missing = [fact for fact in shape.stated if fact not in self.facts and fact.name not in supplied]
        try:
            columns, unread = self._each_fact_once(), self.headings.unread(self.cells)
            for heading in unread:
                self.headings.refuse_near_miss(heading, missing)
            if keys := [fact for fact in missing if fact.name in shape.keys and fact is not self.row_key]:
                advice = " ".join(f"{key.name}: {help_for(key)}" for key in keys)
                message = f"There is no column for {listed(key.name for key in keys)}."
                raise ValueError(message, f"Every row needs its key. {advice}")
        except ValueError as fault:
            raise self.sheet.error(file, self.number, *fault.args) from None
        return columns, unread

    def _each_fact_once(self) -> list[Column]:
        columns: dict[Fact, Column] = {}
        for position, cell in enumerate(self.cells):
            for column in self.headings.columns(position, cell):
                # A heading that is merged across is of one wide column.
                if (first := columns.setdefault(column.fact, column)) is not column and not isinstance(
                    cell, Carried
                ):
                    both = f"{quoted(first.heading)} and {quoted(column.heading)}"
                    raise ValueError(f"The columns {both} both give {column.fact.name}.", "Keep one of them.")
        return list(columns.values())


def opening_rows(sheet: Sheet, count: int) -> list[Row]:
    rows: list[Row] = []
    with suppress(ClausewiseError):  # A fault is told of when the rows are read.
        rows += islice(sheet.rows, count)
    return rows


def _candidates(pair: list[Row], headings: Headings) -> Iterator[tuple[list[Row], list[Any]]]:
    """A row together with the next, if that one completes it; then the row alone."""
    (number, upper), *rest = pair
    if rest and rest[0][0] == number + 1 and not all(map(is_blank, lower := rest[0][1])):
        cells = [_joined(*both, headings) for both in zip_longest(upper, lower, fillvalue="")]
        named = headings.facts_named(cells) if None not in cells else set()
        if len(named) > len(headings.facts_named(lower)) and not headings.facts_named(upper) - named:
            adds_a_fact = len(named) > len(headings.facts_named(upper))
            if adds_a_fact or any(
                headings.facts(a) and not is_blank(b) for a, b in zip(upper, lower, strict=False)
            ):
                yield pair, cells
    yield pair[:1], upper


def _joined(upper: str, lower: str, headings: Headings) -> str | None:
    """One heading from two cells. None if the lower one might be a value."""
    if is_blank(upper) or is_blank(lower) or upper == lower:
        return upper if is_blank(lower) else lower
    with_unit = f"{upper} ({lower.strip(' ()[]')})"
    if facts := headings.facts(upper):
        has_units = isinstance(facts[0].type, Quantity) or facts[0].type == DATE
        return with_unit if has_units and re.match(r"\W*[^\W\d]|\W*[$%]\W*$", lower) else None
    return next(filter(headings.facts, (f"{upper} {lower}", lower, with_unit)), f"{upper} {lower}")
