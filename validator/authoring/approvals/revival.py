"""The rules as they were approved, made ready to judge documents again."""

from pathlib import Path

from validator.authoring.approvals.file import Approval
from validator.authoring.approvals.rows import Row, by_key, overlap
from validator.errors import ClausewiseError
from validator.language.assembler import assemble
from validator.language.declarations import Shape
from validator.language.spans import RuleFile
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.tables import empty_tables


def approved_rulebook(approval: Approval) -> Rulebook:
    """It has only the facts that the clause reads, and its findings have no messages."""
    name = f"{approval.arrangement} {approval.clause} as approved"
    file = RuleFile(name, "\n".join(approval.meaning.statements.values()))
    try:
        arrangement = assemble(Path(approval.arrangement), [Path(name)], [], lambda _: file)
        rulebook = Rulebook(arrangement, empty_tables(arrangement))
        for table in arrangement.tables.values():
            for rows in _layers(approval.meaning.rows.get(table.name, []), table.shape):
                data = {"table": table.name, "source": name, "rows": rows}
                rulebook = rulebook.with_rows([Source(name, data)])
    except ClausewiseError as error:
        raise approval.error(f"The approved rules cannot be loaded. {error.diagnostics[0].message}") from None
    return rulebook


def _layers(rows: list[Row], shape: Shape) -> list[list[Row]]:
    """A row that overrides another must be added after it, as if from a later file."""
    layers: list[list[Row]] = [[]]
    for row in rows:
        rivals = by_key([row, *layers[-1]], shape) if shape.dated else {}
        if any(overlap(row, other, shape) for other in next(iter(rivals.values()), [])[1:]):
            layers.append([])
        layers[-1].append(row)
    return layers
