"""Finds what is probably a slip in rules that load."""

from collections.abc import Sequence
from pathlib import Path

from validator.authoring.lint.clauses import clause_faults
from validator.authoring.lint.dated_tables import gaps_and_overlaps
from validator.authoring.lint.decisions import unreachable_rows
from validator.authoring.lint.missing_examples import missing_examples
from validator.authoring.lint.unused import unused
from validator.errors import Diagnostic
from validator.rulebooks.rulebook import Rulebook


def lint(rulebooks: Sequence[Rulebook], folders: Sequence[Path]) -> list[Diagnostic]:
    """In the order of the files. Only what is written under `folders` can be called unused."""

    def is_own(file: str | None) -> bool:
        return file is not None and any(Path(file).is_relative_to(folder) for folder in folders)

    found = [fault for fault in unused([book.arrangement for book in rulebooks]) if is_own(fault.file)]
    for rulebook in rulebooks:
        found += gaps_and_overlaps(rulebook.tables, is_own)
        for check in (clause_faults, missing_examples, unreachable_rows):
            found += check(rulebook.arrangement)
    return sorted(dict.fromkeys(found), key=lambda fault: (fault.file, fault.line or 0, fault.column or 0))
