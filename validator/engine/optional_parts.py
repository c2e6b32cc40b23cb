"""Tells when a rule is passed over only because the document leaves out an optional part."""

from functools import lru_cache

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator
from validator.language import terms
from validator.language.declarations import Origin
from validator.language.model import Outcome, Rule, Step


def absent_parts(guard: Step, record: Record, evaluator: Evaluator) -> tuple[str, ...]:
    """The parts whose absence set this `applies when` off. There are none if anything else did too."""
    needs: list[str] = []
    for condition, parts in conditions_of(guard).items():
        if evaluator.about(condition, record) is False:
            if not parts:
                return ()
            needs += parts
    return tuple(needs)


@lru_cache(maxsize=4096)
def conditions_of(guard: Step) -> dict[terms.Term, tuple[str, ...]]:
    """Each condition of an `applies when`, with the parts that it asks to be there. Empty if none asks."""
    whole = guard.condition
    conditions = (
        whole.operands if isinstance(whole, terms.Apply) and whole.builtin.phrase == "and" else [whole]
    )
    asked = {condition: _parts_asked_for(condition) for condition in conditions}
    return asked if guard.outcome is Outcome.NOT_APPLICABLE and not guard.on and any(asked.values()) else {}


def list_without_rows(rule: Rule, document: Record, evaluator: Evaluator) -> str:
    """The outermost list that leaves a rule with no row to judge."""
    shapes = reversed(rule.subject.lineage())
    shape = next((s for s in shapes if next(evaluator.records(s, document), None) is None), rule.subject)
    holder = shape.members or shape.holder
    assert holder is not None
    return holder.name


def _parts_asked_for(condition: terms.Term) -> tuple[str, ...]:
    match condition:
        case terms.Given(field=field) if field.fact.origin is Origin.STATED:
            return (field.name,)
        case terms.Apply(operands=[terms.Field() as field]) if condition.builtin.phrase == "is not empty":
            return (field.name,)
        case terms.Apply() if condition.builtin.phrase == "or":
            either = [_parts_asked_for(operand) for operand in condition.operands]
            return tuple(part for parts in either for part in parts) if all(either) else ()
    return ()
