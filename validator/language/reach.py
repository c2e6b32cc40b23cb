"""What a checked term depends on."""

from collections.abc import Iterable, Iterator

from validator.language import terms
from validator.language.declarations import Definition


def definitions_behind(term: terms.Term) -> tuple[Definition, ...]:
    """The definition that a term calls, or those that stand in for the fact that it reads or find it.

    Through a value that is carried forward, a definition can be behind itself.
    """
    carried = term.fact.carried if isinstance(term, terms.Field) else None
    return (*within_row(term), carried) if carried else within_row(term)


def within_row(term: terms.Term) -> tuple[Definition, ...]:
    if isinstance(term, terms.Call):
        return (term.definition,)
    return (*term.fact.fallbacks, *term.fact.ranked_by) if isinstance(term, terms.Field) else ()


def reached_from(roots: Iterable[terms.Term]) -> Iterator[terms.Term]:
    """The terms themselves and all that they depend on, through any number of definitions."""
    waiting, opened = list(roots), set[Definition]()
    while waiting:
        term = waiting.pop()
        yield term
        waiting += term.parts
        for definition in definitions_behind(term):
            if definition not in opened:
                opened.add(definition)
                waiting.append(definition.body)
