"""Judges the same input on the reference evaluator alone, and on the columnar path."""

from contextlib import contextmanager

import pytest

from validator.checking import pipeline
from validator.columnar import cells, kernels
from validator.columnar.rows import listed, tables
from validator.documents.options import ReadOptions
from validator.engine.tally import Listing
from validator.errors import ClausewiseError
from validator.readers.inputs import Input

# With no finding listed, every count is the columns' own. With all, they word them too.
LISTINGS = (Listing(most=0), Listing(), Listing(include_all=True, most=2))


@contextmanager
def reference_only():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "MANY_ROWS", float("inf"))
        patch.setattr(pipeline, "MANY_BYTES", float("inf"))
        yield


@contextmanager
def by_column(rows=1000, block_bytes=100_000, as_if_large=True):
    """`as_if_large` has a few rows take the ways that are meant for many."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "MANY_ROWS", 1)
        patch.setattr(pipeline, "MANY_BYTES", 1)
        patch.setattr(listed, "ROWS", rows)
        patch.setattr(tables, "BLOCK_BYTES", block_bytes)
        if as_if_large:
            patch.setattr(kernels, "FEW", 2)
            patch.setattr(cells, "_SAMPLE", 6)
            patch.setattr(cells, "_REPETITIVE", 3)
        yield


def judged(content, file, library, listing, options=ReadOptions()):  # noqa: B008
    """The case, and all that can be seen of its judgment: the result with exact values, or the errors."""
    try:
        case = pipeline.open_case(Input.of_bytes(content, file), library, options)
        result = case.result(listing)
    except ClausewiseError as error:
        return None, error.diagnostics
    exact = [case.evaluator.about(report.value, case.document) for report in case.kind.reports]
    return case, (result, exact, case.source.digest, case.tally.counts)


def agreed(content, file, library, options=ReadOptions(), listings=LISTINGS, **batching):  # noqa: B008
    """Asserts that both paths give the same. Returns how many outcomes the columns decided, and that same."""
    decided = 0
    for listing in listings:
        with reference_only():
            _, expected = judged(content, file, library, listing, options)
        with by_column(**batching):
            case, actual = judged(content, file, library, listing, options)
        assert actual == expected
        decided = max(decided, getattr(case, "by_column", 0))
    return decided, expected
