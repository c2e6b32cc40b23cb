"""A search with the engine alone: from an example, move one fact to where some comparison turns."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from fractions import Fraction
from itertools import chain, islice, zip_longest

from validator.authoring.proofs.search.documents import Document, as_written, changed, stated_in
from validator.authoring.proofs.search.replay import Output, Version, Watcher, results
from validator.language.declarations import Fact
from validator.language.terms import Apply
from validator.values.dates import DAY, Year
from validator.values.numbers import places_needed, round_down, round_up
from validator.values.types import TRUTH, Text
from validator.values.unknown import Path, Value

_MOST_TRIES = 250
_MOST_STARTS = 8
_CENT, _FINE = Fraction(1, 100), Fraction(1, 10**6)
Turn = tuple[Value, Value]  # Two values that were compared.


def search_near(
    starts: Sequence[Document], watched: Sequence[tuple[Version, Output]], shows: Callable[[Document], bool]
) -> Document | None:
    moved = zip_longest(*(_moved(start, watched) for start in starts[:_MOST_STARTS]))
    tries = islice((each for each in chain.from_iterable(moved) if each is not None), _MOST_TRIES)
    return next(filter(shows, tries), None)


def _moved(start: Document, watched: Sequence[tuple[Version, Output]]) -> Iterator[Document]:
    turns: dict[Turn, None] = {}
    facts: dict[Path, tuple[Fact, Value]] = {}
    for version in {id(version): version for version, _ in watched}.values():
        if (case := version.case(start, Watcher)) is None:
            continue
        watcher = case.evaluator
        assert isinstance(watcher, Watcher)
        watcher.seen.clear()
        for output in (output for own, output in watched if own is version):
            list(results(case, output))
        turns |= dict.fromkeys(_turns(watcher))
        facts |= {
            path: (fact, value) for path, fact, value in stated_in(case.document) if path in watcher.paths
        }
    tried = set()
    for moves in (_onto, _along, _others):
        for turn in reversed(turns) if moves is not _others else [(None, None)]:
            for path, (fact, value) in facts.items():
                with suppress(OverflowError, ValueError):  # A day beyond the calendar.
                    for other in list(moves(fact, value, *turn)):
                        if other != value and (path, other) not in tried:
                            tried.add((path, other))
                            yield changed(start, path, as_written(other, fact.type))


def _turns(watcher: Watcher) -> Iterator[Turn]:
    for term in watcher.seen:
        if isinstance(term, Apply) and len(term.operands) == 2:
            sides = (watcher.seen.get(operand, [])[:2] for operand in term.operands)
            for left, right in zip(*sides, strict=False):
                if term.builtin.phrase == "/" and isinstance(right, Fraction):
                    yield right, Fraction(0)
                elif term.type == TRUTH and any(
                    isinstance(left, t) and isinstance(right, t) for t in (Fraction, date)
                ):
                    yield from ((left, right), (right, left))


def _around(value: Value) -> list[Value]:
    if isinstance(value, date):
        return [value, value + DAY, value - DAY]
    if places_needed(value, 6) is None:
        return [rounded(value, step) for step in (_CENT, _FINE) for rounded in (round_up, round_down)]
    return [
        Fraction(value),
        *(value + sign * step for step in (Fraction(1), _CENT, _FINE) for sign in (1, -1)),
    ]


def _onto(_: Fact, value: Value, own: Value, other: Value) -> list[Value]:
    """The fact may be the very thing that was compared."""
    return _around(other) if value == own and not isinstance(value, bool) else []


def _along(_: Fact, value: Value, own: Value, other: Value) -> list[Value]:
    """Or what was compared may move with it, or in proportion to it."""
    if isinstance(value, date) and isinstance(own, date):
        return _around(value + (other - own))
    if not (isinstance(value, Fraction) and isinstance(own, Fraction)):
        return []
    return [*(_around(value * other / own)[:3] if own else ()), *_around(value + other - own)[:3]]


def _others(fact: Fact, value: Value, *_: Value) -> list[Value]:
    match value:
        case bool():
            return [not value]
        case Fraction():
            return [Fraction(0), value * 10, value + _CENT]
        case Year():
            return [Year.beginning(value.first.replace(year=value.first.year + n)) for n in (1, -1)]
    return list(fact.type.choices) if isinstance(fact.type, Text) else []
