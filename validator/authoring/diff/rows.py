"""The rows that differ between two versions of a table."""

from collections import Counter

from validator.authoring.diff.forms import Form
from validator.authoring.diff.reduction import is_printed
from validator.errors import counted
from validator.language.declarations import FIRST_DAY, FURTHEST_DAY, LAST_DAY, NO_END
from validator.rulebooks.tables import TableData, TableRow
from validator.values.display import for_people
from validator.values.unknown import Value

_ABSENT = Form(None, words="not given")


def row_differences(old: TableData, new: TableData) -> list[str]:
    """A count, and then a line for each row. Empty if the rows are the same."""
    before, after = _by_identity(old), _by_identity(new)
    changed = []
    for identity, row in after.items():
        if identity in before:
            was, now = _cells(before[identity], old), _cells(row, new)
            pairs = {name: (was.get(name, _ABSENT), now.get(name, _ABSENT)) for name in was | now}
            if cells := [f"{name} {b.words}, was {a.words}" for name, (a, b) in pairs.items() if a != b]:
                changed.append(f"{_name(row)}: {'; '.join(cells)}")
    lines = {
        "changed": changed,
        "added": [f"added {_whole(row)}" for identity, row in after.items() if identity not in before],
        "removed": [f"removed {_whole(row)}" for identity, row in before.items() if identity not in after],
    }
    counts = ", ".join(f"{counted(len(rows), 'row')} {how}" for how, rows in lines.items() if rows)
    return [counts, *(line for rows in lines.values() for line in rows)] if counts else []


def _by_identity(table: TableData) -> dict[tuple[Value, ...], TableRow]:
    seen: Counter[tuple[Value, ...]] = Counter()
    rows = {}
    for row in table:
        start = (*row.key, row.values.get(FIRST_DAY))
        seen[start] += 1
        rows[*start, seen[start]] = row
    return rows


def _cells(row: TableRow, table: TableData) -> dict[str, Form]:
    cells = {}
    for name, fact in row.shape.facts.items():
        if name in row.values:
            value = row.values[name]
            words = for_people(value, fact.type)
            cells[name] = Form((value, words if is_printed(fact.type) else None), words=words)
    rivals = table.by_key[row.key]  # The one that wins comes first.
    if winners := sorted(_name(other) for other in rivals[: rivals.index(row)] if other.overlaps(row)):
        cells["gives way to"] = Form(tuple(winners), words=" and ".join(winners))
    return cells


def _shown(row: TableRow, name: str) -> str:
    if name == LAST_DAY and row.shape.dated and row.values[name] == FURTHEST_DAY:
        return NO_END
    return for_people(row.values[name], row.shape.facts[name].type)


def _name(row: TableRow) -> str:
    keys = "/".join(_shown(row, key) for key in row.shape.keys)
    return f"{keys} from {_shown(row, FIRST_DAY)}".strip() if row.shape.dated else keys


def _whole(row: TableRow) -> str:
    named = (*row.shape.keys, *((FIRST_DAY, LAST_DAY) if row.shape.dated else ()))
    rest = [f"{n} {_shown(row, n)}" for n in row.shape.facts if n in row.values and n not in named]
    until = f" to {_shown(row, LAST_DAY)}" if row.shape.dated else ""
    return f"{_name(row)}{until}: {', '.join(rest)}".removesuffix(": ")
