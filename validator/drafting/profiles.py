"""Drafts a profile from a table's headings and cells. It is a guess, for a person to confirm."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from validator.documents.guidance import help_for
from validator.documents.profile import UNDECIDED, Meaning, Profile, profile_text
from validator.documents.spelling import folded, is_blank, read_value
from validator.documents.tabular.header import ROWS_ABOVE_HEADER, opening_rows
from validator.documents.tabular.headings import WITH_TAX, Headings, factor_of
from validator.errors import listed
from validator.language.declarations import Fact
from validator.language.model import Arrangement, Kind
from validator.readers.sheets import Sheet
from validator.values.types import DATE, Quantity, Text

MOST_ROWS = 200_000  # That are searched for codes.
MOST_CODES = 60
_SAMPLES, _ALIKE = 30, 0.7
_UNITS_AND_TAX = re.compile(r"[(\[].*|\b(ex|excl?|excluding)\W*(gst|tax)\b", re.IGNORECASE)
_ADVICE = """# This is a guess. Confirm each line against the fields at the foot, and replace each "?".
# A column whose field is "" is not read."""


class Draft(NamedTuple):
    """`cells` has the first few different ones under each heading, and `row` is the header's."""

    profile: Profile
    row: int
    cells: dict[str, list[str]]
    facts: list[Fact]

    @property
    def explained(self) -> str:
        """The text, with comments that say how to finish it."""
        fields = (f"#   {fact.name}: {help_for(fact)}" for fact in self.facts)
        return "\n".join([_ADVICE, self.text, "", "# The fields", *fields])

    @property
    def text(self) -> str:
        remarks = {
            heading: listed((cell[:30] for cell in cells[:2]), "or") for heading, cells in self.cells.items()
        }
        return profile_text(self.profile, remarks)


def draft_profile(
    sheets: Sequence[Sheet], arrangement: Arrangement, kind: Kind, settings: Mapping[str, str]
) -> Draft:
    assert kind.main_list is not None
    assert kind.main_list.rows is not None
    row, cells = max(map(_cells_by_heading, sheets), key=lambda found: len(found[1]))
    guesser = _Guesser(Headings(kind.main_list.rows, arrangement.units), arrangement)
    facts = [fact for fact in kind.main_list.rows.stated if not fact.inner and fact.name not in settings]
    scores = {
        (heading, fact): guesser.score(heading, own, fact) for heading, own in cells.items() for fact in facts
    }
    chosen: dict[str, Fact] = {}
    for heading, fact in sorted(
        (pair for pair in scores if scores[pair] >= _ALIKE), key=lambda pair: -scores[pair]
    ):
        if heading not in chosen and fact not in chosen.values():
            chosen[heading] = fact
    # A code often gives several facts, so the first column of codes is asked for the choices that are left.
    left = [fact for fact in facts if _is_choice(fact) and not fact.default and fact not in chosen.values()]
    codes = {}
    for heading, fact in chosen.items():
        if _is_choice(fact) and not all(guesser.reads(cell, fact) for cell in cells[heading]):
            codes[heading], left = {code: _decoded(code, [fact, *left]) for code in cells[heading]}, []
    columns = {h: Meaning(chosen[h].name if h in chosen else "") for h in cells if h not in codes}
    options = {"arrangement": arrangement.name, "kind": kind.name}
    return Draft(Profile("the draft", options, columns, codes, settings), row, cells, facts)


class _Guesser(NamedTuple):
    headings: Headings
    arrangement: Arrangement

    def score(self, heading: str, cells: list[str], fact: Fact) -> float:
        if fact in self.headings.facts(heading):
            return 2
        unit, sample = self.headings.unit_in(heading), cells[:_SAMPLES]
        in_its_unit = unit is None or factor_of(unit, fact, self.headings.units)
        may_be_codes = _is_choice(fact) and len(cells) <= MOST_CODES
        if WITH_TAX.search(heading) or not in_its_unit or not cells:
            return 0
        if not may_be_codes and 2 * sum(self.reads(cell, fact) for cell in sample) < len(sample):
            return 0
        stem = _UNITS_AND_TAX.sub("", heading[:200].removesuffix(unit or ""))
        return max(_likeness(stem, name) for name in (fact.name, *fact.often_headed))

    def reads(self, cell: str, fact: Fact) -> bool:
        """Whichever way round its dates and decimal marks are."""
        if fact.type == DATE and re.match(r"\d\d?[-/.]\d\d?[-/.]\d", cell):
            return True
        try:
            value = read_value(
                cell.replace(",", "") if isinstance(fact.type, Quantity) else cell,
                fact.type,
                self.arrangement.year_opening,
            )
        except ValueError:
            return False
        return not _is_choice(fact) or value in _choices(fact)


def _likeness(heading: str, name: str) -> float:
    """A heading that has all of a name's words is like it, the more so the fewer others it has."""
    own, wanted = (
        set(re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))
        for text in (heading, name)
    )
    spelt_alike = SequenceMatcher(None, folded(heading), folded(name)).ratio()
    return max(_ALIKE + (1 - _ALIKE) * len(wanted) / len(own) if wanted <= own else 0, spelt_alike**2)


def _cells_by_heading(sheet: Sheet) -> tuple[int, dict[str, list[str]]]:
    """The header is taken to be the first of the early rows with the most words."""
    opening = opening_rows(sheet, ROWS_ABOVE_HEADER)
    words = [len({cell for cell in _texts(cells) if cell[:1].isalpha()}) for _, cells in opening]
    if not any(words):
        return 1, {}
    place = words.index(max(words))
    header, rows = list(_texts(opening[place][1])), opening_rows(sheet, MOST_ROWS)[place + 1 :]
    records = (
        own
        for _, cells in rows
        if 2 * sum(map(bool, own := list(_texts(cells)))) > max(words) and own != header
    )
    return opening[place][0], {
        heading: list(islice(filter(None, dict.fromkeys(cells)), MOST_CODES + 1))
        for heading, *cells in zip_longest(header, *records, fillvalue="")
        if heading
    }


def _texts(cells: list[Any]) -> Iterator[str]:
    return ("" if is_blank(cell) else str(cell).strip() for cell in cells)


def _choices(fact: Fact) -> tuple[str, ...]:
    return fact.type.choices if isinstance(fact.type, Text) else ()


def _is_choice(fact: Fact) -> bool:
    return bool(_choices(fact))


def _decoded(code: str, facts: list[Fact]) -> dict[str, str]:
    """Each part of the code is tried against each fact in turn. Only a sole match is taken."""
    parts, values = re.findall(r"[a-z]+", code.lower()), {}
    for fact in facts:
        matches = [
            (part, choice)
            for part in parts
            for choice in _choices(fact)
            if _abbreviates(part, choice.lower())
        ]
        values[fact.name] = matches[0][1] if len({choice for _, choice in matches}) == 1 else UNDECIDED
        parts = [part for part in parts if values[fact.name] == UNDECIDED or part != matches[0][0]]
    return values


def _abbreviates(part: str, choice: str) -> bool:
    initials = "".join(word[:1] for word in choice.split("_"))
    return choice.startswith(part) or part.startswith(choice) or part == initials
