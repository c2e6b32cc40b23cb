"""The report as JUnit XML, for build servers: a suite for each document, and a test for each finding."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from validator.engine.findings import NO_RULE_APPLIED, Finding, Result
from validator.language.model import Outcome
from validator.reports.coverage import ON_TRUST, coverage
from validator.reports.provenance import MADE_BY, PRODUCT, Digests
from validator.reports.run import Run
from validator.reports.terminal import Pen, printable
from validator.reports.text import cited, finding_lines
from validator.version import __version__

_TOTALS = {"tests": "testcase", "failures": "failure", "errors": "error"}


def junit_report(run: Run) -> str:
    root = Element("testsuites", name=MADE_BY)
    if run.errors:
        suite = _add(root, "testsuite", name="Faulty input")
        for error in run.errors:
            test = _add(suite, "testcase", classname=error.file or PRODUCT, name=str(error))
            _add(test, "error", type="error", message=error.advice).text = printable(str(error))
    if run.warnings:
        suite = _add(root, "testsuite", name="Warnings")
        for warning in run.warnings:
            test = _add(suite, "testcase", classname=warning.file or PRODUCT, name=str(warning))
            _add(test, "skipped", type="warning", message=warning.advice)
    for result, digests in run.documents():
        _add_document(root, result, digests, run)
    for suite in root:
        _count(suite, _TOTALS | {"skipped": "skipped"})
    _count(root, _TOTALS)
    indent(root)
    # As ASCII, with character references, it is the same whatever the console's encoding.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "us-ascii").decode()}'


def _add_document(root: Element, result: Result, digests: Digests, run: Run) -> None:
    suite = _add(root, "testsuite", name=result.file)
    properties = _add(suite, "properties")
    about = {"arrangement": result.arrangement, "kind": result.kind, "verdict": result.verdict}
    sha256 = {f"sha256.{name}": digest for name, digest in digests.named().items()}
    options = {"options": " ".join(run.flags)} if run.flags else {}
    for name, value in {**about, "version": __version__, **options, **sha256}.items():
        _add(properties, "property", name=name, value=value)
    unlisted_passes = result.counts[Outcome.PASS]
    for finding in result.findings:
        unlisted_passes -= finding.outcome is Outcome.PASS
        _add_finding(suite, result.file, finding, run)
    if unlisted_passes:
        _add(suite, "testcase", classname=result.file, name="Checks that passed")
    if NO_RULE_APPLIED in result.notices:
        test = _add(suite, "testcase", classname=result.file, name="Some rule applies")
        _add(test, "error", type=Outcome.UNKNOWN, message=NO_RULE_APPLIED)
    covered = {heading: f"{heading}: {sentence}" for heading, sentence in coverage(result).items()}
    if run.is_stopped_by_trust(result):
        test = _add(suite, "testcase", classname=result.file, name="No figure is taken on trust")
        _add(test, "error", type="on_trust", message=covered[ON_TRUST])
    if notes := [*covered.values(), *result.notices]:
        _add(suite, "system-out").text = "\n".join(map(printable, notes))


def _add_finding(suite: Element, file: str, finding: Finding, run: Run) -> None:
    name = " ".join(filter(None, [finding.rule, finding.subject, f"({cited(finding.clause)})"]))
    test = _add(suite, "testcase", classname=file, name=name)
    if finding.outcome is Outcome.PASS:
        return
    if finding.waived:
        mark = _add(test, "skipped", type="waived", message=f"Waived: {finding.waived}")
    else:
        stop = "failure" if finding.outcome is Outcome.FAIL else "error"
        tag = stop if run.is_stopped_by(finding.outcome) else "skipped"
        mark = _add(test, tag, type=finding.outcome, message=finding.message)
    mark.text = "\n".join(finding_lines(file, finding, Pen()))


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    """XML has no way to hold most control characters, so they are spelt out."""
    return SubElement(parent, tag, {name: printable(str(value)) for name, value in attributes.items()})


def _count(element: Element, tags: dict[str, str]) -> None:
    for attribute, tag in tags.items():
        element.set(attribute, str(sum(1 for _ in element.iter(tag))))
