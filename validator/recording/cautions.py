"""What looks amiss in a schedule, beside the one before it."""

from collections.abc import Iterator
from fractions import Fraction

from validator.errors import counted, listed
from validator.language.declarations import FIRST_DAY
from validator.recording.entries import figures_of
from validator.rulebooks.tables import TableData, TableRow
from validator.values.dates import DAY, long_date
from validator.values.types import Quantity

_FAR = 2  # A figure that is multiplied or divided by more than this may be in the wrong unit or row.


def cautions(name: str, table: TableData, offered: list[TableRow]) -> Iterator[str]:
    """`table` is as it will stand. Across a gap in the record, the last schedule before the gap serves."""
    if not table.shape.dated:
        return
    first = min(row.values[FIRST_DAY] for row in offered)
    eve = max(
        (min(period.last, first - DAY) for period in table.periods if period.first < first), default=None
    )
    if eve is None:
        return
    before = {key: row for key in table.by_key if (row := table.find(key, eve))}
    keys, then = {row.key for row in offered}, f"{name} had on {long_date(eve)}"
    if left_out := [row for key, row in before.items() if key not in keys and not table.find(key, first)]:
        yield f"This leaves out {counted(len(left_out), 'row')} that {then}: {_named(left_out)}."
    if new := [row for row in offered if row.key not in before]:
        yield f"This has {counted(len(new), 'row')} beyond those that {then}: {_named(new)}."
    if far := [row for row in offered if row.key in before and _is_far(row, before[row.key])]:
        yield f"These are over twice, or under half, what {then}: {_named(far)}."


def _is_far(row: TableRow, before: TableRow) -> bool:
    for name in figures_of(row.shape):
        type_, now, then = row.shape.facts[name].type, row.values.get(name), before.values.get(name)
        is_amount = isinstance(type_, Quantity) and not type_.percentage
        if is_amount and now is not None and then and not Fraction(1, _FAR) <= now / then <= _FAR:
            return True
    return False


def _named(rows: list[TableRow]) -> str:
    return listed(("/".join(map(str, row.key)) for row in rows), most=12)
