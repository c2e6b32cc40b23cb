"""The types of the rule language. A quantity's type includes what it measures."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import prod
from typing import NamedTuple, TypeAlias, TypeVar

# Base units and their powers, in name order. Every quantity is held in its base units.
Dimension: TypeAlias = tuple[tuple[str, int], ...]
# Named units and their powers.
Parts: TypeAlias = tuple[tuple["Quantity", int], ...]
Factor = TypeVar("Factor")

_ONE = Fraction(1)


class Type:
    """`str()` of a type completes the phrase "this is ..."."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Simple(Type):
    description: str

    def __str__(self) -> str:
        return self.description


TRUTH = Simple("yes or no")
DATE = Simple("a date")
DAY_OF_YEAR = Simple("a day of the year")
PERIOD = Simple("a period")
YEAR = Simple("a year")
NEVER_KNOWN = Simple("never known")


class Scale(NamedTuple):
    """A unit that is a multiple of its base unit."""

    name: str
    size: Fraction
    parts: "Parts" = ()  # Of one that has no name of its own, such as kg per year.


@dataclass(frozen=True, slots=True)
class Quantity(Type):
    """Only `dimension` decides what may be added or compared. The rest is how it is written."""

    dimension: Dimension = ()
    scale: Scale | None = None
    percentage: bool = False
    printed: bool = False

    @property
    def size(self) -> Fraction:
        return self.scale.size if self.scale else _ONE

    @property
    def unit(self) -> str:
        return self.scale.name if self.scale else _worded(self.dimension)

    @property
    def parts(self) -> Parts:
        if self.scale:
            return self.scale.parts or ((Quantity(self.dimension, self.scale), 1),)
        return tuple((base_unit(name), power) for name, power in self.dimension)

    def times(self, other: "Quantity", power: int = 1) -> "Quantity":
        """Each unit is kept, unless it meets another of its kind: kg per year times months is in kg."""
        if not other.parts:
            return Quantity(self.dimension, self.scale)
        if not self.parts and power == 1:
            return Quantity(other.dimension, other.scale)
        parts = _product(self.parts, other.parts, power)
        uses = Counter(name for unit, _ in parts for name, _ in unit.dimension)
        kept = [part for part in parts if all(uses[name] == 1 for name, _ in part[0].dimension)]
        return _written_in(kept, _product(self.dimension, other.dimension, power))

    def per(self, other: "Quantity") -> "Quantity":
        """A unit just as it is written, even g per kg."""
        name, size = f"{self.unit} per {singular(other.unit)}", self.size / other.size
        scale = None if size == 1 else Scale(name, size, _product(self.parts, other.parts, -1))
        return Quantity(self.times(other, -1).dimension, scale)

    def __str__(self) -> str:
        if self.dimension:
            return f"measured in {self.unit}"
        return "a percentage" if self.percentage else "a number"


def _product(
    first: Iterable[tuple[Factor, int]], second: Iterable[tuple[Factor, int]], power: int
) -> tuple[tuple[Factor, int], ...]:
    powers = Counter(dict(first))
    powers.update({factor: power * exponent for factor, exponent in second})
    return tuple(sorted((item for item in powers.items() if item[1]), key=lambda item: str(item[0])))


def _written_in(units: Iterable[tuple[Quantity, int]], dimension: Dimension) -> Quantity:
    """These units, and base units for whatever they leave of the dimension."""
    scaled, rest = [(unit, power) for unit, power in units if unit.scale], dimension
    if not scaled:
        return Quantity(dimension)
    for unit, power in scaled:
        rest = _product(rest, unit.dimension, -power)
    parts = _product(scaled, Quantity(rest).parts, 1)
    name = _worded(tuple((unit.unit, power) for unit, power in parts))
    return Quantity(dimension, Scale(name, prod((u.size**power for u, power in parts), start=_ONE), parts))


@cache
def _worded(powers: Dimension) -> str:
    above = [name for name, power in powers for _ in range(power)]
    below = [f"per {singular(name)}" for name, power in powers for _ in range(-power)]
    return " ".join([" times ".join(above), *below]).strip()


def base_unit(name: str) -> Quantity:
    return Quantity(((name, 1),))


NUMBER = Quantity()
PERCENTAGE = Quantity(percentage=True)
DOLLARS = base_unit("dollars")
DAYS = base_unit("days")
BUSINESS_DAYS = base_unit("business days")
MONTHS = base_unit("months")
YEARS = Quantity(MONTHS.dimension, Scale("years", Fraction(12)))

_PLURAL_UNITS = {unit.unit: unit for unit in (DOLLARS, DAYS, BUSINESS_DAYS, MONTHS, YEARS)}


def singular(unit: str) -> str:
    return unit.removesuffix("s") if unit in _PLURAL_UNITS else unit


BUILT_IN_UNITS = _PLURAL_UNITS | {singular(name): unit for name, unit in _PLURAL_UNITS.items()}


@dataclass(frozen=True, slots=True)
class Text(Type):
    """If `closed`, it is always one of the `choices`; otherwise those are only the usual ones."""

    choices: tuple[str, ...] = ()
    closed: bool = False
    also_read: tuple[str, ...] = ()  # Not offered, but known however loosely they are spelt.
    labels: dict[str, str] = field(default_factory=dict, compare=False, repr=False)  # In a message.

    def __str__(self) -> str:
        return "text"


TEXT = Text()


@dataclass(frozen=True, slots=True)
class ListOf(Type):
    item: Type

    def __str__(self) -> str:
        return f"a list, each {self.item}"


def common_type(first: Type, second: Type) -> Type | None:
    """The type that covers both, or None if they are different kinds of thing."""
    if first == second or second == NEVER_KNOWN:
        return first
    if first == NEVER_KNOWN:
        return second
    match first, second:
        case Quantity() as a, Quantity() as b if a.dimension == b.dimension:
            shared = (part for part in a.parts if part in b.parts)
            scale = a.scale if a.scale == b.scale else _written_in(shared, a.dimension).scale
            return Quantity(a.dimension, scale, a.percentage and b.percentage, a.printed and b.printed)
        case Text() as a, Text() as b:
            return Text(tuple(dict.fromkeys(a.choices + b.choices)), a.closed and b.closed)
        case ListOf(a), ListOf(b) if item := common_type(a, b):
            return ListOf(item)
    return None


def fits(given: Type, wanted: Type) -> bool:
    """Whether a value of the given type may stand where the other is wanted."""
    return common_type(given, wanted) is not None or (given, wanted) == (YEAR, PERIOD)
