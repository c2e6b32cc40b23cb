"""Counts a document's rulings, and makes findings of those that are to be listed."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from validator.documents.records import Record
from validator.engine.exporting import Gathering
from validator.engine.finding_store import FindingStore
from validator.engine.findings import NOTEWORTHY, Finding, empty_counts
from validator.engine.rulings import Ruling
from validator.engine.waivers import Waivers
from validator.language.model import Extract, Outcome, Rule
from validator.values.calendar import Holiday

Cause = tuple[str, frozenset[str]]  # A rule's id, and the facts and tables that it lacks.
_SAMPLES = 20


class Listing(NamedTuple):
    """Which findings to build. A waived one always is, and one about `subject` is not held to `most`."""

    include_all: bool = False
    most: int | None = None  # Of each rule, for each outcome.
    subject: str | None = None
    may_use_disk: bool = False
    needs_digest: bool = True
    progress: Callable[[float], None] = lambda _: None  # Told the share done, if the document is long.
    worded: bool = True  # If not, the rulings are kept but no finding is made of them.
    export: Extract | None = None  # If there is one, only the failures that it draws on are listed.


class Tally:
    def __init__(
        self,
        rules: Sequence[Rule],
        worded: Callable[[Ruling, str | None], Finding],
        listing: Listing,
        waivers: Waivers | None,
        suspected: Iterable[Rule] = (),
        gathering: Gathering | None = None,
    ) -> None:
        self.gathering = gathering
        self.samples: dict[Rule, list[Record]] = {rule: [] for rule in suspected}  # The first rows to fail.
        self.counts: dict[Rule, Counter[Outcome]] = {rule: Counter() for rule in rules}
        self.findings = FindingStore(may_use_disk=listing.may_use_disk)
        self.kept: dict[Rule, list[Ruling]] = {}  # Those behind the findings, if these are limited.
        self.waived: Counter[str] = Counter()
        self.unlisted: dict[str, dict[str, int]] = {}
        self.unlisted_for_want_of: Counter[Cause] = Counter()
        self.holidays: set[Holiday] = set()
        self.needs: dict[Rule, set[str]] = {}  # The optional parts for want of which each was passed over.
        self._worded, self._listing, self._waivers = worded, listing, waivers
        self._order = {rule: place for place, rule in enumerate(rules)}
        self._listed: Counter[tuple[Rule, Outcome]] = Counter()

    @property
    def kept_count(self) -> int:
        return sum(map(len, self.kept.values()))

    def total_counts(self) -> dict[str, int]:
        return {
            outcome: sum(own[Outcome(outcome)] for own in self.counts.values()) for outcome in empty_counts()
        }

    def subjects_watched(self, rule: Rule) -> list[str]:
        waived = [
            subject for name, subject in (self._waivers.reasons if self._waivers else ()) if name == rule.id
        ]
        return [subject for subject in (*waived, self._listing.subject) if subject]

    def room(self, ruling: Ruling) -> int | None:
        """How many more such rulings are wanted one by one. None is no limit."""
        if not self._is_wanted(ruling.outcome) or (self.gathering and not self.gathering.parts_for(ruling)):
            return 0
        most = self._listing.most
        return None if most is None else most - self._listed[ruling.rule, ruling.outcome]

    def samples_wanted(self, rule: Rule) -> int:
        return _SAMPLES - len(self.samples[rule]) if rule in self.samples else 0

    def add_all(self, rulings: Iterable[Ruling]) -> None:
        for ruling in rulings:
            self.add(ruling)

    def add(self, ruling: Ruling) -> None:
        rule, outcome = ruling.rule, ruling.outcome
        self.holidays.update(ruling.holidays)
        self.note_needs(rule, ruling.needs)
        if outcome is Outcome.FAIL and self.samples_wanted(rule):
            self.samples[rule].append(ruling.record)
        if reason := self._waivers.match(ruling) if self._waivers else None:
            self.waived[outcome.value] += 1
        elif self.room(ruling) != 0:
            self._listed[rule, outcome] += 1
        elif self._listing.subject is None or ruling.subject != self._listing.subject:
            self.add_unlisted(ruling, 1)
            return
        if self._listing.worded:
            self.add_worded(rule, finding := self._worded(ruling, reason))
            if self.gathering and not reason:
                self.gathering.add(ruling, finding)
        else:
            self.counts[rule][outcome] += 1
        if self._listing.most is not None:
            self.kept.setdefault(rule, []).append(ruling)

    def add_worded(self, rule: Rule, finding: Finding) -> None:
        self.counts[rule][finding.outcome] += 1
        self.findings.add(finding, self._order[rule])

    def note_needs(self, rule: Rule, needs: tuple[str, ...]) -> None:
        if needs:
            self.needs.setdefault(rule, set()).update(needs)

    def has_applied(self, rule: Rule) -> bool:
        return self.counts[rule].total() > self.counts[rule][Outcome.NOT_APPLICABLE]

    def add_unlisted(self, ruling: Ruling, count: int) -> None:
        """Counts that many rulings like this one."""
        if not count:
            return
        rule, outcome = ruling.rule, ruling.outcome
        if ruling.gaps:
            self.unlisted_for_want_of[rule.id, frozenset(ruling.missing)] += count
        self.counts[rule][outcome] += count
        if self._is_wanted(outcome):
            own = self.unlisted.setdefault(rule.id, {})
            own[outcome.value] = own.get(outcome.value, 0) + count

    def _is_wanted(self, outcome: Outcome) -> bool:
        return self._listing.include_all or outcome in NOTEWORTHY
