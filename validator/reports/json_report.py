"""The JSON output."""

import json
import os
from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice

from validator.engine.findings import Finding, Result
from validator.errors import Diagnostic
from validator.reports.run import Run
from validator.version import __version__

FORMAT = 1
_AT_ONCE = 1000
_FINDINGS_MARGIN = "\n      "


def json_pieces(run: Run) -> Iterator[str]:
    """The findings are written a few at a time, as there may be millions."""
    gap = os.urandom(16).hex()  # Marks their place in the rest, and can be in no one's text.
    opening, *others = json.dumps(outline(run, gap), indent=2).split(f'"{gap}"')
    yield opening
    for result, following in zip(run.results, others, strict=True):
        findings, before = iter(result.findings), "["
        while some := list(islice(findings, _AT_ONCE)):
            items = json.dumps([_fields(finding) for finding in some], indent=2)[1:-2]
            yield before + items.replace("\n", _FINDINGS_MARGIN)
            before = ","
        yield ("[]" if before == "[" else f"{_FINDINGS_MARGIN}]") + following


def outline(run: Run, findings: object) -> dict[str, object]:
    """The report, with this in place of each document's findings."""
    faults = {"errors": list(map(_located, run.errors)), "warnings": list(map(_located, run.warnings))}
    documents = [_document(result, findings) for result in run.results]
    digests = [{"file": result.file, **digests._asdict()} for result, digests in run.documents()]
    report = {"format": FORMAT, "verdict": run.verdict, "documents": documents, **faults}
    return report | {"provenance": {"version": __version__, "options": run.flags, "sha256": digests}}


def _document(result: Result, findings: object) -> dict[str, object]:
    return _fields(result) | {
        "findings": findings,
        "on_trust": [asdict(figure) for figure in result.on_trust],
        "not_examined": [asdict(duty) for duty in result.not_examined],
    }


def _fields(item: Finding | Result) -> dict[str, object]:
    return {name: getattr(item, name) for name in item.__dataclass_fields__}


def _located(fault: Diagnostic) -> dict[str, str | int | None]:
    place = {"file": fault.file, "line": fault.line, "column": fault.column}
    return place | ({"sheet": fault.sheet} if fault.sheet else {}) | {"message": fault.advice}
