from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmark import report
from benchmark.races import RACES, Race, Setting
from benchmark.report import Score
from benchmark.runs import ROOT, run

MOST_BYTES = 2**30


def scores_of(race: Race) -> Iterator[Score]:
    """The contenders take turns, so that a slow spell of the machine falls on them all."""
    rounds = [[run(each.command, each.statuses) for each in race.contenders] for _ in range(race.rounds)]
    for contender, runs in zip(race.contenders, zip(*rounds, strict=True), strict=True):
        wrong = max(map(contender.mark, {each.output for each in runs})) if contender.mark else None
        yield Score(contender, min(r.seconds for r in runs), max(r.peak_bytes for r in runs), wrong)


@click.command()
@click.option("--rows", type=click.IntRange(min=10), help="Rows for each job, in place of its own number.")
@click.option("--only", type=click.Choice(list(RACES)), multiple=True, help="Run just this. May be repeated.")
@click.option(
    "--peers",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    default=ROOT / ".venv-bench" / "bin",
    help="The bin folder of the environment that has the `bench` extra.",
)
def main(rows: int | None, only: tuple[str, ...], peers: Path) -> None:
    """Measure clausewise beside its peers, and print the figures as Markdown.

    It fails if clausewise gives a wrong answer or takes 1 GiB of memory.
    """
    click.echo(report.machine(peers))
    ours = []
    for name in only or RACES:
        with TemporaryDirectory() as scratch:
            race = RACES[name](Setting(rows, peers, Path(scratch)))
            scores = list(scores_of(race))
        click.echo(f"\n{report.table(race, scores)}")
        ours += [score for score in scores if score.contender.is_ours]
    if any(score.wrong_answers or score.peak_bytes >= MOST_BYTES for score in ours):
        raise click.ClickException("clausewise gave a wrong answer, or took 1 GiB of memory.")


if __name__ == "__main__":
    main()
