"""The text of a table file: a new one, or an old one without some of its rows."""

import json
import re
from collections.abc import Collection
from fractions import Fraction

from validator.errors import ClausewiseError
from validator.language.declarations import FIRST_DAY, LAST_DAY
from validator.readers import structured
from validator.readers.source import Source
from validator.recording.changes import Change, NewRow, days_of
from validator.rulebooks.tables import FORMAT
from validator.values.dates import DayOfYear, Year
from validator.values.display import for_programs
from validator.values.numbers import Figure, plain_decimal
from validator.values.types import Quantity, Text, Type
from validator.values.unknown import Value

_BARE = re.compile(r"(?!(?i:null|true|false|yes|no|on|off|y|n)$)[A-Za-z][A-Za-z0-9_-]*")


def stem_for(change: Change, arrangement: str, year_opening: DayOfYear) -> str:
    """It ends in the year or first day, if the rows share one."""
    values = [row.values for row in change.rows]
    if change.shape.dated:
        days = days_of(values[0])
        year = Year.containing(days.first, year_opening)
        when = {str(year) if days == year else days.first.isoformat()}
    else:
        when = {str(value) for row in values for value in row.values() if isinstance(value, Year)}
    return "-".join([arrangement, change.table, *(when if len(when) == 1 else ())]).replace("/", "-")


def text_for(change: Change, arrangement: str, source: str, note: str | None) -> str:
    shape, first = change.shape, change.rows[0].values
    days = (FIRST_DAY, LAST_DAY) if shape.dated else ()
    shared = [name for name in days if all(row.values[name] == first[name] for row in change.rows)]

    def line(row: NewRow) -> str:
        facts = sorted(shape.stated, key=lambda fact: fact.name in days)
        cells = [
            f"{fact.name}: {_written(row.values[fact.name], fact.type)}"
            for fact in facts
            if fact.name in row.values and fact.name not in shared
        ]
        cells += [f"note: {_text(row.note)}"] if row.note and "note" not in shape.facts else []
        return f"  - {{{', '.join(cells)}}}"

    lines = [f"format: {FORMAT}"] if "format" not in shape.facts else []
    lines += [f"table: {change.table}", f"arrangement: {_text(arrangement)}", f"source: {_text(source)}"]
    lines += [f"note: {_text(note)}"] if note else []
    lines += [f"{name}: {first[name].isoformat()}" for name in shared]
    return "\n".join([*lines, "rows:", *map(line, change.rows), ""])


def without_rows(source: Source, places: Collection[int]) -> str | None:
    """Its comments and other rows stay as they are. None if its layout does not allow that."""
    if source.text is None:
        return None
    lines = source.text.splitlines(keepends=True)
    for place in places:
        at = (source.line_of(("rows", place)) or 1) - 1
        indent = len(lines[at]) - len(lines[at].lstrip())
        lines[at] = ""
        while (at := at + 1) < len(lines) and lines[at].startswith(" " * (indent + 1)):
            lines[at] = ""
    rows = [row for place, row in enumerate(source.data["rows"]) if place not in places]
    text = "".join(lines) if rows else re.sub(r"^rows:", "rows: []", "".join(lines), flags=re.MULTILINE)
    try:
        data = structured.read_content(text.encode(), source.file).data
    except ClausewiseError:
        return None
    return text if data == {**source.data, "rows": rows} else None


def _written(value: Value, type_: Type) -> str:
    if isinstance(type_, Quantity) and type_.percentage:
        per_cent = value.scaled(Fraction(100)) if isinstance(value, Figure) else value * 100
        return f"{plain_decimal(per_cent)}%"
    plain = for_programs(value, type_) or ""
    return _text(plain) if isinstance(type_, Text) or isinstance(value, Year) else plain


def _text(words: str) -> str:
    """A JSON string is also a YAML one, once what cannot be seen is escaped in YAML's way."""
    if _BARE.fullmatch(words):
        return words
    quoted = json.dumps(words, ensure_ascii=False)
    return "".join(each if each.isprintable() else f"\\U{ord(each):08x}" for each in quoted)
