"""The small changes that a mutation test makes, and where it makes them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import Any

from validator.language import terms
from validator.language.builtins import BUILTINS
from validator.language.builtins.conditions import UNDECIDED
from validator.language.declarations import Definition, Equivalence, Provision
from validator.language.model import Arrangement
from validator.language.reach import definitions_behind
from validator.language.spans import Span
from validator.values.dates import DAY, DayOfYear, long_date
from validator.values.numbers import Figure, fixed, parse_decimal, plain_decimal

_ROUNDINGS = ("rounded to the nearest", "rounded up to the nearest", "rounded down to the nearest")
_EXCHANGEABLE = (
    ("exceeds", "is at least"),
    ("is less than", "is at most"),
    ("is before", "is on or before"),
    ("is after", "is on or after"),
    ("and", "or"),
    ("all of", "any of"),
    ("lesser of", "greater of"),
    ("least of", "greatest of"),
    ("earlier of", "later of"),
    ("earliest of", "latest of"),
    _ROUNDINGS,
)
_DIGITS = re.compile(r"[0-9]+(,[0-9]{3})*(\.[0-9]+)?")
_COMMON_YEAR = 2023


@dataclass
class Change:
    """One change of words. A module's words stand for a term in each place that uses the module."""

    span: Span
    new_words: str
    provision: Provision
    edits: list[tuple[terms.Term, str, Any]] = field(default_factory=list)

    @contextmanager
    def applied(self) -> Iterator[None]:
        originals = [(term, name, getattr(term, name)) for term, name, _ in self.edits]
        try:
            for edit in self.edits:
                setattr(*edit)
            yield
        finally:
            for original in originals:
                setattr(*original)

    def is_marked_by(self, mark: Equivalence) -> bool:
        whole, text = self.provision.span, self.span.file.text
        changed = text[whole.start : self.span.start] + self.new_words + text[self.span.end : whole.end]
        return whole.words.replace(mark.words, mark.other_words, 1) == " ".join(changed.split())


def changes_to(arrangements: list[Arrangement]) -> list[Change]:
    changes: dict[tuple[str, int, str], Change] = {}
    for arrangement in arrangements:
        for provision, root in _deciding_terms(arrangement):
            for term, span, words, name, value in _edits(root):
                key = span.file.path, span.start, words
                owner = next((each for each in provision.overrides if each.span.holds(span)), provision)
                changes.setdefault(key, Change(span, words, owner)).edits.append((term, name, value))
    return [changes[key] for key in sorted(changes)]


def _deciding_terms(arrangement: Arrangement) -> Iterator[tuple[Provision, terms.Term]]:
    """Each condition, and each definition that an outcome, a reported value or a filled one rests on."""
    waiting: list[terms.Term] = []
    for kind in arrangement.kinds.values():
        own: list[tuple[Provision, terms.Term]] = [(refusal, refusal.condition) for refusal in kind.refusals]
        own += [(rule, step.condition) for rule in kind.rules for step in rule.steps]
        yield from own
        waiting += [term for _, term in own]
        waiting += [report.value for report in kind.reports] + [fill.value for fill in kind.fills]
    seen: set[Definition] = set()
    while waiting:
        for term in _walk(waiting.pop()):
            for definition in definitions_behind(term):
                if definition not in seen:
                    seen.add(definition)
                    waiting.append(definition.body)
                    yield definition, definition.body


def _walk(term: terms.Term) -> Iterator[terms.Term]:
    """As Term.walk, but not into the reason why something is unknown, which is only wording."""
    yield term
    if not (isinstance(term, terms.Apply) and term.builtin.phrase in UNDECIDED):
        for part in term.parts:
            yield from _walk(part)


def _edits(root: terms.Term) -> Iterator[tuple[terms.Term, Span, str, str, Any]]:
    steps: set[terms.Term] = set()
    for term in dict.fromkeys(_walk(root)):
        if isinstance(term, terms.Apply):
            phrase = term.builtin.phrase
            steps.update(term.operands[1:] if phrase in _ROUNDINGS else ())
            for other in (p for group in _EXCHANGEABLE if phrase in group for p in group if p != phrase):
                yield term, term.operator, other, "builtin", BUILTINS[other]
        elif isinstance(term, terms.Constant):
            for words, value in _nudged(term, is_rounding_step=term in steps):
                yield term, term.span, words, "value", value


def _nudged(term: terms.Constant, *, is_rounding_step: bool) -> Iterator[tuple[str, Any]]:
    value = term.value
    if isinstance(value, date):
        yield from ((long_date(day), day) for day in (value + DAY, value - DAY))
    elif isinstance(value, DayOfYear):
        for day in (date(_COMMON_YEAR, *value) + DAY, date(_COMMON_YEAR, *value) - DAY):
            yield str(DayOfYear(day.month, day.day)), DayOfYear(day.month, day.day)
    elif isinstance(value, Figure) and (digits := _DIGITS.search(term.span.words)):
        written = parse_decimal(digits.group().replace(",", ""))
        size, places = value.step / written.step, len(digits.group().partition(".")[2])
        before, after = term.span.words[: digits.start()].lstrip("- "), term.span.words[digits.end() :]
        for other in (
            (value * 10, value / 10) if is_rounding_step else (value + value.step, value - value.step)
        ):
            shown: Fraction = abs(other) / size
            number = (
                plain_decimal(shown)
                if is_rounding_step
                else fixed(shown, places, grouped="," in digits.group())
            )
            yield f"{'-' * (other < 0)}{before}{number}{after}", Figure.of(other, value.step)
