"""Counts a document's rulings, and makes findings of those that are to be listed."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from validator.engine.finding_store import FindingStore
from validator.engine.findings import NOTEWORTHY, Finding, empty_counts
from validator.engine.rulings import Ruling
from validator.engine.waivers import Waivers
from validator.language.model import Outcome, Rule
from validator.values.calendar import Holiday


class Listing(NamedTuple):
    """Which findings to build. A waived one always is, and one about `subject` is not held to `most`."""

    include_all: bool = False
    most: int | None = None  # Of each rule, for each outcome.
    subject: str | None = None
    may_use_disk: bool = False
    needs_digest: bool = True
    progress: Callable[[float], None] = lambda _: None  # Told the share done, if the document is long.
    worded: bool = True  # If not, the rulings are kept but no finding is made of them.


class Tally:
    def __init__(
        self,
        rules: Sequence[Rule],
        worded: Callable[[Ruling, str | None], Finding],
        listing: Listing,
        waivers: Waivers | None,
    ) -> None:
        self.counts: dict[Rule, Counter[Outcome]] = {rule: Counter() for rule in rules}
        self.findings = FindingStore(may_use_disk=listing.may_use_disk)
        self.kept: dict[Rule, list[Ruling]] = {}  # Those behind the findings, if these are limited.
        self.waived: Counter[str] = Counter()
        self.unlisted: dict[str, dict[str, int]] = {}
        self.holidays: set[Holiday] = set()
        self.needs: dict[Rule, set[str]] = {}  # The optional parts for want of which each was passed over.
        self._worded, self._listing, self._waivers = worded, listing, waivers
        self._order = {rule: place for place, rule in enumerate(rules)}
        self._listed: Counter[tuple[Rule, Outcome]] = Counter()
        self._said_once: set[Rule] = set()

    @property
    def lists_all(self) -> bool:
        return self._listing.most is None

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

    def room(self, rule: Rule, outcome: Outcome, *, once: bool = False) -> int | None:
        """How many more such rulings are wanted one by one. None is no limit."""
        if once:
            return int(rule not in self._said_once)
        if not self._is_wanted(outcome):
            return 0
        return None if self._listing.most is None else self._listing.most - self._listed[rule, outcome]

    def add_all(self, rulings: Iterable[Ruling]) -> None:
        for ruling in rulings:
            self.add(ruling)

    def add(self, ruling: Ruling) -> None:
        rule, outcome = ruling.rule, ruling.outcome
        if ruling.is_once:
            if rule in self._said_once:
                return
            self._said_once.add(rule)
        self.holidays.update(ruling.holidays)
        self.note_needs(rule, ruling.needs)
        if reason := self._waivers.match(ruling) if self._waivers else None:
            self.waived[outcome.value] += 1
        elif self.room(rule, outcome) != 0:
            self._listed[rule, outcome] += 1
        elif self._listing.subject is None or ruling.subject != self._listing.subject:
            self.add_unlisted(rule, outcome, 1)
            return
        self.counts[rule][outcome] += 1
        if self._listing.worded:
            self.findings.add(self._worded(ruling, reason), self._order[rule])
        if self._listing.most is not None:
            self.kept.setdefault(rule, []).append(ruling)

    def note_needs(self, rule: Rule, needs: tuple[str, ...]) -> None:
        if needs:
            self.needs.setdefault(rule, set()).update(needs)

    def has_applied(self, rule: Rule) -> bool:
        return self.counts[rule].total() > self.counts[rule][Outcome.NOT_APPLICABLE]

    def add_unlisted(self, rule: Rule, outcome: Outcome, count: int) -> None:
        if not count:
            return
        self.counts[rule][outcome] += count
        if self._is_wanted(outcome):
            own = self.unlisted.setdefault(rule.id, {})
            own[outcome.value] = own.get(outcome.value, 0) + count

    def _is_wanted(self, outcome: Outcome) -> bool:
        return self._listing.include_all or outcome in NOTEWORTHY
