"""JSON Lines, as a sheet: each object is a row, and its keys are the headings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from validator.errors import ClausewiseError, Diagnostic
from validator.readers.delimited import refuse_long_lines
from validator.readers.json_reader import read_json
from validator.readers.sheets import Sheet


def json_lines_sheet(text: str, file: str) -> Sheet:
    objects = list(json_objects(text, file))
    return keyed_sheet(objects, list(dict.fromkeys(key for _, row in objects for key in row)))


def keyed_sheet(objects: list[tuple[int, dict[str, Any]]], keys: list[str]) -> Sheet:
    rows = ((line, [row.get(key) for key in keys]) for line, row in objects)
    return Sheet(None, [(objects[0][0] if objects else 1, keys), *rows], is_keyed=True)


def json_objects(text: str, file: str, first_line: int = 1) -> Iterator[tuple[int, dict[str, Any]]]:
    refuse_long_lines(text, file, first_line)
    for number, line in enumerate(text.split("\n"), first_line):
        if not line.strip():
            continue
        try:
            data = read_json(line, file).data
        except ClausewiseError as error:
            fault = error.diagnostics[0]
            message = fault.message.replace(", on lines 1 and 1", "").replace(
                "the file ends", "the line ends"
            )
            raise ClausewiseError(replace(fault, line=number, message=message)) from None
        if not isinstance(data, dict):
            raise ClausewiseError(Diagnostic("Each line must be one JSON object.", file, number))
        yield number, data
