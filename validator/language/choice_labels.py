"""Has a rule's messages word each choice by its label. Any other text may be a key, so it is left alone."""

from dataclasses import replace

from validator.language import terms
from validator.language.model import Arrangement, Kind
from validator.values.display import is_name
from validator.values.types import ListOf, Text, Type


def label_choices(arrangement: Arrangement, kind: Kind) -> None:
    columns = {name for table in arrangement.tables.values() for name in table.shape.facts}
    known = {name: arrangement.label(name, kind) for _, name in arrangement.labels}

    def labelled(term: terms.Term, type_: Type) -> Type:
        if isinstance(type_, ListOf):
            return ListOf(labelled(term, type_.item))
        if isinstance(type_, Text) and (type_.choices or _fact_behind(term) in columns):
            own = {name: arrangement.label(name, kind) for name in filter(is_name, type_.choices)}
            return replace(type_, labels=own if type_.closed else known | own)
        return type_

    for step in (step for rule in kind.rules for step in rule.steps):
        if isinstance(step.message, terms.Wording):
            pieces = step.message.pieces
            step.message.pieces = tuple(
                piece
                if isinstance(piece, str) or _is_within_a_key(pieces, place)
                else (piece[0], labelled(*piece))
                for place, piece in enumerate(pieces)
            )


def _fact_behind(term: terms.Term) -> str | None:
    """A fact that is named like a table's column holds one of that table's choices."""
    match term:
        case terms.Call():
            return _fact_behind(term.definition.body)
        case terms.Each():
            return _fact_behind(term.source if isinstance(term.body, terms.Variable) else term.body)
        case terms.Apply(operands=[operand]):
            return _fact_behind(operand)
        case terms.Choice():
            return _fact_behind(term.otherwise)
    return term.fact.name if isinstance(term, terms.Field) else None


def _is_within_a_key(pieces: tuple[object, ...], place: int) -> bool:
    """As each part of "{group}/{item}" is, which names a row just as a finding's subject does."""
    return "/" in pieces[max(place - 1, 0) : place + 2]
