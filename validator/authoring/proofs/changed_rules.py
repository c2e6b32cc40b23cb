"""Which rules a comparison or an approval puts in question, and where their witnesses are kept."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from validator import files
from validator.authoring.approvals.file import Approval
from validator.authoring.approvals.reach import held_by
from validator.authoring.approvals.revival import approved_rulebook
from validator.authoring.diff.changes import Change, Reach
from validator.authoring.proofs.answers import Difference
from validator.authoring.proofs.differences import differences
from validator.authoring.proofs.telling import witness_text
from validator.language.model import Rule
from validator.rulebooks.rulebook import Rulebook

_LONGEST_NAME = 150


def between(old: Rulebook, new: Rulebook, changes: Sequence[Change]) -> list[Difference]:
    """Each rule that was changed, or that a change reaches."""
    touched: list[Change | Reach] = [*changes, *(reach for change in changes for reach in change.reaches)]
    return list(differences(old, new, {(each.kind, each.name) for each in touched if each.what == "rule"}))


def since(approval: Approval, rulebook: Rulebook) -> list[Difference]:
    """Each of the clause's rules, as approved and as it is now."""
    old = approved_rulebook(approval)
    return list(differences(old, rulebook, {*_held(approval, old), *_held(approval, rulebook)}))


def _held(approval: Approval, rulebook: Rulebook) -> Iterator[tuple[str, str]]:
    held = {each for each in held_by(approval.clause, rulebook.arrangement) if isinstance(each, Rule)}
    for kind in rulebook.arrangement.kinds.values():
        yield from ((kind.name, rule.id) for rule in kind.rules if rule in held)


def write_witnesses(found: Sequence[Difference], folder: Path) -> None:
    """No file is replaced: if a name is taken by anything else, a number is added to it."""
    folder.mkdir(parents=True, exist_ok=True)
    for each in found:
        if each.witness is not None:
            words = "-".join(filter(None, [each.witness["arrangement"], each.kind, each.rule, each.about]))
            stem, content = (
                re.sub(r"[^\w.-]+", "_", words)[:_LONGEST_NAME],
                witness_text(each.witness).encode(),
            )
            paths = (folder / f"{stem}{f'-{n}' * (n > 1)}.json" for n in count(1))
            path = next(path for path in paths if not path.exists() or _holds(path, content))
            files.write_atomically(path, content)
            each.file = str(path)


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
