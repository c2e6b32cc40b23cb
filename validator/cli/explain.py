"""clausewise explain"""

import sys
from dataclasses import replace
from pathlib import Path

import click

from validator.checking.pipeline import open_case
from validator.cli import console, inputs, options
from validator.cli.settings import find_settings
from validator.cli.waiving import ProjectWaivers
from validator.documents.options import ReadOptions
from validator.engine.findings import NOTEWORTHY
from validator.engine.judge import Case
from validator.engine.rulings import Ruling
from validator.engine.tally import Listing
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.explain.calculation import Calculation, calculation
from validator.explain.working import Working, working
from validator.reports.run import Run
from validator.reports.text import text_report
from validator.reports.working_json import working_json
from validator.reports.working_text import branches_for, calculation_text, working_text

_MOST_OF_A_LONG_LIST = 3
_ONLY_THE_FIRST = (
    f"Of a list this long, only the first {_MOST_OF_A_LONG_LIST} findings of each rule and outcome are"
    " explained. Name any other with --subject."
)


@click.command("explain")
@click.argument("path", metavar="FILE", type=options.PATH)
@click.option("--rule", metavar="ID", help="Explain this rule, whatever its outcome.")
@click.option("--subject", metavar="S", help="Explain the findings about this subject, whatever they are.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to report.")
@click.option("--all", "include_all", is_flag=True, help="Explain the rules that pass or do not apply, too.")
@click.option("--full", is_flag=True, help="In text, show the whole tree, in the words of the rule files.")
@click.option("--strict", is_flag=True, help="Exit with 3 when a finding needs review.")
@options.reading_options
@options.library_options
def explain_command(
    path: Path,
    rule: str | None,
    subject: str | None,
    form: str,
    include_all: bool,
    full: bool,
    strict: bool,
    how: ReadOptions,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Show the working behind a document's findings.

    It explains those that check lists, or all if there are none. The exit status is that of check,
    for the whole document.
    """
    run = Run(strict=strict)
    explained: list[tuple[Ruling, str | None]] = []
    try:
        settings = find_settings()
        case = open_case(inputs.input_at(path), settings.library(rules, data), how)
        project = ProjectWaivers(settings)
        waivers = project.of(path)
        listing = Listing(include_all=True, most=_MOST_OF_A_LONG_LIST, subject=subject, worded=False)
        result = case.result(listing, waivers)
        rulings = _chosen(case, rule, subject)
        if not include_all and rule is None and subject is None:
            rulings = [ruling for ruling in rulings if ruling.outcome in NOTEWORTHY] or rulings
        notices = result.notices + [_ONLY_THE_FIRST] * (case.is_batched and subject is None)
        run.add(case, replace(result, unlisted={}, notices=notices))
        run.warnings = project.unmatched()
        explained = [(ruling, waivers.match(ruling) if waivers else None) for ruling in rulings]
    except ClausewiseError as error:
        if form == "text":
            raise
        run.add_errors(error.diagnostics)
    pen, branches = console.pen_for(sys.stdout), branches_for(sys.stdout.encoding)
    if form == "json":
        console.say(working_json(run, sorted((working(case, *each) for each in explained), key=_order)))
    elif full:
        workings = sorted((working(case, *each) for each in explained), key=_order)
        trees = [working_text(case.source, each, pen, branches) for each in workings]
        console.say("\n\n".join([*trees, text_report(run, pen)]))
    else:
        worked = sorted((calculation(case, *each) for each in explained), key=_order)
        sums = [calculation_text(case.source.file, each, pen, branches) for each in worked]
        console.say("\n\n".join([*sums, text_report(run, pen)]))
    raise click.exceptions.Exit(run.status())


def _order(worked: Working | Calculation) -> tuple[int, int]:
    return worked.finding.outcome.rank, worked.finding.line or 0


def _chosen(case: Case, rule_id: str | None, subject: str | None) -> list[Ruling]:
    rules = [rule for rule in case.kind.rules if rule_id in (None, rule.id)]
    if rule_id is not None and not rules:
        message = f"There is no rule called {quoted(rule_id)} for {case.kind.name}."
        hint = suggestion(rule_id, (rule.id for rule in case.kind.rules))
        raise ClausewiseError(Diagnostic(message, case.source.file, hint=hint))
    rulings = [ruling for rule in rules for ruling in case.rulings(rule)]
    chosen = [ruling for ruling in rulings if subject in (None, ruling.subject)]
    if subject is not None and not chosen:
        message = f"No finding{f' of {rule_id}' if rule_id else ''} has the subject {quoted(subject)}."
        hint = suggestion(subject, filter(None, (ruling.subject for ruling in rulings)))
        raise ClausewiseError(Diagnostic(message, case.source.file, hint=hint or "Leave out --subject."))
    return chosen
