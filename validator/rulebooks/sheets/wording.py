"""Which of a table's keys the words in a cell stand for."""

import re
from collections.abc import Iterable
from typing import Any

from validator.documents.tabular.headings import without_before_tax
from validator.rulebooks.tables import Label, TableData
from validator.values.types import Text
from validator.values.unknown import Value

Keys = dict[str, Value]

_LONGEST = 300
_WORD = re.compile(r"[0-9]+(?:\.[0-9]+)?|[^\W\d_]+|[<>%¢]")
_CURRENCY = re.compile(r"\bA\$|\bAUD\b")
_PLAIN_WORDS = ("per", "unit", "units")


class Wording:
    """Every word must be known. One that is not, such as 'cents', could change what a figure means."""

    def __init__(self, table: TableData) -> None:
        shape = table.shape
        labels = [Label(name, {}) for name in (*_PLAIN_WORDS, *shape.facts)]
        for name in shape.keys:
            if isinstance(type_ := shape.facts[name].type, Text):
                values = dict.fromkeys([*type_.choices, *(row.values[name] for row in table)])
                labels += [Label(value, {name: value}) for value in values]
        self._phrases = _by_phrase(labels) | _by_phrase(table.labels)
        self._most_words = max(map(len, self._phrases))

    def meanings(self, cell: Any) -> list[Keys] | None:
        """Each set of keys that the cell might stand for, or None if some of its words are not known."""
        if len(text := str(cell)) > _LONGEST:
            return None
        words, found = _words(without_before_tax(text)), [Keys()]
        while words:
            lengths = range(min(len(words), self._most_words), 0, -1)
            if not (length := next((n for n in lengths if words[:n] in self._phrases), 0)):
                return None
            found, words = together(found, self._phrases[words[:length]]), words[length:]
        return found or None

    def says_nothing(self, cell: Any) -> bool:
        """As a unit does."""
        return self.meanings(cell) == [{}]

    def names(self, cell: Any, key: str) -> bool:
        return any(key in keys for keys in self.meanings(cell) or ())


def together(some: list[Keys], others: list[Keys]) -> list[Keys]:
    """Each pairing in which the two do not disagree."""
    pairs = (one | other for one in some for other in others if one | other == other | one)
    return list({frozenset(keys.items()): keys for keys in pairs}.values())


def _by_phrase(labels: Iterable[Label]) -> dict[tuple[str, ...], list[Keys]]:
    phrases: dict[tuple[str, ...], list[Keys]] = {}
    for label in labels:
        phrases.setdefault(_words(label.words), []).append(label.keys)
    return phrases


def _words(text: str) -> tuple[str, ...]:
    """A lone letter keeps its case, so that the c of cents is not the code C. 0.10 is 0.1."""
    return tuple(
        word.rstrip("0").rstrip(".") if "." in word else word.casefold() if len(word) > 1 else word
        for word in _WORD.findall(_CURRENCY.sub("", text))
    )
