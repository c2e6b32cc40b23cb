"""Lets the documents of one run look up each other's rows, in the lists that their rules say are shared."""

from collections.abc import Iterable

from validator.engine.judge import Case
from validator.engine.matching import IndexedRows
from validator.engine.pool import Pool
from validator.errors import ClausewiseError
from validator.language.declarations import Fact


def pool(cases: Iterable[Case]) -> dict[Case, ClausewiseError]:
    """Gives the cases that turn out to be faulty. No other sees their rows."""
    sharing: dict[Fact, list[Case]] = {}
    for case in cases:
        for fact in case.shared_lists():
            sharing.setdefault(fact, []).append(case)
    sharing = {fact: members for fact, members in sharing.items() if len(members) > 1}
    faults = {}
    for case in dict.fromkeys(case for members in sharing.values() for case in members):
        try:
            case.gather()
        except ClausewiseError as fault:
            faults[case] = fault
    for fact, members in sharing.items():
        _join(fact, [case for case in members if case not in faults])
    return faults


def _join(fact: Fact, cases: list[Case]) -> None:
    documents = [case.document for case in cases]
    if any(isinstance(document.values.get(fact.name), IndexedRows) for document in documents):
        from validator.columnar.pool import HeldPool

        HeldPool(fact, documents, cases[0].evaluator)
    else:
        Pool(fact, documents)
