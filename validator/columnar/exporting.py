"""Works out an export's columns for many failing rows at once."""

from itertools import repeat

from validator.columnar.chosen_rows import ChosenRows
from validator.columnar.columns import UNSURE
from validator.columnar.rows.long_list import LongList
from validator.columnar.scanner import Batch
from validator.engine.exporting import ExportedRow, Gathering, as_record
from validator.engine.findings import Finding
from validator.engine.rulings import Ruling
from validator.language import terms
from validator.language.finding_shape import FINDING
from validator.values.unknown import Value


def gather(
    gathering: Gathering,
    ruling: Ruling,
    chosen: ChosenRows,
    worded: dict[int, Finding],
    batch: Batch,
    long_list: LongList,
) -> dict[int, Finding]:
    """Gives back the findings of the rows that it could do. The reference evaluator must do the rest."""
    rows, done = chosen.rows.tolist(), dict(worded)
    clause = ruling.rule.citation_with(ruling.citations)
    chosen = chosen.binding(FINDING.name, as_record({"rule": ruling.rule.id, "clause": clause}))

    def column(term: terms.Term) -> list[Value]:
        if isinstance(term, terms.Field) and term.record.type is FINDING:
            return [getattr(worded.get(row), term.fact.name, UNSURE) for row in rows]
        return chosen.for_programs(term, term.type)

    for part in gathering.parts_for(ruling):
        drawing = gathering.export.drawings[part]
        applies = chosen.values(drawing.condition) if drawing.condition else repeat(True)
        for row, is_wanted, *values in zip(
            rows, applies, *map(column, drawing.columns.values()), strict=False
        ):
            if is_wanted is UNSURE or (is_wanted and UNSURE in values):
                done.pop(row, None)
            elif is_wanted and row in worded:
                path = (long_list.fact.name, batch.start + row)
                cells = long_list.own_cells(batch.grid, row, path) if gathering.export.keeps_columns else []
                gathering.keep(
                    part,
                    ruling.rule,
                    path,
                    ExportedRow(dict(zip(drawing.columns, values, strict=True)), cells),
                )
    return done
