"""What the package offers to other programs."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from validator.checking import pipeline
from validator.documents.options import ReadOptions
from validator.documents.profile import profile_at
from validator.engine.findings import Finding, NotExamined, OnTrust, Result
from validator.engine.tally import Listing
from validator.errors import ClausewiseError, Diagnostic
from validator.language.model import Outcome
from validator.readers.inputs import Input
from validator.readers.source import Source
from validator.rulebooks.library import Library

__all__ = ["ClausewiseError", "Diagnostic", "Finding", "NotExamined", "OnTrust", "Outcome", "Result", "check"]


def check(
    document: str | os.PathLike[str] | Mapping[str, Any],
    *,
    rules: str | os.PathLike[str] | None = None,
    data: str | os.PathLike[str] | None = None,
    include_all: bool = False,
    arrangement: str | None = None,
    kind: str | None = None,
    values: Mapping[str, str] | None = None,
    profile: str | os.PathLike[str] | None = None,
) -> Result:
    """Judge a file, or a mapping with the same fields.

    The keywords work as the command's options do; `include_all` is --all, and `values` is --set.
    Raises ClausewiseError if the document, a rule file or a table cannot be used.
    """
    library, options = Library(rules, data, companions=False), ReadOptions(arrangement, kind, values or {})
    if profile is not None:
        options = options.with_profile(profile_at(Path(profile)))
    if isinstance(document, str | os.PathLike):
        case = pipeline.open_case(Input.of_path(Path(document)), library, options)
    else:
        case = pipeline.case_of(pipeline.completed(Source("<mapping>", document), library, options), library)
    return case.result(Listing(include_all))
