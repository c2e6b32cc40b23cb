"""Words for a person, in place of the names in rule files and the options of the command."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from validator.errors import listed
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement, Kind
from validator.reports.pages import spelt_out
from validator.reports.row_keys import key_wording
from validator.values.dates import long_date
from validator.values.display import sentence_case
from validator.values.types import ListOf, Text

_COMPOUND = re.compile(r"(?<![\w.-])[a-z][a-z0-9]*(?:[._][a-z0-9]+)+(?![\w-])")
_OPENING_NAME = re.compile(r"^[a-z][a-z0-9_]*(?=: | is )")
_OPTION = re.compile(r",? (?:as in|with)(?: --(?:set \w+=\w+|data(?: DIR)?))+")


@dataclass(frozen=True)
class Words:
    arrangement: Arrangement
    kind: Kind | None = None

    def name(self, name: str) -> str:
        return self.arrangement.label(name, self.kind)

    def title(self, name: str) -> str:
        return sentence_case(self.name(name))

    def names_of(self, names: Iterable[str]) -> str:
        return listed(map(self.name, names))

    def field(self, fact: Fact, owner: Shape) -> str:
        """A label for `row_name` words the fact `name` of a `row`, where that alone would read badly."""
        joined = f"{owner.name}_{fact.name}"
        is_labelled = any((scope, joined) in self.arrangement.labels for scope in self._scopes)
        return self.title(joined if is_labelled else fact.name)

    def subject(self, subject: str | None) -> str:
        """A key that is the user's own stays as it is."""
        parts = (subject or "").split("/")
        return ", ".join(map(self.name, parts)) if self.names.intersection(parts) else subject or ""

    def setting(self, value: str) -> str:
        """A form keeps a date as a file would spell it."""
        try:
            return long_date(date.fromisoformat(value)) if "-" in value else self.subject(value)
        except ValueError:
            return self.subject(value)

    def sentence(self, message: str) -> str:
        text = self._with_keys_worded(_OPTION.sub("", str(spelt_out(message))))
        return _COMPOUND.sub(self._worded, _OPENING_NAME.sub(lambda name: self._opening(name[0]), text))

    @property
    def job(self) -> str:
        titles = (job.title for job in self.arrangement.jobs if job.kind is self.kind)
        return next(titles, self.title(self.kind.name) if self.kind else "Check a document")

    @cached_property
    def names(self) -> set[str]:
        inner = (name for shape in self.arrangement.shapes() for name in _names_in(shape))
        return {*self.arrangement.kinds, *self.arrangement.definitions, *self.arrangement.tables, *inner}

    @cached_property
    def _with_keys_worded(self) -> Callable[[str], str]:
        return key_wording(self.arrangement, self.kind)

    @property
    def _scopes(self) -> tuple[str | None, ...]:
        return (self.kind.name, None) if self.kind else (None,)

    def _opening(self, name: str) -> str:
        shapes = (self.kind.shape, *self.kind.shape.descendants()) if self.kind else ()
        fields = {self.field(shape.facts[name], shape) for shape in shapes if name in shape.facts}
        return fields.pop() if len(fields) == 1 else self.title(name) if name in self.names else name

    def _worded(self, name: re.Match[str]) -> str:
        return self.name(name[0]) if self.names.issuperset(name[0].split(".")) else name[0]


def choices_of(fact: Fact) -> tuple[str, ...]:
    type_ = fact.type.item if isinstance(fact.type, ListOf) else fact.type
    return type_.choices if isinstance(type_, Text) else ()


def _names_in(shape: Shape) -> Iterator[str]:
    yield from (shape.name, *shape.facts, *shape.definitions)
    yield from (choice for fact in shape.stated for choice in choices_of(fact))
