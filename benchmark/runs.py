"""Times whole processes."""

import shlex
import subprocess
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import click

ROOT = Path(__file__).parents[1]
STOPWATCH = [sys.executable, "-I", "-S", Path(__file__).with_name("stopwatch.py")]

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str


def run(command: Command, statuses: Collection[int] = (0,)) -> Run:
    with TemporaryDirectory() as folder:
        output = Path(folder, "output")
        watched = subprocess.run([*STOPWATCH, output, *command], cwd=ROOT, capture_output=True, text=True)
        shown = shlex.join(map(str, command))
        if watched.returncode:
            raise click.ClickException(f"Could not start {shown}\n{watched.stderr}")
        status, seconds, peak_bytes = watched.stdout.split()
        printed = output.read_text(encoding="utf-8")
    if int(status) not in statuses:
        raise click.ClickException(f"Status {status} from {shown}\n{printed[-2000:]}{watched.stderr}")
    return Run(float(seconds), int(peak_bytes), printed)
