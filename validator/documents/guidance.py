"""What a starter tells the person who fills it in."""

from collections.abc import Iterable
from typing import Any

from validator.errors import listed
from validator.language.declarations import Fact
from validator.values.display import for_people
from validator.values.types import TEXT, TRUTH, ListOf, Quantity, Text


def heading_for(fact: Fact) -> str:
    """Its name and unit, in a form that the table readers take."""
    unit = fact.type.unit if isinstance(fact.type, Quantity) else ""
    return f"{fact.name} ({unit})" if unit else fact.name


def title_for(holder: Fact) -> str:
    """What stands at the top of a list's sheet."""
    return holder.description or holder.name


def help_for(fact: Fact) -> str:
    """One line: what to enter, what it means, and what a blank stands for."""
    default = f"If blank: {when_absent(fact)}" if fact.fallbacks else ""
    sentences = ("" if fact.inner else _expected(fact), fact.description, default)
    return " ".join(word for text in sentences if text for word in f"{text.rstrip('.')}.".split())


def note_column(holder: Fact, rows: Iterable[Any]) -> list[Fact]:
    """A column for the rows' notes, if any has one."""
    return [Fact(holder.span, "note", TEXT)] if holder.rows and any(row.get("note") for row in rows) else []


def when_absent(fact: Fact) -> str:
    """What stands in for the fact, if anything does."""
    stand_ins = [fact.recorded and "the figure on record", fact.default and fact.default.body.span.words]
    return ", or else ".join(words for words in stand_ins if words)


def _expected(fact: Fact) -> str:
    type_ = fact.type.item if isinstance(fact.type, ListOf) else fact.type
    match type_:
        case Text(choices, closed) if choices:
            words = f"{'one of' if closed else 'usually'} {listed(choices, 'or', most=len(choices))}"
        case Quantity(percentage=True):
            words = "a percentage, such as 5% or 0.05"
        case Quantity(unit=unit):
            words = f"a {'whole ' * fact.whole}number{f' of {unit}' if unit else ''}"
        case _:
            words = "yes or no" if type_ == TRUTH else str(type_)
    printed = ["exactly as printed"] if isinstance(type_, Quantity) and type_.printed else []
    bounds = [f"{limit.phrase} {for_people(limit.value, type_)}" for limit in fact.limits]
    return ", ".join([words[0].upper() + words[1:], *printed, *bounds])
