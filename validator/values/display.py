"""Values as words for people, and as plain strings for programs."""

from datetime import date
from fractions import Fraction

from validator import limits
from validator.errors import listed
from validator.values.dates import Period, Year, long_date
from validator.values.numbers import Figure, fixed, places_needed, plain_decimal
from validator.values.types import DOLLARS, NUMBER, ListOf, Quantity, Type, singular
from validator.values.unknown import Maybe, Unknown, Value

_MOST_WRITTEN = limits.NUMBER_DIGITS + limits.NUMBER_EXPONENT
_DOLLARS = DOLLARS.unit
_HUNDREDTH = Fraction(1, 100)
SHOWN_IN_FULL = 8
_SHOWN_ROUNDED = 4


class Stated(str):
    """A value as a plain string for programs, which also keeps its `words` for people."""

    words: str


def stated(value: Value, type_: Type) -> Stated | None:
    if (plain := for_programs(value, type_)) is None:
        return None
    both = Stated(plain)
    both.words = for_people(value, type_)
    return both


def in_words(text: str) -> str:
    return text.words if isinstance(text, Stated) else text


def for_programs(value: Value, type_: Type) -> str | None:
    """A plain decimal with no unit, an ISO date, true or false, or text. None if it is none of them."""
    match value:
        case bool():
            return "true" if value else "false"
        case Fraction() if isinstance(type_, Quantity):
            cents = 2 if type_.dimension == DOLLARS.dimension and not type_.printed else 0
            return plain_decimal(_divided(value, type_.size), cents)
        case date():
            return value.isoformat()
        case str() | Year():
            return str(value)
        case Period():
            return f"{value.first}/{value.last}"
    return None


def for_people(value: Value, type_: Type) -> str:
    match value:
        case Fraction():
            return _quantity(value, type_ if isinstance(type_, Quantity) else NUMBER)
        case Unknown():
            return value.wording or listed(sorted(value.options or ["(unknown)"]), "or")
        case Maybe():
            return f"perhaps {for_people(value.value, type_)}"
        case bool():
            return "yes" if value else "no"
        case date():
            return long_date(value)
        case Period() if not isinstance(value, Year):
            return f"{long_date(value.first)} to {long_date(value.last)}"
        case list() if isinstance(type_, ListOf):
            return listed(for_people(item, type_.item) for item in value) or "none"
    return str(value)


def is_shown_alike(value: Fraction, type_: Quantity) -> bool:
    """Whether `for_people` words it the same, however many digits it was written with."""
    return not type_.printed and places_needed(value / shown_in(type_), SHOWN_IN_FULL) is not None


def shown_in(type_: Type) -> Fraction:
    """What `for_people` counts a number in."""
    return _HUNDREDTH if isinstance(type_, Quantity) and type_.percentage else size_of(type_)


def size_of(type_: Type) -> Fraction:
    """What `for_programs` counts a number in."""
    return (type_ if isinstance(type_, Quantity) else NUMBER).size


def _quantity(value: Fraction, type_: Quantity) -> str:
    if type_.percentage:
        return f"{_number(_divided(value, _HUNDREDTH), type_.printed)}%"
    value = _divided(value, type_.size)
    unit = type_.unit
    before, dollars, after = unit.partition(_DOLLARS)
    if dollars and not before:
        number = _number(value, type_.printed, least_places=2)
        return f"{'-' if value.numerator < 0 else ''}${number.lstrip('-')}{after}"
    return f"{_number(value, type_.printed)} {singular(unit) if value == 1 else unit}".strip()


def _number(value: Fraction, printed: bool, least_places: int = 0) -> str:
    places = places_needed(value.step, _MOST_WRITTEN) if printed and isinstance(value, Figure) else None
    if places is not None:
        return fixed(value, places, grouped=True)
    # What someone wrote is shown whole: its last digit may be the very fault.
    places = places_needed(value, _MOST_WRITTEN if type(value) is Figure else SHOWN_IN_FULL)
    if places is None:
        places = _SHOWN_ROUNDED if abs(value) >= _HUNDREDTH else SHOWN_IN_FULL
        if least_places and abs(value) >= 10**_SHOWN_ROUNDED:
            places = least_places
    return fixed(value, max(places, least_places), grouped=True)


def _divided(value: Fraction, size: Fraction) -> Fraction:
    """A figure keeps its last digit, if it has one in that unit: a number of months has none in years."""
    if size.as_integer_ratio() == (1, 1):
        return value
    if isinstance(value, Figure) and places_needed(value.step / size, _MOST_WRITTEN) is not None:
        return value.scaled(1 / size)
    return value / size
