"""clausewise list, template and schema"""

import json
import sys
from importlib import resources
from pathlib import Path

import click

from validator.cli import console, options
from validator.drafting.schema import json_schema
from validator.drafting.starters import STARTER_FORMATS, lost_in
from validator.drafting.template import starter
from validator.drafting.writing import write_json
from validator.drafting.year_starter import Shortfall, starts_by_year, year_starter
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.reports.catalogue import catalogue_data, catalogue_text
from validator.reports.terminal import Pen


@click.command("list")
@click.argument("names", metavar="[ARRANGEMENT]...", nargs=-1)
@click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to list them."
)
@options.library_options
def list_command(names: tuple[str, ...], form: str, rules: Path | None, data: Path | None) -> None:
    """Show the arrangements, their kinds of document, their rules, what is on record, and their clauses."""
    library = options.open_library(rules, data)
    rulebooks = [library.rulebook(name) for name in names or library.folders]
    if form == "json":
        console.say(json.dumps({"arrangements": list(map(catalogue_data, rulebooks))}, indent=2))
    else:
        pen = console.pen_for(sys.stdout)
        console.say("\n\n".join("\n".join(catalogue_text(rulebook, pen)) for rulebook in rulebooks))


@click.command("template")
@click.argument("name", metavar="ARRANGEMENT")
@click.argument("kind")
@click.option("--year", metavar="YEAR", help="Give what is on record for this year, and no sample values.")
@click.option(
    "--format",
    "form",
    type=click.Choice(list(STARTER_FORMATS)),
    help="By default, as the ending of --output says, or else JSON.",
)
@options.output_option
@options.library_options
def template_command(
    name: str,
    kind: str,
    year: str | None,
    form: str | None,
    output: Path | None,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Write a starter document. Without --year, it holds sample values to replace."""
    rulebook = options.open_library(rules, data).rulebook(name)
    arrangement, of_kind = rulebook.arrangement, rulebook.arrangement.kind(kind)
    form = form or options.format_for(output, STARTER_FORMATS, "json")
    if year is None:
        document = starter(arrangement, of_kind)
        advice = ["These values are samples. For the figures on record, add --year YEAR."]
        advice *= starts_by_year(rulebook, of_kind)
    else:
        document, shortfalls = year_starter(rulebook, of_kind, year)
        advice = [*(_mending(each, name) for each in shortfalls), *lost_in(form, of_kind, document)]
    content = STARTER_FORMATS[form].write(arrangement, of_kind, document)
    if STARTER_FORMATS[form].binary:
        console.refuse_terminal(output)
    if output and output.is_file() and output.stat().st_size:
        hint = "Give --output another name, or remove the file first."
        raise ClausewiseError(Diagnostic("A starter would overwrite this file.", str(output), hint=hint))
    console.emit(content, output)
    for line in advice:
        console.say(Pen()(line), err=True)


def _mending(shortfall: Shortfall, arrangement: str) -> str:
    table, facts, (first, *others) = shortfall
    blank = f"Left blank: {listed(facts, most=len(facts))}."
    if table is None:
        return f"{blank} {first}"
    more = f" (or for {len(others)} more)" if others else ""
    return (
        f"{blank} The table {table} has nothing on record for {first}{more}. To add it, run"
        " 'clausewise record FILE --source TEXT --data DIR' on an approved document that has it, or on a"
        f" sheet of rows with '--arrangement {arrangement} --table {table}'."
    )


@click.command("schema")
@click.argument("name", metavar="ARRANGEMENT", required=False)
@click.argument("kind", required=False)
@click.option("--report", is_flag=True, help="Print the schema of check's JSON output instead.")
@options.output_option
@options.library_options
def schema_command(
    name: str | None,
    kind: str | None,
    report: bool,
    output: Path | None,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Print the JSON Schema (2020-12) of a kind of document."""
    library = options.open_library(rules, data)
    console.refuse_to_overwrite(output, options.files_in_use(library))
    if report and not name:
        console.emit(resources.files("validator.reports").joinpath("report.schema.json").read_bytes(), output)
    elif name and kind and not report:
        arrangement = library.rulebook(name).arrangement
        console.emit(write_json(json_schema(arrangement, arrangement.kind(kind))), output)
    else:
        raise click.UsageError("Give an arrangement and a kind, or else --report.")
