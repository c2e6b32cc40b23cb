"""clausewise export"""

from pathlib import Path

import click

from validator.checking import exports
from validator.cli import console, inputs, options
from validator.cli.settings import find_settings
from validator.cli.waiving import ProjectWaivers
from validator.documents.options import ReadOptions
from validator.errors import Diagnostic, counted
from validator.language.model import Outcome
from validator.reports.exports import as_csv, as_workbook


@click.command("export")
@click.argument("name")
@click.argument("path", metavar="FILE", type=options.PATH)
@options.output_option
@options.reading_options
@options.library_options
def export_command(
    name: str, path: Path, output: Path | None, how: ReadOptions, rules: Path | None, data: Path | None
) -> None:
    """Write a table that the rules draw from a document, such as its disputes.

    It is CSV, or a workbook if --output ends in .xlsx. 'clausewise list' names each kind's exports.
    The exit status is 0 when the table is written, whatever the verdict.
    """
    suffix = output.suffix.lower() if output else ""
    if suffix not in ("", ".csv", ".txt", ".xlsx"):
        raise click.BadParameter("An export ends in .csv or .xlsx.", param_hint="--output")
    settings, file = find_settings(), inputs.input_at(path)
    library = settings.library(rules, data)
    if output:
        profile = [Path(how.profile.file)] if how.profile else []
        console.refuse_to_overwrite(output, [path, *profile, *options.files_in_use(library)])
    export, case = exports.open_export(name, file, library, how)
    table = exports.exported(export, case, ProjectWaivers(settings).of(path))
    console.emit(as_workbook(table) if suffix == ".xlsx" else as_csv(table), output)
    cautions = list(table.result.likely_causes)
    open_ones = table.result.counts[Outcome.UNKNOWN] + table.result.counts[Outcome.REVIEW]
    if open_ones and export.is_of_failures:
        cautions.append(
            f"It leaves out {counted(open_ones, 'finding')} that could not be decided; 'check' lists them."
        )
    console.print_errors((Diagnostic(caution, file.name) for caution in cautions), "warning")
