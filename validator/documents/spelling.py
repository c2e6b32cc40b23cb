"""Reads one value as its declared type, however people spell it. A ValueError says why it cannot."""

import re
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from validator import limits
from validator.errors import listed, nearest
from validator.values.dates import MONTHS, DayOfYear, Year, real_date
from validator.values.numbers import Figure, fixed, parse_decimal, places_needed
from validator.values.types import DATE, DOLLARS, TRUTH, YEAR, Quantity, Text, Type
from validator.values.unknown import Value

_UNSEEN = dict.fromkeys(map(ord, "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_DIGITS_LOST = re.compile(r"\s*[0-9]([.,][0-9]+)?[Ee]\+[0-9]+\s*")
_TRUTHS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([, ])[0-9]{3}(\1[0-9]{3})*(\.[0-9]*)?")
_TIME = re.compile(
    r"(?:T|,? )((?:[01]?[0-9]|2[0-3])(?::[0-5][0-9]){1,2}(?:\.[0-9]+)?)"
    r"(?: ?[ap]m)? ?(Z|UTC|[-+][0-9:]{2,5})?$",
    re.IGNORECASE,
)
_NOUGHT = re.compile(r"(A?\$|AUD) ?[-–]")  # As the Accounting format shows it.
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_FIRST_SHORT_YEAR = 90  # A year of two digits is one from 1990 to 2089.
_DATE_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<year>[0-9]{4})([-/.])(?P<month>[0-9]{1,2})\2(?P<day>[0-9]{1,2})",
        r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
        r"(?P<day>[0-9]{1,2})([-/.])(?P<month>[0-9]{1,2})\2(?P<year>[0-9]{4}|[0-9]{2})",
        r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?[- /](?P<month>[A-Za-z]{3,9})[.,]?"
        r"[- /](?P<year>[0-9]{4}|[0-9]{2})",
        r"(?P<month>[A-Za-z]{3,9})\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})",
    )
]


class UnlistedCode(str):
    """A cell in a column of codes, for which the profile has no meaning."""

    __slots__ = ()


def read_value(raw: Any, type_: Type, year_opening: DayOfYear) -> Value:
    if isinstance(raw, bool) and type_ == TRUTH:
        return raw
    text = as_text(raw, type_)
    if isinstance(type_, Quantity):
        return read_quantity(text, type_)
    if isinstance(type_, Text):
        if "+" in text and _DIGITS_LOST.fullmatch(text):
            raise ValueError(
                "is how a spreadsheet shortens a long number; its digits were lost. Export it again as text"
            )
        return _choice(text, type_) if type_.choices else text
    if type_ == DATE:
        return _date(text)
    if type_ == YEAR:
        return Year.parse(text, year_opening)
    if text.casefold() not in _TRUTHS:
        raise ValueError("is not true or false")
    return _TRUTHS[text.casefold()]


def is_blank(raw: Any) -> bool:
    return raw is None or (isinstance(raw, str) and not _seen(raw))


def _seen(text: str) -> str:
    return (text if text.isascii() else text.translate(_UNSEEN)).strip()


def folded(name: str) -> str:
    """A name without its letter case, spaces or punctuation: 'Yarra Valley' meets yarra_valley."""
    return "".join(filter(str.isalnum, name.casefold()))


def loosely(text: str) -> str:
    """A heading or a code without its letter case or spacing. Its signs may matter."""
    return "".join(_seen(text).casefold().split())


def as_text(raw: Any, type_: Type) -> str:
    """Python's own values are taken as they print, so the float 7.8 is exactly 7.8."""
    match raw:
        case UnlistedCode():
            raise ValueError("is a code that the profile does not list")
        case str() if len(raw) > limits.VALUE_CHARACTERS:
            raise ValueError(f"is longer than the limit of {limits.VALUE_CHARACTERS // limits.MEGABYTE} MB")
        case str():
            return _seen(raw)
        case int() if abs(raw) >= 10**limits.NUMBER_DIGITS:
            raise ValueError(f"has more than the limit of {limits.NUMBER_DIGITS} digits")
        case float() | Decimal() if not Decimal(raw).is_finite():
            raise ValueError("is not a value; give None where a fact is not known")
        case float() if raw.is_integer() and isinstance(type_, Text):  # A data frame's code, 3150.0.
            if abs(raw) >= 2**53:
                raise ValueError("is a float too long to keep its digits")
            return str(int(raw))
        case Fraction() if (places := places_needed(raw, limits.NUMBER_DIGITS)) is not None:
            return fixed(raw, places)
        case Fraction():
            raise ValueError("has no exact decimal")
        case int() | float() | Decimal() | date() if not isinstance(raw, bool):
            return str(raw)
    raise ValueError(f"is not {'a number' if isinstance(type_, Quantity) else type_}")


