"""Chooses which findings a page shows, and which with their working, so that it stays a readable size."""

from dataclasses import dataclass, field

from validator.engine.findings import Finding, unlisted_like
from validator.explain.calculation import Calculation
from validator.language.model import Rule
from validator.reports.formats import IN_A_SECTION, ON_A_PAGE, Room
from validator.reports.groups import by_rule, with_workings
from validator.reports.run import Run


@dataclass
class Section:
    """One rule's findings of one outcome. Those that are waived make a section of their own."""

    rule: Rule
    findings: list[Finding]
    unlisted: int
    worked: list[tuple[Finding, Calculation | None]] = field(default_factory=list)
    listed: list[Finding] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        return self.unlisted + len(self.findings) - len(self.worked) - len(self.listed)


def selected(run: Run) -> list[list[Section]]:
    """Each document's sections. The worst have first call on the page, and no waived finding is left out."""
    documents = [
        (case, [Section(r, own, unlisted_like(own[0], result)) for r, own in by_rule(result, case)])
        for result, case in zip(run.results, run.cases, strict=True)
    ]
    queue = [(case, section) for case, sections in documents for section in sections]
    left = ON_A_PAGE
    for case, section in sorted(queue, key=lambda each: _urgency(each[1].findings[0])):
        worked = section.findings[: min(IN_A_SECTION.worked, left.worked)]
        rest = section.findings[len(worked) :]
        section.worked = with_workings(case, section.rule, worked)
        section.listed = rest if section.findings[0].waived else rest[: min(IN_A_SECTION.listed, left.listed)]
        left = Room(left.worked - len(worked), max(left.listed - len(section.listed), 0))
    return [sections for _, sections in documents]


def _urgency(finding: Finding) -> tuple[int, bool]:
    return finding.outcome.rank, finding.waived is not None
