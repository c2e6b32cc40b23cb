"""Which names can be seen at a place in a rule."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.language.declarations import SUBJECT, Shape
from validator.language.spans import Span
from validator.language.terms import Variable
from validator.values.types import Type


class Binding(NamedTuple):
    """The facts and definitions of an `opened` record can be named without saying whose they are."""

    variable: str
    type: Type
    opened: bool = False


class Scope(NamedTuple):
    """Innermost first: an inner name hides an outer one."""

    bindings: tuple[Binding, ...] = ()

    @classmethod
    def about(cls, subject: Shape | None, parameters: dict[str, Type] | None = None) -> "Scope":
        own = tuple(Binding(name, type_) for name, type_ in (parameters or {}).items())
        return cls((*own, Binding(SUBJECT, subject, opened=True)) if subject else own)

    def within(self, binding: Binding) -> "Scope":
        return Scope((binding, *self.bindings))

    def visible(self, span: Span) -> Iterator[tuple[str, Variable, Shape | None]]:
        """Each variable's name as a rule writes it, its term, and its shape if it is opened."""
        for variable, type_, opened in self.bindings:
            if not (opened and isinstance(type_, Shape)):
                yield variable, Variable(span, type_, variable), None
                continue
            for levels_up, shape in enumerate(type_.lineage() if variable == SUBJECT else [type_]):
                yield shape.name, Variable(span, shape, variable, levels_up), shape
