"""Whether a rule's figure appears in a clause's words."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

_UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_SPELT = (
    {word: value for value, word in enumerate(f"{_UNITS} sixteen seventeen eighteen nineteen".split())}
    | {word: 20 + 10 * value for value, word in enumerate(_TENS.split())}
    | {"nil": 0, "nearest": 1}
)
_SCALES = {"thousand": 10**3, "million": 10**6, "m": 10**6, "billion": 10**9}
_DAY = r"\d{1,2} (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(rf"\b({_DAY})(?:,? (\d{{4}}))?|\b(\d{{4}})[/–-](?:\d\d)?(\d\d)\b")
_REFERENCE = re.compile(r"\b(?:clause|section|rule|box|table|formula|schedule)s? \d[\d.]*|\d+(?:\.\d+){2,}")
_FIGURE = re.compile(
    r"(?P<dollar>\$ ?)?(?<![\w.])"
    rf"(?:(?P<digits>\d{{1,15}}(?:,\d{{3}}){{0,5}}(?:\.\d{{1,15}})?)|(?P<spelt>{'|'.join(_SPELT)})\b"
    r"(?:[- ](?P<ones>one|two|three|four|five|six|seven|eight|nine)\b)?)"
    rf"(?: ?(?P<scale>{'|'.join(_SCALES)})\b)?\)?[ -]?(?:(?:consecutive|calendar|clear|whole) )?"
    r"(?P<unit>%|per ?cent|cent|dollar|business day|day|month|year|(?=(?P<other>[a-z]+)))?"
)

Figure = tuple[Fraction | str, str]  # A value and its unit.


class Figures:
    """Those in a text. "10 cents" is $0.10, "five" is 5 and 0.02 is 2%, but 12 months is not 12 days."""

    def __init__(self, text: str, units: Iterable[str] = ()) -> None:
        """`units` are the arrangement's own."""
        self._units = {unit.lower() for unit in units}
        self._found: set[Figure] = set()
        for value, unit in _figures(_REFERENCE.sub(" ", _plain(text)), self._units):
            self._found |= {(value, unit), (value, "")}
            if isinstance(value, str):
                self._found.add((re.sub(r" \d{4}$", "", value), ""))
            elif not unit and (value.denominator > 1 or not value):  # A table's heading may hold its unit.
                self._found |= {(value, each) for each in ("$", "%", *self._units)}

    def __contains__(self, written: str) -> bool:
        return all(figure in self._found for figure in _figures(_plain(written), self._units))


def _plain(text: str) -> str:
    return " ".join(text.lower().replace("\\", "").split())


def _figures(text: str, units: set[str]) -> Iterator[Figure]:
    for day, year, opening, closing in _DATE.findall(text):
        yield (f"{day} {year}".strip() if day else f"{opening}/{closing}"), ""
    for match in _FIGURE.finditer(_DATE.sub(" ", text)):
        spelt = _SPELT.get(match["spelt"], 0) + _SPELT.get(match["ones"], 0)
        value = Fraction(match["digits"].replace(",", "") if match["digits"] else spelt)
        value *= _SCALES.get(match["scale"], 1)
        unit = (
            "$" if match["dollar"] else match["unit"] or (match["other"] if match["other"] in units else "")
        )
        if unit in ("%", "per cent", "percent", "cent"):
            yield value / 100, "$" if unit == "cent" else "%"
        elif unit or match["spelt"] != "nearest":
            yield value, "$" if unit == "dollar" else unit
