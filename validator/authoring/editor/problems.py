"""The errors and lint of the open files, and of the arrangements that they are part of."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from validator.authoring.editor.project import Project, Sequenced, includes
from validator.authoring.lint import lint
from validator.errors import ClausewiseError, Diagnostic
from validator.language import layout
from validator.language.assembler import checked
from validator.language.model import Arrangement
from validator.language.spans import RuleFile
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook

_UNREAD = "No arrangement reads this file, so only its syntax is checked."
_UNREAD_HINT = (
    "Save it in an arrangement's folder. A module needs a 'use' line, and examples need their rule file."
)


class Problem(NamedTuple):
    severity: Literal["error", "warning", "note"]
    diagnostic: Diagnostic
    through: tuple[str, ...] = ()  # For an error in a module: the arrangements in which it is one.


class Examiner:
    """It checks an arrangement again only if one of its files has changed."""

    def __init__(self) -> None:
        self._checked: dict[Path, tuple[list[RuleFile], Arrangement]] = {}

    def problems(self, project: Project, is_outdated: Callable[[], bool] = bool) -> list[Problem] | None:
        """None if the text changed again before the work was done."""
        problems: list[Problem] = []
        users: dict[Path, list[Sequenced]] = {}
        for path in project.unsaved:
            try:
                users[path] = list(project.users(path, project.trees.strict))
                project.trees.strict(project.read(path))
            except ClausewiseError as error:
                problems += (Problem("error", fault.within(str(path))) for fault in error.diagnostics)
                continue
            if not any(user.faults or includes(user, path) for user in users[path]):
                problems.append(Problem("note", Diagnostic(_UNREAD, str(path), hint=_UNREAD_HINT)))

        rulebooks: dict[Path, Rulebook] = {}
        errors: dict[Diagnostic, list[str]] = {}
        for folder, user in {user.folder: user for each in users.values() for user in each}.items():
            if is_outdated():
                return None
            try:
                rulebooks[folder] = self._rulebook(user, project)
            except ClausewiseError as error:
                for fault in error.diagnostics:
                    names = errors.setdefault(fault.within(str(user.paths[0] if user.paths else folder)), [])
                    if not (user.faults or Path(fault.file or folder).is_relative_to(folder)):
                        names.append(folder.name)
        problems += (Problem("error", fault, tuple(names)) for fault, names in errors.items())

        # What a module declares is unused only if every arrangement that uses the module says so.
        settled = [path for path, each in users.items() if all(user.folder in rulebooks for user in each)]
        problems += (Problem("warning", slip) for slip in lint([*rulebooks.values()], [*rulebooks, *settled]))
        return list(dict.fromkeys(problems))

    def _rulebook(self, user: Sequenced, project: Project) -> Rulebook:
        if user.faults:
            raise ClausewiseError(*user.faults)
        layout.refuse_stray_companions(
            [*user.paths, *layout.files_under(user.folder, (layout.COMPANION_SUFFIX,))]
        )
        known = self._checked.get(user.folder)
        if known is None or known[0] != user.files:
            known = user.files, checked(user.folder, user.paths, user.statements, user.files)
            self._checked[user.folder] = known
        return Library(user.root, project.data).rulebook_of(known[1], user.folder)
