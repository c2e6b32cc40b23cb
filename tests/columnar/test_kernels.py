"""Each kernel, on every pair of values at a tie, a boundary or the edge of a machine's integers.

A total that weighs each row differently is the same on both paths only if every row's value is.
"""

import json
from itertools import product

import numpy as np
import pytest
from both_paths import agreed
from typed_rules import FACTS, RATES

from support import write_rules
from validator.columnar.keys import may_repeat
from validator.engine.tally import Listing
from validator.rulebooks.library import Library

NUMBERS = [
    "a",
    "a + d",
    "a - d",
    "a * d",
    "sum of (a, d, a, d, a, d, a, d, a, d, a)",
    "a / d",
    "a / d + d / a",
    "a / d * d",
    "-a",
    "magnitude of a",
    "a limited to d",
    "a in excess of d",
    "greater of (1, a) * d",
    "lesser of (a, d, 1 / d)",
    *(f"a rounded {way}to the nearest d" for way in ("", "up ", "down ")),
    "magnitude of a rounded to the nearest 1",
]
COMPARISONS = ["is", "is not", "exceeds", "is at most", "is less than", "is at least"]
OF_DATES = [
    "days in (start through finish) / 1 day",
    "days between (start, finish) / 1 day",
    "days between (3 days after start, 2 days before finish) / 1 day",
    "days between (earlier of (start, finish), later of (opened, finish)) / 1 day",
    "rate from rates for colour on start",
    "sum of (days in p / 1 day * (rate from rates for colour on last day of p) + 1"
    " for each p in (start through finish) split at changes in rates)",
]
ORDERINGS = ["is", "is not", "is after", "is on or before", "is before", "is on or after"]
DAYS = ["2027-09-29", "2027-09-30", "2027-10-01", "2027-10-02", "2027-10-10", "2027-10-11", "2028-02-29"]


def library_of(folder, numbers, truths):
    reports = [f"sum of (({form}){weight} for each row)" for form in numbers for weight in ("", " * serial")]
    reports += [f"sum of (serial for each row where {form})" for form in truths]
    rules = (
        FACTS.replace("KEYS", "keyed by id") + 'rule row.any for each row "A" requires yes or else "No."\n'
    )
    root = write_rules(folder, rules + "\n".join(f"report r{n} as {each}" for n, each in enumerate(reports)))
    (root / "trial" / "tables").mkdir()
    (root / "trial" / "tables" / "rates.yaml").write_text(RATES)
    return Library(root), len(reports)


def compared(library, rows):
    rows = [{"id": f"r{n}", "serial": n * n + 1, **row} for n, row in enumerate(rows)]
    content = json.dumps({"arrangement": "trial", "kind": "ledger", "rows": rows}).encode()
    return agreed(content, "a.json", library, listings=[Listing()])


@pytest.fixture(scope="module")
def arithmetic(tmp_path_factory):
    truths = [f"{left} {test} d" for test in COMPARISONS for left in ("a", "a * a / d")]
    return library_of(tmp_path_factory.mktemp("rules"), NUMBERS, truths)


@pytest.mark.parametrize(
    "figures",
    [
        ["0.5", "1", "1.5", "2", "-0.5", "-1", "-2.5", "3"],
        ["3", "2147483647", "2147483648", "3037000499", "3037000500", "-3037000500", "4294967295"],
        ["1", "999999999999999999", "999999999999999998", "576460752303423488", "999999999999999989", "7"],
        ["0.000000001", "-0.000000007", "4611686018.42738790", "-9223372036.85477581", "1", "0.5"],
    ],
    ids=["ties", "products", "sums", "scales"],
)
def test_arithmetic(arithmetic, figures):
    library, count = arithmetic
    decided, (result, *_) = compared(library, [{"a": a, "d": d} for d, a in product(figures, repeat=2)])
    assert (decided, len(result.values)) == (len(figures) ** 2, count)


def test_dates(tmp_path):
    truths = [*(f"start {test} finish" for test in ORDERINGS), "opened is within (start through finish)"]
    library, count = library_of(tmp_path, OF_DATES, truths)
    days = product(DAYS[1:3], DAYS, DAYS)
    rows = [{"opened": a, "start": b, "finish": c, "colour": "red"} for a, b, c in days]
    decided, (result, *_) = compared(library, rows)
    assert (decided, len(result.values)) == (len(rows), count)


@pytest.mark.parametrize(
    ("fact", "cell", "is_sound"),
    [
        ("b", "0.0", True),
        ("b", "-0.1", False),
        ("c", "10.0", True),
        ("c", "11", False),
        ("c", "9.5", False),
        ("share", "100%", True),
        ("share", "1.001", False),
        ("share", "0.0", False),
    ],
)
def test_a_cell_at_its_limit(arithmetic, fact, cell, is_sound):
    usual = [{fact: f"0.{n}" if fact == "share" else n, "a": 1, "d": 1} for n in range(1, 9)]
    _, (first, *_) = compared(arithmetic[0], [*usual, {fact: cell, "a": 1, "d": 1}])
    assert hasattr(first, "verdict") == is_sound


@pytest.mark.parametrize("count", [2, 1000, 1_300_000])
def test_one_repeat_among_many_hashes_is_found(count):
    hashes = np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0xD1342543DE82EF95)  # Odd, so all differ.
    assert not may_repeat(hashes)
    hashes[-1] = hashes[count // 3]
    assert may_repeat(hashes)
