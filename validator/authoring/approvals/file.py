"""approvals.toml: reading it, and changing one entry while the rest stays as it was written."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from validator import files, limits
from validator.authoring.approvals.meaning import Meaning
from validator.authoring.approvals.rows import Cell
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.readers.toml_reader import line_of_key, read_toml

FORMAT = 1

_OPENING = f"""\
# Clauses that have been approved, each with what it meant on that day.
# 'clausewise approve' writes the entries and keeps your comments. To withdraw an approval, delete its entry.
format = {FORMAT}
"""
_FIELDS = {
    "arrangement": "a name in quotation marks",
    "clause": "a reference in quotation marks",
    "by": "a name in quotation marks",
    "on": "a date with no quotation marks, such as 2025-03-01",
    "meaning": "a table of rule text",
    "rows": "a table that lists each table's rows, with every value in quotation marks",
}
_STRING = r"'''.*?'{3,5}|" + r'"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"|' + r"'[^']*'"
_PIECE = re.compile(
    rf"(?P<comment>#[^\n]*)|(?P<heading>\[\[[ \t]*approval[ \t]*\]\])|{_STRING}|[^\s#'\"]+", re.DOTALL
)
_NOT_LITERAL = re.compile(r"'''|[\0-\x09\x0b-\x1f\x7f]")


@dataclass(frozen=True)
class Approval:
    arrangement: str
    clause: str
    by: str
    on: date
    meaning: Meaning
    file: str | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)

    def error(self, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, self.file, self.line, hint=hint))


@dataclass
class _Place:
    """Of an entry, from its heading to its last value."""

    start: int
    end: int
    comments: list[re.Match[str]]


def read_approvals(path: Path) -> list[Approval]:
    """There are none if there is no such file."""
    return _approvals(_text_at(path), str(path))


def record(path: Path, approvals: Sequence[Approval]) -> None:
    """Each takes the place of the entry for its clause, or else is added at the end."""
    text = _text_at(path)
    waiting = {(new.arrangement, new.clause): new for new in approvals}
    for old, place in reversed(list(zip(_approvals(text, str(path)), _places(text), strict=True))):
        if new := waiting.pop((old.arrangement, old.clause), None):
            comments = "".join(f"{comment[0]}\n" for comment in place.comments if comment.start() < place.end)
            text = text[: place.start] + comments + "\n".join(_lines(new)) + text[place.end :]
    for new in waiting.values():
        text = text.rstrip("\n") + "\n\n" + "\n".join(_lines(new)) + "\n"
    if len(content := text.encode()) > limits.DOCUMENT_BYTES:
        raise files.too_large(str(path), limits.DOCUMENT_BYTES)
    _approvals(text, str(path))  # Nothing is written that could not be read again.
    try:
        files.write_atomically(path, content)
    except OSError as error:
        message = f"The file cannot be written: {files.reason(error)}."
        raise ClausewiseError(Diagnostic(message, str(path))) from None


def _text_at(path: Path) -> str:
    if not (path.exists() or path.is_symlink()):
        return _OPENING
    return files.decode(files.read_bytes(path, limits.DOCUMENT_BYTES), str(path))


def _approvals(text: str, file: str) -> list[Approval]:
    def fault(key: str, start: int, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, file, line_of_key(key, text, start), hint=hint))

    data = read_toml(text, file)
    if type(version := data.pop("format", None)) is not int or version < 1:
        raise fault("format", 0, "The file does not give its format.", f"Begin it with: format = {FORMAT}")
    if version > FORMAT:
        message = f"The file is in format {version}, and this clausewise reads format {FORMAT}."
        raise fault("format", 0, message, "Upgrade clausewise.")
    entries, places = data.pop("approval", []), _places(text)
    if data or not isinstance(entries, list) or len(entries) != len(places):
        key = next(iter(data), "approval")
        raise fault(key, 0, f"{quoted(key)} cannot stand here.", "Begin each entry with [[approval]].")
    found: dict[tuple[str, str], Approval] = {}
    for entry, place in zip(entries, places, strict=True):
        line = text.count("\n", 0, place.start) + 1
        for key, value in entry.items():
            if key not in _FIELDS:
                raise fault(key, place.start, f"An approval has no {quoted(key)}.", suggestion(key, _FIELDS))
            if not _is_sound(key, value):
                raise fault(key, place.start, f"{quoted(key)} must be {_FIELDS[key]}.")
        if lacking := next((key for key in _FIELDS if key not in entry and key != "rows"), None):
            raise ClausewiseError(Diagnostic(f"This approval does not give {quoted(lacking)}.", file, line))
        meaning = Meaning(entry.pop("meaning"), entry.pop("rows", {}))
        approval = Approval(**entry, meaning=meaning, file=file, line=line)
        tables = {name.removeprefix("table ") for name in meaning.statements if name.startswith("table ")}
        if odd := sorted(tables ^ meaning.rows.keys()):
            message = f"This approval must give both the table {quoted(odd[0])} and its rows."
            raise approval.error(message, "Restore the entry, or delete it and approve the clause again.")
        if (first := found.setdefault((approval.arrangement, approval.clause), approval)) is not approval:
            raise approval.error(f"This approval repeats the one on line {first.line}.", "Keep one of them.")
    return list(found.values())


def _is_sound(key: str, value: Any) -> bool:
    def is_row(row: Any) -> bool:
        cells = row.values() if isinstance(row, dict) else [None]
        return all(isinstance(item, str) for c in cells for item in (c if isinstance(c, list) else [c]))

    match key:
        case "on":
            return type(value) is date
        case "meaning":
            return isinstance(value, dict) and all(isinstance(text, str) for text in value.values())
        case "rows":
            tables = value.values() if isinstance(value, dict) else [None]
            return all(isinstance(rows, list) and all(map(is_row, rows)) for rows in tables)
    return isinstance(value, str) and bool(value.strip())


def _places(text: str) -> list[_Place]:
    """tomllib tells neither where an entry lies nor what comments it holds."""
    places: list[_Place] = []
    for piece in _PIECE.finditer(text):
        if piece["heading"]:
            places.append(_Place(piece.start(), piece.end(), []))
        elif places and piece["comment"]:
            places[-1].comments.append(piece)
        elif places:
            places[-1].end = piece.end()
    return places


def _lines(approval: Approval) -> Iterator[str]:
    yield "[[approval]]"
    yield from (f"{key} = {_value(getattr(approval, key))}" for key in ("arrangement", "clause", "by"))
    yield from (f"on = {approval.on.isoformat()}", "", "[approval.meaning]")
    for name, text in approval.meaning.statements.items():
        is_block = "\n" in text.strip() or '"' in text
        written = f"'''\n{text}'''" if is_block and not _NOT_LITERAL.search(text) else _value(text.strip())
        yield f"{_value(name)} = {written}"
    if approval.meaning.rows:
        yield from ("", "[approval.rows]")
    for name, rows in approval.meaning.rows.items():
        yield f"{name} = ["
        yield from (
            "  {" + ", ".join(f"{n} = {_value(cell)}" for n, cell in row.items()) + "}," for row in rows
        )
        yield "]"


def _value(cell: Cell) -> str:
    """JSON's strings and arrays are TOML's, but for the delete character."""
    return json.dumps(cell, ensure_ascii=False).replace("\x7f", "\\u007f")
