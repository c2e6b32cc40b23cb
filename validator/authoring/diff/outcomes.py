"""How one document fares under two rulebooks."""

from collections import Counter
from dataclasses import dataclass, field

from validator.engine.findings import Finding
from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.errors import ClausewiseError
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook

REFUSED = "refused"


@dataclass
class FindingChange:
    """An outcome is None on the side that has no such finding."""

    rule: str
    subject: str | None
    old: str | None
    new: str | None
    message: str


@dataclass
class DocumentChange:
    """`old` and `new` are each a verdict, or `refused` with the reasons in `refusals`."""

    file: str
    old: str
    new: str
    refusals: list[str]
    findings: list[FindingChange] = field(default_factory=list)

    @property
    def differs(self) -> bool:
        return self.old != self.new or bool(self.findings)


_Findings = dict[tuple[str, str | None, int], Finding]


def judge_under_both(source: Source, old: Rulebook, new: Rulebook) -> DocumentChange:
    (old_verdict, before, old_refusals), (new_verdict, after, new_refusals) = (
        _judged(source, rulebook) for rulebook in (old, new)
    )
    refusals = list(dict.fromkeys(old_refusals + new_refusals))
    change = DocumentChange(source.file, old_verdict, new_verdict, refusals)
    if not refusals:
        for key, finding in (before | after).items():
            was, now = (side[key].outcome.value if key in side else None for side in (before, after))
            if was != now:
                change.findings.append(
                    FindingChange(finding.rule, finding.subject, was, now, finding.message)
                )
    return change


def _judged(source: Source, rulebook: Rulebook) -> tuple[str, _Findings, list[str]]:
    try:
        kind = rulebook.arrangement.kind(str(source.data.get("kind", "")))
        result = Case(source, rulebook, kind).result(Listing(include_all=True))
    except ClausewiseError as error:
        return REFUSED, {}, [diagnostic.message for diagnostic in error.diagnostics]
    seen: Counter[tuple[str, str | None]] = Counter()
    findings: _Findings = {}
    for finding in sorted(result.findings, key=lambda finding: finding.path):
        seen[finding.rule, finding.subject] += 1
        findings[finding.rule, finding.subject, seen[finding.rule, finding.subject]] = finding
    return result.verdict.value, findings, []
