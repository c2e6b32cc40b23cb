"""The reader's copy of the instrument, held against the rules."""

from collections.abc import Sequence
from functools import cache
from pathlib import PurePath

from validator.authoring.book.chapters import Chapter, chosen, cited_by, clause_of, lies_within
from validator.authoring.book.figures import Figures
from validator.authoring.book.instrument import Instrument
from validator.authoring.book.placing import passages
from validator.language.declarations import Definition, Provision
from validator.language.model import Arrangement
from validator.language.register import Entry, register
from validator.language.terms import Constant


class Comparison:
    def __init__(self, arrangement: Arrangement, instrument: Instrument) -> None:
        self.name = PurePath(instrument.name).name
        self.passages = passages(instrument.text, register(arrangement))
        self._homes = {
            term: clause_of(definition.clause)
            for definition in arrangement.provisions
            if isinstance(definition, Definition)
            for term in definition.body.walk()
        }
        self._units = list(arrangement.units)
        self._figures = cache(self._figures_in)

    def placement(self, entries: list[Entry]) -> str:
        """How many of these clauses were found, and which were not."""
        lost = [entry.reference for entry in entries if entry.reference not in self.passages]
        told = f"Clauses placed in {self.name}: {len(entries) - len(lost)} of {len(entries)}."
        return f"{told} Not found: {'; '.join(lost)}." if lost else told

    def lacks(self, chapter: Chapter, provision: Provision, figure: Constant) -> bool:
        """Whether it is in neither the provision's clauses nor that of the definition which holds it."""
        clauses = [chapter.reference, *cited_by(provision), self._homes.get(figure, "")]
        found = [figures for clause in clauses if (figures := self._figures(clause)) is not None]
        return bool(found) and not any(figure.span.words in figures for figures in found)

    def _figures_in(self, clause: str) -> Figures | None:
        if clause not in self.passages:
            return None
        within = (passage for reference, passage in self.passages.items() if lies_within(reference, clause))
        return Figures(
            " ".join(paragraph for passage in within for paragraph in passage.paragraphs), self._units
        )


def placement(arrangement: Arrangement, instrument: Instrument, clauses: Sequence[str] = ()) -> str:
    return Comparison(arrangement, instrument).placement(chosen(register(arrangement), clauses))
