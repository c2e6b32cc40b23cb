"""The fact that a heading names, and what it says of how the cells below it are written."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from fractions import Fraction
from typing import Any

from validator.documents.spelling import folded, is_blank, loosely
from validator.errors import quoted
from validator.language.declarations import RECORD_EXTRAS, Fact, Shape
from validator.values.types import DATE, DOLLARS, PERCENTAGE, Quantity

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day-first", "month-first", "year-first"

_CLOSE = 0.8
_LONGEST = 200
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_WORDS = re.compile(r"[^\W_]+|[$%]")
_SYMBOLS = dict.fromkeys(("$", "a$", "aud"), DOLLARS) | dict.fromkeys(
    ("%", "percent", "per cent"), PERCENTAGE
)
_TAX = r"(?<![a-z])(?:(?:{0})[\W_]*(?:gst|tax)|(?:gst|tax)[\W_]*(?:{0}))(?![a-z])\.?"
_BEFORE_TAX = re.compile(
    _TAX.format("ex|exc|excl|excluding|exclusive(?: of)?|before|pre|net of"), re.IGNORECASE
)
WITH_TAX = re.compile(_TAX.format("inc|incl|including|inclusive(?: of)?|with|after"), re.IGNORECASE)
_DATE_PATTERN = re.compile(
    r"(?<![a-z])(dd?|mm?|yy(?:yy)?)[-/. ]?(?:dd?|m{1,3})[-/. ]?(?:dd?|yy(?:yy)?)\b", re.I
)
_ORDERS = {"d": DAY_FIRST, "m": MONTH_FIRST, "y": YEAR_FIRST}
_LEFT_EMPTY = re.compile(r"[\s,;]*[(\[][\s,;]*[)\]]|[\s,;]+(?=[)\]]|$)")


@dataclass(frozen=True)
class Column:
    """A cell's number is multiplied by `factor` to give it in the fact's own unit."""

    position: int
    heading: str
    fact: Fact
    factor: Fraction = Fraction(1)
    date_order: str | None = None
    units: Mapping[str, Quantity] = field(default_factory=dict, compare=False)  # That a cell may give.
    codes: Mapping[str, str] | None = field(
        default=None, compare=False
    )  # What each stands for, if it has them.

    def cell(self, cells: list[Any]) -> Any:
        return cells[self.position] if self.position < len(cells) else None


class Headings:
    """The ways in which a heading may name a fact of one shape: `mass_kg`, `Mass (kg)`, `MASS KG`."""

    def __init__(self, shape: Shape, units: Mapping[str, Quantity]) -> None:
        self.shape = shape
        self.units = {name.casefold(): unit for name, unit in units.items()} | _SYMBOLS
        self._by_name = {folded(fact.name): fact for fact in shape.stated}
        self._by_stem = {_stem(fact): fact for fact in shape.stated} | self._by_name
        self._met: dict[str, tuple[Fact, ...]] = {}

    def facts(self, cell: Any) -> tuple[Fact, ...]:
        if not isinstance(cell, str) or cell[:1].isdigit():  # No fact's name opens so, and most values do.
            return ()
        if cell not in self._met:
            self._met[cell] = (match[0],) if (match := self._named(cell)) else ()
        return self._met[cell]

    def facts_named(self, cells: list[Any]) -> set[Fact]:
        return {fact for cell in cells[:1000] for fact in self.facts(cell)}

    def columns(self, position: int, cell: Any) -> list[Column]:
        """One, if it names a fact. A ValueError gives the message and hint for a wrong unit."""
        return [self._column(position, cell.strip(), *match)] if (match := self._named(cell)) else []

    def unread(self, cells: list[Any]) -> list[str]:
        """The headings that a user might have expected to be read."""
        headings = (str(cell).strip() for cell in cells if not (is_blank(cell) or self.facts(cell)))
        return [heading for heading in headings if folded(heading) not in RECORD_EXTRAS]

    def unit_in(self, heading: str) -> str | None:
        """What stands in brackets at its end, or else its last word if that is a unit."""
        heading = _without(_DATE_PATTERN, _without(_BEFORE_TAX, heading))
        if bracketed := _BRACKETED.fullmatch(heading):
            return bracketed[2]
        return next((word for word in _WORDS.findall(heading)[-1:] if word.casefold() in self.units), None)

    def _column(self, position: int, heading: str, fact: Fact, unit: str | None) -> Column:
        factor = Fraction(1) if unit is None else factor_of(unit, fact, self.units)
        if factor is None:
            message = (
                f"The column {quoted(heading)} is in {quoted(unit or '')}, but {fact.name} is {fact.type}."
            )
            raise ValueError(message, f"Convert it, and head it {fact.name}.")
        pattern = _DATE_PATTERN.search(heading) if fact.type == DATE else None
        order = _ORDERS[pattern[1][0].lower()] if pattern else None
        return Column(position, heading, fact, factor, order, self.units)

    def refuse_near_miss(self, heading: str, missing: Iterable[Fact]) -> None:
        """A ValueError says that a column which is not read may be meant for a fact that has none."""
        missing = list(missing)
        for fact in set(missing).intersection(self.facts(_without(WITH_TAX, heading))):
            refuse_with_tax(heading, fact)
        if near := closest(heading, missing):
            raise ValueError(
                f"The column {quoted(heading)} is close to {near.name}, which is missing.",
                f"Head it {near.name} if that is what it holds; if not, give it another heading.",
            )

    def _named(self, cell: Any) -> tuple[Fact, str | None] | None:
        """The fact that a cell names, and the unit that it gives."""
        if not isinstance(cell, str) or len(cell) > _LONGEST:
            return None
        if fact := self._by_name.get(folded(cell)):
            if not re.search(r"[(\[$%]", cell):
                return fact, None
        elif WITH_TAX.search(cell):
            return None
        else:
            cell = _without(_DATE_PATTERN, _without(_BEFORE_TAX, cell))
        if bracketed := _BRACKETED.fullmatch(cell):
            if fact := self._by_stem.get(folded(bracketed[1])):
                return fact, bracketed[2]
        elif (words := _WORDS.findall(cell.casefold())) and words[-1] in self.units:
            fact = self._by_stem.get(folded("".join(words[:-1])))
            if fact and isinstance(fact.type, Quantity):
                return fact, words[-1]
        fact = self._by_name.get(folded(cell))
        return (fact, None) if fact else None


def refuse_with_tax(heading: str, fact: Fact) -> None:
    if WITH_TAX.search(heading):
        message = f"The column {quoted(heading)} includes tax, but {fact.name} is before tax."
        raise ValueError(message, f"Add a column of the amounts before tax, and head it {fact.name}.")


def factor_of(written: str, fact: Fact, units: Mapping[str, Quantity]) -> Fraction | None:
    """From a unit as it is written to the fact's own. None if the fact cannot be measured in it."""
    if not isinstance(fact.type, Quantity) or loosely(written) == loosely(fact.type.unit) != "":
        return Fraction(1)
    unit = units.get(" ".join(written.casefold().split()))
    if unit is None or unit.dimension != fact.type.dimension or unit.percentage != fact.type.percentage:
        return None
    return Fraction(1, 100) if unit.percentage else unit.size / fact.type.size


