"""clausewise check"""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from validator.checking import together
from validator.checking.pipeline import open_case
from validator.checking.relevance import is_unrelated
from validator.cli import console, inputs, options
from validator.cli.settings import find_settings
from validator.cli.waiving import ProjectWaivers
from validator.documents.options import ReadOptions
from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.errors import OUT_OF_MEMORY, ClausewiseError, Diagnostic, listed
from validator.readers.signatures import SAVE_AS, UNREADABLE_SUFFIXES
from validator.reports.formats import FORMATS, written
from validator.reports.run import Run
from validator.reports.text import text_report
from validator.rulebooks.library import Library


@click.command("check")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--format",
    "form",
    type=click.Choice(list(FORMATS)),
    help="How to report. By default, as the ending of --output says, or else as text.",
)
@options.output_option
@click.option("--all", "include_all", is_flag=True, help="List the rules that pass or do not apply, too.")
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help="List only the first N findings of each rule and outcome, or all with 0. For text it is 10.",
)
@click.option("--strict", is_flag=True, help="Exit with 3 when a finding needs review.")
@click.option("--no-trust", is_flag=True, help="Exit with 3 when a figure is taken on trust.")
@click.option("--skip-unrelated", is_flag=True, help="Name and pass over files not meant as documents.")
@click.option(
    "--together/--separately",
    "is_joint",
    default=None,
    help="Whether documents see each other's rows. By default, the rules say for each kind.",
)
@options.reading_options
@options.library_options
def check_command(
    paths: tuple[Path, ...],
    form: str | None,
    output: Path | None,
    include_all: bool,
    limit: int | None,
    strict: bool,
    no_trust: bool,
    skip_unrelated: bool,
    is_joint: bool | None,
    how: ReadOptions,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Judge documents: files, folders, or - for standard input.

    \b
    Exit status, the first that holds for any file, leaving out waived findings:
      2  a file, a rule file or the usage is faulty
      1  a rule failed
      3  a fact is missing, a finding needs review under --strict,
         or a figure is taken on trust under --no-trust
      0  otherwise
    """
    form = form or options.format_for(output, FORMATS, "text")
    if FORMATS[form].binary:
        console.refuse_terminal(output)
    on_screen = form == "text" and not output
    listing = Listing(
        include_all, _most(form, limit, include_all), may_use_disk=True, needs_digest=not on_screen
    )
    run = Run(keeps_cases=FORMATS[form].needs_working, strict=strict, trusting=not no_trust)
    run.is_brief = limit is None and listing.most is not None
    documents: list[Path] = []
    others: list[Path] = []
    for path in paths:
        with _noting_errors(run):
            found, passed_over = inputs.files_at(path)
            others += passed_over
            documents += inputs.some(found, path)
    spreadsheets = [file for file in others if file.suffix.lower() in UNREADABLE_SUFFIXES]
    _note_unread(run, spreadsheets, documents)
    taken = {*documents, *spreadsheets, output}
    names = [str(file) for file in dict.fromkeys(others) if file not in taken]
    library = Library(rules, data)  # Kept from being overwritten even if the settings are faulty.
    with _noting_errors(run):
        settings = find_settings()
        library, waivers = settings.library(rules, data), ProjectWaivers(settings)
        if sign_off := settings.sign_off(run.warnings):
            run.add_approvals = sign_off.added_to

        def judge(path: Path, case: Case) -> None:
            with console.progress_bar(path.name) as progress:
                run.add(case, case.result(listing._replace(progress=progress), waivers.of(path)))

        apart: Counter[str] = Counter()
        order: dict[str, int] = {}
        waiting: dict[Case, Path] = {}  # For the other documents whose rows they can look up.
        for path in dict.fromkeys(documents):
            with _noting_errors(run, str(path)):
                try:
                    case = open_case(inputs.input_at(path), library, how)
                except ClausewiseError as refusal:
                    if not (skip_unrelated and is_unrelated(path, refusal, library, how)):
                        raise
                    names.append(str(path))
                    continue
                order.setdefault(case.source.file, len(order))
                shared = case.shared_lists() if len(documents) > 1 and is_joint is not False else []
                if shared and (is_joint or not any(fact.only_on_request for fact in shared)):
                    waiting[case] = path
                else:
                    apart.update([case.kind.name] if shared else [])
                    judge(path, case)
        faults = together.pool(waiting)
        for case, path in waiting.items():
            with _noting_errors(run, str(path)):
                if case in faults:
                    raise faults[case]
                judge(path, case)
        run.put_in_order(order)
        for kind, count in (pair for pair in apart.items() if pair[1] > 1):
            hint = "Add --together to compare their rows, or --separately to silence this."
            run.warnings.append(Diagnostic(f"The {count} {kind} files were each judged alone.", hint=hint))
        run.warnings += waivers.unmatched()
    if names:
        run.warnings.append(Diagnostic(f"Passed over, as they are not documents: {listed(names, most=50)}."))
    if not (run.results or run.errors):  # Every file was unrelated, so there is no verdict to report.
        console.print_errors(run.warnings, "warning")
        return
    if output:
        console.refuse_to_overwrite(output, [*documents, *spreadsheets, *options.files_in_use(library)])
    _report(run, form, output)
    raise click.exceptions.Exit(run.status())


def _note_unread(run: Run, spreadsheets: list[Path], documents: list[Path]) -> None:
    """Each is an error, unless it seems to have been saved again in a form that can be read."""
    by_stem = {document.parent / document.stem: document for document in documents}
    for file in dict.fromkeys(file for file in spreadsheets if file not in documents):
        message = f"This spreadsheet was not checked, as {file.suffix} files cannot be read."
        if copy := by_stem.get(file.parent / file.stem):
            run.warnings.append(Diagnostic(message, str(file), hint=f"See that {copy.name} holds the same."))
        else:
            run.errors.append(Diagnostic(message, str(file), hint=SAVE_AS))


def _most(form: str, limit: int | None, include_all: bool) -> int | None:
    if limit is not None and form not in ("text", "json"):
        raise click.UsageError("--limit is only for text and JSON.")
    if limit is None and not (include_all and form == "text"):
        return FORMATS[form].most
    return limit or None


@contextmanager
def _noting_errors(run: Run, file: str | None = None) -> Iterator[None]:
    try:
        yield
    except ClausewiseError as error:
        run.add_errors(error.diagnostics)
    except MemoryError:
        run.add_errors((OUT_OF_MEMORY.within(file),))


def _report(run: Run, form: str, output: Path | None) -> None:
    if form != "json" or output:
        console.print_errors(run.errors)
    if form not in ("text", "json") or output:
        console.print_errors(run.warnings, "warning")
    if form == "text" and not output:
        console.say(text_report(run, console.pen_for(sys.stdout)))
    else:
        console.emit(written(run, form), output)
