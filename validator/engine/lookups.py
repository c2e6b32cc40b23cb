"""Says which row of a table is meant."""

from collections.abc import Callable, Sequence

from validator.language import terms
from validator.language.declarations import Shape
from validator.values.display import for_people, is_name
from validator.values.types import DATE, Text
from validator.values.unknown import Value


def _spaced(name: str) -> str:
    return name.replace("_", " ")


def keys_in_words(
    shape: Shape, key: Sequence[Value], asked_by: terms.Term, label: Callable[[str], str] = _spaced
) -> str:
    """Each key after its column's name, less any that the rules choose for themselves from a date."""
    asked = asked_by.keys if isinstance(asked_by, terms.Lookup) else ()
    inner = {name for name, term in zip(shape.keys, asked, strict=False) if _follows_from_a_date(term)}
    words = []
    for name, value in zip(shape.keys, key, strict=True):
        type_ = shape.facts[name].type
        if name not in inner or len(inner) == len(key):
            is_named = isinstance(value, str) and is_name(value)
            words.append(f"{label(name)} {label(value) if is_named else for_people(value, type_)}")
    return ", ".join(words)


def _follows_from_a_date(term: terms.Term) -> bool:
    return (
        isinstance(term, terms.Call)
        and isinstance(term.type, Text)
        and [argument.type for argument in term.arguments] == [DATE]
        and term.record is None
    )
