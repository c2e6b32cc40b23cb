"""The JSON output."""

import json
import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import asdict
from itertools import islice
from operator import attrgetter
from types import NoneType
from typing import Any

from validator.engine.findings import Finding, Result
from validator.errors import Diagnostic
from validator.reports.run import Run
from validator.version import __version__

FORMAT = 1
_AT_ONCE = 1000
_MARGIN = "\n      "


def json_pieces(run: Run) -> Iterator[str]:
    """The findings are written a few at a time, as there may be millions."""
    gap = os.urandom(16).hex()  # Marks their place in the rest, and can be in no one's text.
    opening, *others = json.dumps(outline(run, gap), indent=2).split(f'"{gap}"')
    yield opening
    for result, following in zip(run.results, others, strict=True):
        findings, before = map(_finding, result.findings), "["
        while some := list(islice(findings, _AT_ONCE)):
            yield before + ",".join(some)
            before = ","
        yield ("[]" if before == "[" else f"{_MARGIN}]") + following


def _finding(finding: Finding) -> str:
    """As `json.dumps` would write it at this depth, which with an indent is many times slower."""
    return _FINDING % tuple([_WRITERS[type(value)](value) for value in _VALUES(finding)])


def _names(names: list[str]) -> str:
    return json.dumps(names, indent=2).replace("\n", f"{_MARGIN}    ") if names else "[]"


_FIELDS = list(Finding.__dataclass_fields__)
_VALUES = attrgetter(*_FIELDS)
_FINDING = f"{_MARGIN}  {{" + ",".join(f'{_MARGIN}    "{name}": %s' for name in _FIELDS) + f"{_MARGIN}  }}"
_WRITERS: dict[type, Callable[[Any], str]] = defaultdict(
    lambda: json.encoder.encode_basestring_ascii,
    {int: str, list: _names, NoneType: {None: "null"}.__getitem__},
)


def outline(run: Run, findings: object) -> dict[str, object]:
    """The report, with this in place of each document's findings."""
    faults = {"errors": list(map(_located, run.errors)), "warnings": list(map(_located, run.warnings))}
    documents = [_document(result, findings) for result in run.results]
    digests = [{"file": result.file, **digests._asdict()} for result, digests in run.documents()]
    report = {"format": FORMAT, "verdict": run.verdict, "documents": documents, **faults}
    return report | {"provenance": {"version": __version__, "options": run.flags, "sha256": digests}}


def _document(result: Result, findings: object) -> dict[str, object]:
    return {name: getattr(result, name) for name in result.__dataclass_fields__} | {
        "findings": findings,
        "on_trust": [asdict(figure) for figure in result.on_trust],
        "not_examined": [asdict(duty) for duty in result.not_examined],
    }


def _located(fault: Diagnostic) -> dict[str, str | int | None]:
    place = {"file": fault.file, "line": fault.line, "column": fault.column}
    return place | ({"sheet": fault.sheet} if fault.sheet else {}) | {"message": fault.advice}
