"""The text report, for a busy person: worst first, and then a summary."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from validator.engine.findings import Finding, Result, unlisted_like
from validator.errors import Diagnostic, counted, place_in
from validator.language.model import Outcome
from validator.reports.coverage import coverage
from validator.reports.provenance import MADE_BY
from validator.reports.remedies import remedies
from validator.reports.run import Run
from validator.reports.terminal import Pen
from validator.values.display import in_words, sentence_case

_EXCERPT_REACH = 100  # How many characters are shown on each side of a fault.


def text_report(run: Run, pen: Pen) -> str:
    found = [(result, finding) for result in run.results for finding in _in_order(result)]
    found.sort(key=lambda pair: (pair[1].waived is not None, pair[1].outcome.rank))
    blocks = [
        f"{pen(r.file, 'strong')}: {pen(cause, 'strong')}\n" for r in run.results for cause in r.likely_causes
    ]
    for _, pairs in groupby(found, lambda pair: (id(pair[0]), pair[1].rule, pair[1].outcome, pair[1].waived)):
        for result, finding in pairs:
            blocks += finding_lines(result.file, finding, pen)
        if more := unlisted_like(finding, result):
            outcome = finding.outcome.replace("_", " ")
            blocks.append(pen(f"... and {more:,} more of {finding.rule} ({outcome}).", "strong"))
    if found and any(result.unlisted for result in run.results):
        blocks.append("To list them all, add --limit 0, or write a workbook with --output findings.xlsx.")
    if run.wanted:
        flags = " ".join(f"--set {name}=VALUE" for name in sorted(run.wanted))
        blocks.append(f"To give the same to every row that lacks it, add {flags}.")
    blocks += map(pen, remedies(found, run.arrangements))
    blocks += [line for warning in run.warnings for line in error_lines(warning, pen, "warning")]
    summary = [
        line for result in sorted(run.results, key=lambda r: r.verdict.rank) for line in _summary(result, pen)
    ]
    if len(run.results) > 1 or run.errors:
        summary.append(_total(run, pen))
    return "\n\n".join(filter(None, ["\n".join(blocks), "\n".join(summary)]))


def _in_order(result: Result) -> Iterable[Finding]:
    """By line; or, where there are too many to list, rule by rule."""
    return sorted(result.findings, key=lambda finding: finding.rule) if result.unlisted else result.findings


def text_file(run: Run) -> str:
    """A file is read away from the terminal, so it also holds the errors and what it was worked from."""
    pen = Pen()
    errors = [line for error in run.errors for line in error_lines(error, pen)]
    provenance = [f"Checked by {MADE_BY}."]
    if run.flags:
        provenance.append(f"Read with {pen(' '.join(run.flags))}")
    for result, digests in run.documents():
        provenance.append(f"SHA-256 digests for {pen(result.file)}")
        provenance += [f"  {name:6}  {digest}" for name, digest in digests.named().items()]
    return "\n".join([*errors, text_report(run, pen), "", *provenance])


def error_lines(error: Diagnostic, pen: Pen, level: str = "error") -> Iterator[str]:
    yield "  ".join(filter(None, [pen(error.place, "strong"), pen(level, level), pen(error.message)]))
    if error.excerpt and error.column:
        line, at = error.excerpt.replace("\t", " "), error.column - 1
        before = pen(line[max(0, at - _EXCERPT_REACH) : at].lstrip())
        yield f"    {before}{pen(line[at : at + _EXCERPT_REACH].rstrip())}"
        yield f"    {' ' * len(before)}{pen('^', level)}"
    if error.remedy:
        yield f"  {pen(error.remedy)}"
    yield from (
        f"    {pen(line)}".rstrip() for line in (f"\n{error.draft}".split("\n") if error.draft else ())
    )


def finding_lines(file: str, finding: Finding, pen: Pen) -> Iterator[str]:
    heading = [
        pen(place_in(file, finding.sheet, finding.line), "strong"),
        pen(f"{finding.outcome} (waived)", "faint")
        if finding.waived
        else pen(finding.outcome, finding.outcome),
        pen(cited(finding.clause)),
        pen(finding.rule, "faint"),
        pen(finding.subject or "", "strong"),
    ]
    yield "  ".join(filter(None, heading))
    yield f"  {pen(finding.message)}"
    if finding.waived:
        yield f"  Waived: {pen(finding.waived)}"


def cited(clause: str) -> str:
    """'clause 4.6', but 'Schedule 1' as it is."""
    return f"clause {clause}" if clause[:1].isdigit() else clause


def tally(counts: dict[str, int]) -> str:
    return ", ".join(
        f"{counts[outcome]:,} {outcome.replace('_', ' ')}" for outcome in Outcome if counts.get(outcome)
    )


def _summary(result: Result, pen: Pen) -> Iterator[str]:
    about = pen(f"{result.arrangement} {result.kind}", "faint")
    verdict = pen(result.verdict, result.verdict)
    waived = f"; waived: {tally(result.waived)}" if result.waived else ""
    yield f"{pen(result.file, 'strong')}  {verdict}  {about}  ({tally(result.counts)}{waived})"
    width = max((len(in_words(name)) for name in result.values), default=0)
    for name, value in result.values.items():
        yield f"  {pen(sentence_case(in_words(name)).ljust(width), 'faint')}  {pen(in_words(value))}"
    for heading, sentence in coverage(result).items():
        yield f"  {heading}: {pen(sentence)}"
    for notice in result.notices[len(result.likely_causes) :]:
        yield f"  Note: {pen(notice)}"


def _total(run: Run, pen: Pen) -> str:
    verdicts = {
        outcome.value: sum(result.verdict is outcome for result in run.results) for outcome in Outcome
    }
    judged = f"{counted(len(run.results), 'document')} judged" + (
        f" ({tally(verdicts)})" if run.results else ""
    )
    errors = f", {counted(len(run.errors), 'error')}" if run.errors else ""
    return f"Verdict: {pen(run.verdict, run.verdict)}. {judged}{errors}."
