"""The place of each thing in the book."""

import re
from itertools import count

from markupsafe import Markup, escape


def anchor(*names: str) -> str:
    return re.sub(r"[^A-Za-z0-9.]+", "-", " ".join(names)).strip("-")


class Anchors:
    """Ids come from names, so that a link into the book outlasts a revision of the rules."""

    def __init__(self) -> None:
        self._ids: dict[object, str] = {}
        self._taken: set[str] = set()

    def add(self, thing: object, *names: str) -> None:
        stem = anchor(*names)
        candidates = (stem if number == 1 else f"{stem}--{number}" for number in count(1))
        self._ids[thing] = next(id_ for id_ in candidates if id_ not in self._taken)
        self._taken.add(self._ids[thing])

    def __contains__(self, thing: object) -> bool:
        return thing in self._ids

    def __getitem__(self, thing: object) -> str:
        return self._ids[thing]

    def link(self, thing: object, text: str) -> Markup:
        """Only the text, where the book has no place for the thing."""
        if thing not in self._ids:
            return escape(text)
        return Markup('<a href="#{}">{}</a>').format(self._ids[thing], text)
