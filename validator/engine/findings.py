"""What a check finds. These types are public, and mirror the JSON output."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from validator.language.model import Outcome

NO_RULE_APPLIED = "No rule applied to this document, so nothing can be said of it."
NOTEWORTHY = frozenset({Outcome.FAIL, Outcome.UNKNOWN, Outcome.REVIEW})


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """One rule's outcome for one subject. `subject` is None for a rule about the whole document."""

    rule: str
    clause: str
    subject: str | None
    outcome: Outcome
    path: str
    line: int | None
    expected: str | None
    actual: str | None
    missing: list[str]
    message: str
    sheet: str | None = None  # Of a workbook, in which `line` is the row.
    waived: str | None = None  # The reason, where the project has accepted this finding.


@dataclass(frozen=True, slots=True, kw_only=True)
class OnTrust:
    """A figure that someone else fixes, that bore on an outcome, and that nothing on record confirms."""

    fact: str
    subject: str | None
    value: str
    clause: str
    fixed_by: str


@dataclass(frozen=True, slots=True, kw_only=True)
class NotExamined:
    """A duty that was passed over only because the document leaves out the optional parts in `needs`."""

    rule: str
    needs: list[str]


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """The judgment of one document. `counts` covers every finding, whether or not it is listed."""

    file: str
    arrangement: str
    kind: str
    verdict: Outcome
    counts: dict[str, int]
    findings: Sequence[Finding]
    values: dict[str, str]
    notices: list[str]
    waived: dict[str, int] = field(default_factory=dict)  # How many of `counts` are waived, by outcome.
    # How many findings a limit has left out, by rule and then outcome.
    unlisted: dict[str, dict[str, int]] = field(default_factory=dict)
    on_trust: list[OnTrust] = field(default_factory=list)
    not_examined: list[NotExamined] = field(default_factory=list)
    likely_causes: list[str] = field(default_factory=list)  # Of most rows failing. They open `notices` too.


def empty_counts() -> dict[str, int]:
    order = (Outcome.PASS, Outcome.FAIL, Outcome.UNKNOWN, Outcome.REVIEW, Outcome.NOT_APPLICABLE)
    return {outcome.value: 0 for outcome in order}


def unlisted_like(finding: Finding, result: Result) -> int:
    """How many more there are of its rule and outcome. None that is waived is ever left out."""
    return 0 if finding.waived else result.unlisted.get(finding.rule, {}).get(finding.outcome, 0)


def verdict_after_waivers(result: Result) -> Outcome:
    """What the verdict would be if each waived finding had passed."""
    counts = {outcome: count - result.waived.get(outcome, 0) for outcome, count in result.counts.items()}
    counts[Outcome.PASS] += sum(result.waived.values())
    return verdict_of(counts, any_rule_applied=NO_RULE_APPLIED not in result.notices)


def verdict_of(counts: dict[str, int], *, any_rule_applied: bool) -> Outcome:
    """The worst outcome found. Where only cross-checks applied, nothing is known unless one failed."""
    worst = next((outcome for outcome in Outcome if counts[outcome]), Outcome.UNKNOWN)
    return worst if any_rule_applied or worst is Outcome.FAIL else Outcome.UNKNOWN
