"""Counts the wrong answers in what a contender gives."""

import csv
import json
import re
from collections.abc import Mapping
from pathlib import Path

from openpyxl import load_workbook

from benchmark.data.files import DataFile


def mistaken(outcomes: Mapping[str, str], file: DataFile) -> int:
    """Rows that are wrongly failed, wrongly passed or left undecided."""
    right = dict.fromkeys(file.wrong_ids(), "fail")
    return sum(outcomes.get(key) != right.get(key) for key in outcomes.keys() | right.keys())


def of_json(output: str, file: DataFile) -> int:
    """A row that is not listed must have passed something."""
    [document] = json.loads(output)["documents"]
    outcomes = {finding["subject"]: finding["outcome"] for finding in document["findings"]}
    return max(mistaken(outcomes, file), file.rows - len(outcomes) - document["counts"]["pass"])


def of_workbook(path: Path, file: DataFile) -> int:
    rows = load_workbook(path, read_only=True)["Findings"].iter_rows(min_row=2, values_only=True)
    return mistaken({subject: outcome for outcome, _, subject, *_ in rows}, file)


def of_disputes(output: str, file: DataFile) -> int:
    return mistaken({row["subject"]: "fail" for row in csv.DictReader(output.splitlines())}, file)


def of_text(output: str, file: DataFile) -> int:
    """It lists only a few rows, so its counts are marked."""
    return abs(_count("fail", output) - len(file.wrong_ids())) + _count("unknown", output)


def of_undecided(output: str, file: DataFile) -> int:
    """No row can pass, and only one that is wrong in any case can fail."""
    failed = _count("fail", output)
    return abs(file.rows - failed - _count("unknown", output)) + max(failed - len(file.wrong_ids()), 0)


def of_peer(output: str, file: DataFile) -> int:
    return mistaken(dict.fromkeys(output.split(), "fail"), file)


def _count(outcome: str, output: str) -> int:
    found = re.search(rf"[( ]([\d,]+) {outcome}[,)]", output)
    return int(found[1].replace(",", "")) if found else 0
