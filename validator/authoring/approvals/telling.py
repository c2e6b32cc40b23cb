"""The standing of an arrangement's clauses, in words and as JSON."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict

from validator.authoring.proofs.answers import Difference
from validator.authoring.proofs.telling import difference_in_words, witness_text
from validator.errors import counted
from validator.reports.sign_off import Standing, State
from validator.reports.terminal import Pen

Effects = Mapping[str, Sequence[Difference]]  # By clause: what its changes do to each of its rules.

_FORMAT = 1
_CHANGES_SHOWN = 20
_STYLES = {State.APPROVED: "pass", State.CHANGED: "fail", State.NOT_APPROVED: "faint"}


def as_json(arrangement: str, standings: Sequence[Standing], effects: Effects) -> str:
    clauses = [
        each.brief()
        | {"changes": each.changes, "rows_added": each.rows_added}
        | ({"witnesses": list(map(asdict, effects[each.clause]))} if each.clause in effects else {})
        for each in standings
    ]
    changed = any(each.status is State.CHANGED for each in standings)
    whole = {"format": _FORMAT, "arrangement": arrangement, "changed": changed, "clauses": clauses}
    return json.dumps(whole, indent=2)


def as_text(
    arrangement: str, standings: Sequence[Standing], effects: Effects, pen: Pen, *, every_clause: bool = True
) -> str:
    """The changed clauses come last, where a terminal leaves them in sight."""
    order = (State.NOT_APPROVED, State.APPROVED, State.CHANGED)
    shown = [each for each in standings if every_clause or each.on]
    width = max((len(each.clause) for each in shown), default=0)
    ordered = sorted(shown, key=lambda each: order.index(each.status))
    counts = Counter(each.status for each in standings)
    total = f"{pen(arrangement, 'strong')}: {', '.join(f'{counts[state]} {state}' for state in State)}."
    return "\n".join(
        [
            *(line for each in ordered for line in _lines(each, effects.get(each.clause, ()), width, pen)),
            total,
        ]
    )


def _lines(standing: Standing, effects: Sequence[Difference], width: int, pen: Pen) -> Iterator[str]:
    added = f" ({counted(standing.rows_added, 'table row')} added since)" if standing.rows_added > 0 else ""
    yield f"{pen(standing.clause.ljust(width))}  {pen(str(standing), _STYLES[standing.status])}{added}"
    yield from (f"    {pen(change)}" for change in standing.changes[:_CHANGES_SHOWN])
    if (more := len(standing.changes) - _CHANGES_SHOWN) > 0:
        yield f"    and {more:,} more, which --format json lists"
    for effect in effects:
        yield f"    {pen(difference_in_words(effect))}"
        if effect.witness is not None:
            yield from (f"      {pen(line)}" for line in witness_text(effect.witness).splitlines())
