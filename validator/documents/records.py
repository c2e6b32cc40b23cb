"""A document's facts, typed and ready to be judged."""

from typing import Any

from validator.language.declarations import Shape
from validator.readers.source import Source
from validator.values.display import for_programs
from validator.values.unknown import Path, Value


class Record:
    """A document, section or row. `values` holds only what is stated; `memo` what has been worked out."""

    __slots__ = ("memo", "parent", "path", "shape", "values")

    def __init__(self, shape: Shape, values: dict[str, Value], parent: "Record | None", path: Path) -> None:
        self.shape = shape
        self.values = values
        self.parent = parent
        self.path = path
        self.memo: dict[Any, Any] = {}

    def enclosing(self, shape: Shape | None) -> "Record":
        """This record or the one that holds it, whichever has that shape."""
        return self if self.shape is shape or self.parent is None else self.parent.enclosing(shape)

    @property
    def read_from(self) -> Source:
        source: Source = self.parent.read_from if self.parent else self.memo[Source]
        return source

    @property
    def place(self) -> str:
        """Where a person would look for this row in its file."""
        line = self.read_from.line_of(self.path)
        return f"{self.read_from.counted_in} {line}" if line else f"entry {int(self.path[-1]) + 1}"

    @property
    def subject(self) -> str | None:
        """Its keys, or its number in a list that has none, after those of the rows that hold it."""
        shape, outer = self.shape, self.parent.subject if self.parent else None
        if shape.keys:
            own = "/".join(for_programs(self.values[key], shape.facts[key].type) or "" for key in shape.keys)
        elif self.path and isinstance(self.path[-1], int):
            own = str(self.path[-1] + 1)
        else:
            return outer
        return f"{outer}/{own}" if outer else own
