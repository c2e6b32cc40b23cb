"""Asks the solver for a document, and has the engine correct it until one is real or the rounds run out."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import z3

from validator.authoring.proofs.logic.formulas import Formula, real, same, whole
from validator.authoring.proofs.logic.world import Entry, World
from validator.authoring.proofs.search.documents import Document, stated_in, written_from
from validator.authoring.proofs.search.replay import Version
from validator.authoring.proofs.search.solver import Solver
from validator.values.dates import Year
from validator.values.numbers import places_needed, round_down, round_up
from validator.values.types import Quantity
from validator.values.unknown import Path, Value

_ROUNDS = 8
_STEPS = [Fraction(1, 10**places) for places in (0, 2, 4, 6, 9)]
Usual = dict[tuple[str, ...], Value]


def usual_values(version: Version, documents: Sequence[Document]) -> Usual:
    """What the examples give for each fact, so that a witness looks like a real document."""
    usual: Usual = {}
    for case in filter(None, map(version.case, documents)):
        for path, _, value in stated_in(case.document):
            usual.setdefault(_without_places(path), value)
    return usual


def _without_places(path: Path) -> tuple[str, ...]:
    return tuple(step for step in path if isinstance(step, str))


def find_witness(
    solver: Solver, goal: Sequence[Formula], version: Version, usual: Usual, shows: Callable[[Document], bool]
) -> Document | None:
    world = solver.world
    needed, pins = [*goal, world.searching], list[Formula]()
    liked = [*world.wishes, *_realistic(world, usual)]
    for _ in range(_ROUNDS):
        if solver.is_spent or (kept := solver.allows_most(needed, [*pins, *liked])) is None:
            return None
        _tidy(solver, [*needed, *kept])
        if shows(document := written_from(solver, version.rulebook.arrangement.year_opening)):
            return document
        corrections = [found for correct in world.corrections if (found := correct(solver.read))]
        if not corrections:
            return None
        world.hold(*(lemma for lemma, _ in corrections))
        had = set(map(id, kept))
        pins = [*(pin for pin in pins if id(pin) in had), *(pin for _, own in corrections for pin in own)]
        liked = [wish for wish in liked if id(wish) in had or len(liked) < 40]
    return None


def _realistic(world: World, usual: Usual) -> Iterator[Formula]:
    """The first are the last to be given up."""
    entries = [
        entry for entry in world.entries.values() if not any(isinstance(s, int) and s for s in entry.path)
    ]
    entries.sort(key=lambda entry: entry.fact.span.start)  # What others follow from is mostly declared first.
    given = [(entry, usual.get(_without_places(entry.path))) for entry in entries]
    yield from (entry.stated for entry, value in given if value is not None or not entry.fact.fallbacks)
    numbers = (entry for entry in world.entries.values() if isinstance(entry.type, Quantity))
    yield from (entry.written >= 0 for entry in numbers)
    for entry, value in given:
        if value is not None and entry.written is not None:
            yield from _as_usual(world, entry, value)


def _as_usual(world: World, entry: Entry, value: Value) -> Iterator[Formula]:
    if isinstance(entry.type, Quantity) and isinstance(value, Fraction):
        if entry.step is not None:
            yield same(entry.step, real(getattr(value, "step", 1) / entry.type.size))
        usual = real(value / entry.type.size)
    else:
        usual = whole(value.first.year) if isinstance(value, Year) else world.encoded(value)
    if z3.eq(usual.sort(), entry.written.sort()):  # Two versions may give a fact different types.
        yield same(entry.written, usual)


def _tidy(solver: Solver, held: list[Formula]) -> None:
    """Moves each number to one with few decimal places, where that changes nothing that was asked for."""
    entries = [entry for entry in solver.world.entries.values() if isinstance(entry.type, Quantity)]
    for entry in entries * 2:
        value = solver.read(entry.written)
        if places_needed(value, 2) is not None or not solver.read(entry.stated):
            continue
        for near in (rounded(value, step) for step in _STEPS for rounded in (round_down, round_up)):
            if solver.allows(*held, there := same(entry.written, real(near))):
                held.append(there)
                break
