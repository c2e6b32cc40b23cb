"""The benchmark's data and its exact answers. No peer is needed."""

import json
import sys

import click
import pytest

import validator
from benchmark import marking
from benchmark.data import files
from benchmark.data.sample import Sample
from benchmark.jobs import ARRANGEMENT, JOBS
from benchmark.runs import run

ROWS = 450


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_exact_answers_agree_with_the_rules(job, tmp_path):
    # Nearly every row is ordinary, so take as many of each rarer sort as of those.
    large = files.generate(job.name, 25_000)
    sorts = [large.wrong, large.on_boundary, ~large.wrong & ~large.on_boundary]
    rows = sorted({row for sort in sorts for row in sort.nonzero()[0][: ROWS // 3]})
    sample = Sample(large.table.take(rows), large.wrong[rows], large.on_boundary[rows])
    file = files.write(sample, tmp_path / "sample.csv")

    result = validator.check(file.path, arrangement=ARRANGEMENT, kind=job.kind)

    assert {(found.subject, found.outcome) for found in result.findings} == {
        (key, "fail") for key in file.wrong_ids()
    }
    assert result.counts["fail"] == ROWS // 3


@pytest.mark.parametrize("job", JOBS)
def test_data_is_seeded_and_mixed_as_stated(job):
    sample = files.generate(job, 20_000)
    assert sample.table == files.generate(job, 20_000).table
    assert 0.007 < sample.wrong.mean() < 0.013
    assert sample.on_boundary.mean() > 0.05


@pytest.mark.parametrize(
    ("outcomes", "passes", "wrong"),
    [
        ({"a": "fail"}, 2, 0),
        ({}, 3, 1),
        ({"b": "fail"}, 2, 2),
        ({"a": "unknown"}, 2, 1),
        ({"a": "fail", "b": "review"}, 1, 1),
        ({"a": "fail"}, 0, 2),
    ],
)
def test_any_answer_but_the_right_one_is_marked_wrong(outcomes, passes, wrong, tmp_path):
    file = files.DataFile(tmp_path / "three.csv", rows=3)
    file.answers.write_text("a\n")
    findings = [{"subject": key, "outcome": outcome} for key, outcome in outcomes.items()]
    report = {"documents": [{"findings": findings, "counts": {"pass": passes}}]}
    assert marking.of_json(json.dumps(report), file) == wrong


@pytest.mark.parametrize(
    ("counts", "whole", "lacking"),
    [("1 fail, 1,999 pass", 0, 1999), ("2,000 pass", 1, 2000), ("1 fail, 1,999 unknown", 1999, 0)],
)
def test_a_text_report_is_marked_by_its_counts(counts, whole, lacking, tmp_path):
    file = files.DataFile(tmp_path / "a.csv", rows=2000)
    file.answers.write_text("a\n")
    output = f"a.csv:2  fail  clause 1\na.csv  fail  ({counts})"
    assert (marking.of_text(output, file), marking.of_undecided(output, file)) == (whole, lacking)


def test_peak_memory_is_the_contenders_own():
    ballast = b"x" * 100_000_000
    small = run([sys.executable, "-c", "pass"])
    large = run([sys.executable, "-c", f"b'x' * {len(ballast)}"])
    assert small.peak_bytes < len(ballast) < large.peak_bytes


def test_a_contender_that_breaks_is_not_timed():
    with pytest.raises(click.ClickException, match="Status 2"):
        run([sys.executable, "-c", "raise SystemExit(2)"])
