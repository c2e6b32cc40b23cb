"""The facts that a table leaves out, as controls: those of the whole document, and those of every row."""

from collections.abc import Iterable, Mapping

from validator.documents.binder import Binder
from validator.language.declarations import Fact, Shape
from validator.web.forms.controls import Control, Layout, Note
from validator.web.forms.entries import Data, entered
from validator.web.forms.faults import Places
from validator.web.wording import Words


class Settings:
    """`part` keeps these controls apart from others on the same screen."""

    def __init__(self, part: str, shape: Shape, words: Words, facts: Iterable[Fact] | None = None) -> None:
        self._part, self._shape, self._words = part, shape, words
        self._facts = [fact for fact in (shape.stated if facts is None else facts) if not fact.inner]
        self._data: Data = {}
        self.notes: dict[str, list[Note]] = {}

    def hold(self, settings: Mapping[str, str]) -> "Settings":
        self._data = {fact.name: settings[fact.name] for fact in self._facts if fact.name in settings}
        return self

    def take(self, fields: Mapping[str, str]) -> "Settings":
        self.hold(entered(fields, self._shape, self._words, (self._part,)))
        places = Places({})
        binder = Binder(places.source, self._words.arrangement.year_opening)
        for name, raw in self._data.items():
            fact = self._shape.facts[name]
            binder.value(raw, fact, fact.type, (self._part, name))
        self.notes = places.notes(binder.faults, self._words)
        return self

    @property
    def values(self) -> dict[str, str]:
        return {name: str(value) for name, value in self._data.items()}

    @property
    def controls(self) -> list[Control]:
        layout = Layout(self._words, self.notes)
        return [
            layout.control(self._data.get(f.name), f, self._shape, (self._part, f.name)) for f in self._facts
        ]
