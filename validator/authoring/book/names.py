"""What the book calls each fact and definition, and the symbol that stands for it in a formula."""

import re

from validator.language.declarations import FIRST_DAY, LAST_DAY, Definition, Fact, Origin, Shape
from validator.language.model import Arrangement, Kind
from validator.values.types import DATE

Named = Fact | Definition

_NEEDS_NO_ARTICLE = re.compile(r"(the|an?|this|that|each|its|what|how|(last|next) year['’]s) |\w$")


def the(label: str) -> str:
    return label if _NEEDS_NO_ARTICLE.match(label) else f"the {label}"


class Names:
    """A declared name may begin with those of what holds it, as `service_previous` does."""

    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        self._holders: dict[Fact, Shape] = {}
        documents = [kind.shape for kind in arrangement.kinds.values()]
        for outer in (*documents, *(table.shape for table in arrangement.tables.values())):
            for shape in (outer, *outer.descendants()):
                for fact in shape.facts.values():
                    self._holders.setdefault(fact, shape)

    def holder(self, thing: Named) -> Shape | None:
        return thing.subject if isinstance(thing, Definition) else self._holders.get(thing)

    def kind(self, shape: Shape | None) -> Kind | None:
        """None for a table's row, and for what serves every kind."""
        document = shape.lineage()[-1] if shape else None
        return next((kind for kind in self._arrangement.kinds.values() if kind.shape is document), None)

    def words(self, name: str, shape: Shape | None = None) -> str:
        return self._arrangement.label(name, self.kind(shape)) or name.replace("_", " ")

    def label(self, thing: Named) -> str:
        if key := self._declared(thing):
            return self._arrangement.labels[key] or thing.name
        holder = self.holder(thing)
        if holder and holder.dated and thing.name in (FIRST_DAY, LAST_DAY):
            return f"row’s {'first' if thing.name == FIRST_DAY else 'last'} day"
        label = self.words(thing.name, holder)
        type_ = thing.type if isinstance(thing, Fact) else thing.body.type
        return f"date {label.removesuffix(' on')}" if type_ == DATE and label.endswith(" on") else label

    def symbol(self, thing: Named) -> str | None:
        key = self._declared(thing)
        return self._arrangement.symbols.get(key) if key else None

    def says_whose(self, thing: Named) -> bool:
        """Whether its label was declared for it in its own section or row."""
        key = self._declared(thing)
        return key is not None and key[1] != thing.name

    def is_ambiguous(self, thing: Named) -> bool:
        """Whether something of the same name belongs to a record that holds its own, or lies within it."""
        holder = self.holder(thing)
        if holder is None or holder.parent is None:
            return False
        others = (shape for shape in (*holder.lineage()[1:], *holder.descendants()) if not shape.members)
        return any(thing.name in shape.facts or thing.name in shape.definitions for shape in others)

    def _declared(self, thing: Named) -> tuple[str | None, str] | None:
        if isinstance(thing, Fact) and thing.origin is Origin.PRECEDING:
            return None
        holder = self.holder(thing)
        kind = self.kind(holder)
        path = [shape.name for shape in reversed(holder.lineage()) if shape.parent] if holder else []
        names = ("_".join([*path[start:], thing.name]) for start in range(len(path) + 1))
        keys = ((scope, name) for name in names for scope in (kind.name if kind else None, None))
        return next((key for key in keys if key in self._arrangement.labels), None)
