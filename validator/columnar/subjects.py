"""Picks out the rows that a waiver, or a question about one subject, may concern."""

from collections.abc import Collection

import numpy as np

from validator.columnar.integers import Array
from validator.columnar.keys import hashes_of, hashes_of_values
from validator.columnar.scanner import Batch, Scanner
from validator.values.types import Text


def may_be_about(subjects: Collection[str], batch: Batch, scanner: Scanner) -> Array:
    """A subject is a row's keys with / between them, or else its number."""
    if not subjects:
        return np.zeros(len(batch), bool)
    if not (shape := scanner.shape).keys:
        numbers = [int(subject) for subject in subjects if subject.isdecimal() and len(subject) < 19]
        return np.isin(batch.start + 1 + np.arange(len(batch)), numbers)
    first = shape.facts[shape.keys[0]]
    parts = [subject.split("/") for subject in subjects]
    openings = ["/".join(each[:count]) for each in parts for count in range(1, len(each) + 1)]
    keys = openings if isinstance(first.type, Text) else [scanner.key(first, text) for text in openings]
    return np.isin(hashes_of(batch.columns[first]), hashes_of_values(keys))
