"""An arrangement together with the rows of its tables: all that is needed to judge a document."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from validator.language.layout import is_companion
from validator.language.model import Arrangement
from validator.readers.source import Source
from validator.rulebooks.tables import Tables, with_rows
from validator.values.calendar import Calendar, Holiday


@dataclass(frozen=True)
class Rulebook:
    arrangement: Arrangement
    tables: Tables
    table_files: tuple[str, ...] = field(default=(), kw_only=True)  # The digest of each, in the order added.
    notices: tuple[str, ...] = field(
        default=(), kw_only=True
    )  # Of what the data folder holds that is not read.

    def with_rows(self, sources: Iterable[Source], *, strict: bool = True) -> "Rulebook":
        sources = list(sources)
        tables = with_rows(self.tables, self.arrangement, sources, strict=strict)
        digests = (source.digest or "" for source in sources)
        return Rulebook(self.arrangement, tables, table_files=(*self.table_files, *digests))

    @cached_property
    def rules_digest(self) -> str:
        """Of the text of the rule files and the modules that they use, wherever those lie."""
        files = (file for file in self.arrangement.files if not is_companion(file.path))
        return _joint_digest(_digest(file.text) for file in files)

    @cached_property
    def tables_digest(self) -> str:
        return _joint_digest(self.table_files)

    def calendar(self) -> Calendar:
        """A calendar of its own for each use, as it notes the holidays that it meets."""
        return Calendar(self.arrangement.year_opening, *self._holidays)

    @cached_property
    def _holidays(self) -> tuple[str, dict[date, Holiday], frozenset[int]]:
        days = self.arrangement.business_days
        if days is None:
            return "of public holidays", {}, frozenset()
        rows = (row.values for row in self.tables[days.holidays.name])
        holidays = {
            row["date"]: Holiday(row["date"], row.get("name", ""), row.get("status") != "expected")
            for row in rows
            if "date" in row and row.get("status") != "cancelled"
        }
        years = frozenset(int(row.values.get("year", 0)) for row in self.tables[days.years.name])
        return days.years.name, holidays, years


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _joint_digest(digests: Iterable[str]) -> str:
    return _digest("".join(f"{digest}\n" for digest in digests))
