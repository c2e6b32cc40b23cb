"""clausewise profile"""

from pathlib import Path

import click

from validator.checking.pipeline import drafted_profile
from validator.cli import console, inputs, options
from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError, Diagnostic


@click.command("profile")
@click.argument("path", metavar="FILE", type=options.PATH)
@options.output_option
@options.reading_options
@options.library_options
def profile_command(
    path: Path, output: Path | None, how: ReadOptions, rules: Path | None, data: Path | None
) -> None:
    """Draft a profile for another system's export.

    It is a guess from the headings and cells: confirm each line, and replace each "?".
    """
    if output and output.is_file():
        hint = "Give --output another name."
        raise ClausewiseError(Diagnostic("A draft never replaces a file.", str(output), hint=hint))
    console.emit(
        drafted_profile(inputs.input_at(path), options.open_library(rules, data), how).explained, output
    )
