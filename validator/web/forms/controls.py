"""Lays a record out as controls, each with its label, unit, help, and any note that belongs beside it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from validator.errors import listed
from validator.language.declarations import Fact, Shape
from validator.values.types import DATE, DOLLARS, TRUTH, YEAR, ListOf, Quantity, Text
from validator.values.unknown import Path
from validator.web.forms.entries import as_typed, name_of
from validator.web.wording import Words, choices_of

_MOST_COLUMNS, _CHOICES_NAMED = 7, 10


class Note(NamedTuple):
    """`tone` is `error`, or a finding's outcome."""

    tone: str
    text: str


@dataclass
class Control:
    name: str
    label: str
    value: str
    help: str = ""
    prefix: str = ""
    suffix: str = ""
    example: str = ""
    choices: list[str] = field(default_factory=list)
    style: str = "text"  # Or: number, lines, choice, or fixed for a key that is only shown.
    notes: list[Note] = field(default_factory=list)


@dataclass
class Panel:
    """A document, a section or a row."""

    name: str
    label: str
    help: str = ""
    note: str = ""  # The user's own, which is carried along.
    controls: list[Control] = field(default_factory=list)
    parts: list["Panel | Listing"] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    is_given: bool = False
    is_bare: bool = False  # Given, but with nothing in it.


@dataclass
class Listing:
    """`heads` are the columns, if the rows are simple enough for a table."""

    name: str
    label: str
    help: str
    noun: str
    rows: list[Panel]
    heads: list[Control]
    notes: list[Note]
    is_given: bool
    is_bare: bool
    is_needed: bool  # Whether to leave it out is other than to say that it is empty.


class Layout:
    def __init__(self, words: Words, notes: Mapping[str, list[Note]] | None = None) -> None:
        """`notes` go by the name of a control or a part."""
        self._words, self._notes = words, notes or {}

    def panel(self, data: Any, shape: Shape, path: Path = (), label: str = "", help_: str = "") -> Panel:
        record = data if isinstance(data, Mapping) else {}
        panel = Panel(name_of(path), label, help_, str(record.get("note") or ""), notes=self._at(path))
        panel.is_given, panel.is_bare = data is not None, data == {}
        for fact in shape.stated:
            value, here = record.get(fact.name), (*path, fact.name)
            if fact.rows:
                panel.parts.append(self._listing(value, fact, shape, here))
            elif fact.inner:
                help_ = self._words.sentence(fact.description)
                panel.parts.append(self.panel(value, fact.inner, here, self._words.field(fact, shape), help_))
            else:
                panel.controls.append(self.control(value, fact, shape, here))
        return panel

    def control(self, value: Any, fact: Fact, owner: Shape, path: Path) -> Control:
        words, type_ = self._words, fact.type.item if isinstance(fact.type, ListOf) else fact.type
        control = Control(name_of(path), words.field(fact, owner), as_typed(value, fact, words))
        control.notes = self._at(path)
        control.choices = ["Yes", "No"] if type_ == TRUTH else list(map(words.title, choices_of(fact)))
        if type_ == TRUTH or (isinstance(type_, Text) and type_.closed):
            control.style = "choice"
        elif isinstance(type_, Quantity):
            is_money = type_.unit.startswith(DOLLARS.unit)
            control.style, control.prefix = "number", "$" * is_money
            control.suffix = "%" if type_.percentage else type_.unit.removeprefix(DOLLARS.unit).strip()
        control.example = "day/month/year" if type_ == DATE else ""
        if isinstance(fact.type, ListOf):
            control.style = "lines"
        control.help = " ".join(f"{text.rstrip('.')}." for text in self._help(fact, control) if text)
        return control

    def _help(self, fact: Fact, control: Control) -> Iterator[str]:
        yield self._words.sentence(fact.description)
        if fact.type == YEAR:
            opening = self._words.arrangement.year_opening
            yield f"Write it like {'2025' if (opening.month, opening.day) == (1, 1) else '2025/26'}"
        if control.style == "lines":
            yield "Put each on a line of its own"
        if control.style == "text" and 0 < len(control.choices) <= _CHOICES_NAMED:
            yield f"Usually {listed(map(self._words.name, choices_of(fact)), 'or', most=_CHOICES_NAMED)}"
        default = fact.default.body.span.words if fact.default else ""
        stand_ins = ["the figure on record"] * bool(fact.recorded)
        stand_ins += [self._words.name(default) if default.isidentifier() else default]
        if (
            said := [each for each in stand_ins if each and not each.startswith("unknown")]
        ) and "Leave it out" not in fact.description:
            yield f"If blank: {self._words.sentence(', or else '.join(said))}"

    def _listing(self, value: Any, fact: Fact, owner: Shape, path: Path) -> Listing:
        assert fact.rows is not None
        shape, noun, is_needed = fact.rows, self._words.name(fact.rows.name), not fact.empty_by_default
        given = value if isinstance(value, list) else [{}] * is_needed
        rows = [self._row(row, shape, (*path, n), f"{noun} {n + 1}") for n, row in enumerate(given)]
        is_flat = len(shape.stated) <= _MOST_COLUMNS and not any(each.inner for each in shape.stated)
        return Listing(
            name_of(path),
            self._words.field(fact, owner),
            self._words.sentence(fact.description),
            noun,
            rows,
            self.panel({}, shape, path).controls if is_flat else [],
            self._at(path),
            is_given=bool(value),
            is_bare=value == [],
            is_needed=is_needed,
        )

    def _row(self, data: Any, shape: Shape, path: Path, label: str) -> Panel:
        """A row whose keys are all names that the rules know goes by those, and they cannot be changed."""
        row = self.panel(data, shape, path, label)
        if shape.keys and all(data.get(key) in choices_of(shape.facts[key]) for key in shape.keys):
            keys = [control for control in row.controls if control.name.rpartition("/")[2] in shape.keys]
            row.label = ", ".join(control.value for control in keys)
            for control in keys:
                control.style = "fixed"
        return row

    def _at(self, path: Path) -> list[Note]:
        return self._notes.get(name_of(path), [])
