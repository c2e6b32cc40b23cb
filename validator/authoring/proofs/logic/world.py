"""The unknowns of one question, and all that is known of them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

import z3

from validator.authoring.proofs.logic.formulas import (
    BOOL,
    INT,
    REAL,
    TRUE,
    Formula,
    both,
    implies,
    real,
    truth,
    whole,
)
from validator.authoring.proofs.logic.symbols import Row, TooLarge
from validator.language.declarations import Fact
from validator.values.dates import Period
from validator.values.types import DATE, PERIOD, TRUTH, YEAR, Quantity, Text, Type
from validator.values.unknown import Path, Value

_MOST_SYMBOLS = 6000

# Given a way to read a model: what the model has wrong, put right, and the inputs that it is best to keep.
Correction = Callable[[Callable[[Formula], Any]], tuple[Formula, list[Formula]] | None]


@dataclass(eq=False)
class Entry:
    """Something that a witness may state: a value, or with no `written`, a section, list or row."""

    path: Path
    fact: Fact
    type: Type
    stated: Formula
    written: Formula = None  # A number in the fact's own unit; a year as the one in which it begins.
    step: Formula = None


class World:
    """Axioms hold of every document and any table rows. What is `assumed` holds only of a witness."""

    def __init__(self, rows: int) -> None:
        self.rows = rows  # How many of each list are spelt out.
        self.searching = z3.Bool("searching")
        self.axioms: list[Formula] = []
        self.wishes: list[Formula] = []  # A witness is likelier to be real if these hold.
        self.corrections: list[Correction] = []
        self.products: list[Formula] = []  # What each product and quotient of two unknowns really is.
        self.entries: dict[Path, Entry] = {}
        self.printed: dict[int, Entry] = {}
        self.opposites: dict[int, int] = {}
        self.left_free: dict[str, None] = {}
        self._needed: list[Formula] = []
        self._keys: dict[Hashable, int] = {}
        self._variables: dict[tuple[int, str], Formula] = {}
        self._codes: dict[str, int] = {}
        self._texts: dict[int, str] = {}

    def key(self, *parts: Hashable) -> int:
        if len(self._keys) > _MOST_SYMBOLS:
            raise TooLarge("the size of the rules")
        return self._keys.setdefault(parts, len(self._keys))

    def is_new(self, *parts: Hashable) -> bool:
        count = len(self._keys)
        return self.key("once", *parts) == count

    def variable(self, key: int, role: str, sort: Any = BOOL) -> Formula:
        if (key, role) not in self._variables:
            self._variables[key, role] = z3.Const(f"{role}{key}", sort)
        return self._variables[key, role]

    def doubt(self, key: int) -> Formula:
        """Whether the engine settles a value from bounds alone, though an operand is unknown."""
        flag = self.variable(key, "settled")
        if self.is_new("doubt", key):
            self.wishes.append(z3.Not(flag))
        return flag

    def hold(self, *axioms: Formula) -> None:
        self.axioms += (axiom for axiom in axioms if axiom is not TRUE)

    def assume(self, formula: Formula) -> None:
        self.hold(implies(self.searching, formula))

    def note_needed(self, row: Row, stated: Formula) -> None:
        self._needed.append(implies(row.exists, stated))

    def is_complete(self) -> Formula:
        """Each fact read so far is given, unless it has a default."""
        return both(*self._needed)

    def free_value(self, key: int, type_: Type) -> Formula:
        if type_ in (PERIOD, YEAR):
            return self.variable(key, "first", INT), self.variable(key, "last", INT)
        sort = sort_of(type_)
        return None if sort is None else self.variable(key, f"value{sort}", sort)

    # A text is a whole number that stands for it.

    def code(self, text: str) -> int:
        if text not in self._codes:
            code = next(n for n in range(len(self._texts), -1, -1) if n not in self._texts)
            self._codes[text], self._texts[code] = code, text
        return self._codes[text]

    def text(self, code: int) -> str:
        if code not in self._texts:
            made_up = next(f"A{n}" for n in range(1, len(self._codes) + 2) if f"A{n}" not in self._codes)
            self._codes[made_up], self._texts[code] = code, made_up
        return self._texts[code]

    def encoded(self, value: Value) -> Formula:
        match value:
            case bool():
                return truth(value)
            case Fraction():
                return real(Fraction(value))
            case date():
                return whole(value.toordinal())
            case str():
                return whole(self.code(value))
            case Period():
                return self.encoded(value.first), self.encoded(value.last)
        return None

    def decoded(self, read: Callable[[Formula], Any], formula: Formula, type_: Type) -> Value:
        """A ValueError or OverflowError means a day that no calendar has."""
        if isinstance(formula, tuple):
            return Period(*(date.fromordinal(read(day)) for day in formula))
        value = read(formula)
        if type_ == DATE:
            return date.fromordinal(value)
        return self.text(value) if isinstance(type_, Text) else value


def sort_of(type_: Type) -> Any:
    if isinstance(type_, Quantity):
        return REAL
    return INT if isinstance(type_, Text) or type_ == DATE else BOOL if type_ == TRUTH else None
