"""Makes approvals."""

from collections.abc import Iterable
from datetime import date
from functools import cache

from validator.authoring.approvals.file import Approval
from validator.authoring.approvals.meaning import Meaning, Meanings
from validator.authoring.formatting import formatted
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language.register import register
from validator.language.spans import RuleFile
from validator.reports.sign_off import clause_of
from validator.rulebooks.rulebook import Rulebook


def approve(rulebook: Rulebook, clauses: Iterable[str], by: str, on: date) -> list[Approval]:
    if not (by := " ".join(by.split())) or not by.isprintable():
        raise ClausewiseError(Diagnostic("The approver's name is blank, or cannot be printed."))
    name, meanings = rulebook.arrangement.name, Meanings(rulebook)
    known = [entry.reference for entry in register(rulebook.arrangement)]
    laid_out = cache(lambda text: formatted(RuleFile(name, text)))
    approvals = []
    for clause in dict.fromkeys(clauses):
        if clause not in known:
            whole = clause_of(clause)
            hint = f"A paragraph is approved with its clause: name {whole}." if whole in known else None
            message = f"{name} has no clause {quoted(clause)} in its register."
            raise ClausewiseError(Diagnostic(message, hint=hint or suggestion(clause, known)))
        meaning = meanings.of(clause)
        statements = {part: laid_out(text) for part, text in meaning.statements.items()}
        approvals.append(Approval(name, clause, by, on, Meaning(statements, meaning.rows)))
    return approvals
