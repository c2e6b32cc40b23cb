"""The facts that a table's undecided rows lack, and that could be given once for them all."""

from collections.abc import Iterator

from validator.engine.judge import Case
from validator.language import terms
from validator.language.model import Outcome
from validator.language.reach import reached_from


def facts_wanted(case: Case) -> Iterator[str]:
    """Those that a rule asks to be known, where it says for itself why it cannot decide."""
    rulings = (ruling for kept in case.tally.kept.values() for ruling in kept)
    steps = {step: None for each in rulings for step in each.reasons if step.outcome is Outcome.UNKNOWN}
    for term in reached_from(step.condition for step in steps) if case.source.counted_in == "row" else ():
        match term:
            case terms.Apply(operands=[terms.Field() as field]) if term.builtin.phrase.endswith(" known"):
                yield field.name
