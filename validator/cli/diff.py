"""clausewise diff"""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import click

from validator.authoring.diff import telling
from validator.authoring.diff.changes import compare
from validator.authoring.diff.outcomes import judge_under_both
from validator.authoring.proofs.answers import need_solver
from validator.cli import console, inputs, options
from validator.cli.settings import find_settings
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language import layout
from validator.readers import forms, structured
from validator.reports.run import Status
from validator.rulebooks.library import Library


class _Side(NamedTuple):
    library: Library
    names: list[str]
    is_whole_folder: bool = False


@click.command("diff")
@click.argument("old", type=options.PATH)
@click.argument("new", type=options.PATH)
@click.option("--documents", type=options.PATH, metavar="DIR", help="Judge these documents under both.")
@click.option(
    "--witness",
    type=options.PATH,
    metavar="DIR",
    help="For each changed rule, write here a document on which the two versions differ.",
)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to report.")
def diff_command(old: Path, new: Path, documents: Path | None, witness: Path | None, form: str) -> None:
    """Say what changed in meaning between two sets of rules.

    OLD and NEW are each an arrangement's name, its folder, or a whole folder of rules.
    Exits with 0 if the meaning is the same, 1 if it is not, and 2 on an error.
    """
    if witness:
        need_solver("Finding a witness")
        if witness.exists() and not witness.is_dir():
            raise ClausewiseError(Diagnostic("This is not a folder.", str(witness)))
    before, after = _side(old), _side(new)
    paths = inputs.documents_at(documents) if documents else []
    tables = [path for path in paths if path.suffix.lower() in set(forms.SUFFIXES) - set(structured.SUFFIXES)]
    sources = [structured.read_file(path) for path in paths if path not in tables]
    comparisons = []
    for old_name, new_name in _pairs(before, after):
        comparisons.append(comparison := telling.Comparison(old_name, new_name))
        if old_name and new_name:
            rulebooks = before.library.rulebook(old_name), after.library.rulebook(new_name)
            changes = compare(*rulebooks)
            comparison.meaning, comparison.wording = changes.meaning, changes.wording
            if witness:
                from validator.authoring.proofs import changed_rules

                comparison.witnesses = changed_rules.between(*rulebooks, changes.meaning)
                changed_rules.write_witnesses(comparison.witnesses, witness)
            comparison.documents = [
                judge_under_both(source, *rulebooks)
                for source in sources
                if isinstance(source.data, Mapping) and source.data.get("arrangement") in (old_name, new_name)
            ]
    judged = {document.file for comparison in comparisons for document in comparison.documents}
    if documents and not judged:
        raise ClausewiseError(
            Diagnostic("No document here names an arrangement being compared.", str(documents))
        )
    passed_over = [source.file for source in sources if source.file not in judged] + list(map(str, tables))
    if form == "json":
        console.say(telling.as_json(comparisons, passed_over))
    else:
        console.say(telling.as_text(comparisons, passed_over, console.pen_for(sys.stdout)))
    raise click.exceptions.Exit(Status.FAILED if any(c.differs for c in comparisons) else Status.OK)


def _side(place: Path) -> _Side:
    """Added data is left out, as its rows would hide a change to the rows that they correct."""
    if not place.is_dir():
        library = Library(find_settings().rules)
        if str(place) not in library.folders:
            message = f"{quoted(str(place))} is neither an arrangement nor a folder."
            raise ClausewiseError(Diagnostic(message, hint=suggestion(str(place), library.folders)))
        return _Side(library, [str(place)])
    if any(entry.suffix == layout.SUFFIX for entry in layout.visible_entries(place)):
        own = place if place.name not in ("", "..") else place.resolve()
        return _Side(Library(own.parent), [own.name])
    library = Library(place)
    own_names = [name for name, folder in library.folders.items() if folder.parent == place]
    return _Side(library, own_names or list(library.folders), is_whole_folder=True)


def _pairs(old: _Side, new: _Side) -> list[tuple[str | None, str | None]]:
    if not (old.is_whole_folder or new.is_whole_folder):
        return [(old.names[0], new.names[0])]
    single = [side.names for side in (old, new) if not side.is_whole_folder]
    names = single[0] if single else sorted({*old.names, *new.names})
    return [(name if name in old.names else None, name if name in new.names else None) for name in names]
