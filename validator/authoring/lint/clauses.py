"""Where the rules and the clause register do not account for each other."""

from collections.abc import Iterator

from validator.errors import Diagnostic
from validator.language import syntax
from validator.language.model import Arrangement, Rule
from validator.language.parser import parse
from validator.language.register import Coverage, register


def clause_faults(arrangement: Arrangement) -> Iterator[Diagnostic]:
    for rule in arrangement.provisions:
        if isinstance(rule, Rule) and not rule.citation:
            yield rule.span.diagnostic(
                f"In {arrangement.name}, the rule {rule.id} cites no clause.",
                "Put a 'clause' line above it, or add 'under' and the clause.",
            )
    declared = {_whole(clause.reference): clause for clause in reversed(arrangement.clauses.values())}
    lacking = set()
    for entry in register(arrangement):
        if entry.reference not in declared:
            lacking.add(entry.reference)
        elif entry.status is Coverage.NEITHER:
            yield declared[entry.reference].span.diagnostic(
                f"In {arrangement.name}, clause {entry.reference} is neither encoded nor explained.",
                "Under it, write a rule, or 'not checked because' and the reason.",
            )
    for citation in _citations(arrangement) if lacking else ():
        if (reference := _whole(citation.text)) in lacking:
            yield citation.span.diagnostic(
                f"The register of {arrangement.name} has no clause {reference}.",
                f'Correct the reference, or add: clause {reference} "Its title"',
            )


def _whole(reference: str) -> str:
    """The clause that a paragraph belongs to."""
    return reference.partition("(")[0]


def _citations(arrangement: Arrangement) -> Iterator[syntax.Name]:
    """Only the syntax knows where each is written."""
    for file in arrangement.files:
        for statement in parse(file).statements:
            match statement:
                case syntax.Definition(body=syntax.Decision(citations=rows)):
                    yield from (citation for row in rows for citation in row)
                case syntax.Rule() | syntax.FixedFigure() | syntax.Use():
                    yield from statement.citations
                case syntax.Excuse() | syntax.AmendedRule() | syntax.NewValue():
                    yield from statement.citations
