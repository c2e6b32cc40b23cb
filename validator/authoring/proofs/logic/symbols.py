"""A term's value, over every document at once.

Where the engine has an Unknown, the symbol is not `known`, and its `value` is one that the Unknown could
have had. The engine settles a condition despite a missing fact only if all such values agree, so
whenever the engine has a value, it is the symbol's.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from validator.authoring.proofs.logic.formulas import FALSE, TRUE, Formula, both, either, negated
from validator.language.declarations import Shape
from validator.values.unknown import Path, Value


@dataclass(frozen=True, eq=False, slots=True)
class Symbol:
    """Two with one `key` are worked out in the same way from the same facts, so the engine agrees on them.

    `value` is a formula; a pair of days for a period; a Row; a Listing; or None if nothing is said of it.
    """

    key: int
    known: Formula
    value: Any
    blank: Formula = FALSE  # Where this holds, it is unknown and the engine has no bounds for it.
    constant: Value = None

    @property
    def is_true(self) -> Formula:
        return both(self.known, self.value)

    @property
    def is_false(self) -> Formula:
        return both(self.known, negated(self.value))

    def only_if(self, condition: Formula, key: int) -> "Symbol":
        if condition is TRUE:
            return self
        return Symbol(key, both(condition, self.known), self.value, either(negated(condition), self.blank))


@dataclass(frozen=True, eq=False, slots=True)
class Row:
    """A document, section or row. Only one with a `path` is written into a witness."""

    key: int
    shape: Shape
    parent: Symbol | None
    exists: Formula
    path: Path | None = None
    may_state: Formula = TRUE  # Untrue of a section that is left out.

    @property
    def symbol(self) -> Symbol:
        return Symbol(self.key, TRUE, self)


class Item(NamedTuple):
    symbol: Symbol
    belongs: Formula
    is_sure: Formula = TRUE  # Whether the engine knows if it belongs.


class Rest(NamedTuple):
    """Any number of further items. `sample` gives one of them, a different one at each depth of nesting."""

    key: int
    has_any: Formula
    is_sure: Formula
    sample: Any


class Listing(NamedTuple):
    items: tuple[Item, ...]
    rests: tuple[Rest, ...] = ()


class TooLarge(Exception):
    """The question cannot be put to the solver. The text says why."""
