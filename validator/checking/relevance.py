"""Tells a faulty document from a file that was never meant as one, such as a repository's package.json."""

import re
from collections.abc import Mapping
from pathlib import Path

from validator import files, limits
from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError
from validator.readers import structured, wrappers
from validator.readers.forms import SUFFIXES
from validator.rulebooks.library import Library

_NAMES_ARRANGEMENT = re.compile(rb"arrangement\S{0,3}\s*:", re.IGNORECASE)


def is_unrelated(path: Path, refusal: ClausewiseError, library: Library, options: ReadOptions) -> bool:
    """Of a file that could not be opened. In any doubt it is a document, and its fault stands."""
    if options.arrangement or options.kind or not path.is_file():
        return False
    if path.suffix.lower() in wrappers.SUFFIXES:
        return not wrappers.seems_to_wrap(path, SUFFIXES)
    if path.suffix.lower() not in structured.SUFFIXES:
        return all(fault.unrelated for fault in refusal.diagnostics)
    content = files.read_bytes(path, limits.DOCUMENT_BYTES)
    try:
        data = structured.read_content(content, str(path)).data
    except ClausewiseError:
        return not _NAMES_ARRANGEMENT.search(content.replace(b"\0", b""))
    return not any(_names_itself(each, library) for each in (data if isinstance(data, list) else [data]))


def _names_itself(data: object, library: Library) -> bool:
    """One of its two names is enough, and the field may be misspelt. A table file is no document."""
    if not isinstance(data, Mapping) or ("table" in data and "kind" not in data):
        return False
    if "arrangement" in data or any(name in data.values() for name in library.folders):
        return True
    kind = data.get("kind")
    return isinstance(kind, str) and any(
        kind in library.rulebook(n).arrangement.kinds for n in library.folders
    )
