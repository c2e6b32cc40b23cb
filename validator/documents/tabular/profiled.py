"""Headings that mean what a profile says. Those that it does not mention are read in the usual way."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from validator.documents.binder import Binder
from validator.documents.guidance import help_for
from validator.documents.profile import UNDECIDED, Profile
from validator.documents.spelling import loosely
from validator.documents.tabular.headings import Column, Headings, refuse_with_tax
from validator.errors import quoted, suggestion
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement
from validator.readers.source import Source


def headings_for(shape: Shape, arrangement: Arrangement, profile: Profile | None) -> Headings:
    return ProfiledHeadings(shape, arrangement, profile) if profile else Headings(shape, arrangement.units)


class ProfiledHeadings(Headings):
    def __init__(self, shape: Shape, arrangement: Arrangement, profile: Profile) -> None:
        super().__init__(shape, arrangement.units)
        self._profile = profile
        self._binder = Binder(Source(profile.file, None), arrangement.year_opening)
        self._units_given = {loosely(heading): meaning.unit for heading, meaning in profile.columns.items()}
        # By heading and then fact: what each code gives it, if the column holds codes.
        self._given: dict[str, dict[Fact, dict[str, str] | None]] = {
            loosely(heading): {self._fact(heading, meaning.fact): None} if meaning.fact else {}
            for heading, meaning in profile.columns.items()
        }
        for heading, codes in profile.codes.items():
            self._given.setdefault(loosely(heading), {}).update(self._coded(codes))
        self._taken = {fact for facts in self._given.values() for fact in facts}

    def facts(self, cell: Any) -> tuple[Fact, ...]:
        if (given := self._given.get(loosely(str(cell)))) is not None:
            return tuple(given)
        return tuple(fact for fact in super().facts(cell) if fact not in self._taken)

    def columns(self, position: int, cell: Any) -> list[Column]:
        if (given := self._given.get(key := loosely(heading := str(cell).strip()))) is None:
            return super().columns(position, cell) if self.facts(cell) else []
        for fact in given:
            refuse_with_tax(heading, fact)
        unit = self._units_given.get(key) or self.unit_in(heading)
        return [
            replace(self._column(position, heading, fact, None if codes else unit), codes=codes)
            for fact, codes in given.items()
        ]

    def unread(self, cells: list[Any]) -> list[str]:
        """A ValueError says that a column of the profile's is not among them."""
        present = {loosely(str(cell)): str(cell) for cell in cells}
        for heading in (*self._profile.columns, *self._profile.codes):
            if self._given[loosely(heading)] and loosely(heading) not in present:
                message = f"There is no column {quoted(heading)}, which the profile {self._profile.file} has."
                raise ValueError(message, suggestion(heading, present.values()))
        return [heading for heading in super().unread(cells) if loosely(heading) not in self._given]

    def _fact(self, key: str, name: str) -> Fact:
        facts = {fact.name: fact for fact in self.shape.stated if not fact.inner}
        if name not in facts:
            raise self._profile.error(
                key, f"A {self.shape.name} has no field {quoted(name)}.", suggestion(name, facts)
            )
        return facts[name]

    def _coded(self, codes: Mapping[str, Mapping[str, str]]) -> dict[Fact, dict[str, str]]:
        if len(blank := dict.fromkeys(map(loosely, codes), "")) < len(codes):
            twice = next(code for code in codes if sum(loosely(c) == loosely(code) for c in codes) > 1)
            raise self._profile.error(
                twice, f"The code {quoted(twice)} is given twice.", "Letter case does not count."
            )
        values: dict[Fact, dict[str, str]] = {}
        for code, facts in codes.items():
            for name, value in facts.items():
                fact = self._fact(code, name)
                if value == UNDECIDED:
                    raise self._profile.error(
                        code, f"The profile does not yet say which {name} {quoted(code)} is.", help_for(fact)
                    )
                self._binder.value(value, fact, fact.type, ())
                if self._binder.faults:
                    raise self._profile.error(code, self._binder.faults[0].message)
                values.setdefault(fact, dict(blank))[loosely(code)] = value
        return values
