"""A starter document as a file, in each form that can be checked."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from validator.documents.options import as_typed
from validator.documents.set_values import single_facts
from validator.documents.workbook.lists import list_sheets
from validator.drafting.guidance import heading_for, help_for
from validator.drafting.template import starter, value_at
from validator.drafting.writing import write_json, write_yaml
from validator.errors import ClausewiseError, Diagnostic, listed, missing_extra
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement, Kind
from validator.values.types import Text

# What a spreadsheet would take for a formula, or strip of its zeros.
_ALTERED = re.compile(r'[-=+@][^"]*|0[0-9]+')


class StarterFormat(NamedTuple):
    write: Callable[[Arrangement, Kind], bytes]
    suffixes: tuple[str, ...]
    binary: bool = False


def starter_file(arrangement: Arrangement, kind: Kind, form: str) -> bytes:
    """`form` is one of STARTER_FORMATS. Raises ClausewiseError if this kind cannot be written so."""
    return STARTER_FORMATS[form].write(arrangement, kind)


def _json(arrangement: Arrangement, kind: Kind) -> bytes:
    return f"{write_json(starter(arrangement, kind))}\n".encode()


def _yaml(arrangement: Arrangement, kind: Kind) -> bytes:
    lines = _commented(starter(arrangement, kind), kind.shape, explain=True)
    return "".join(f"{line}\n" for line in lines).encode()


def _commented(record: Mapping[str, Any], shape: Shape, *, explain: bool) -> Iterator[str]:
    """Help stands above each field. Of a list's rows, only the first has it."""
    for name, value in record.items():
        fact = shape.facts.get(name)
        if explain and fact and (advice := help_for(fact)):
            yield f"# {advice}"
        if explain and fact and fact.inner and not value:
            yield f"# Its fields: {', '.join(inner.name for inner in fact.inner.stated)}."
        if not (fact and fact.inner and value):
            yield from write_yaml({name: value}).split("\n")
            continue
        yield f"{name}:"
        for index, row in enumerate(value if fact.rows else [value]):
            lines = [f"  {line}" for line in _commented(row, fact.inner, explain=explain and not index)]
            yield from [f"- {(lines or ['{}'])[0].lstrip()}", *lines[1:]] if fact.rows else lines


def _csv(arrangement: Arrangement, kind: Kind) -> bytes:
    """The main list, below notes on how to check it and a row of help."""
    if kind.main_list is None or kind.main_list.rows is None:
        message = f"The kind {kind.name} is not a list of rows, so CSV cannot hold it."
        raise ClausewiseError(Diagnostic(message, hint="Use the xlsx, YAML or JSON starter."))
    document = starter(arrangement, kind)
    facts = [fact for path, fact in single_facts(kind.main_list.rows).items() if len(path) == 1]
    command = ["clausewise", "check", "FILE", "--arrangement", arrangement.name, "--kind", kind.name]
    for path in single_facts(kind.shape):
        if (value := value_at(document, path)) is not None:
            command += ["--set", f"{'.'.join(path)}={_spelt(value)}"]
    text = io.StringIO()
    writer = csv.writer(text)
    notes = [f"To check this: {' '.join(map(as_typed, command))}"]
    if lists := [each.name for each in list_sheets(kind.shape) if each.fact is not kind.main_list]:
        notes.append(f"CSV cannot hold {listed(lists, 'or')}. The Excel starter holds every list.")
    writer.writerows([note, *[""] * (len(facts) - 1)] for note in notes)
    writer.writerows([map(help_for, facts), map(heading_for, facts)])
    for row in document[kind.main_list.name] or ():
        writer.writerow(_csv_cell(row.get(fact.name), fact) for fact in facts)
    # Without the mark, Excel reads UTF-8 as the system's code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _csv_cell(value: Any, fact: Fact) -> str:
    text = "" if value is None else _spelt(value)
    return f'="{text}"' if isinstance(fact.type, Text) and _ALTERED.fullmatch(text) else text


def _spelt(value: Any) -> str:
    return ("no", "yes")[value] if isinstance(value, bool) else str(value)


def _xlsx(arrangement: Arrangement, kind: Kind) -> bytes:
    try:
        from validator.drafting.workbook import starter_workbook
    except ModuleNotFoundError:
        raise missing_extra("A starter workbook", "xlsx") from None
    return starter_workbook(arrangement, kind)


STARTER_FORMATS = {
    "xlsx": StarterFormat(_xlsx, (".xlsx",), binary=True),
    "csv": StarterFormat(_csv, (".csv",)),
    "yaml": StarterFormat(_yaml, (".yaml", ".yml")),
    "json": StarterFormat(_json, (".json",)),
}
