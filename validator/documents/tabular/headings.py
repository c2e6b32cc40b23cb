"""Finds a sheet's header, and the fact that each of its columns holds."""

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from validator.documents.spelling import folded, is_blank
from validator.errors import ClausewiseError, listed, quoted
from validator.language.declarations import RECORD_EXTRAS, Fact, Shape
from validator.readers.sheets import Row, Sheet
from validator.values.types import DOLLARS, PERCENTAGE, Quantity

ROWS_ABOVE_HEADER = 100
_CLOSE = 0.8
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_WORDS = re.compile(r"[^\W_]+|[$%]")
_SYMBOLS = {
    "$": DOLLARS,
    "a$": DOLLARS,
    "aud": DOLLARS,
    "%": PERCENTAGE,
    "percent": PERCENTAGE,
    "per cent": PERCENTAGE,
}


class Column(NamedTuple):
    """A cell's number is multiplied by `factor` to give it in the fact's own unit."""

    position: int
    heading: str
    fact: Fact
    factor: Fraction = Fraction(1)


@dataclass(frozen=True)
class Header:
    row: int
    cells: list[Any]
    columns: list[Column]
    notices: list[str]

    @property
    def width(self) -> int:
        """Up to the last heading: separators after it add no column."""
        return max(position + 1 for position, cell in enumerate(self.cells) if not is_blank(cell))


class Headings:
    """The ways in which a heading may name a fact of one shape: `mass_kg`, `Mass (kg)`, `MASS KG`."""

    def __init__(self, shape: Shape, units: Mapping[str, Quantity]) -> None:
        self._shape = shape
        self._units = {name.casefold(): unit for name, unit in units.items()} | _SYMBOLS
        self._by_name = {folded(fact.name): fact for fact in shape.stated}
        self._by_stem = {self._stem(fact): fact for fact in shape.stated} | self._by_name

    def best_row(self, sheet: Sheet) -> tuple[int, Row | None]:
        """The first of the early rows that names the most facts, and how many it names."""
        best: tuple[int, Row | None] = 0, None
        with suppress(ClausewiseError):  # A fault further down is told of when the rows are read.
            for row in islice(sheet.rows, ROWS_ABOVE_HEADER):
                named = self.facts_named(row[1])
                if len(named) > best[0]:
                    best = len(named), row
        return best

    def facts_named(self, cells: list[Any]) -> set[Fact]:
        return {match[0] for cell in cells[:1000] if (match := self._named(cell))}

    def column(self, position: int, cell: Any) -> Column | None:
        """A ValueError gives the message and hint for a heading in the wrong unit."""
        if not (match := self._named(cell)):
            return None
        return Column(position, cell.strip(), match[0], self._factor(cell.strip(), *match))

    def header(self, sheet: Sheet, file: str, supplied: Collection[str] = ()) -> Header:
        """`supplied` names the facts that come from elsewhere, and so are not missed."""
        if (row := self.best_row(sheet)[1]) is None:
            first = next((number for number, cells in sheet.rows if not all(map(is_blank, cells))), 1)
            names = listed((fact.name for fact in self._shape.stated), most=30)
            hint = f"The columns for each {self._shape.name} are {names}."
            raise sheet.error(file, first, "No header row was found.", hint)
        number, cells = row
        try:
            columns = self._columns(cells)
            others = [
                str(cell).strip() for p, cell in enumerate(cells) if p not in columns and not is_blank(cell)
            ]
            notices = self._about_others(
                others, {*supplied, *(column.fact.name for column in columns.values())}
            )
        except ValueError as fault:
            raise sheet.error(file, number, *fault.args) from None
        return Header(number, cells, list(columns.values()), notices)

    def _columns(self, cells: list[Any]) -> dict[int, Column]:
        columns: dict[Fact, Column] = {}
        for position, cell in enumerate(cells):
            if column := self.column(position, cell):
                fact = column.fact
                if (first := columns.setdefault(fact, column)) is not column:
                    both = f"{quoted(first.heading)} and {quoted(column.heading)}"
                    raise ValueError(f"The columns {both} both give {fact.name}.", "Keep one of them.")
        return {column.position: column for column in columns.values()}

    def _about_others(self, others: list[str], present: set[str]) -> list[str]:
        missing = [fact for fact in self._shape.stated if fact.name not in present]
        others = [heading for heading in others if folded(heading) not in RECORD_EXTRAS]
        for heading in others:
            if fact := self._closest(heading, missing):
                raise ValueError(
                    f"The column {quoted(heading)} is close to {fact.name}, which is missing.",
                    f"Head it {fact.name} if that is what it holds; if not, give it another heading.",
                )
        if keys := [key for key in self._shape.keys if key not in present]:
            raise ValueError(f"There is no column for {listed(keys)}.", "Every row needs its key.")
        return [f"Not read, as no field has such a heading: {listed(map(quoted, others), most=50)}."] * bool(
            others
        )

    def _closest(self, heading: str, facts: Iterable[Fact]) -> Fact | None:
        bracketed = _BRACKETED.fullmatch(heading[:200])
        words = _WORDS.findall(heading[:200].casefold())
        forms = {folded(heading[:200]), folded(bracketed[1]) if bracketed else ""} - {""}

        def likeness(fact: Fact) -> float:
            stem = self._stem(fact)
            in_another_unit = (
                stem != folded(fact.name) and folded("".join(words[:-1])) == stem and len(words[-1]) <= 3
            )
            if in_another_unit or forms & {stem, folded(fact.name.partition("_")[2])}:
                return 1
            return max((SequenceMatcher(None, form, folded(fact.name)).ratio() for form in forms), default=0)

        return max((fact for fact in facts if likeness(fact) >= _CLOSE), key=likeness, default=None)

    def _named(self, cell: Any) -> tuple[Fact, str | None] | None:
        """The fact that a cell names, and the unit that it gives."""
        if not isinstance(cell, str) or len(cell) > 200:
            return None
        if bracketed := _BRACKETED.fullmatch(cell):
            if fact := self._by_stem.get(folded(bracketed[1])):
                return fact, bracketed[2]
        elif (words := _WORDS.findall(cell.casefold())) and words[-1] in self._units:
            fact = self._by_stem.get(folded("".join(words[:-1])))
            if fact and isinstance(fact.type, Quantity):
                return fact, words[-1]
        fact = self._by_name.get(folded(cell))
        return (fact, None) if fact else None

    def _stem(self, fact: Fact) -> str:
        """A fact's name, without the unit that it may end in."""
        stem, _, last = fact.name.casefold().rpartition("_")
        ends_in_unit = stem and isinstance(fact.type, Quantity) and last == fact.type.unit.casefold()
        return folded(stem if ends_in_unit else fact.name)

    def _factor(self, heading: str, fact: Fact, written: str | None) -> Fraction:
        if written is None or not isinstance(fact.type, Quantity):
            return Fraction(1)
        if folded(written) == folded(fact.type.unit) != "":
            return Fraction(1)
        unit = self._units.get(" ".join(written.casefold().split()))
        if unit is None or unit.dimension != fact.type.dimension or unit.percentage != fact.type.percentage:
            message = f"The column {quoted(heading)} is in {quoted(written)}, but {fact.name} is {fact.type}."
            raise ValueError(message, f"Convert it, and head it {fact.name}.")
        return Fraction(1, 100) if unit.percentage else unit.size / fact.type.size
