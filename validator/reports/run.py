"""Everything that one `check` found, and the exit status that follows from it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from validator.engine.findings import Result, verdict_after_waivers
from validator.engine.judge import Case
from validator.errors import Diagnostic
from validator.language.model import Arrangement, Kind, Outcome
from validator.reports.causes import one_finding_a_cause
from validator.reports.provenance import Digests
from validator.reports.wanted import facts_wanted


class Status(IntEnum):
    OK = 0
    FAILED = 1
    ERROR = 2
    UNDECIDED = 3


@dataclass
class Run:
    """`kinds`, `digests` and, if `keeps_cases`, `cases` each match `results`, entry for entry."""

    results: list[Result] = field(default_factory=list)
    errors: list[Diagnostic] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)  # These change no verdict or status.
    kinds: list[Kind] = field(default_factory=list)
    arrangements: dict[str, Arrangement] = field(default_factory=dict)
    digests: list[Digests] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    wanted: set[str] = field(default_factory=set)  # Facts that could be given once for every row.
    flags: tuple[str, ...] = ()  # The options that the documents were read with, which may supply facts.
    keeps_cases: bool = False  # A case holds its whole document, so it is kept only to show the working.
    is_brief: bool = False  # Whether many findings with one cause are told as one.
    strict: bool = False
    trusting: bool = True  # Whether a figure may be taken on trust without changing the exit status.
    may_use_disk: bool = True  # Whether a large report may be drafted in temporary files.
    add_approvals: Callable[[Result, Case], Result] | None = None

    def add(self, case: Case, result: Result) -> None:
        if self.is_brief:
            result = one_finding_a_cause(result, case.tally.unlisted_for_want_of)
        self.results.append(self.add_approvals(result, case) if self.add_approvals else result)
        self.wanted.update(facts_wanted(case))
        self.kinds.append(case.kind)
        self.arrangements[result.arrangement] = case.rulebook.arrangement
        self.digests.append(Digests.of(case))
        self.flags = case.source.flags
        if self.keeps_cases:
            self.cases.append(case)

    def put_in_order(self, place_of_file: Mapping[str, int]) -> None:
        order = sorted(range(len(self.results)), key=lambda entry: place_of_file[self.results[entry].file])
        lists: tuple[list[Any], ...] = self.results, self.kinds, self.digests, self.cases
        for entries in filter(None, lists):
            entries[:] = [entries[entry] for entry in order]

    def documents(self) -> Iterator[tuple[Result, Digests]]:
        return zip(self.results, self.digests, strict=True)

    def add_errors(self, diagnostics: tuple[Diagnostic, ...]) -> None:
        """A faulty rule file is told of once, however many documents need it."""
        self.errors += [diagnostic for diagnostic in diagnostics if diagnostic not in self.errors]

    @property
    def verdict(self) -> str:
        if self.errors or not self.results:
            return "error"
        return min((result.verdict for result in self.results), key=lambda verdict: verdict.rank).value

    def status(self) -> Status:
        if self.verdict == "error":
            return Status.ERROR
        worst = min(map(verdict_after_waivers, self.results), key=lambda each: each.rank)
        distrusted = any(map(self.is_stopped_by_trust, self.results))
        return self._status_of(worst) or (Status.UNDECIDED if distrusted else Status.OK)

    def is_stopped_by_trust(self, result: Result) -> bool:
        return bool(result.on_trust) and not self.trusting

    def is_stopped_by(self, outcome: Outcome) -> bool:
        return self._status_of(outcome) is not Status.OK

    def _status_of(self, verdict: Outcome) -> Status:
        statuses = {
            Outcome.FAIL: Status.FAILED,
            Outcome.UNKNOWN: Status.UNDECIDED,
            Outcome.REVIEW: Status.UNDECIDED if self.strict else Status.OK,
            Outcome.PASS: Status.OK,
            Outcome.NOT_APPLICABLE: Status.OK,
        }
        return statuses[verdict]
