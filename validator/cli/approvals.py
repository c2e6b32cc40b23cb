"""clausewise approve, and clausewise approvals"""

import sys
from datetime import date, datetime
from pathlib import Path

import click

from validator.authoring.approvals import telling
from validator.authoring.approvals.file import Approval, read_approvals, record
from validator.authoring.approvals.reach import held_by
from validator.authoring.approvals.signing import approve
from validator.authoring.approvals.standing import standings
from validator.authoring.proofs.answers import has_solver
from validator.cli import console, options
from validator.cli.settings import find_settings
from validator.errors import ClausewiseError, Diagnostic, install_line
from validator.reports.run import Status
from validator.reports.sign_off import Standing, State
from validator.reports.text import cited
from validator.rulebooks.rulebook import Rulebook
from validator.values.dates import long_date


@click.command("approve")
@click.argument("name", metavar="ARRANGEMENT")
@click.argument("clauses", metavar="CLAUSE...", nargs=-1, required=True)
@click.option("--by", required=True, metavar="NAME", help="Who approves.")
@click.option(
    "--on", type=click.DateTime(["%Y-%m-%d"]), metavar="DATE", help="As 2025-03-01. By default, today."
)
@options.library_options
def approve_command(
    name: str, clauses: tuple[str, ...], by: str, on: datetime | None, rules: Path | None, data: Path | None
) -> None:
    """Record who approved clauses, when, and what they meant then.

    The record is approvals.toml, beside the project's settings or else in the current folder.
    """
    settings, pen = find_settings(), console.pen_for(sys.stdout)
    rulebook = settings.library(rules, data).rulebook(name)
    approvals = approve(rulebook, clauses, by, on.date() if on else date.today())
    record(settings.approvals, approvals)
    for each in approvals:
        console.say(pen(f"{name} {cited(each.clause)}: approved by {each.by} on {long_date(each.on)}."))
        if not any(held_by(each.clause, rulebook.arrangement)):
            console.say("  It has no rule of its own, and the clauses below it are approved separately.")
    console.say(pen(f"Recorded in {settings.approvals}."))


@click.command("approvals")
@click.argument("name", metavar="[ARRANGEMENT]", required=False)
@click.option("--check", is_flag=True, help="Exit with 1 if a clause has changed since it was approved.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to report.")
@options.library_options
def approvals_command(
    name: str | None, check: bool, form: str, rules: Path | None, data: Path | None
) -> None:
    """Show each clause as approved, changed since, or not approved.

    With no ARRANGEMENT, show only the clauses that approvals.toml names, in every arrangement.
    """
    if name is None and form == "json":
        raise click.UsageError("Name an arrangement for --format json.")
    settings = find_settings()
    library, approvals = settings.library(rules, data), read_approvals(settings.approvals)
    if name is None and not approvals:
        console.say(f"Nothing is approved in {settings.approvals}.")
    changed = False
    for own in [name] if name is not None else sorted({each.arrangement for each in approvals}):
        found = standings(library.rulebook(own), approvals)
        changed |= any(each.status is State.CHANGED for each in found)
        effects = _effects(library.rulebook(own), approvals, found)
        if form == "json":
            console.say(telling.as_json(own, found, effects))
        else:
            console.say(
                telling.as_text(own, found, effects, console.pen_for(sys.stdout), every_clause=bool(name))
            )
    raise click.exceptions.Exit(Status.FAILED if check and changed else Status.OK)


def _effects(rulebook: Rulebook, approvals: list[Approval], found: list[Standing]) -> telling.Effects:
    """A clause has changed whether or not a witness can be had, so nothing here is an error."""
    clauses = {(rulebook.arrangement.name, each.clause) for each in found if each.status is State.CHANGED}
    changed = [each for each in approvals if (each.arrangement, each.clause) in clauses]
    if not changed:
        return {}
    if not has_solver():
        message = "With the extra 'prove', each change is shown with a document whose outcome it changes."
        console.print_errors([Diagnostic(message, hint=f"Run: {install_line('prove')}")], "warning")
        return {}
    from validator.authoring.proofs.changed_rules import since

    effects = {}
    for approval in changed:
        try:
            effects[approval.clause] = since(approval, rulebook)
        except ClausewiseError as error:
            console.print_errors(error.diagnostics, "warning")
    return effects
