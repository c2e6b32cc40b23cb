"""Writes out in full the rule that a figure's `checked by` stands for."""

from validator.language import syntax
from validator.language.spans import RuleFile, Span

OPENING = "checked by"


def record_rule(
    figure: syntax.FixedFigure,
    id_: syntax.Name,
    about: str | None,
    statement: str,
    *written: syntax.Step | tuple[syntax.Name, syntax.Wording] | None,
) -> syntax.Rule:
    """`written` holds the guards, then the 'or else' with its message or else None, then the exceptions."""
    assert figure.recorded is not None
    stated = figure.measure or figure.fact
    steps = [part for part in written if isinstance(part, syntax.Step)]
    guards = [step for step in steps if not step.phrase.startswith("but")]
    disagreement = written[len(guards)]
    phrase, message = "or else", _stock_message(figure, stated, figure.recorded)
    if isinstance(disagreement, tuple):
        phrase, message = disagreement[0].text, disagreement[1]
    given = syntax.Step(*_implied("applies when", "applies when", "is given", figure.fact), None)
    held = syntax.Step(*_implied("applies when", "applies when", "is held", figure.recorded), None)
    agrees = syntax.Step(
        *_implied("requires", phrase, "is", stated, figure.recorded), message, tuple(steps[len(guards) :])
    )
    return syntax.Rule(
        figure.span,
        OPENING,
        id_,
        figure.subject,
        about,
        statement,
        figure.citations,
        basis=None,
        pointer=figure.fact,
        guards=(given, *guards, held),
        requirements=(agrees,),
    )


def _implied(
    opening: str, phrase: str, operator: str, *operands: syntax.Expression
) -> tuple[Span, str, syntax.Operation]:
    """A step's span, phrase and condition. It has words of its own, which the working and the book quote."""
    left, *right = (operand.span.words for operand in operands)
    whole = _as_if_written(" ".join([opening, left, operator, *right]), operands[0].span)
    start = len(opening) + len(left) + 2
    name = syntax.Name(Span(whole.file, start, start + len(operator)), operator)
    return whole, phrase, syntax.Operation(whole._replace(start=len(opening) + 1), name, operands)


def _stock_message(
    figure: syntax.FixedFigure, stated: syntax.Expression, recorded: syntax.Expression
) -> syntax.Wording:
    name = _name_of(figure.fact).replace("_", " ")
    parts = (
        f"The {name} is given as ",
        syntax.Placeholder(stated.span, stated, as_percentage=False),
        f", but the figure fixed by {figure.fixed_by} is ",
        syntax.Placeholder(recorded.span, recorded, as_percentage=False, shown_like=stated),
        ".",
    )
    words = "".join(part if isinstance(part, str) else f"{{{part.span.words}}}" for part in parts)
    return syntax.Wording(_as_if_written(f'"{words}"', figure.span), parts)


def _name_of(fact: syntax.Expression) -> str:
    """However it is laid out. Anything but a fact is refused later."""
    if isinstance(fact, syntax.Reference) and fact.owner:
        return f"{_name_of(fact.owner)}'s {fact.name.text}"
    return fact.text if isinstance(fact, syntax.Name) else "figure"


def _as_if_written(words: str, near: Span) -> Span:
    return Span(RuleFile(near.file.path, words), 0, len(words))
