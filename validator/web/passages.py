"""A document cut into passages, each with the findings or errors that stand beside it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from validator import files
from validator.engine.findings import Finding
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.delimited import candidate_sheets
from validator.readers.forms import Form, form_of
from validator.readers.source import Source
from validator.web.uploads import Upload

Note = Finding | Diagnostic

_CONTEXT = 2  # Lines on each side of one at fault.
_WIDEST = 400  # Characters of a line or a cell.


@dataclass
class Passage:
    """A line of text, or the cells of a row. `skipped` counts the lines left out just above it."""

    line: int | None = None
    sheet: str | None = None
    text: str | None = None
    cells: dict[str, str] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    skipped: int = 0


def of_findings(findings: Sequence[Finding], upload: Upload, source: Source) -> list[Passage]:
    if source.counted_in == "line":
        lines = _lines(upload)
        # A program may write a whole document on one line, and then the line says nothing.
        if all(len(line) <= _WIDEST for line in lines[:1]):
            return _beside_lines(findings, lines, upload.file)
    return _beside_records(findings, source)


def of_errors(errors: Sequence[Diagnostic], upload: Upload) -> list[Passage]:
    lines: list[str] = []
    with suppress(ClausewiseError):  # What is not text has no lines to show.
        form = form_of(upload.content, upload.file, kind_is_given=bool(upload.options.kind))
        lines = _rows(upload) if form is Form.DELIMITED else _lines(upload)
    return _beside_lines(errors, lines, upload.file)


def _lines(upload: Upload) -> list[str]:
    return files.decode(upload.content, upload.file).removesuffix("\n").split("\n")


def _rows(upload: Upload) -> list[str]:
    """A quoted cell may run over several lines, and errors count rows, as a spreadsheet does."""
    text = files.decode(upload.content, upload.file)
    sheet = max(candidate_sheets(text, upload.file), key=lambda sheet: text.count(sheet.separator or ","))
    return [f"{sheet.separator} ".join(cells) for _, cells in sheet.rows]


def _beside_lines(notes: Sequence[Note], lines: Sequence[str], file: str) -> list[Passage]:
    """In the file's order, after the notes that belong to no line of it."""
    by_line: dict[int, list[Note]] = {}
    for note in notes:
        is_here = isinstance(note, Finding) or note.file == file
        line = note.line if is_here and note.line and note.line <= len(lines) else 0
        by_line.setdefault(line, []).append(note)
    passages = [Passage(notes=[note]) for note in by_line.pop(0, [])]
    near = {line + step for line in by_line for step in range(-_CONTEXT, _CONTEXT + 1)}
    shown = sorted(line for line in near if 1 <= line <= len(lines))
    for above, line in zip([0, *shown], shown, strict=False):
        text = _shortened(lines[line - 1].expandtabs(4))
        passages.append(Passage(line, text=text, notes=by_line.get(line, []), skipped=line - above - 1))
    return passages


def _beside_records(findings: Sequence[Finding], source: Source) -> list[Passage]:
    """Each record at fault, with its cells as they were read, under the names of their facts."""
    passages: dict[tuple[str, int, int], Passage] = {}
    for finding in findings:
        record = _record_at(finding.path, source.data)
        place = (finding.sheet or "", finding.line or 0, id(record))
        if place not in passages:
            passages[place] = Passage(finding.line, finding.sheet, cells=dict(_cells(record)))
        passages[place].notes.append(finding)
    return sorted(passages.values(), key=lambda passage: (passage.sheet or "", passage.line or 0))


def _record_at(pointer: str, data: Any) -> Any:
    """The innermost record on the way to `pointer`."""
    record = data
    with suppress(LookupError, TypeError, ValueError):  # A missing fact leads nowhere.
        for step in pointer.split("/")[1:]:
            data = data[step] if isinstance(data, Mapping) else data[int(step)]
            record = data if isinstance(data, Mapping) else record
    return record


def _cells(record: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, value in record.items():
        if value is not None and not isinstance(value, Mapping | list):
            yield name, _shortened(str(value))


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDEST else f"{text[:_WIDEST]}…"
