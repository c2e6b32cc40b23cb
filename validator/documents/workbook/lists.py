"""How a document is laid out in a workbook: a sheet of its own fields, and a sheet for each list."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from validator.documents.set_values import single_facts
from validator.documents.spelling import folded
from validator.language.declarations import Fact, Shape
from validator.values.types import NUMBER, ListOf

FIELDS_SHEET = "document"
CHOICES_SHEET = "drop-down lists"
_LONGEST_NAME = 31  # Excel's limit for a sheet.


@dataclass(frozen=True, eq=False)
class ListSheet:
    """`path` leads to the list from the document, or from a row of the list `owner`.

    `links` are the columns that say which of the owner's rows a row belongs to.
    """

    name: str
    fact: Fact
    path: tuple[str, ...]
    owner: "ListSheet | None"
    links: tuple[Fact, ...]

    @property
    def own(self) -> Shape:
        """The columns that hold a row's facts. A list of single values has just one."""
        if self.fact.rows:
            return flattened(self.fact.rows)
        assert isinstance(self.fact.type, ListOf)
        return Shape(self.fact.name, facts={self.fact.name: replace(self.fact, type=self.fact.type.item)})

    @property
    def columns(self) -> Shape:
        own, links = self.own, {link.name: link for link in self.links}
        return replace(own, facts=links | own.facts, keys=(*links, *own.keys))

    @property
    def holds_lists(self) -> bool:
        return bool(self.fact.rows and list_sheets(self.fact.rows))

    @property
    def links_to_it(self) -> tuple[Fact, ...]:
        """A row is named by its keys or, if it has none, by its number in its list."""
        own = self.own
        number = Fact(self.fact.span, "number", NUMBER, whole=True)
        return self.links + tuple(
            replace(key, name=f"{own.name}_{key.name}", description=f"The {own.name} that this belongs to")
            for key in [own.facts[name] for name in own.keys] or [number]
        )


def flattened(shape: Shape) -> Shape:
    """A record's single values. Those in a section are named `section.field`."""
    facts = [replace(fact, name=".".join(path)) for path, fact in single_facts(shape).items()]
    return Shape(shape.name, facts={fact.name: fact for fact in facts}, keys=shape.keys)


def list_sheets(document: Shape) -> list[ListSheet]:
    """Every list, each before those that its rows hold."""
    taken = {folded(FIELDS_SHEET), folded(CHOICES_SHEET)}

    def unused(name: str) -> str:
        endings = ("" if number == 1 else f" {number}" for number in count(1))
        names = (name[: _LONGEST_NAME - len(ending)] + ending for ending in endings)
        name = next(name for name in names if folded(name) not in taken)
        taken.add(folded(name))
        return name

    def within(shape: Shape, path: tuple[str, ...], owner: ListSheet | None) -> Iterator[ListSheet]:
        for fact in shape.stated:
            if isinstance(fact.type, Shape):
                yield from within(fact.type, (*path, fact.name), owner)
            elif isinstance(fact.type, ListOf):
                links = owner.links_to_it if owner else ()
                yield (sheet := ListSheet(unused(fact.name), fact, (*path, fact.name), owner, links))
                if fact.rows:
                    yield from within(fact.rows, (), sheet)

    return list(within(document, (), None))
