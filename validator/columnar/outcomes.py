"""Decides one rule for every row of a batch."""

from dataclasses import replace

import numpy as np

from validator.columnar.columns import Coded
from validator.columnar.evaluator import ColumnEvaluator
from validator.columnar.integers import Array
from validator.columnar.scope import Scope
from validator.engine.optional_parts import conditions_of
from validator.engine.rulings import Ruling, decide
from validator.language.declarations import SUBJECT
from validator.language.model import Rule, Step
from validator.language.terms import Term
from validator.values.unknown import Gap


def outcomes(rule: Rule, scope: Scope, evaluator: ColumnEvaluator) -> Coded:
    """Each condition is worked out by column, for the rows that reach it. The rest is left to `decide`.

    In place of its row, a ruling has the document, and its gaps have only their names.
    """
    conditions: dict[Term, Coded] = {}
    document = evaluator.document

    def may_pass_by(step: Step, reaching: Array) -> Array:
        own = Scope(scope.selection, {SUBJECT: Coded.same(document, scope.size)}) if step.once else scope
        conditions[step.condition] = evaluator.truth(step.condition, own, reaching)
        return reaching & ~conditions[step.condition].marked(step.on)

    def go_through(version: Rule, reaching: Array) -> None:
        for guard in version.guards:
            before, reaching = reaching, may_pass_by(guard, reaching)
            for part in conditions_of(guard).keys() - conditions.keys():
                conditions[part] = evaluator.truth(part, scope, before & ~reaching)
        for step in version.requirements:
            may_pass_by(step, reaching)
            unmet = reaching & ~conditions[step.condition].marked(not step.on)
            for exception in step.exceptions:
                unmet = may_pass_by(exception, unmet)

    earlier = np.ones(scope.size, bool)
    for amendment in rule.amendments:
        go_through(amendment, earlier)
        earlier = earlier & ~conditions[amendment.guards[0].condition].marked(True)
    go_through(rule, earlier)

    def decided() -> Ruling:
        ruling = decide(rule, document, evaluator.distinct)
        return replace(ruling, gaps=tuple(dict.fromkeys(Gap(g.cause, g.name, "") for g in ruling.gaps)))

    return evaluator.distinct.given(decided, list(conditions), list(conditions.values()), scope.size)
