"""Where a table's rows belong in a document."""

from collections.abc import Callable
from typing import Any, NamedTuple

from validator.documents.set_values import SetValues
from validator.documents.tabular.layout import Layout
from validator.language.declarations import Fact
from validator.language.model import Arrangement, Kind
from validator.readers.source import OwnCell, Source
from validator.values.unknown import Path


class Placement(NamedTuple):
    arrangement: Arrangement
    kind: Kind
    main_list: Fact
    layout: Layout
    values: SetValues

    def source(
        self, rows: object, number_of: Callable[[int], int | None], cells_at: Callable[[int], list[Any]]
    ) -> Source:
        def cells_of(path: Path) -> list[OwnCell] | None:
            is_a_row = len(path) == 2 and path[0] == self.main_list.name
            return self.layout.own_cells(cells_at(int(path[1]))) if is_a_row else None

        def line_of(path: Path) -> int | None:
            return number_of(int(path[1])) if len(path) > 1 and path[0] == self.main_list.name else None

        heading = {"arrangement": self.arrangement.name, "kind": self.kind.name}
        document = self.values.applied(heading, self.kind) | {self.main_list.name: rows}
        notices = tuple(self.layout.notices())
        return Source(
            self.layout.file, document, line_of, notices=notices, counted_in="row", cells_of=cells_of
        )
