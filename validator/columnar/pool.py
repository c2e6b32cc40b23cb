"""A pool in which some list is too long to hold as records. Its rows are numbered on through every list."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from validator.columnar.columns import PLAIN, UNSURE, Coded, Column, is_exception
from validator.columnar.found_rows import FoundRows
from validator.columnar.integers import Array
from validator.columnar.keys import hashes_of, hashes_of_values
from validator.columnar.lists import LONGEST, Lists
from validator.columnar.lookups import HeldList
from validator.columnar.merging import Piece, merged, overwritten, widened
from validator.columnar.scope import Selection
from validator.columnar.sequence import FIRST, UNRANKED, Ranks, as_columns, preceding_positions
from validator.documents.records import Record
from validator.engine.evaluator import Evaluator, none_before
from validator.engine.matching import match_in
from validator.engine.pool import Call, Pool, rank
from validator.language import terms
from validator.language.declarations import Fact
from validator.values.unknown import Unknown, gaps_in


class HeldPool(Pool):
    """Only the reference evaluator can read a row of a list that is held as records."""

    def __init__(self, fact: Fact, holders: Sequence[Record], evaluator: Evaluator) -> None:
        super().__init__(fact, holders)
        assert fact.rows is not None
        self._shape = fact.rows
        self._starts = np.array(list(accumulate(map(len, self.lists), initial=0)))
        self._held = [
            (rows, int(start))
            for rows, start in zip(self.lists, self._starts, strict=False)
            if isinstance(rows, HeldList)
        ]
        first = self._held[0][0]
        self._record_keys = {lookup: self._keys_of_records(lookup, evaluator) for lookup in first.indexes}
        ranked = self.lists if any(held.ranks for held, _ in self._held) else ()
        self._preceding = preceding_positions([p for rows in ranked for p in _ranks_of(rows, evaluator)])

    def start_of(self, held: HeldList) -> int:
        return next(start for other, start in self._held if other is held)

    def found(self, lookup: terms.Term, wanted: Column, own: HeldList) -> Lists:
        """For each row, those that may have the key that it wants, with those of its own list first."""
        hashes, unsure = hashes_of(wanted), wanted.where(is_exception)
        in_records = self._record_keys[lookup]
        unsure = unsure | (True if in_records is None else np.isin(hashes, in_records))
        ranges = []
        for held, start in sorted(self._held, key=lambda each: each[0] is not own):
            index = held.indexes[lookup]
            firsts, lasts = index.ranges(hashes)
            unsure |= (lasts - firsts > LONGEST) | index.has_unknown_keys
            ranges.append((index, start, firsts, lasts - firsts))
        places = []
        for index, start, firsts, lengths in ranges:
            counts = np.where(unsure, 0, lengths)
            for place in range(int(counts.max())):
                rows = np.flatnonzero(counts > place)
                found = FoundRows(index.positions_at(firsts[rows] + place) + start)
                places.append(widened(found, rows, len(wanted)))
        return Lists.of(overwritten(Lists(places, len(wanted)), unsure, UNSURE))

    def before(self, positions: Array) -> FoundRows:
        earlier = self._preceding[positions].astype(np.intp)
        reasons = {0: PLAIN, -FIRST: none_before(self._shape), -UNRANKED: UNSURE}
        exceptions = Coded([reasons[code] for code in sorted(reasons)], -np.minimum(earlier, 0))
        return FoundRows(np.maximum(earlier, 0), exceptions=exceptions if earlier.min() < 0 else None)

    def selection(self, positions: Array) -> Selection:
        def stated(fact: object) -> Column | None:
            if fact is FoundRows:
                return FoundRows(positions)
            if not isinstance(fact, Fact):
                return None
            pieces = [Piece(slice(None), Coded.same(UNSURE, len(positions)))]
            for held, start in self._held:
                if len(rows := np.flatnonzero((positions >= start) & (positions < start + len(held)))):
                    pieces.append(Piece(rows, held.stated(fact, positions[rows] - start)))
            return merged(pieces, len(positions))

        return Selection(len(positions), stated)

    def preceding(self, row: Record, call: Call) -> Record | Unknown | None:
        earlier = int(self._preceding[self._starts[self._places[row.parent]] + int(row.path[-1])])
        if earlier < 0:
            return None if earlier == FIRST else Unknown(gaps_in(rank(row, call)))
        place = int(self._starts.searchsorted(earlier, "right")) - 1
        rows, position = self.lists[place], earlier - int(self._starts[place])
        record: Record = rows.record(position) if isinstance(rows, HeldList) else rows[position]
        return record

    def _keys_of_records(self, lookup: terms.Term, evaluator: Evaluator) -> Array | None:
        """None if one of them is not known, and so may match anything."""
        assert isinstance(lookup, terms.Each)
        match = match_in(lookup)
        assert match is not None
        keys = [evaluator.evaluate(match.key, {lookup.variable: row}) for row in self._records]
        if gaps_in(keys):
            return None
        return hashes_of_values(keys) if keys else np.zeros(0, np.uint64)


def _ranks_of(rows: HeldList | list[Record], evaluator: Evaluator) -> list[Ranks]:
    if isinstance(rows, HeldList):
        return rows.ranks
    return [Ranks.of(*as_columns([rank(row, evaluator.call) for row in rows]))] if rows else []
