"""Sets each approval against the present rules."""

from collections.abc import Iterable, Iterator
from datetime import date

from validator.authoring.approvals.file import Approval
from validator.authoring.approvals.meaning import Meaning, Meanings
from validator.authoring.approvals.rows import row_changes
from validator.authoring.approvals.words import differences, one_line, words
from validator.language.register import register
from validator.reports.sign_off import Standing, State
from validator.rulebooks.rulebook import Rulebook

_GONE = "The clause is no longer in the rules."


def standings(rulebook: Rulebook, approvals: Iterable[Approval]) -> list[Standing]:
    """Every clause of the register, and then any approved clause that has gone from it."""
    own = {each.clause: each for each in approvals if each.arrangement == rulebook.arrangement.name}
    meanings, found = Meanings(rulebook), []
    for entry in register(rulebook.arrangement):
        if (approval := own.pop(entry.reference, None)) is None:
            found.append(Standing(entry.reference, State.NOT_APPROVED))
            continue
        then, now = approval.meaning, meanings.of(entry.reference)
        changes = tuple(_changes(then, now, rulebook, approval.on))
        added = 0 if changes else sum(len(rows) - len(then.rows[name]) for name, rows in now.rows.items())
        state = State.CHANGED if changes else State.APPROVED
        found.append(Standing(entry.reference, state, approval.by, approval.on, changes, added))
    return found + [Standing(gone.clause, State.CHANGED, gone.by, gone.on, (_GONE,)) for gone in own.values()]


def _changes(then: Meaning, now: Meaning, rulebook: Rulebook, on: date) -> Iterator[str]:
    for name in now.statements | then.statements:
        old, new = then.statements.get(name), now.statements.get(name)
        if old is None:
            yield f"Now has {name}: ‘{new}’"
        elif new is None:
            yield f"No longer has {name}: ‘{one_line(old)}’"
        elif words(old) != words(new):
            yield from (f"{name[0].upper()}{name[1:]} {each}" for each in differences(old, new))
    for name, rows in now.rows.items():
        changes = row_changes(then.rows.get(name, []), rows, rulebook.tables[name].shape, on)
        yield from (f"In table {name}, {change}" for change in changes)
