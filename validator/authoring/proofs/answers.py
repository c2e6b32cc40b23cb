"""Questions about rules, and their answers."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum, auto
from importlib.util import find_spec
from typing import Any, NamedTuple

from validator.errors import missing_extra
from validator.language.spans import Span


def has_solver() -> bool:
    return find_spec("z3") is not None


def need_solver(what: str) -> None:
    if not has_solver():
        raise missing_extra(what, "prove")


class Topic(StrEnum):
    GAP = auto()
    OVERLAP = auto()
    DEAD_ROW = auto()
    NEVER_FAILS = auto()
    CONFLICT = auto()
    ZERO_DIVISOR = auto()
    UNCHANGED_IF = auto()

    @property
    def needs_one_use(self) -> bool:
        """A module's row is alive if any arrangement that uses it can take it."""
        return self in (Topic.DEAD_ROW, Topic.NEVER_FAILS)


class Slip(NamedTuple):
    span: Span
    message: str
    hint: str | None = None
    witness: dict[str, Any] | None = None


@dataclass(frozen=True)
class Answer:
    """With neither slips nor a cause, it is proved that there is no slip."""

    slips: tuple[Slip, ...] = ()
    cause: str | None = None
    by_example: bool = False

    @property
    def is_proved(self) -> bool:
        return not self.slips and self.cause is None


class Question(NamedTuple):
    topic: Topic
    span: Span
    answer: Callable[[], Answer | None]  # None if there turns out to be nothing to ask.


class Answered(NamedTuple):
    topic: Topic
    span: Span
    answer: Answer


class Standing(StrEnum):
    DIFFERS = auto()
    SAME = auto()
    SAME_IF_COMPLETE = auto()  # On every document that leaves out no fact.
    UNDECIDED = auto()


@dataclass
class Difference:
    """How two versions of one rule compare."""

    kind: str
    rule: str
    about: str | None
    standing: Standing
    cause: str | None = None
    witness: dict[str, Any] | None = None
    subject: str | None = None
    old: str | None = None  # The outcomes on the witness. None where that version has no such finding.
    new: str | None = None
    file: str | None = None  # Where the witness was written.


def shown_by_example() -> Answer:
    return Answer(by_example=True)
