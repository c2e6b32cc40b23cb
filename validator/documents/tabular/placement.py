"""Where a table's rows belong in a document."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from validator.documents.set_values import SetValues
from validator.documents.tabular.headings import Header, Headings
from validator.language.declarations import Fact, Shape
from validator.language.model import Arrangement, Kind
from validator.readers.sheets import Sheet
from validator.readers.source import Source
from validator.values.unknown import Path


class Placement(NamedTuple):
    arrangement: Arrangement
    kind: Kind
    main_list: Fact
    shape: Shape
    sheet: Sheet
    values: SetValues

    def header(self, file: str) -> Header:
        return Headings(self.shape, self.arrangement.units).header(self.sheet, file, self.values.of_rows)

    def source(
        self, file: str, rows: object, number_of: Callable[[int], int | None], notices: Iterable[str]
    ) -> Source:
        def line_of(path: Path) -> int | None:
            return number_of(int(path[1])) if len(path) > 1 and path[0] == self.main_list.name else None

        heading = {"arrangement": self.arrangement.name, "kind": self.kind.name}
        document = self.values.applied(heading, self.kind) | {self.main_list.name: rows}
        return Source(file, document, line_of, lambda _: self.sheet.name, tuple(notices), counted_in="row")
