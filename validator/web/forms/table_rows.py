"""A form for typing a table's rows. It gives them as the sheet that someone might have brought instead."""

import csv
import io
from dataclasses import replace

from validator.documents.binder import Binder
from validator.errors import ClausewiseError, Diagnostic, quoted
from validator.language.declarations import FIRST_DAY, LAST_DAY, Fact, Shape
from validator.recording.entries import figures_of
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.sheets.files import YEAR
from validator.values import types
from validator.web.forms.controls import Note
from validator.web.forms.entries import Data
from validator.web.forms.faults import Places
from validator.web.uploads import Upload
from validator.web.wording import Words

TYPED = "typed.csv"
_ROWS = "rows"


class TableForm:
    """A dated table's rows share their days, and begin with the keys that were last held."""

    def __init__(self, rulebook: Rulebook, table: str) -> None:
        if table not in rulebook.tables:
            raise ClausewiseError(Diagnostic(f"There is no table called {quoted(table)}."))
        self.table, self.words = table, Words(rulebook.arrangement)
        self._held = rulebook.tables[table]
        own, span = self._held.shape, rulebook.arrangement.tables[table].span
        days = (FIRST_DAY, LAST_DAY) if own.dated else ()
        self._columns = {fact.name: self._with_choices(fact) for fact in own.stated if fact.name not in days}
        self.shape = Shape(table)
        if own.dated:
            self.shape.facts = {
                YEAR: Fact(span, YEAR, types.YEAR, "The year for which they were approved"),
                FIRST_DAY: Fact(
                    span, FIRST_DAY, types.DATE, "The first day, if they hold for part of a year"
                ),
                LAST_DAY: Fact(span, LAST_DAY, types.DATE, "The last day, if they hold for part of a year"),
            }
        rows = Shape("row", self.shape, facts=self._columns, keys=own.keys)
        self.shape.facts[_ROWS] = Fact(span, _ROWS, types.ListOf(rows), empty_by_default=True)

    def blank(self) -> Data:
        shape = self._held.shape
        last = max((row.values[LAST_DAY] for row in self._held), default=None) if shape.dated else None
        keys = dict.fromkeys(row.key for row in self._held if last and row.values[LAST_DAY] == last)
        return {_ROWS: [dict(zip(shape.keys, map(str, key), strict=True)) for key in keys] or [{}]}

    def settings(self, data: Data) -> dict[str, str]:
        return {name: value for name, value in data.items() if name in self.shape.facts and name != _ROWS}

    def notes(self, data: Data, *, with_rows: bool) -> dict[str, list[Note]]:
        places = Places(data)
        binder = Binder(places.source, self.words.arrangement.year_opening)
        given = self.settings(data) | ({_ROWS: data.get(_ROWS)} if with_rows else {})
        try:
            binder.record(given, self.shape, None, ())
            if with_rows and self._held.shape.dated and not self.settings(data):
                binder.fault((YEAR,), "Give the year, or the first and last days.")
            binder.finish()
        except ClausewiseError as error:
            return places.notes(error.diagnostics, self.words)
        return {}

    def as_sheet(self, data: Data) -> Upload | None:
        """A row with no figure is left out."""
        figures = set(figures_of(self._held.shape))
        if not (rows := [row for row in data.get(_ROWS, ()) if not figures or figures & row.keys()]):
            return None
        names = [name for name in self._columns if any(name in row for row in rows)]
        writer = csv.DictWriter(text := io.StringIO(), names, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
        return Upload(TYPED, text.getvalue().encode(errors="backslashreplace"))

    def _with_choices(self, fact: Fact) -> Fact:
        """The keys that a dated table holds already are its usual ones."""
        shape = self._held.shape
        if fact.type != types.TEXT or not shape.dated or fact.name not in shape.keys:
            return fact
        return replace(
            fact, type=types.Text(tuple(dict.fromkeys(row.values[fact.name] for row in self._held)))
        )
