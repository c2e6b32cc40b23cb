"""One question's dealings with z3. Its work is limited by z3's own count of steps, never by a clock."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from validator.authoring.proofs.logic.formulas import Formula, both
from validator.authoring.proofs.logic.world import World

_STEPS = 600_000  # For each check.
_STEPS_IN_ALL = 4_000_000
_MOST_EXACT_PRODUCTS = 6
_DROPPED_SINGLY = 30


class OutOfSteps(Exception):
    pass


class Solver:
    """It has a context of its own, so that no answer depends on what was asked before."""

    def __init__(self, world: World) -> None:
        self.world = world
        self._context = z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(rlimit=_STEPS)
        self._added = 0
        self._model: Any = None
        self._names: dict[int, tuple[Formula, Formula]] = {}

    def _name(self, formula: Formula) -> Formula:
        if id(formula) not in self._names:
            name = z3.Bool(f"assumed{len(self._names)}", self._context)
            self._solver.add(z3.Implies(name, formula.translate(self._context), self._context))
            self._names[id(formula)] = formula, name
        return self._names[id(formula)][1]

    def allows(self, *formulas: Formula) -> bool:
        """If so, `read` gives values that meet them. If not, `in_conflict` says which were needed."""
        if fresh := self.world.axioms[self._added :]:
            self._solver.add(both(*fresh).translate(self._context))
            self._added += len(fresh)
        names = [self._name(formula).ast for formula in formulas]
        # Solver.check would coerce each assumption, at more cost than most checks have.
        array = (z3.Ast * len(names))(*names)
        answer = z3.Z3_solver_check_assumptions(self._context.ref(), self._solver.solver, len(names), array)
        if answer == z3.Z3_L_TRUE:
            self._model = self._solver.model()
        elif answer != z3.Z3_L_FALSE:
            raise OutOfSteps
        return bool(answer == z3.Z3_L_TRUE)

    @property
    def is_spent(self) -> bool:
        return bool(self._solver.statistics().get_key_value("rlimit count") > _STEPS_IN_ALL)

    def in_conflict(self, formulas: Sequence[Formula]) -> list[Formula]:
        core = {name.get_id() for name in self._solver.unsat_core()}
        return [formula for formula in formulas if self._name(formula).get_id() in core]

    def allows_most(self, needed: Sequence[Formula], wanted: Sequence[Formula]) -> list[Formula] | None:
        """As many of `wanted` as can be had, giving up the later first. None if `needed` cannot be."""
        kept, tries = list(wanted), 0
        while not self.allows(*needed, *kept):
            if not (clashing := self.in_conflict(kept)):
                return None
            tries += 1
            dropped = set(map(id, clashing[-1 if tries < _DROPPED_SINGLY else len(clashing) // 2 :]))
            kept = [formula for formula in kept if id(formula) not in dropped]
        return kept

    def read(self, formula: Formula) -> Any:
        value = self._model.eval(formula.translate(self._context), model_completion=True)
        if isinstance(value, z3.BoolRef):
            return z3.is_true(value)
        if isinstance(value, z3.IntNumRef):
            return value.as_long()
        if not isinstance(value, z3.RatNumRef):
            raise OutOfSteps
        return Fraction(value.as_string())

    def is_ruled_out_exactly(self, *formulas: Formula) -> bool:
        """With products as they really are, which z3 can bear only if they are few."""
        if not 0 < len(self.world.products) <= _MOST_EXACT_PRODUCTS:
            return False
        context = z3.Context()
        solver = z3.SimpleSolver(ctx=context)
        solver.set(rlimit=_STEPS // 10)
        solver.set("smt.arith.nl.nra", False)  # That procedure can run long between its counts of steps.
        solver.add(both(*self.world.axioms, *self.world.products, *formulas).translate(context))
        return bool(solver.check() == z3.unsat)
