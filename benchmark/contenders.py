"""How each contender is run, and how its answers are marked."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmark.data.files import DataFile, cached
from benchmark.jobs import ARRANGEMENT, Job
from benchmark.runs import Run, best_runs, run

CLAUSEWISE = Path(sys.executable).with_name("clausewise")
ROUNDS = 5
JUDGED = (0, 1, 3)  # The statuses of a check that reached a verdict.


@dataclass(frozen=True)
class Score:
    rows: int
    run: Run
    wrong_answers: int | None = None
    evaluation_seconds: float | None = None


@dataclass(frozen=True)
class Race:
    job: Job
    clausewise: Score
    clausewise_json: Score
    clausewise_tenth: Score
    zen_engine: Score
    openfisca: Score
    bare_read: Score


def check_command(job: Job, file: DataFile) -> list[str | Path]:
    return [CLAUSEWISE, "check", file.path, "--arrangement", ARRANGEMENT, "--kind", job.kind]


def wrong_answers(report: dict, file: DataFile, cross_checks: int = 0) -> int:
    """Rows that are wrongly failed, wrongly passed, left undecided or never judged."""
    [document] = report["documents"]
    outcomes = {finding["subject"]: finding["outcome"] for finding in document["findings"]}
    right = dict.fromkeys(file.wrong_ids(), "fail")
    mistaken = sum(outcomes.get(key) != right.get(key) for key in outcomes.keys() | right.keys())
    unjudged = file.rows * (1 + cross_checks) - document["counts"]["pass"] - len(outcomes)
    return max(mistaken, abs(unjudged))


def evaluation_seconds(job: Job, file: DataFile) -> float:
    command = [sys.executable, "-m", "benchmark.evaluation", job.name, file.path]
    return min(float(run(command).output) for _ in range(ROUNDS))


def peer_score(best: Run, file: DataFile) -> Score:
    verdict = json.loads(best.output)
    return Score(
        file.rows, best, len(set(verdict["failed"]) ^ file.wrong_ids()), verdict["evaluation_seconds"]
    )


def race(job: Job, rows: int, peers: Path) -> Race:
    """The text report leaves findings out, so it is the JSON run that is marked."""
    file, tenth = cached(job.name, rows), cached(job.name, rows // 10)
    check = check_command(job, file)
    peer_commands = (
        [peers / "python", "-m", f"benchmark.peers.{name}", job.name, file.path]
        for name in ("openfisca", "bare_read", "zen_engine")
    )
    commands = [check_command(job, tenth), check, *peer_commands, [*check, "--format", "json"]]
    of_tenth, text, openfisca, bare_read, zen_engine, as_json = best_runs(commands, JUDGED, ROUNDS)
    return Race(
        job,
        clausewise=Score(rows, text, evaluation_seconds=evaluation_seconds(job, file)),
        clausewise_json=Score(
            rows, as_json, wrong_answers(json.loads(as_json.output), file, job.cross_checks)
        ),
        clausewise_tenth=Score(tenth.rows, of_tenth),
        zen_engine=peer_score(zen_engine, file),
        openfisca=peer_score(openfisca, file),
        bare_read=Score(int(bare_read.output), bare_read),
    )
