"""A stored number as text, by its cell's format (ECMA-376 part 1, 18.8.31). No digit is hidden."""

import math
import operator
import re
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from validator.readers.source import Numeral

# A spreadsheet keeps 15 digits. Any after those are the noise of binary fractions.
STORED_DIGITS = 15
# A difference has the noise of its larger terms. This is that of terms in the millions.
_NOISE, _CLEAN_PLACES = 1e-9, 6
_SECONDS_IN_DAY = 86_400
# Day 0. The usual system counts a 29 February 1900, so its epoch is right from March 1900 on.
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_MARCH_1900 = 61
_LONGEST_CODE = 255

_SECTION = re.compile(r'((?:"[^"]*"|[\\_*].|\[[^\]]*\]|[^;])*);')
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[(?P<elapsed>h+|m+|s+)\]'
    r"|[_*].|\[[^\]]*\]|(?P<digits>general|@|[0#?.][0#?.,]*(?:e[-+][0#]+|/[0-9#?]+)?)|(?P<bare>.)",
    re.IGNORECASE,
)
_CONDITION = re.compile(r"\[([<>=]|[<>]=|<>) *(-?[0-9]*\.?[0-9]+)\]")
_COMPARISONS = {"<": "lt", "<=": "le", "=": "eq", "<>": "ne", ">=": "ge", ">": "gt"}
# What an accountant puts around an amount of dollars. The stored number has the sign.
_ORNAMENT = re.compile(r"^[-+−()\s]*(?:AU?D? ?\$|\$A?\b|\$|AUD)?[-+−()\s]*(?:[CD]R\b)?$", re.IGNORECASE)
_BEFORE_TAX = re.compile(r"\s*\(?(ex(cl?)?\.?|plus|\+) ?GST\)?", re.IGNORECASE)
_THOUSANDS = re.compile(r"\s*(k|m|mn|b|bn|'?000s?|thousand|million|billion)\b", re.IGNORECASE)

# 18.8.30: the formats that a workbook uses by number, without spelling them out.
BUILT_IN_FORMATS = {
    str(number): code
    for code, numbers in {
        "0.00": (2, 4, 7, 8, 39, 40, 43, 44),
        "0%": (9,),
        "0.00%": (10,),
        "d/m/y": (*range(14, 18), *range(27, 32), *range(34, 37), *range(50, 59)),
        "h:m": (*range(18, 23), 32, 33, *range(45, 48)),
    }.items()
    for number in numbers
}


class _Section(NamedTuple):
    """How a format shows the numbers that meet a condition."""

    is_date: bool
    shows_time: bool
    shows_digits: bool
    power: int  # Of ten: 2 for a percentage, and -3 for each comma after the digits.
    places: int  # The decimal places that it always shows, which are a printed figure's precision.
    width: int  # A code such as 0000 shows an id's leading zeros.
    before: str
    after: str

    @classmethod
    def parse(cls, code: str) -> "_Section":
        digits, bare, words = "", "", [""]
        for token in _TOKEN.finditer(code):
            if token.lastgroup == "digits":
                digits += token[0]
                words.append("")
            elif token.lastgroup:
                words[-1] += token[token.lastgroup]
                bare += token[token.lastgroup].lower() * (token.lastgroup in ("bare", "elapsed"))
        # A date's only digits are its dots and the fractions of a second.
        is_date = bool(
            re.search("[dmyhs]", bare) and re.fullmatch(r"[.,]*(\.0+)?" if "s" in bare else "[.,]*", digits)
        )
        before, after = words[0], "".join(words[1:])
        power = -3 * len(re.findall(r",(?=,*(?:\.|$))", digits))
        if power and (scale := _THOUSANDS.match(after)):  # 58k is the 58,000 that is stored.
            power, after = 0, after[scale.end() :]
        after = _BEFORE_TAX.sub("", after)
        places = re.search(r"\.(0*)", digits)
        return cls(
            is_date,
            shows_time=bool(re.search("[hs]", bare)),
            shows_digits=bool(digits.strip("?")),
            power=power + 2 * bare.count("%"),
            places=len(places[1]) if places else 0,
            width=0 if digits.strip("0") else len(digits),
            before=_ORNAMENT.sub("", before).lstrip("( "),
            after=_ORNAMENT.sub("", after).rstrip(") "),
        )


class NumberFormat:
    def __init__(self, code: str = "") -> None:
        codes = _SECTION.findall(f"{code[:_LONGEST_CODE]};")[:3]  # A fourth is for text.
        self._sections = [_Section.parse(code) for code in codes]
        usual = [("ge" if len(codes) < 3 else "gt", 0.0), ("lt", 0.0)]
        self._conditions = [
            (_COMPARISONS[stated[1]], float(stated[2])) if (stated := _CONDITION.search(code)) else otherwise
            for code, otherwise in zip(codes[:-1], usual, strict=False)
        ]

    def text_of(self, stored: str, epoch: datetime, is_worked_out: bool = False) -> str:
        """Raises ValueError if what is stored is no number."""
        if not math.isfinite(binary := float(stored)):
            raise ValueError(stored)
        kept = f"{binary:.{STORED_DIGITS}g}"
        # Nobody can type a 16th digit, so a number that has one was worked out, and then pasted.
        if (is_worked_out or float(kept) != binary) and self._sections[0].places <= _CLEAN_PLACES:
            clean = round(binary, _CLEAN_PLACES) + 0.0  # The sum has no negative zero.
            if abs(clean - binary) < _NOISE:
                binary, kept = clean, f"{clean:.{STORED_DIGITS}g}"
        shown = self._section(binary)
        if shown.is_date:
            if epoch == EPOCH_1900 and 1 <= binary < _MARCH_1900:
                return _early_1900(binary)
            try:
                moment = epoch + timedelta(seconds=round(binary * _SECONDS_IN_DAY))
            except OverflowError:
                return stored
            return str(moment if shown.shows_time else moment.date()).removesuffix(" 00:00:00")
        if not shown.shows_digits and shown.before:
            return shown.before
        if shown.power or "e" in kept:
            number = Decimal(kept).scaleb(shown.power).normalize()
            if number.adjusted() >= STORED_DIGITS:  # Written so, an id that has lost digits shows it.
                return Numeral(f"{number:E}{shown.after}")
            kept = f"{number:f}"
        if shown.places or shown.width > 1:
            whole, _, fraction = kept.partition(".")
            kept = f"{whole.zfill(shown.width)}.{fraction.ljust(shown.places, '0')}".removesuffix(".")
        return Numeral(shown.before + kept + shown.after)

    def _section(self, number: float) -> _Section:
        for section, (comparison, bound) in zip(self._sections, self._conditions, strict=False):  # noqa: B007
            if getattr(operator, comparison)(number, bound):
                break
        else:
            section = self._sections[-1]
        # Among figures, a dash, a blank or 'nil' stands for the figure.
        return self._sections[0] if self._sections[0].shows_digits and not section.shows_digits else section


def _early_1900(serial: float) -> str:
    """As ECMA-376 counts: day 1 is 1 January, and day 60 a 29 February that no date field will accept."""
    day = int(serial)
    return f"1900-01-{day:02}" if day <= 31 else f"1900-02-{day - 31:02}"
