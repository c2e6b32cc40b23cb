"""Figures that are offered to the record, and wait for the user to confirm them."""

from dataclasses import dataclass
from typing import NamedTuple

from validator.checking.pipeline import open_case
from validator.documents.options import ReadOptions
from validator.engine.findings import Finding
from validator.errors import listed
from validator.language.declarations import FIRST_DAY, LAST_DAY, Fact
from validator.language.model import Outcome
from validator.recording import entries
from validator.recording.changes import Change
from validator.recording.plans import Keeper, Plan
from validator.rulebooks.library import Library
from validator.values.display import for_people
from validator.values.types import Quantity
from validator.values.unknown import Value
from validator.web.uploads import Upload
from validator.web.wording import Words

_STOPPING = (Outcome.FAIL, Outcome.UNKNOWN)


@dataclass(frozen=True)
class Offer:
    """`unmet` has a finding of each rule that the document does not meet. `then` is work to check again."""

    entries: entries.Entries
    source: str
    unmet: list[Finding]
    then: str

    @classmethod
    def of(
        cls, upload: Upload, options: ReadOptions, table: str | None, source: str, library: Library, then: str
    ) -> "Offer":
        if table and options.arrangement:
            rulebook = library.rulebook(options.arrangement)
            return cls(entries.from_sheet(upload.input, table, rulebook, options), source, [], then)
        case = open_case(upload.input, library, options)
        entries.refuse_unrecordable(case)
        unmet = {each.rule: each for each in case.result().findings if each.outcome in _STOPPING}
        return cls(entries.from_document(case), source, list(unmet.values()), then)

    def plan(self, keeper: Keeper, *, replacing: bool, despite: str = "") -> Plan:
        rules = listed((finding.rule for finding in self.unmet), most=50)
        note = f"Recorded despite {rules}: {despite}" if self.unmet else None
        return keeper.plan(self.entries, self.source, note=note, replacing=replacing)


class ShownRows(NamedTuple):
    """`headings` say of each column whether it holds figures."""

    title: str
    headings: dict[str, bool]
    rows: list[list[str]]


def shown_rows(change: Change, words: Words) -> ShownRows:
    days = (FIRST_DAY, LAST_DAY) if change.shape.dated else ()
    given = (fact for fact in change.shape.stated if any(fact.name in row.values for row in change.rows))
    facts = sorted(given, key=lambda fact: fact.name in days)
    rows = [[_cell(row.values.get(fact.name), fact, words) for fact in facts] for row in change.rows]
    headings = {words.field(fact, change.shape): isinstance(fact.type, Quantity) for fact in facts}
    return ShownRows(words.title(change.table), headings, rows)


def _cell(value: Value, fact: Fact, words: Words) -> str:
    if value is None:
        return ""
    return words.title(value) if value in words.names else for_people(value, fact.type)
