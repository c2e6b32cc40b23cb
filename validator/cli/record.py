"""clausewise record"""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from validator.checking.pipeline import open_case
from validator.cli import console, inputs, options
from validator.cli.settings import find_settings
from validator.documents.options import ReadOptions
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, counted, listed
from validator.language.model import Outcome
from validator.recording import entries
from validator.recording.plans import Keeper, Plan, WouldReplace
from validator.reports.run import Run, Status
from validator.reports.text import text_report

_NO_FOLDER = Diagnostic(
    "There is no data folder to keep the record in.",
    hint='Name one with --data DIR, or put data = "DIR" in clausewise.toml so that every command reads it.',
)
_STOPPING = (Outcome.FAIL, Outcome.UNKNOWN)


def _some_words(_: click.Context, __: click.Parameter, words: str | None) -> str | None:
    if words is not None and not words.strip():
        raise click.BadParameter("It is blank.")
    return words and words.encode(errors="backslashreplace").decode()


@click.command("record")
@click.argument("path", metavar="FILE", type=options.PATH)
@click.option(
    "--source",
    required=True,
    metavar="TEXT",
    callback=_some_words,
    help="Who approved or published it, and where.",
)
@click.option("--table", metavar="NAME", help="FILE is a sheet of this table's rows. Needs --arrangement.")
@click.option("--replace", "replacing", is_flag=True, help="Replace figures that the record has already.")
@click.option(
    "--despite", metavar="REASON", callback=_some_words, help="Record a document that fails or is undecided."
)
@click.option("--dry-run", is_flag=True, help="Show what would be recorded, and write nothing.")
@options.reading_options
@options.library_options
def record_command(
    path: Path,
    source: str,
    table: str | None,
    replacing: bool,
    despite: str | None,
    dry_run: bool,
    how: ReadOptions,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Put an approved document's figures, or a sheet of a table's rows, on record in the data folder.

    \b
    Exit status. With any but 0, nothing is written:
      2  a file or the usage is faulty, or a figure would be replaced
      1  the document fails a rule
      3  the document cannot be decided
      0  otherwise
    """
    if table and not how.arrangement:
        raise click.UsageError("--table needs --arrangement.")
    settings = find_settings()
    if not (folder := data or settings.data):
        raise ClausewiseError(_NO_FOLDER)
    keeper, file, note = Keeper(folder, rules or settings.rules), inputs.input_at(path), None
    if table and how.arrangement:
        offered = entries.from_sheet(file, table, keeper.library.rulebook(how.arrangement), how)
    else:
        case = open_case(file, keeper.library, how)
        entries.refuse_unrecordable(case)
        note = _checked(case, despite)
        offered = entries.from_document(case)
    try:
        plan = keeper.plan(offered, source, note=note, replacing=replacing)
    except WouldReplace as error:
        refusal = Diagnostic("Nothing was recorded.", hint="If these figures are right, add --replace.")
        raise ClausewiseError(*error.diagnostics, refusal) from None
    if not dry_run:
        plan.carry_out()
    console.say("\n".join(map(console.pen_for(sys.stdout), _account(plan, dry_run))))
    console.print_errors((Diagnostic(warning, file.name) for warning in plan.warnings), "warning")


def _checked(case: Case, despite: str | None) -> str | None:
    """Shows the check. If it would stop the document, gives the note that says why it did not."""
    run, result = Run(), case.result()
    run.add(case, result)
    console.say(f"{text_report(run, console.pen_for(sys.stdout))}\n")
    if result.verdict not in _STOPPING:
        return None
    if despite is None:
        hint = "If it was approved as it stands, add --despite REASON."
        message = f"Nothing was recorded, as the verdict is {result.verdict}."
        console.print_errors([Diagnostic(message, result.file, hint=hint)])
        raise click.exceptions.Exit(Status.FAILED if result.verdict is Outcome.FAIL else Status.UNDECIDED)
    unmet = dict.fromkeys(finding.rule for finding in result.findings if finding.outcome in _STOPPING)
    return f"Recorded despite {listed(unmet, most=50) or 'no rule applying'}: {despite}"


def _account(plan: Plan, dry_run: bool) -> Iterator[str]:
    for change in plan.changes:
        if path := plan.new_files.get(change.table):
            yield f"{path}  {counted(len(change.rows), 'row')}"
            yield from (f"  {line}" for line in (plan.texts[path] or "").splitlines())
        yield from (f"Replaces: {replacement.words}" for replacement in change.replacements)
        if change.already_held:
            yield f"{change.table}: {counted(change.already_held, 'row')} on record already."
    for path, text in plan.texts.items():
        if path not in plan.new_files.values():
            yield f"{path}  {'loses the rows that are replaced' if text else 'goes, as all are replaced'}"
    rows = counted(sum(len(change.rows) for change in plan.changes), "row")
    if not plan.texts:
        yield "There is nothing new to record."
    else:
        yield (
            f"Would record {rows}. Nothing was written." if dry_run else f"Recorded {rows} in {plan.folder}."
        )
