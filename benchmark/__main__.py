from pathlib import Path

import click

from benchmark import report, workbook
from benchmark.cold import cold_check
from benchmark.contenders import race
from benchmark.jobs import JOBS
from benchmark.runs import ROOT

PARTS = [*JOBS, "workbook", "cold"]


@click.command()
@click.option(
    "--rows", type=click.IntRange(min=10), help="Rows for each job, in place of the whole network's."
)
@click.option("--only", type=click.Choice(PARTS), multiple=True, help="Run this part alone. May be repeated.")
@click.option(
    "--peers",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    default=ROOT / ".venv-bench" / "bin",
    help="The bin folder of the environment that has the `bench` extra.",
)
def main(rows: int | None, only: tuple[str, ...], peers: Path) -> None:
    """Measure clausewise beside its peers, and print the figures as Markdown."""
    click.echo(report.method(peers))
    for part in only or PARTS:
        click.echo()
        if part in JOBS:
            click.echo(report.race_section(race(JOBS[part], rows or JOBS[part].rows, peers)))
        elif part == "workbook":
            click.echo(workbook.workbook_section(rows or workbook.ROWS, peers))
        else:
            click.echo(report.cold_section(cold_check(peers)))


if __name__ == "__main__":
    main()
