"""Decides one rule for every row of a batch."""

from typing import NamedTuple

import numpy as np

from validator.columnar.columns import Coded
from validator.columnar.evaluator import ColumnEvaluator
from validator.columnar.integers import Array
from validator.columnar.scope import Scope
from validator.engine.optional_parts import conditions_of
from validator.engine.rulings import decide
from validator.language.declarations import SUBJECT
from validator.language.model import Outcome, Rule, Step
from validator.language.terms import Term


class Decided(NamedTuple):
    outcome: Outcome
    is_once: bool
    needs: tuple[str, ...]


def outcomes(rule: Rule, scope: Scope, evaluator: ColumnEvaluator) -> Coded:
    """Each condition is worked out by column, for the rows that reach it. The rest is left to `decide`."""
    conditions: dict[Term, Coded] = {}
    document = evaluator.document

    def may_pass_by(step: Step, reaching: Array) -> Array:
        own = Scope(scope.selection, {SUBJECT: Coded.same(document, scope.size)}) if step.once else scope
        conditions[step.condition] = evaluator.truth(step.condition, own, reaching)
        return reaching & ~conditions[step.condition].marked(step.on)

    reaching = np.ones(scope.size, bool)
    for guard in rule.guards:
        before, reaching = reaching, may_pass_by(guard, reaching)
        for part in conditions_of(guard).keys() - conditions.keys():
            conditions[part] = evaluator.truth(part, scope, before & ~reaching)
    for step in rule.requirements:
        may_pass_by(step, reaching)
        unmet = reaching & ~conditions[step.condition].marked(not step.on)
        for exception in step.exceptions:
            unmet = may_pass_by(exception, unmet)

    def decided() -> Decided:
        ruling = decide(rule, document, evaluator.distinct)
        return Decided(ruling.outcome, ruling.is_once, ruling.needs)

    return evaluator.distinct.given(decided, list(conditions), list(conditions.values()), scope.size)
