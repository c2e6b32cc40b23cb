"""Settles whether any document can do something: by an example, by the solver, or by a search nearby."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from validator.authoring.proofs.logic.formulas import TRUE, Formula, both
from validator.authoring.proofs.logic.symbols import Symbol, TooLarge
from validator.authoring.proofs.logic.translator import Translator
from validator.authoring.proofs.logic.world import World
from validator.authoring.proofs.search.documents import Document, cut_down
from validator.authoring.proofs.search.nearby import search_near
from validator.authoring.proofs.search.replay import Output, Version
from validator.authoring.proofs.search.solver import OutOfSteps, Solver
from validator.authoring.proofs.search.witnesses import find_witness, usual_values
from validator.errors import listed
from validator.values.types import Type
from validator.values.unknown import Value

OUT_OF_STEPS = "the solver's limit of work"
_STARTS_BOUND = 12
_MOST_ROWS = 2


class Settled(NamedTuple):
    """With neither a witness nor a cause, it is proved that no document can."""

    witness: Document | None = None
    cause: str | None = None

    @property
    def is_impossible(self) -> bool:
        return self.witness is None and self.cause is None


@dataclass
class Problem:
    """`goal` must hold of every document that `shows` is true of. It may hold of others too."""

    version: Version
    goal: Callable[[Translator], Formula]
    shows: Callable[[Document], bool]
    starts: Sequence[Document] = ()  # Examples, the most apt first.
    watched: Sequence[tuple[Version, Output]] = ()
    heeds_refusals: bool = True  # Untrue where a refusal is itself in question.
    # Inputs of a definition that the goal leaves open, and what the solver last gave for them.
    open_inputs: list[tuple[Symbol, Type]] = field(default_factory=list)
    inputs: tuple[Value, ...] | None = None

    def settle(self) -> Settled:
        found = next(filter(self.shows, self.starts), None)
        settled = Settled(found) if found is not None else self._by_solver()
        if settled.cause and self.watched and (found := search_near(self.starts, self.watched, self.shows)):
            return Settled(found)
        return settled

    def smallest(self, witness: Document) -> Document:
        return cut_down(witness, self.version.kind.shape, self.shows)

    def is_ruled_out(self) -> bool:
        """A proof alone, with no search for a witness."""
        try:
            t = Translator(World(1), *self.version)
            goal, solver = self.goal(t), Solver(t.world)
            return (
                not solver.allows(goal)
                or not solver.allows(goal, self._accepted(t))
                or solver.is_ruled_out_exactly(goal)
            )
        except (TooLarge, OutOfSteps):
            return False

    def _accepted(self, t: Translator) -> Formula:
        return t.is_accepted() if self.heeds_refusals else TRUE

    def _by_solver(self) -> Settled:
        first = self._with_rows(1)
        if first.cause and "lists" in first.cause and not (second := self._with_rows(_MOST_ROWS)).cause:
            return second
        return first

    def _with_rows(self, rows: int) -> Settled:
        world = World(rows)
        try:
            t = Translator(world, *self.version)
            goal, solver = [self.goal(t)], Solver(world)
            if not solver.allows(*goal):
                return Settled()
            free = cause_in(world)
            goal.append(self._accepted(t))
            if not solver.allows(*goal):
                return Settled()
            usual = usual_values(self.version, [*self.starts[:_STARTS_BOUND], self.version.kind.template])
            witness = find_witness(solver, goal, self.version, usual, lambda d: self._shows(solver, d))
            if witness is not None:
                return Settled(witness)
            if not solver.allows(*goal) or solver.is_ruled_out_exactly(both(*goal)):
                return Settled()  # What the engine taught the solver was enough.
            return Settled(cause=free)
        except TooLarge as cause:
            return Settled(cause=str(cause))
        except OutOfSteps:
            return Settled(cause=OUT_OF_STEPS)

    def _shows(self, solver: Solver, document: Document) -> bool:
        if any(
            not isinstance(symbol.value, tuple) and not hasattr(symbol.value, "sort")
            for symbol, _ in self.open_inputs
        ):
            return False
        try:
            self.inputs = tuple(
                solver.world.decoded(solver.read, s.value, type_) for s, type_ in self.open_inputs
            )
        except (ValueError, OverflowError):
            return False
        return self.shows(document)


def cause_in(world: World) -> str:
    return listed(sorted(world.left_free)) or "the bounds of missing facts"
