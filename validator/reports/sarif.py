"""The report as SARIF 2.1.0, for code scanning and editors. Section numbers are the standard's."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any
from urllib.parse import quote

from validator.engine.findings import NO_RULE_APPLIED, NOTEWORTHY, Finding, Result
from validator.errors import Diagnostic
from validator.reports.coverage import ON_TRUST, coverage
from validator.reports.provenance import PRODUCT
from validator.reports.run import Run
from validator.reports.terminal import printable
from validator.reports.text import cited
from validator.version import __version__

Json = dict[str, Any]

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_FAULTY_INPUT = {"id": "faulty-input", "shortDescription": {"text": "Every input can be read and used."}}
_NO_RULE = {"id": "no-rule-applied", "shortDescription": {"text": "Some rule applies to the document."}}
_TRUSTED = {"id": "taken-on-trust", "shortDescription": {"text": "No figure is taken on trust."}}


def sarif_report(run: Run) -> str:
    rules: list[Json] = []

    def reference(rule: Json) -> Json:
        if rule not in rules:
            rules.append(rule)
        return {"ruleId": rule["id"], "ruleIndex": rules.index(rule)}

    # Many viewers show only results, so an error is one of those as well as a notification.
    results = [reference(_FAULTY_INPUT) | _error(error) for error in run.errors]
    for result, kind in zip(run.results, run.kinds, strict=True):
        uri, by_id = _uri(result.file), {rule.id: rule for rule in kind.rules}
        references: dict[str, Json] = {}
        for finding in filter(_is_open, result.findings):
            if finding.rule not in references:
                references[finding.rule] = reference(_rule(result, finding, by_id[finding.rule].statement))
            results.append(references[finding.rule] | _finding(finding, uri, run))
        if NO_RULE_APPLIED in result.notices:
            results.append(reference(_NO_RULE) | _error(Diagnostic(NO_RULE_APPLIED, result.file)))
        if run.is_stopped_by_trust(result):
            trusted = Diagnostic(f"{ON_TRUST}: {coverage(result)[ON_TRUST]}", result.file)
            results.append(reference(_TRUSTED) | _error(trusted))
    notes = [
        _error(Diagnostic(notice, result.file)) | {"level": "note"}
        for result in run.results
        for notice in [*map(": ".join, coverage(result).items()), *result.notices]
    ]
    invocation = {
        "executionSuccessful": run.verdict != "error",
        "toolExecutionNotifications": [*map(_error, run.errors), *notes],
        "toolConfigurationNotifications": [_error(each) | {"level": "warning"} for each in run.warnings],
    }
    whole = {
        "tool": {"driver": {"name": PRODUCT, "version": __version__, "rules": rules}},
        "invocations": [invocation],
        "artifacts": _artifacts(run),
        "columnKind": "unicodeCodePoints",
        "results": list(_fingerprinted(results)),
        "properties": {"verdict": run.verdict, "options": run.flags},
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [whole]}, indent=2)


def _is_open(finding: Finding) -> bool:
    """GitHub reads neither `kind` nor `suppressions`, and would open an alert for any result at all."""
    return finding.outcome in NOTEWORTHY and not finding.waived


def _fingerprinted(results: list[Json]) -> Iterator[Json]:
    """An alert outlives moved rows and changed figures. Dismissing a doubt does not hide a later failure."""
    seen: Counter[str] = Counter()
    for result in results:
        result.setdefault("locations", _locations(".", None))  # GitHub shows no result that has no place.
        file, facts = result["locations"][0]["physicalLocation"]["artifactLocation"], result.get("properties")
        about = [facts["outcome"], facts.get("subject")] if facts else result["message"]["text"]
        digest = hashlib.sha256(json.dumps([file["uri"], result["ruleId"], about]).encode()).hexdigest()[:16]
        seen[digest] += 1
        # GitHub reads no other key.
        yield result | {"partialFingerprints": {"primaryLocationLineHash": f"{digest}:{seen[digest]}"}}


def _rule(result: Result, finding: Finding, statement: str) -> Json:
    return {
        "id": finding.rule,
        "shortDescription": _message(statement),
        "properties": {"arrangement": result.arrangement, "clause": finding.clause},
    }


def _finding(finding: Finding, uri: str, run: Run) -> Json:
    outcome = finding.outcome
    row = f"row {finding.line}" if finding.sheet and finding.line else None
    about = [cited(finding.clause), finding.subject, finding.sheet and f"sheet {finding.sheet}"]
    heading = ", ".join(filter(None, [outcome.replace("_", " "), *about, row]))
    details = ("outcome", "clause", "subject", "path", "sheet", "expected", "actual", "missing")
    return {
        "kind": "fail",  # The kinds `open` and `review` may have no level but `none` (3.27.10).
        "level": "error" if run.is_stopped_by(outcome) else "warning",
        "message": _message(f"{finding.message} ({heading})"),
        "locations": _locations(uri, None if finding.sheet else finding.line),
        "properties": {name: value for name in details if (value := getattr(finding, name))},
    }


def _error(error: Diagnostic) -> Json:
    entry: Json = {"level": "error", "message": _message(str(error) if error.sheet else error.advice)}
    if error.file:
        entry["locations"] = _locations(_uri(error.file), None if error.sheet else error.line, error.column)
    return entry


def _artifacts(run: Run) -> list[Json]:
    by_uri = {
        (uri := _uri(result.file)): {
            "location": {"uri": uri},
            "roles": ["analysisTarget"],
            **({"hashes": {"sha-256": digests.input}} if digests.input else {}),
            "properties": {
                "arrangement": result.arrangement,
                "kind": result.kind,
                "verdict": result.verdict,
                "counts": result.counts,
                "values": result.values,
                "on_trust": [asdict(figure) for figure in result.on_trust],
                "not_examined": [asdict(duty) for duty in result.not_examined],
                "not_raised": [asdict(finding) for finding in result.findings if not _is_open(finding)],
                "sha256": digests.named(),
            },
        }
        for result, digests in run.documents()
    }
    return list(by_uri.values())


def _locations(uri: str, line: int | None, column: int | None = None) -> list[Json]:
    """GitHub needs a line, so the first stands for a whole file."""
    region = {"startLine": line or 1} | ({"startColumn": column} if line and column else {})
    return [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}]


def _uri(file: str) -> str:
    try:
        relative = os.path.relpath(file)
    except ValueError:  # No relative path leads to another Windows drive.
        return Path(file).absolute().as_uri()
    return quote(os.fsencode(relative.replace(os.sep, "/")))


def _message(text: str) -> Json:
    """Braces would mark a placeholder (3.11.5), and [words](address) a link (3.11.6)."""
    return {"text": printable(text).replace("{", "{{").replace("}", "}}").replace("](", "] (")}
