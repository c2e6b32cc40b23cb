"""The figures, as Markdown."""

import os
import platform
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmark.races import Contender, Race
from benchmark.runs import run

PACKAGES = ["zen-engine", "openfisca-core", "check-jsonschema", "python-calamine", "polars", "pyarrow"]
MIB = 2**20


class Score(NamedTuple):
    """The time of its fastest round, and the memory of its largest."""

    contender: Contender
    seconds: float
    peak_bytes: int
    wrong_answers: int | None


def machine(peers: Path) -> str:
    ask = "import importlib.metadata as m, sys; print(*map(m.version, sys.argv[1:]))"
    versions = run([peers / "python", "-c", ask, *PACKAGES]).output.split()
    packages = ", ".join(f"{name} {version}" for name, version in zip(PACKAGES, versions, strict=True))
    system = f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores"
    return f"These figures are from {system} and Python {platform.python_version()}, beside\n{packages}."


def table(race: Race, scores: Sequence[Score]) -> str:
    seconds = {score.contender.name: score.seconds for score in scores}

    def row(score: Score) -> Iterator[str]:
        yield score.contender.name
        yield f"{score.seconds:.2f}"
        yield f"{score.peak_bytes // MIB:,}"
        yield "" if score.wrong_answers is None else f"{score.wrong_answers:,}"
        yield "; ".join(
            f"{score.seconds / seconds[name]:.2f} × {name.removeprefix('clausewise, ')}"
            for name in score.contender.against
        )

    header = [race.title, "Seconds", "Peak MiB", "Wrong answers", "Time, as a multiple"]
    lines: list[Iterable[str]] = [header, ["---", "---:", "---:", "---:", "---"], *map(row, scores)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