def closest(heading: str, facts: Iterable[Fact]) -> Fact | None:
    bracketed = _BRACKETED.fullmatch(heading := heading[:_LONGEST])
    words = _WORDS.findall(heading.casefold())
    forms = {folded(heading), folded(bracketed[1]) if bracketed else ""} - {""}

    def likeness(fact: Fact) -> float:
        stem = _stem(fact)
        in_another_unit = (
            stem != folded(fact.name) and folded("".join(words[:-1])) == stem and len(words[-1]) <= 3
        )
        if in_another_unit or forms & {stem, folded(fact.name.partition("_")[2])}:
            return 1
        return max((SequenceMatcher(None, form, folded(fact.name)).ratio() for form in forms), default=0)

    return max((fact for fact in facts if likeness(fact) >= _CLOSE), key=likeness, default=None)


def without_before_tax(words: str) -> str:
    return _without(_BEFORE_TAX, words)


def _stem(fact: Fact) -> str:
    """A fact's name, without the unit that it may end in."""
    stem, _, last = fact.name.casefold().rpartition("_")
    ends_in_unit = stem and isinstance(fact.type, Quantity) and last == fact.type.unit.casefold()
    return folded(stem if ends_in_unit else fact.name)


def _without(words: re.Pattern[str], heading: str) -> str:
    shorter, count = words.subn("", heading)
    return _LEFT_EMPTY.sub("", shorter) if count else heading