def read_quantity(text: str, type_: Quantity) -> Figure:
    text = " ".join(text.split()).replace("−", "-")
    if text[-1:] in ")-–":
        text = "$0" if _NOUGHT.fullmatch(text) else _with_leading_minus(text)
    size = type_.size
    if text.endswith("%"):
        if not type_.percentage:
            raise ValueError(f"is a percentage, but this fact is {type_}")
        text, size = text[:-1].rstrip(), Fraction(1, 100)
    elif ("$" in text or "AUD" in text) and DOLLARS.dimension[0] in type_.dimension:
        text = re.sub(r"^([-+]?) ?(A?\$|AUD) ?", r"\1", text.removesuffix(" AUD"))
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped.group(1), "")
    return parse_decimal(text).scaled(size)


def _with_leading_minus(text: str) -> str:
    """(12.30), $(12.30) and 12.30- are all below zero."""
    if negative := re.fullmatch(r"(A?\$|AUD|) ?\( ?(.*?) ?\)|(.*[0-9]) ?-", text):
        return f"-{''.join(filter(None, negative.groups()))}"
    return text


def _choice(text: str, type_: Text) -> str:
    if text in type_.choices:
        return text
    if match := _choices_by_spelling(type_).get(_loose(text)):
        return match
    if not type_.closed:
        return text
    close = nearest(text, type_.choices)
    raise ValueError(
        f"is not {listed(type_.choices, 'or', most=30)}" + (f" (did you mean {close}?)" if close else "")
    )


def _loose(choice: str) -> str:
    """Only case and the gaps between words are let go: the signs of BBB+ and BBB- matter."""
    return re.sub(r"(?<=\w)[\s_-]+(?=\w)", "_", choice.casefold())


@cache
def _choices_by_spelling(type_: Text) -> dict[str, str]:
    choices = (*type_.choices, *type_.also_read)
    spellings = [_loose(choice) for choice in choices]
    return {s: choice for s, choice in zip(spellings, choices, strict=True) if spellings.count(s) == 1}


def _date(text: str) -> date:
    if time := _TIME.search(text := " ".join(text.split())):
        if time[2] and not time[2].strip("ZzUuTtCc+-0:") and time[1].strip("0:."):
            raise ValueError("is in universal time, so it may fall on another day here; give the date alone")
        text = text[: time.start()]
    # Only before a month's name: a column of dates in digits may yet prove to be month first.
    if (named := re.fullmatch(r"([A-Za-z]{3,9}),? (.*[A-Za-z]{3}.*)", text)) and (
        weekday := _place_among(_WEEKDAYS, named[1])
    ):
        if (day := _plain_date(named[2])).isoweekday() != weekday:
            raise ValueError(f"names the wrong day of the week: that date is a {_WEEKDAYS[day.weekday()]}")
        return day
    return _plain_date(text)


def _plain_date(text: str) -> date:
    if re.fullmatch(r"[0-9]{2}-[0-9]{2}-[0-9]{2}", text):
        raise ValueError("could begin with its day or its year; write it like 2024-04-03")
    if re.fullmatch(r"[3-7][0-9]{4}(\.[0-9]+)?", text):  # Its day 0 may be in 1899 or in 1904.
        raise ValueError(
            "is a spreadsheet's day number, not a date; format the cell as a date and save again"
        )
    for form in _DATE_FORMS:
        if (match := form.fullmatch(text)) and (month := _month(match["month"])) is not None:
            year = int(match["year"])
            if len(match["year"]) == 2:
                year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
            if month > len(MONTHS) >= int(match["day"]):
                raise ValueError("is not a day on the calendar; its day and month may be the wrong way round")
            return real_date(year, month, int(match["day"]))
    raise ValueError("is not a date such as 2024-04-03")


def _month(text: str) -> int | None:
    return int(text) if text.isdigit() else _place_among(MONTHS, text)


def _place_among(names: tuple[str, ...], text: str) -> int | None:
    return next((n for n, name in enumerate(names, 1) if name.casefold().startswith(text.casefold())), None)
