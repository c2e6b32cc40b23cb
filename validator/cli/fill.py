"""clausewise fill"""

from pathlib import Path

import click

from validator.checking.filled_files import filled_file
from validator.cli import console, inputs, options
from validator.documents.options import ReadOptions
from validator.drafting.starters import STARTER_FORMATS
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.readers.forms import SUFFIXES
from validator.reports.run import Status
from validator.reports.terminal import Pen


@click.command("fill")
@click.argument("path", metavar="FILE", type=options.PATH)
@click.option("--suggest", is_flag=True, help="Also fill values that the rules allow but do not fix.")
@click.option(
    "--format",
    "form",
    type=click.Choice(list(STARTER_FORMATS)),
    help="By default, as the ending of --output says, or else YAML for YAML and JSON for the rest.",
)
@options.output_option
@options.reading_options
@options.library_options
def fill_command(
    path: Path,
    suggest: bool,
    form: str | None,
    output: Path | None,
    how: ReadOptions,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Print a document with each absent value that the rules fix filled in.

    \b
    FILE may be - for standard input, and is never changed. Exit status:
      2  the file, a rule file or the usage is faulty
      3  a value could not be filled; standard error says why
      0  otherwise
    """
    library = options.open_library(rules, data)
    form = form or options.format_for(output, STARTER_FORMATS, "")
    if output:
        console.refuse_to_overwrite(output, [path, *options.files_in_use(library)])
        if not form and output.suffix.lower() in SUFFIXES:
            hint = (
                f"End its name with {listed((each.suffixes[0] for each in STARTER_FORMATS.values()), 'or')}."
            )
            raise ClausewiseError(
                Diagnostic("A document cannot be written in this form.", str(output), hint=hint)
            )
    if form and STARTER_FORMATS[form].binary:
        console.refuse_terminal(output)
    filled = filled_file(inputs.input_at(path), library, how, form, suggesting=suggest)
    console.emit(filled.content, output)
    basis = [f"{name} {value}" for name, value in filled.basis.items()]
    for line in (
        *([f"Suggested with {listed(basis, most=len(basis))}."] if basis else []),
        *filled.notices,
        *(f"{why.place}: {why.message}" for why in filled.unfilled),
    ):
        console.say(Pen()(line), err=True)
    raise click.exceptions.Exit(Status.UNDECIDED if filled.unfilled else Status.OK)
