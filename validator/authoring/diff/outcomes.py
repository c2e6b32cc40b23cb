"""How one document fares under two rulebooks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from validator.engine.findings import Finding
from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.errors import ClausewiseError
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook

REFUSED = "refused"


@dataclass
class ValueChange:
    """A reported value, or a finding's `expected` or `actual`. It is None on a side that has none."""

    name: str
    old: str | None
    new: str | None


@dataclass
class FindingChange:
    """An outcome is None on the side that has no such finding."""

    rule: str
    subject: str | None
    old: str | None
    new: str | None
    message: str
    values: list[ValueChange] = field(default_factory=list)


@dataclass
class DocumentChange:
    """`old` and `new` are each a verdict, or `refused` with the reasons in `refusals`."""

    file: str
    old: str
    new: str
    refusals: list[str]
    findings: list[FindingChange] = field(default_factory=list)
    values: list[ValueChange] = field(default_factory=list)

    @property
    def differs(self) -> bool:
        return self.old != self.new or bool(self.findings or self.values)


_Findings = dict[tuple[str, str | None, int], Finding]


def judge_under_both(source: Source, old: Rulebook, new: Rulebook) -> DocumentChange:
    old_verdict, before, old_values, old_refusals = _judged(source, old)
    new_verdict, after, new_values, new_refusals = _judged(source, new)
    refusals = list(dict.fromkeys(old_refusals + new_refusals))
    change = DocumentChange(source.file, old_verdict, new_verdict, refusals)
    if not refusals:
        change.values = _changed(old_values, new_values)
        for key, finding in (before | after).items():
            was, now = (side[key].outcome.value if key in side else None for side in (before, after))
            values = _changed(_figures(before[key]), _figures(after[key])) if was and now else []
            if was != now or values:
                change.findings.append(
                    FindingChange(finding.rule, finding.subject, was, now, finding.message, values)
                )
    return change


def _figures(finding: Finding) -> dict[str, str | None]:
    return {"expected": finding.expected, "actual": finding.actual}


def _changed(old: Mapping[str, str | None], new: Mapping[str, str | None]) -> list[ValueChange]:
    pairs = (ValueChange(name, old.get(name), new.get(name)) for name in {**old, **new})
    return [pair for pair in pairs if pair.old != pair.new]


def _judged(source: Source, rulebook: Rulebook) -> tuple[str, _Findings, dict[str, str], list[str]]:
    try:
        kind = rulebook.arrangement.kind(str(source.data.get("kind", "")))
        result = Case(source, rulebook, kind).result(Listing(include_all=True))
    except ClausewiseError as error:
        return REFUSED, {}, {}, [diagnostic.message for diagnostic in error.diagnostics]
    seen: Counter[tuple[str, str | None]] = Counter()
    findings: _Findings = {}
    for finding in sorted(result.findings, key=lambda finding: finding.path):
        seen[finding.rule, finding.subject] += 1
        findings[finding.rule, finding.subject, seen[finding.rule, finding.subject]] = finding
    return result.verdict.value, findings, result.values, []
