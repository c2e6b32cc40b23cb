"""A document as a file with help in it, in each form that can be checked."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from validator.documents.guidance import heading_for, help_for, note_column
from validator.documents.options import as_typed
from validator.documents.set_values import single_facts
from validator.documents.spelling import is_blank
from validator.documents.workbook.lists import list_sheets
from validator.drafting.cell_editing import csv_bytes
from validator.drafting.template import Document, starter, value_at
from validator.drafting.writing import write_json, write_yaml
from validator.errors import ClausewiseError, Diagnostic, listed, missing_extra
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement, Kind
from validator.values.types import Text

# What a spreadsheet would take for a formula, or strip of its zeros.
_ALTERED = re.compile(r"[-=+@].*|0[0-9]+", re.DOTALL)


class StarterFormat(NamedTuple):
    write: Callable[[Arrangement, Kind, Document], bytes]
    suffixes: tuple[str, ...]
    binary: bool = False


def starter_file(arrangement: Arrangement, kind: Kind, form: str) -> bytes:
    """`form` is one of STARTER_FORMATS. Raises ClausewiseError if this kind cannot be written so."""
    return STARTER_FORMATS[form].write(arrangement, kind, starter(arrangement, kind))


def lost_in(form: str, kind: Kind, document: Document) -> list[str]:
    """What to tell someone whose document has parts that this form cannot hold."""
    lost = list(_bare_sections(document, kind.shape)) if form in ("csv", "xlsx") else []
    if form == "csv":
        others = (each for each in list_sheets(kind.shape) if each.fact is not kind.main_list)
        lost += [each.fact.name for each in others if each.owner or value_at(document, each.path)]
    return [f"The {form} file leaves out {listed(lost)}. JSON and YAML hold every part."] if lost else []


def _bare_sections(record: Document, shape: Shape) -> Iterator[str]:
    for fact in shape.stated:
        if isinstance(fact.type, Shape) and isinstance(section := record.get(fact.name), Mapping):
            is_bare = all(map(is_blank, section.values()))
            yield from [f"the empty {fact.name}"] if is_bare else _bare_sections(section, fact.type)


def _json(arrangement: Arrangement, kind: Kind, document: Document) -> bytes:
    return f"{write_json(document)}\n".encode()


def _yaml(arrangement: Arrangement, kind: Kind, document: Document) -> bytes:
    lines = _commented(document, kind.shape, explain=True)
    return "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")


def _commented(record: Mapping[str, Any], shape: Shape, *, explain: bool) -> Iterator[str]:
    """Help stands above each field. Of a list's rows, only the first has it."""
    for name, value in record.items():
        fact = shape.facts.get(name)
        if explain and fact and (advice := help_for(fact)):
            yield f"# {advice}"
        if explain and fact and fact.inner and not value:
            yield f"# Its fields: {', '.join(inner.name for inner in fact.inner.stated)}."
        if not (fact and fact.inner and value and not is_blank(value)):
            yield from write_yaml({name: value}).split("\n")
            continue
        yield f"{name}:"
        for index, row in enumerate(value if fact.rows else [value]):
            lines = [f"  {line}" for line in _commented(row, fact.inner, explain=explain and not index)]
            yield from [f"- {(lines or ['{}'])[0].lstrip()}", *lines[1:]] if fact.rows else lines


def _csv(arrangement: Arrangement, kind: Kind, document: Document) -> bytes:
    """The main list, below notes on how to check it and a row of help."""
    if kind.main_list is None or kind.main_list.rows is None:
        message = f"The kind {kind.name} is not a list of rows, so CSV cannot hold it."
        raise ClausewiseError(Diagnostic(message, hint="Use the xlsx, YAML or JSON form."))
    facts = [fact for path, fact in single_facts(kind.main_list.rows).items() if len(path) == 1]
    rows = document.get(kind.main_list.name) or ()
    facts += note_column(kind.main_list, rows)
    command = ["clausewise", "check", "FILE", "--arrangement", arrangement.name, "--kind", kind.name]
    for path in single_facts(kind.shape):
        if not is_blank(value := value_at(document, path)):
            command += ["--set", f"{'.'.join(path)}={_spelt(value)}"]
    text = io.StringIO()
    writer = csv.writer(text)
    notes = [f"To check this: {' '.join(map(as_typed, command))}"]
    if lists := [each.name for each in list_sheets(kind.shape) if each.fact is not kind.main_list]:
        notes.append(f"CSV cannot hold {listed(lists, 'or')}. A workbook holds every list.")
    notes += [f"{name.title()}: {document[name]}" for name in ("title", "note") if document.get(name)]
    writer.writerows([note, *[""] * (len(facts) - 1)] for note in notes)
    writer.writerows([map(help_for, facts), map(heading_for, facts)])
    for row in rows:
        writer.writerow(_csv_cell(row.get(fact.name), fact) for fact in facts)
    return csv_bytes(text.getvalue())


def _csv_cell(value: Any, fact: Fact) -> str:
    text = "" if value is None else _spelt(value)
    if not (isinstance(fact.type, Text) and _ALTERED.fullmatch(text)):
        return text
    return f" {text}" if '"' in text else f'="{text}"'


def _spelt(value: Any) -> str:
    return ("no", "yes")[value] if isinstance(value, bool) else str(value)


def _xlsx(arrangement: Arrangement, kind: Kind, document: Document) -> bytes:
    try:
        from validator.drafting.workbook import document_workbook
    except ModuleNotFoundError:
        raise missing_extra("Writing a workbook", "xlsx") from None
    return document_workbook(arrangement, kind, document)


STARTER_FORMATS = {
    "xlsx": StarterFormat(_xlsx, (".xlsx",), binary=True),
    "csv": StarterFormat(_csv, (".csv",)),
    "yaml": StarterFormat(_yaml, (".yaml", ".yml")),
    "json": StarterFormat(_json, (".json",)),
}
