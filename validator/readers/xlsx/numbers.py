"""A stored number as text, by its cell's format: a date, a percentage or a figure. No digit is hidden."""

import math
import re
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from validator.readers.source import Numeral

# A spreadsheet keeps 15 digits. Any after those are the noise of binary fractions.
STORED_DIGITS = 15
_SECONDS_IN_DAY = 86_400
# Day 0. The usual system counts a 29 February 1900, so its epoch is right from March 1900 on.
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]\[]*\]|general|e[-+]', re.IGNORECASE)
_LONGEST_CODE = 255

# ECMA-376 part 1, 18.8.30: the formats that a workbook uses by number, without spelling them out.
BUILT_IN_FORMATS = {
    str(number): code
    for code, numbers in {
        "0.00": (2, 4, 7, 8, 39, 40, 43, 44),
        "0%": (9,),
        "0.00%": (10,),
        "d/m/y": (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)),
    }.items()
    for number in numbers
}


class NumberFormat(NamedTuple):
    is_date: bool = False
    is_percentage: bool = False
    places: int = 0  # The decimal places that it always shows, which are a printed figure's precision.
    width: int = 0  # A code such as 0000 shows an id's leading zeros.

    @classmethod
    def parse(cls, code: str) -> "NumberFormat":
        bare = _LITERALS.sub("", code[:_LONGEST_CODE]).partition(";")[0]
        places = re.search(r"\.(0*)", bare)
        return cls(
            is_date=bool(re.search("[dmyhs]", bare, re.IGNORECASE)),
            is_percentage="%" in bare,
            places=len(places[1]) if places else 0,
            width=0 if bare.strip("0") else len(bare),
        )

    def text_of(self, stored: str, epoch: datetime) -> str:
        """Raises ValueError if what is stored is no number."""
        if not math.isfinite(binary := float(stored)):
            raise ValueError(stored)
        if self.is_date:
            try:
                moment = epoch + timedelta(seconds=round(binary * _SECONDS_IN_DAY))
            except OverflowError:
                return stored
            return moment.isoformat(" ").removesuffix(" 00:00:00")
        number = Decimal(f"{binary:.{STORED_DIGITS}g}")
        if number.adjusted() >= STORED_DIGITS:  # Written so, an id that has lost digits shows it.
            return Numeral(f"{number:E}")
        if self.is_percentage:
            number = number.scaleb(2)
        whole, _, fraction = f"{number:f}".partition(".")
        text = f"{whole.zfill(self.width)}.{fraction.ljust(self.places, '0')}".removesuffix(".")
        return Numeral(f"{text}%" if self.is_percentage else text)
