"""Fills a file in, and writes it in any form. In its own form it is edited, so that nothing in it is lost."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from validator.checking import pipeline
from validator.documents.binder import bind
from validator.documents.options import ReadOptions
from validator.documents.records import Record
from validator.drafting.cell_editing import edits_for, table_with
from validator.drafting.filling import Filling, fill
from validator.drafting.starters import STARTER_FORMATS, lost_in
from validator.drafting.writing import write_json
from validator.engine.judge import Case
from validator.errors import Diagnostic, listed
from validator.readers import structured
from validator.readers.inputs import Input
from validator.readers.source import Source
from validator.rulebooks.library import Library
from validator.values.unknown import Path, Value

_RECALCULATE = "The workbook has formulas. Recalculate it, in case they use the cells that were filled."


class FilledFile(NamedTuple):
    content: bytes
    unfilled: list[Diagnostic]
    basis: dict[str, str]
    notices: list[str]


def filled_file(
    file: Input, library: Library, options: ReadOptions, form: str | None = None, *, suggesting: bool = False
) -> FilledFile:
    """`form` is one of STARTER_FORMATS. With none, YAML stays YAML and all else becomes JSON."""
    source = pipeline.read_source(file, library, options)
    case = Case(source, *library.identify(source))
    filling = fill(case, suggesting=suggesting)
    own = _form_of(source)
    form = form or ("yaml" if own == "yaml" else "json")
    notices: list[str] = []
    unfilled = filling.unfilled
    if form != own:
        content = STARTER_FORMATS[form].write(case.rulebook.arrangement, case.kind, filling.data)
        notices = [*source.notices, *lost_in(form, case.kind, filling.data)]
    elif source.text is not None:
        content = _text(source.text, form, filling).encode(errors="backslashreplace")
    else:
        edits = edits_for(source, filling.filled)
        if form == "csv":
            content = table_with(source.grids[0], edits.by_sheet.get(None, {}))
        else:
            from validator.drafting.workbook_editing import workbook_with

            content, has_formulas = workbook_with(
                pipeline.content_of(file, options), file.name, edits.by_sheet
            )
            notices = [_RECALCULATE] * has_formulas
        if left_out := [f"{_name(path)} ({filling.filled[path]})" for path in edits.unplaced]:
            notices.append(f"The file has no place for {listed(left_out)}.")
        written = pipeline.read_source(Input.of_bytes(content, f"filled.{form}"), library, options)
        unfilled = [*unfilled, *_not_read_back(case, filling, written, set(edits.unplaced))]
    return FilledFile(content, unfilled, filling.basis, notices)


def _form_of(source: Source) -> str | None:
    if source.text is not None:
        return "yaml" if structured.is_yaml(source.text, source.file) else "json"
    if not source.grids or source.grids[0].sheet.is_keyed:
        return None
    return "csv" if source.grids[0].sheet.separator else "xlsx"


def _text(text: str, form: str, filling: Filling) -> str:
    if not filling.filled:
        return text
    if form == "json":
        return f"{write_json(filling.data)}\n"
    from validator.drafting.yaml_editing import with_values

    return with_values(text, filling.filled, filling.data)


def _not_read_back(
    case: Case, filling: Filling, written: Source, unplaced: set[Path]
) -> Iterator[Diagnostic]:
    meant, found = (
        bind(source, case.kind.shape, case.rulebook.arrangement.year_opening)
        for source in (replace(case.source, data=filling.data), written)
    )
    for path, value in filling.filled.items():
        if path not in unplaced and _stated(meant, path) != _stated(found, path):
            yield case.source.diagnostic(
                path,
                f"{_name(path)} should be {value}, but its cell has a formula, or cannot hold that.",
            )


def _stated(value: Value, path: Path) -> Value:
    for step in path:
        value = value.values.get(str(step)) if isinstance(value, Record) else value and value[step]
    return value


def _name(path: Path) -> str:
    return str(path[-1])
