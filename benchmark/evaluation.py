"""Prints the seconds that clausewise takes to evaluate a file's rules, once its cells are typed columns."""

import sys
import time
from pathlib import Path

from benchmark.jobs import ARRANGEMENT, JOBS
from validator.checking import pipeline
from validator.columnar import passes
from validator.documents.options import ReadOptions
from validator.engine.tally import Listing
from validator.readers.inputs import Input
from validator.rulebooks.library import Library


def evaluation_seconds(kind: str, path: Path) -> float:
    """Each batch's refusals, rules and totals are timed again after the run, one batch after another."""
    work, batches = passes.Pass.evaluate, []

    def noting(run, batch):
        batches.append((run, batch))
        return work(run, batch)

    passes.Pass.evaluate = noting
    case = pipeline.open_case(Input.of_path(path), Library(), ReadOptions(ARRANGEMENT, kind))
    started = time.perf_counter()
    case.result(Listing(most=0))
    if batches:  # A short file has none: the reference evaluator has just judged it.
        started = time.perf_counter()
        for run, batch in batches:
            work(run, batch)
    return time.perf_counter() - started


if __name__ == "__main__":
    job, file = sys.argv[1:]
    print(evaluation_seconds(JOBS[job].kind, Path(file)))
