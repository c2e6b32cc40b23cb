"""Findings grouped by rule and outcome, and the working of those that a page shows."""

from validator.engine.findings import Finding, Result
from validator.engine.judge import Case
from validator.explain.calculation import Calculation, calculation
from validator.language.model import Rule


def by_rule(result: Result, case: Case) -> list[tuple[Rule, list[Finding]]]:
    """Worst first, and waived last. Rules may share an id if each is `about` a different subject."""
    rules = {(rule.id, rule.about): rule for rule in case.kind.rules}
    grouped: dict[tuple[Rule, int, bool], list[Finding]] = {}
    for finding in sorted(result.findings, key=lambda each: (each.waived is not None, each.outcome.rank)):
        rule = rules.get((finding.rule, finding.subject)) or rules[finding.rule, None]
        grouped.setdefault((rule, finding.outcome.rank, finding.waived is None), []).append(finding)
    return [(rule, findings) for (rule, _, _), findings in grouped.items()]


def with_workings(
    case: Case, rule: Rule, findings: list[Finding]
) -> list[tuple[Finding, Calculation | None]]:
    """The findings are of the case's latest result, whose tally kept their rulings if it had a limit."""
    wanted = {_identity(finding) for finding in findings}
    subjects = {(finding.subject, finding.outcome) for finding in findings}
    found: dict[tuple[object, ...], Calculation] = {}
    for ruling in case.tally.kept.get(rule) or case.rulings(rule):
        if len(found) == len(wanted):
            break
        if (ruling.subject, ruling.outcome) in subjects and (
            key := _identity(case.finding(ruling))
        ) in wanted:
            found[key] = calculation(case, ruling)
    return [(finding, found.get(_identity(finding))) for finding in findings]


def _identity(finding: Finding) -> tuple[object, ...]:
    return finding.subject, finding.outcome, finding.path
