"""clausewise test"""

import sys
from pathlib import Path

import click

from validator.authoring.examples import all_examples, run_example
from validator.cli import console, options
from validator.errors import ClausewiseError, counted
from validator.reports.run import Status
from validator.reports.terminal import Pen
from validator.rulebooks.rulebook import Rulebook


@click.command("test")
@options.folder_argument
@click.option("--mutate", is_flag=True, help="Also report each small change that no example would notice.")
@options.library_options
def test_command(folder: Path | None, mutate: bool, rules: Path | None, data: Path | None) -> None:
    """Run the examples in rule files.

    DIR is laid out like the shipped rules, which are the default, or is one arrangement's folder.
    """
    library, names = options.open_rules(folder, rules, data)
    pen = console.pen_for(sys.stdout)
    passed = failed = 0
    faulty = False
    for name in names:
        try:
            rulebook = library.rulebook(name)
        except ClausewiseError as error:
            console.print_errors(error.diagnostics)
            faulty = True
            continue
        outcomes = [run_example(rulebook, kind, example) for kind, example in all_examples(rulebook)]
        failures = list(dict.fromkeys(filter(None, outcomes)))
        for failure in failures:
            console.say(f"{pen(failure.place, 'strong')}  {pen('fail', 'fail')}  {pen(failure.message)}")
            console.say(f"  {pen(failure.hint)}")
        console.say(f"{pen(name, 'strong')}: {counted(len(outcomes), 'example')}")
        passed, failed = passed + outcomes.count(None), failed + len(failures)
    console.say(f"{passed} passed, {failed} failed")
    if not faulty and not passed + failed:
        console.say("No example was found.", err=True)
        faulty = True
    if mutate and not faulty and not failed:
        failed = _mutate([library.rulebook(name) for name in names], folder or library.roots[0], pen)
    raise click.exceptions.Exit(Status.ERROR if faulty else Status.FAILED if failed else Status.OK)


def _mutate(rulebooks: list[Rulebook], folder: Path, pen: Pen) -> int:
    from validator.authoring.mutation import mutation_test

    trial = mutation_test(rulebooks, folder)
    for label, faults in (("survivor", trial.survivors), ("stale", trial.stale_marks)):
        for fault in faults:
            console.say(f"{pen(fault.place, 'strong')}  {pen(label, 'fail')}  {pen(fault.message)}")
            console.say(f"  {pen(fault.hint)}")
    console.say(
        f"{counted(trial.tried, 'change')} tried: {trial.noticed:,} noticed, {trial.marked:,} marked as "
        f"meaning the same, {len(trial.survivors):,} survived"
    )
    return len(trial.survivors) + len(trial.stale_marks)
