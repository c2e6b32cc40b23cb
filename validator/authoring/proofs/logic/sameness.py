"""When two versions of a rule or a value may come out differently."""

from validator.authoring.proofs.logic.formulas import FALSE, TRUE, Formula, both, either, negated, same
from validator.authoring.proofs.logic.outcomes import Possible
from validator.authoring.proofs.logic.symbols import Listing, Row, Symbol


def outcomes_differ(old: Possible, new: Possible) -> Formula:
    return either(*(both(holds, negated(new[outcome])) for outcome, holds in old.items()))


def values_differ(old: Symbol, new: Symbol, *, in_bounds_too: bool) -> Formula:
    """`in_bounds_too` is for a value that others are worked out from, where two unknowns can be unlike."""
    if old.key == new.key:
        return FALSE
    if old.value is None or new.value is None or isinstance(old.value, Listing | Row):
        return TRUE
    both_unknown = both(old.blank, new.blank) if in_bounds_too else negated(either(old.known, new.known))
    return negated(either(both_unknown, both(old.known, new.known, same(old.value, new.value))))
