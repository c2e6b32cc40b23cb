"""The zip of XML parts that an xlsx file is, opened within the limits and read as a stream."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Collection, Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from validator import limits
from validator.errors import ClausewiseError, Diagnostic, quoted
from validator.readers.signatures import SAVE_AS, is_zip

_CHUNK = 1 << 16
_ZIP_ENTRY = b"PK\x01\x02"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError)


class Element(NamedTuple):
    """An element that has just closed. Names of elements have no prefix."""

    name: str
    parent: str
    attributes: dict[str, str]
    text: str


class Link(NamedTuple):
    """A relationship: the last word of its type, and the part that it leads to."""

    role: str
    part: str


class Package:
    def __init__(self, content: bytes, file: str) -> None:
        self.file = file
        if not is_zip(content):
            raise self.error("This is not an xlsx workbook, whatever its name says.", SAVE_AS)
        if len(content) > limits.DOCUMENT_BYTES:
            size = limits.DOCUMENT_BYTES // limits.MEGABYTE
            raise self.error(f"The workbook is larger than the limit of {size} MB.")
        if content.count(_ZIP_ENTRY) > limits.WORKBOOK_PARTS:  # Opening a zip lists every entry.
            raise self.error(f"The workbook has more than the limit of {limits.WORKBOOK_PARTS:,} parts.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS:
            raise self.damaged("it is cut short, or is not a whole zip file") from None
        entries = self._zip.infolist()
        self.parts = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}
        if len(self.parts) < len(entries):
            raise self.damaged("two of its parts have one name")
        # zipfile never gives more of an entry than its stated size, so these sizes are binding.
        unpacked = sum(entry.file_size for entry in entries)
        if unpacked > limits.UNPACKED_BYTES:
            raise self.error(f"The workbook unpacks past the limit of {limits.UNPACKED_BYTES // 10**9} GB.")
        if unpacked > limits.UNPACKED_RATIO * len(content):
            raise self.error(
                f"The workbook unpacks past the limit of {limits.UNPACKED_RATIO} times its size."
            )

    def error(self, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, self.file, hint=hint))

    def damaged(self, cause: str) -> ClausewiseError:
        return self.error(f"The workbook is damaged: {cause}.", SAVE_AS)

    def links(self, part: str) -> dict[str, Link]:
        """A part's relationships, by id. The package's own are those of the part ''."""
        folder, name = posixpath.split(part)
        links = {}
        for element in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"), {"Relationship"}):
            given = element.attributes.get
            target = posixpath.normpath(posixpath.join(folder, unquote(given("Target", "")))).lstrip("/")
            links[given("Id", "")] = Link(given("Type", "").rpartition("/")[2], target)
        return links

    def chunks(self, part: str) -> Iterator[bytes]:
        entry = self.parts.get(part.lower())
        if entry is None:
            raise self.damaged(f"its part {quoted(part)} is missing")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged(f"its part {quoted(part)} is packed in a way that xlsx does not allow")
        try:
            with self._zip.open(entry) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _ZIP_FAULTS:
            raise self.damaged(f"its part {quoted(part)} cannot be unpacked") from None

    def elements(self, part: str, wanted: Collection[str]) -> Iterator[Element]:
        """The wanted elements, inner ones first. No tree is built, and no entity can be declared."""
        ready: list[Element] = []
        open_elements: list[tuple[str, dict[str, str]]] = [("", {})]
        text: list[str] = []
        unbroken = 0  # Bytes since a tag last opened.

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal unbroken
            unbroken = 0
            text.clear()
            open_elements.append((name.rpartition(":")[2], attributes))
            if len(open_elements) > limits.NESTING + 1:
                raise self.error(f"The workbook is nested past the limit of {limits.NESTING} levels.")

        def end(_: str) -> None:
            name, attributes = open_elements.pop()
            if name in wanted:
                ready.append(Element(name, open_elements[-1][0], attributes, "".join(text)))

        def refuse_doctype(*_: object) -> None:
            raise self.damaged(f"its part {quoted(part)} has a DOCTYPE, which xlsx does not allow")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text.append, refuse_doctype
        try:
            for chunk in self.chunks(part):
                parser.Parse(chunk)
                if unbroken > limits.VALUE_CHARACTERS:
                    size = limits.VALUE_CHARACTERS // limits.MEGABYTE
                    raise self.error(f"A cell of the workbook is longer than the limit of {size} MB.")
                unbroken += len(chunk)
                yield from ready
                ready.clear()
            parser.Parse(b"", True)
        except (expat.ExpatError, LookupError, ValueError):  # The last two: an encoding that expat lacks.
            raise self.damaged(f"its part {quoted(part)} is not well-formed XML") from None
        yield from ready
