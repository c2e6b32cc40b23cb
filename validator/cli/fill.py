"""clausewise fill"""

from pathlib import Path

import click

from validator.checking import pipeline
from validator.cli import console, inputs, options
from validator.documents.options import ReadOptions
from validator.drafting.filling import fill
from validator.drafting.writing import write_json
from validator.engine.judge import Case
from validator.readers import structured
from validator.reports.run import Status
from validator.reports.terminal import Pen


@click.command("fill")
@click.argument("path", metavar="FILE", type=options.PATH)
@options.output_option
@options.reading_options
@options.library_options
def fill_command(
    path: Path, output: Path | None, how: ReadOptions, rules: Path | None, data: Path | None
) -> None:
    """Print a document with each absent value that the rules fix filled in.

    \b
    FILE may be - for standard input, and is never changed. Exit status:
      2  the file, a rule file or the usage is faulty
      3  a value could not be filled; standard error says why
      0  otherwise
    """
    library = options.open_library(rules, data)
    source = pipeline.read_source(inputs.input_at(path), library, how)
    if output:
        console.refuse_to_overwrite(output, [path, *options.files_in_use(library)])
    filling = fill(Case(source, *library.identify(source)))
    text = source.text
    if text and filling.filled and structured.is_yaml(text, source.file):
        from validator.drafting.yaml_editing import with_values

        text = with_values(text, filling.filled, filling.data)
    elif filling.filled or text is None:
        text = f"{write_json(filling.data)}\n"
    # A document is UTF-8 whatever the console's encoding, which might not hold its words.
    console.emit(text.encode(errors="backslashreplace"), output)
    for why in filling.unfilled:
        console.say(Pen()(f"{why.place}: {why.message}"), err=True)
    raise click.exceptions.Exit(Status.UNDECIDED if filling.unfilled else Status.OK)
