"""The rows that one row can look up: those of its list, in each document that shares that list."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from validator.documents.records import Record
from validator.engine.matching import Index, IndexedRows, match_in
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Fact, Origin
from validator.language.model import Rule
from validator.language.reach import reached_from
from validator.values.unknown import Unknown, Value, gaps_in

Call = Callable[[Definition, Record, tuple[Value, ...]], Value]


class Pool:
    """`holders` are the records that have the list `fact`, in the order that they were named."""

    def __init__(self, fact: Fact, holders: Sequence[Record], lists: list[Any] | None = None) -> None:
        self.lists = lists or [holder.values.get(fact.name, []) for holder in holders]
        self._places: dict[Record | None, int] = {holder: place for place, holder in enumerate(holders)}
        self._indexed = [rows for rows in self.lists if isinstance(rows, IndexedRows)]
        self._records = [row for rows in self.lists if not isinstance(rows, IndexedRows) for row in rows]
        self._indexes: dict[terms.Term, Index] = {}
        self._earlier: dict[Record, Record | Unknown] | None = None
        for holder in holders:
            holder.memo[Pool, fact] = self

    @staticmethod
    def of(holder: Record, fact: Fact, rows: list[Any]) -> "Pool":
        """The one that it has joined, or else one of its own rows alone."""
        return holder.memo.get((Pool, fact)) or Pool(fact, [holder], [rows])

    def candidates(
        self, lookup: terms.Term, wanted: Value, holder: Record, key_of: Callable[[Record], Value]
    ) -> list[Record]:
        """The rows that may have the key that is wanted, with those of `holder` first."""
        if isinstance(wanted, Unknown):
            rows = list(chain.from_iterable(self.lists))
        else:
            if lookup not in self._indexes:
                self._indexes[lookup] = Index(self._records, key_of)
            rows = self._indexes[lookup].candidates(wanted)
            rows += (row for held in self._indexed for row in held.candidates(lookup, wanted))
        if len(self.lists) > 1:
            rows.sort(key=lambda row: (row.parent is not holder, self._places[row.parent]))
        return rows

    def preceding(self, row: Record, call: Call) -> Record | Unknown | None:
        """In a list that is ordered within a key. A row whose key or date is not known is in no order."""
        if self._earlier is None:
            earlier: dict[Record, Record | Unknown] = {}
            ranked = []
            for other in self._records:
                day, key = rank(other, call)
                if gaps := gaps_in((day, key)):
                    earlier[other] = Unknown(gaps)
                else:
                    ranked.append((day, key, other))
            latest: dict[str, Record] = {}
            for _, key, other in sorted(ranked, key=lambda entry: entry[0]):
                if key in latest:
                    earlier[other] = latest[key]
                latest[key] = other
            self._earlier = earlier
        return self._earlier.get(row)


def rank(row: Record, call: Call) -> tuple[Value, ...]:
    """Its date and its key."""
    assert row.shape.preceding is not None
    return tuple(call(definition, row, ()) for definition in row.shape.preceding.ranked_by)


@lru_cache(1000)
def _looks_at_other_rows(rule: Rule, fact: Fact) -> bool:
    assert fact.rows is not None
    written = filter(None, (term for step in rule.steps for term in (step.condition, step.message)))
    for term in reached_from(written):
        if isinstance(term, terms.Field) and term.fact is fact.rows.preceding:
            return True
        if isinstance(term, terms.Each) and match_in(term) and term.source.type == fact.type:
            return True
    return False


def is_idle(rule: Rule, may_be_stated: Collection[Fact]) -> bool:
    """Whether it opens with `applies when` a fact `is given` that no row has, and so sets every row aside."""
    if rule.amendments or not rule.guards or rule.guards[0].on:
        return False
    test = rule.guards[0].condition
    if not (isinstance(test, terms.Given) and isinstance(row := test.field.record, terms.Variable)):
        return False
    is_own = row.name == SUBJECT and not row.levels_up and test.field.fact.origin is Origin.STATED
    return is_own and test.field.fact not in may_be_stated


def takes_part(rules: Sequence[Rule], fact: Fact, may_be_stated: Collection[Fact]) -> bool:
    """Whether a document whose rows may state these facts has any use for other documents' rows."""
    busy = (rule for rule in rules if not (rule.subject is fact.rows and is_idle(rule, may_be_stated)))
    return any(_looks_at_other_rows(rule, fact) for rule in busy)
