"""Gathers the rows of an export, some of them as their records fail."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.documents.records import Record
from validator.engine.drawing import drawn, row_of
from validator.engine.evaluator import Evaluator
from validator.engine.findings import Finding
from validator.engine.rulings import Ruling
from validator.language.finding_shape import FINDING
from validator.language.model import Drawing, Extract, Outcome, Rule
from validator.readers.source import OwnCell, Source
from validator.values.display import for_programs
from validator.values.unknown import Path, Value


class ExportedRow(NamedTuple):
    """Each value is a plain string, as in the JSON output, or None if it is not known."""

    values: dict[str, str | None]
    own_cells: list[OwnCell]


class Gathering:
    def __init__(self, export: Extract, evaluator: Evaluator, source: Source) -> None:
        self.export, self._evaluator, self._source = export, evaluator, source
        self._failed: dict[tuple[int, Path], tuple[int, ExportedRow]] = {}

    def parts_for(self, ruling: Ruling) -> list[int]:
        drawings = self.export.drawings if ruling.outcome is Outcome.FAIL else ()
        return [part for part, drawing in enumerate(drawings) if ruling.rule in drawing.failing]

    def add(self, ruling: Ruling, finding: Finding) -> None:
        told = {name: getattr(finding, name) or "" for name in FINDING.facts}
        for part in self.parts_for(ruling):
            drawing = self.export.drawings[part]
            if row := row_of(drawing, self._evaluator, ruling.record, {FINDING.name: as_record(told)}):
                self.keep(
                    part, ruling.rule, ruling.record.path, self._row(drawing, row.values, ruling.record)
                )

    def keep(self, part: int, rule: Rule, path: Path, row: ExportedRow) -> None:
        """A record that fails several rules is told of by the one that is named first."""
        rank = self.export.drawings[part].failing.index(rule)
        if rank < self._failed.get((part, path), (rank + 1,))[0]:
            self._failed[part, path] = rank, row

    def rows(self, document: Record) -> Iterator[ExportedRow]:
        """Part by part, in the document's order."""
        for part, drawing in enumerate(self.export.drawings):
            if drawing.failing:
                yield from (self._failed[key][1] for key in sorted(self._failed) if key[0] == part)
            else:
                rows = drawn(drawing, self._evaluator, document)
                yield from (self._row(drawing, row.values, row.record) for row in rows if row.values)

    def _row(self, drawing: Drawing, values: dict[str, Value], record: Record | None) -> ExportedRow:
        plain = {name: for_programs(value, drawing.columns[name].type) for name, value in values.items()}
        is_kept = self.export.keeps_columns and record and record.path
        return ExportedRow(plain, self._source.own_cells(record.path) if record and is_kept else [])


def as_record(finding: dict[str, Value]) -> Record:
    return Record(FINDING, finding, None, ())
