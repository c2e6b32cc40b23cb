"""clausewise prove"""

import sys
from pathlib import Path

import click

from validator.authoring.proofs import telling
from validator.authoring.proofs.answers import Answered, need_solver
from validator.cli import console, options
from validator.errors import ClausewiseError, Diagnostic
from validator.reports.run import Status


@click.command("prove")
@options.folder_argument
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
@click.option("--undecided", is_flag=True, help="List each undecided question, with its cause.")
@options.library_options
def prove_command(
    folder: Path | None, form: str, undecided: bool, rules: Path | None, data: Path | None
) -> None:
    """Prove that rules have no slip of logic, or show a document that has one.

    It looks for gaps, overlapping bands, dead rows, requirements that cannot fail, rules that cannot
    all be met, divisions by zero and untrue 'unchanged if' claims.
    DIR is laid out like the shipped rules, which are the default, or is one arrangement's folder.
    """
    answers: list[Answered] = []
    errors: list[Diagnostic] = []
    try:
        answers = _prove(folder, rules, data)
    except ClausewiseError as error:
        if form != "json":
            raise
        errors += error.diagnostics
    if form == "json":
        console.say(telling.as_json(answers, errors))
    else:
        console.say(
            "\n".join(telling.as_text(answers, console.pen_for(sys.stdout), list_undecided=undecided))
        )
    has_slip = any(each.answer.slips for each in answers)
    raise click.exceptions.Exit(Status.ERROR if errors else Status.FAILED if has_slip else Status.OK)


def _prove(folder: Path | None, rules: Path | None, data: Path | None) -> list[Answered]:
    need_solver("Proving")
    from validator.authoring.proofs.proving import prove

    library, names = options.open_rules(folder, rules, data)
    root = library.roots[0]
    # A row of a module may be there for an arrangement that is not being looked at.
    is_whole = all(name in names for name, place in library.folders.items() if place.parent == root)
    folders = [root] if is_whole else [library.folders[name] for name in names]
    return prove([library.rulebook(name) for name in names], folders)
