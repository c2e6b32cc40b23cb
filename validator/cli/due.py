"""clausewise due"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import click

from validator.checking.relevance import is_unrelated
from validator.cli import console, inputs, options
from validator.deadlines import listing
from validator.deadlines.agenda import Agenda, Planner
from validator.documents.options import ReadOptions
from validator.errors import OUT_OF_MEMORY, ClausewiseError, Diagnostic, listed
from validator.reports.run import Status
from validator.reports.terminal import Pen
from validator.rulebooks.library import Library
from validator.values.dates import long_date

_DATE = click.DateTime(["%Y-%m-%d"])
_BY_ENDING = {".json": "json", ".ics": "ics"}


@click.command("due")
@click.argument("paths", metavar="[PATH...]", nargs=-1, type=options.PATH)
@click.option(
    "--as-at", type=_DATE, metavar="DATE", help="The day of looking, as 2026-12-22. By default, today."
)
@click.option("--until", type=_DATE, metavar="DATE", help="Leave out what falls after this day.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "ics"]),
    help="By default, as the ending of --output says, or else as text.",
)
@options.output_option
@options.reading_options
@options.library_options
def due_command(
    paths: tuple[Path, ...],
    as_at: datetime | None,
    until: datetime | None,
    form: str | None,
    output: Path | None,
    how: ReadOptions,
    rules: Path | None,
    data: Path | None,
) -> None:
    """List who must do what, by when, under which clause.

    It gives the steps of the documents in each file or folder, and the own dates of their arrangements
    and of --arrangement. With neither, it gives those of each arrangement that has dates to come.

    \b
    Exit status:
      2  a file, a rule file or the usage is faulty
      0  otherwise, whatever is overdue
    """
    form = form or _BY_ENDING.get(output.suffix.lower() if output else "", "text")
    day = as_at.date() if as_at else date.today()
    library = options.open_library(rules, data)
    planner = Planner(library, day)
    errors: list[Diagnostic] = []
    if how.arrangement:
        planner.add_arrangement(how.arrangement)
    documents, others = _add_documents(planner, paths, library, how, errors)
    for name in () if planner.has_arrangement else library.folders:
        with _noting(errors):
            planner.add_arrangement(name, only_if_current=True)
    console.refuse_to_overwrite(output, [*documents, *options.files_in_use(library)])
    agenda = planner.agenda(until.date() if until else None)
    if not as_at and (output or form != "text"):
        console.say(f"As at today, {long_date(day)}.", err=True)
    if names := [str(file) for file in others if file != output]:
        passed_over = Diagnostic(f"Passed over, as they are not documents: {listed(names, most=50)}.")
        console.print_errors([passed_over], "warning")
    errors = list(dict.fromkeys(errors))
    if form != "json" or output:
        console.print_errors(errors)
    _write(agenda, errors, form, output)
    raise click.exceptions.Exit(Status.ERROR if errors else Status.OK)


def _add_documents(
    planner: Planner, paths: tuple[Path, ...], library: Library, how: ReadOptions, errors: list[Diagnostic]
) -> tuple[list[Path], list[Path]]:
    """Gives the files that were meant as documents, and the others that the folders hold."""
    found: dict[Path, Path] = {}
    others: list[Path] = []
    for path in paths:
        with _noting(errors):
            documents, rest = inputs.files_at(path)
            others += rest
            found |= {file.resolve(): file for file in inputs.some(documents, path)}
    for file in found.values():
        with _noting(errors, str(file)):
            try:
                planner.add_document(inputs.input_at(file), how, file if file.is_file() else None)
            except ClausewiseError as refusal:
                if file in paths or not is_unrelated(file, refusal, library, replace(how, arrangement=None)):
                    raise
                others.append(file)
    return [file for file in found.values() if file not in others], others


@contextmanager
def _noting(errors: list[Diagnostic], file: str | None = None) -> Iterator[None]:
    try:
        yield
    except ClausewiseError as error:
        errors += error.diagnostics
    except MemoryError:
        errors.append(OUT_OF_MEMORY.within(file))


def _write(agenda: Agenda, errors: list[Diagnostic], form: str, output: Path | None) -> None:
    if form == "text":
        console.emit(listing.as_text(agenda, Pen() if output else console.pen_for(sys.stdout)), output)
    elif form == "json":
        console.emit(listing.as_json(agenda, errors), output)
    else:
        from validator.deadlines.ics import as_ics

        console.print_errors(_left_out_of_calendar(agenda), "warning")
        console.emit(as_ics(agenda), output)


def _left_out_of_calendar(agenda: Agenda) -> Iterator[Diagnostic]:
    for _, duty in agenda.undated:
        message = f"Not in the calendar, as it has no date: {listing.headline(duty)}."
        yield Diagnostic(message, duty.file, hint=" ".join(duty.notes))
    if not agenda.duties:
        yield Diagnostic("The calendar is empty, as nothing with a date falls due.")
