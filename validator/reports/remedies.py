"""The commands that would put on record what findings say is missing. Only the command line shows them."""

from collections.abc import Iterable, Iterator, Mapping

from validator.documents.options import as_typed
from validator.engine.findings import Finding, Result
from validator.engine.phrasing import record_of
from validator.errors import listed
from validator.language.declarations import Table
from validator.language.model import Arrangement, Outcome, Use

_UNDECIDED = (Outcome.UNKNOWN, Outcome.REVIEW)


def remedies(
    found: Iterable[tuple[Result, Finding]], arrangements: Mapping[str, Arrangement]
) -> Iterator[str]:
    messages: dict[str, set[str]] = {}
    for result, finding in found:
        if finding.outcome in _UNDECIDED and not finding.waived:
            messages.setdefault(result.arrangement, set()).add(finding.message)
    for name, arrangement in arrangements.items():
        words = "\n".join(messages.get(name, ()))
        for table in arrangement.tables.values():
            if record_of(table.name) in words:
                yield from _commands(table, arrangement)


def _commands(table: Table, arrangement: Arrangement) -> Iterator[str]:
    kinds = dict.fromkeys(
        extract.kind.name
        for extract in arrangement.extracts
        if extract.kind and extract.use is Use.RECORDING and extract.name == table.name
    )
    command = "  clausewise record FILE --source TEXT --data DIR"
    year = " --set year=YEAR" if table.shape.dated else ""
    yield f"To add to the {record_of(table.name)} from a spreadsheet, and then check with the same --data:"
    yield f"{command} --arrangement {as_typed(arrangement.name)} --table {table.name}{year}"
    if kinds:
        yield f"or from an approved {listed(kinds, 'or')}:"
        yield command
