"""The zip of XML parts that an xlsx file is, read as a stream."""

import posixpath
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from validator import limits
from validator.errors import quoted
from validator.readers.archive import Archive
from validator.readers.signatures import SAVE_AS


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


class Package(Archive):
    noun, remedy = "workbook", SAVE_AS

    def links(self, part: str) -> dict[str, Link]:
        """A part's relationships, by id. The package's own are those of the part ''."""
        folder, name = posixpath.split(part)
        links = {}
        for element in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"), {"Relationship"}):
            given = element.attributes.get
            target = posixpath.normpath(posixpath.join(folder, unquote(given("Target", "")))).lstrip("/")
            links[given("Id", "")] = Link(given("Type", "").rpartition("/")[2], target)
        return links

    def elements(self, part: str, wanted: Collection[str], xml: Iterable[bytes] = ()) -> Iterator[Element]:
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
            for chunk in xml or self.chunks(part):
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
