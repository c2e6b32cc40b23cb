"""Tells once, with a count, of a missing fact or table that leaves many rows undecided."""

from collections import Counter
from dataclasses import replace

from validator.engine.findings import Finding, Result
from validator.engine.tally import Cause
from validator.errors import listed
from validator.language.model import Outcome
from validator.values.display import Message, in_words, worded

WHERE_THE_REST_ARE = "The Excel and JSON reports of the same check list every finding."
_MANY = 10


def one_finding_a_cause(result: Result, unlisted: Counter[Cause]) -> Result:
    """For people to read. `unlisted` counts by cause the findings that the result has left out."""
    counts = unlisted + Counter(filter(None, map(_cause, result.findings)))
    left_out = {rule: dict(own) for rule, own in result.unlisted.items()}
    findings, told = [], set()
    for finding in result.findings:
        if (cause := _cause(finding)) is None or counts[cause] <= _MANY:
            findings.append(finding)
        elif cause not in told:
            told.add(cause)
            others = f"Another {counts[cause] - 1:,} are unknown for"
            plain = f"{finding.message} {others} want of {listed(finding.missing)}."
            words = f"{in_words(finding.message)} {others} the same reason. {WHERE_THE_REST_ARE}"
            findings.append(replace(finding, message=worded(plain, words, Message)))
            own = left_out.setdefault(finding.rule, {})
            own[Outcome.UNKNOWN] = own.get(Outcome.UNKNOWN, 0) - unlisted[cause]
    return replace(result, findings=findings, unlisted=left_out)


def _cause(finding: Finding) -> Cause | None:
    return (finding.rule, frozenset(finding.missing)) if finding.missing and not finding.waived else None
