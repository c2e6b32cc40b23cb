"""What the examples already show, and which of them to start a search from."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from validator.authoring.examples import example_case
from validator.authoring.proofs.search.documents import Document
from validator.authoring.proofs.search.replay import Output, Version, Watcher, records, terms_of
from validator.errors import ClausewiseError
from validator.language.model import Step
from validator.language.reach import reached_from
from validator.language.terms import Term

_STARTS = 12


class Survey:
    def __init__(self, version: Version) -> None:
        self.version = version
        self.held: set[Term] = set()  # The conditions that were seen to be true.
        self.set_off: set[Step] = set()
        self._reaching: dict[Term, list[Document]] = defaultdict(list)
        for example in version.kind.examples:
            try:
                case = example_case(*version, example, Watcher)
            except ClausewiseError:
                continue
            if example.rule:
                self.set_off.update(step for ruling in case.rulings(example.rule) for step in ruling.reasons)
            elif example.tested:
                for record in records(case, example.tested.definition.subject):
                    case.evaluator.about(example.tested, record)
            assert isinstance(case.evaluator, Watcher)
            for term, values in case.evaluator.seen.items():
                if any(value is True for value in values):
                    self.held.add(term)
                if len(self._reaching[term]) < _STARTS:
                    self._reaching[term].append(example.document)

    def starts(self, terms: Iterable[Term]) -> list[Document]:
        """The examples that reach these terms, and then the starter document."""
        found = [document for term in terms for document in self._reaching.get(term, ())]
        return list({id(each): each for each in (*found, self.version.kind.template)}.values())

    @cached_property
    def _reached(self) -> dict[Output, set[Term]]:
        return {output: set(reached_from(terms_of(output))) for output in self.version.outputs}

    def resting_on(self, term: Term) -> list[Output]:
        return [output for output, reached in self._reached.items() if term in reached]
