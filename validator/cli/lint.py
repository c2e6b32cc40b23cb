"""clausewise lint"""

import json
import sys
from pathlib import Path

import click

from validator.authoring.lint import lint
from validator.cli import console, options
from validator.errors import ClausewiseError, Diagnostic, counted
from validator.reports.run import Status
from validator.reports.text import error_lines

_JSON_FORMAT = 1
_JSON_FIELDS = ("file", "line", "column", "message", "hint")


@click.command("lint")
@options.folder_argument
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
@options.library_options
def lint_command(folder: Path | None, form: str, rules: Path | None, data: Path | None) -> None:
    """Find slips in rule files: what is unused, untested, unreachable or uncited.

    DIR is laid out like the shipped rules, which are the default, or is one arrangement's folder.
    """
    findings, errors = _lint(folder, rules, data)
    if form == "json":
        report = {"format": _JSON_FORMAT, "findings": _as_json(findings), "errors": _as_json(errors)}
        console.say(json.dumps(report, indent=2))
    else:
        console.print_errors(errors)
        pen = console.pen_for(sys.stdout)
        for finding in findings:
            console.say("\n".join(error_lines(finding, pen, "warning")))
        console.say(f"{counted(len(findings), 'warning')}, {counted(len(errors), 'error')}")
    raise click.exceptions.Exit(Status.ERROR if errors else Status.FAILED if findings else Status.OK)


def _lint(
    folder: Path | None, rules: Path | None, data: Path | None
) -> tuple[list[Diagnostic], list[Diagnostic]]:
    try:
        library, names = options.open_rules(folder, rules, data)
    except ClausewiseError as error:
        return [], list(error.diagnostics)
    rulebooks = []
    errors: list[Diagnostic] = []
    for name in names:
        try:
            rulebooks.append(library.rulebook(name))
        except ClausewiseError as error:
            errors += error.diagnostics
    # An arrangement that does not load may be the one that uses a module's fact.
    folders = [library.folders[book.arrangement.name] for book in rulebooks] if errors else library.roots[:1]
    return lint(rulebooks, folders), list(dict.fromkeys(errors))


def _as_json(diagnostics: list[Diagnostic]) -> list[dict[str, object]]:
    return [{name: getattr(diagnostic, name) for name in _JSON_FIELDS} for diagnostic in diagnostics]
