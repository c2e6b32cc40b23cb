"""A table's columns and codes as they are matched on screen, to and from a profile."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from validator.documents.binder import value_of
from validator.documents.profile import UNDECIDED, Meaning, Profile
from validator.documents.spelling import loosely
from validator.documents.tabular.headings import Headings, factor_of
from validator.drafting.profiles import MOST_CODES, Draft
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement
from validator.values.types import Quantity
from validator.web.wording import choices_of

CODES = "*"  # Chosen in place of a fact, for a column whose values each stand for several.


@dataclass
class Match:
    """`holds` is a fact's name, CODES, or empty for a column that is not read."""

    heading: str
    cells: list[str]
    holds: str = ""
    unit: str = ""
    codes: dict[str, dict[str, str]] = field(default_factory=dict)
    fault: str = ""

    @property
    def may_be_codes(self) -> bool:
        return 0 < len(self.cells) <= MOST_CODES


class Matching:
    def __init__(self, draft: Draft, chosen: Profile | None, rows: Shape, arrangement: Arrangement) -> None:
        """What a profile already says stands, and the draft's guesses fill in the rest."""
        self.rows, self._arrangement = rows, arrangement
        self._headings = Headings(rows, arrangement.units)
        self.facts = {fact.name: fact for fact in rows.stated if not fact.inner}
        self.matches = [Match(heading, cells) for heading, cells in draft.cells.items()]
        for profile in filter(None, (draft.profile, chosen)):
            for match in self.matches:
                _follow(match, profile)

    def take(self, fields: Mapping[str, str]) -> bool:
        """Gives whether the matching is now whole. If not, each fault stands by its column."""
        for place, match in enumerate(self.matches):
            holds = fields.get(f"holds/{place}", "")
            match.holds = holds if holds in self.facts or (holds == CODES and match.may_be_codes) else ""
            match.unit = fields.get(f"unit/{place}", "")
            if self._needs_codes(match):
                match.holds = CODES
        taken: dict[str, str] = {}
        for place, match in enumerate(self.matches):
            names = [match.holds] if match.holds else []
            if match.holds == CODES:
                self._take_codes(match, fields, f"code/{place}")
                names = [name for facts in match.codes.values() for name in facts]
            elif match.unit and match.holds and match.unit not in self._units_of(self.facts[match.holds]):
                match.fault = f"That is not measured in {match.unit}."
            if others := {taken.setdefault(name, match.heading) for name in names} - {match.heading}:
                match.fault = f"The column “{others.pop()}” holds this already."
        return not any(match.fault for match in self.matches)

    @property
    def codable(self) -> list[Fact]:
        """The facts that a code may stand for."""
        matched = {match.holds for match in self.matches}
        coded = {name for match in self.matches for facts in match.codes.values() for name in facts}
        return [
            f for f in self.facts.values() if (choices_of(f) or f.name in coded) and f.name not in matched
        ]

    @property
    def unmatched(self) -> list[Fact]:
        held = {match.holds for match in self.matches}
        held |= {n for m in self.matches if m.holds == CODES for facts in m.codes.values() for n in facts}
        return [fact for name, fact in self.facts.items() if name not in held and name not in self.rows.keys]

    @property
    def units(self) -> list[str]:
        """Those that are worth choosing between."""
        choices = map(self._units_of, self.facts.values())
        return list(dict.fromkeys(unit for own in choices if len(own) > 1 for unit in own))

    def asks_unit(self, match: Match) -> bool:
        """Of a column of numbers whose heading gives none, unless what it holds has only one."""
        if match.unit:
            return True
        if not (self.units and match.cells) or self._headings.unit_in(match.heading):
            return False
        if fact := self.facts.get(match.holds):
            return len(self._units_of(fact)) > 1
        return all(re.fullmatch(r"[-\d., ]+", cell) for cell in match.cells)

    def profile(self, file: str, options: Mapping[str, str], settings: Mapping[str, str]) -> Profile:
        plain = (match for match in self.matches if match.holds != CODES)
        return Profile(
            file,
            options,
            {match.heading: Meaning(match.holds, (match.holds and match.unit) or None) for match in plain},
            {match.heading: match.codes for match in self.matches if match.holds == CODES},
            settings,
        )

    def _take_codes(self, match: Match, fields: Mapping[str, str], prefix: str) -> None:
        shown = {
            code: {f.name: value for f in self.codable if (value := fields.get(f"{prefix}/{n}/{f.name}"))}
            for n, code in enumerate(match.cells)
        }
        spellings = {loosely(code): facts for code, facts in reversed(shown.items()) if facts}
        if blank := [code for code in shown if loosely(code) not in spellings]:
            match.fault = f"Say below what “{blank[0]}” stands for."
        # A saved profile keeps the codes that this file happens not to use.
        known = {loosely(code): code for code in (*match.codes, *reversed(shown))}
        match.codes = {
            code: spellings.get(key, {} if code in shown else match.codes.get(code, {}))
            for key, code in known.items()
        }

    def _needs_codes(self, match: Match) -> bool:
        fact, opening = self.facts.get(match.holds), self._arrangement.year_opening
        if not (fact and choices_of(fact) and match.may_be_codes):
            return False
        return all(value_of(cell, fact, opening) is None for cell in match.cells)

    def _units_of(self, fact: Fact) -> list[str]:
        if not (isinstance(fact.type, Quantity) and fact.type.dimension):
            return []
        units = dict.fromkeys(unit.unit for unit in self._arrangement.units.values())
        return [unit for unit in units if factor_of(unit, fact, self._headings.units)]


def _follow(match: Match, profile: Profile) -> None:
    key = loosely(match.heading)
    for heading, meaning in profile.columns.items():
        if loosely(heading) == key:
            match.holds, match.unit = meaning.fact, meaning.unit or ""
    for heading, codes in profile.codes.items():
        if loosely(heading) == key:
            spelt = {loosely(cell): cell for cell in reversed(match.cells)}
            match.holds = CODES
            match.codes |= {
                spelt.get(loosely(code), code): {n: value for n, value in facts.items() if value != UNDECIDED}
                for code, facts in codes.items()
            }
