"""Values as words for people, and as plain strings for programs."""

from datetime import date
from fractions import Fraction

from validator import limits
from validator.errors import listed
from validator.values.dates import Period, Year, long_date
from validator.values.numbers import Figure, fixed, places_needed, plain_decimal
from validator.values.types import DOLLARS, NUMBER, ListOf, Quantity, Text, Type, singular
from validator.values.unknown import Maybe, Unknown, Value

_MOST_WRITTEN = limits.NUMBER_DIGITS + limits.NUMBER_EXPONENT
_DOLLARS = DOLLARS.unit
_HUNDREDTH = Fraction(1, 100)
SHOWN_IN_FULL = 8
SHOWN_TO_THE_CENT = 10_000
_SHOWN_ROUNDED, _CENTS = 4, 2


class Stated(str):
    """A value as a plain string for programs, which also keeps its `words` for people."""

    words: str


class Message(Stated):
    """It names facts as a file spells them. Its `words` are for a reader who never sees that file."""


def stated(value: Value, type_: Type) -> Stated | None:
    plain = for_programs(value, type_)
    return None if plain is None else worded(plain, for_people(value, type_))


def worded(plain: str, words: str, form: type[Stated] = Stated) -> Stated:
    both = form(plain)
    both.words = words
    return both


def in_words(text: str) -> str:
    return text.words if isinstance(text, Stated) else text


def is_name(text: str) -> bool:
    """Whether it is spelt as rule files spell a name, and not as a code is."""
    return text.isidentifier() and text.islower()


def sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]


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
        case str() if isinstance(type_, Text) and type_.labels:
            return type_.labels.get(value) or (value.replace("_", " ") if is_name(value) else value)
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
    shown = value / shown_in(type_)
    most = _places_for_money(shown) if _is_money(type_) else SHOWN_IN_FULL
    return not type_.printed and places_needed(shown, most) is not None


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
    if _is_money(type_):
        number = _number(value, type_.printed, is_money=True)
        return f"{'-' if value.numerator < 0 else ''}${number.lstrip('-')}{unit.removeprefix(_DOLLARS)}"
    return f"{_number(value, type_.printed)} {singular(unit) if value == 1 else unit}".strip()


def _is_money(type_: Quantity) -> bool:
    return type_.unit.startswith(_DOLLARS)


def _places_for_money(value: Fraction) -> int:
    """The most that a sum is shown to, if it was worked out."""
    size = abs(value)
    return _CENTS if size >= SHOWN_TO_THE_CENT else _SHOWN_ROUNDED if size >= _HUNDREDTH else SHOWN_IN_FULL


def _number(value: Fraction, printed: bool, *, is_money: bool = False) -> str:
    places = places_needed(value.step, _MOST_WRITTEN) if printed and isinstance(value, Figure) else None
    if places is not None:
        return fixed(value, places, grouped=True)
    most = _places_for_money(value) if is_money else SHOWN_IN_FULL
    # What someone wrote is shown whole: its last digit may be the very fault.
    places = places_needed(value, _MOST_WRITTEN if type(value) is Figure else most)
    if places is None:
        places = min(most, _SHOWN_ROUNDED) if abs(value) >= _HUNDREDTH else SHOWN_IN_FULL
    return fixed(value, max(places, _CENTS * is_money), grouped=True)


def _divided(value: Fraction, size: Fraction) -> Fraction:
    """A figure keeps its last digit, if it has one in that unit: a number of months has none in years."""
    if size.as_integer_ratio() == (1, 1):
        return value
    if isinstance(value, Figure) and places_needed(value.step / size, _MOST_WRITTEN) is not None:
        return value.scaled(1 / size)
    return value / size
