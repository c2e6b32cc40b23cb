"""Files that only carry another: a zip of one file, and an XML message around a table."""

import re
from collections.abc import Collection
from pathlib import Path, PurePath
from typing import NamedTuple

from validator import files, limits
from validator.errors import ClausewiseError, listed, quoted
from validator.readers import signatures

SUFFIXES = (".xml", ".zip")

_XML = re.compile(rb"<\?xml\s|(<!--.*?-->\s*)*<[\w:.-]+\s[^>]*xmlns|<(\w+:)?aseXML", re.DOTALL)
_MESSAGE = re.compile(rb"<(\w+:)?(aseXML|CSVData)\b")
# A zip with one of these is an office document, which the workbook's reader reads or names.
_OFFICE_PARTS = {"[content_types].xml", "_rels/.rels", "content.xml", "index/document.iwa"}
_CLUTTER = re.compile(r"^__macosx/|(^|/)(\.ds_store|thumbs\.db|)$")


class Unwrapped(NamedTuple):
    """`name` has the ending that suits `content`. `element` is what a message calls its table."""

    content: bytes
    name: str
    element: str | None = None

    def suits(self, kind: str) -> bool:
        """Tables that differ can share their columns, so the last word of an element must be the kind's."""
        words = re.findall("[A-Z]?[a-z]+|[A-Z]", self.element or "")
        return not words or words[-1].lower() in kind.split("_")


def unwrapped(content: bytes, file: str) -> Unwrapped | None:
    """None if the file is no wrapper."""
    inner = _unzipped(content, file) if signatures.is_zip(content) else None
    content, name = inner[:2] if inner else (content, file)
    if not is_xml(content, name):
        return inner
    signatures.refuse_foreign(content, file)
    from validator.readers.envelope import table_in

    table = table_in(content, file)
    return Unwrapped(table.text.encode(), f"{name}.csv", table.element)


def is_xml(content: bytes, file: str) -> bool:
    opening = signatures.opening_of(content)
    return bool(_XML.match(opening)) or (opening.startswith(b"<") and file.lower().endswith(".xml"))


def seems_to_wrap(path: Path, suffixes: Collection[str]) -> bool:
    """Whether it is a message, or a zip with a message or with nothing but files that have these endings."""
    from validator.readers.archive import Archive

    try:
        with path.open("rb") as stream:
            openings = [stream.read(signatures.OPENING)]
        if signatures.is_zip(openings[0]):
            archive = Archive(files.read_bytes(path, limits.DOCUMENT_BYTES), path.name)
            parts = [part for part in archive.parts if not _CLUTTER.search(part)]
            if {PurePath(part).suffix in suffixes for part in parts} == {True}:
                return True
            openings = [next(archive.chunks(part), b"") for part in parts if part.endswith(".xml")]
    except (ClausewiseError, OSError):
        return True  # It may be, and the check will say what is wrong with it.
    return any(_MESSAGE.search(signatures.opening_of(opening)) for opening in openings)


def _unzipped(content: bytes, file: str) -> Unwrapped | None:
    if PurePath(file).suffix.lower() in (".xlsx", ".xlsm", *signatures.UNREADABLE_SUFFIXES):
        return None
    from validator.readers.archive import Archive

    archive = Archive(content, file)
    if not _OFFICE_PARTS.isdisjoint(archive.parts):
        return None
    entries = {part: entry for part, entry in archive.parts.items() if not _CLUTTER.search(part)}
    if len(entries) != 1:
        names = listed((quoted(entry.filename) for entry in entries.values()), most=20)
        raise archive.error(f"The zip must hold one file, but it holds {names or 'none'}.", archive.remedy)
    ((part, entry),) = entries.items()
    if entry.file_size > limits.DOCUMENT_BYTES:
        size = limits.DOCUMENT_BYTES // limits.MEGABYTE
        raise archive.error(f"The zip unpacks past the limit of {size} MB.", archive.remedy)
    return Unwrapped(b"".join(archive.chunks(part)), entry.filename)
