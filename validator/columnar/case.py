"""A document whose long list is judged as it streams by."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from validator.columnar.lookups import HashIndex, HeldList
from validator.columnar.passes import Pass
from validator.columnar.plan import Needs, Plan
from validator.columnar.rows.long_list import LongList, Misread
from validator.columnar.scanner import Scanner
from validator.documents.binder import bind
from validator.engine.evaluator import Evaluator
from validator.engine.judge import Case
from validator.engine.rulings import Ruling
from validator.engine.tally import Listing, Tally
from validator.engine.waivers import Waivers
from validator.language.model import Outcome, Rule
from validator.rulebooks.rulebook import Rulebook
from validator.values.unknown import Value, undefined


class _RowsNeeded(Exception):
    pass


class _NoRows(list[Value]):
    """Stands for the list while it is found which rules can do without it."""

    def __len__(self) -> int:
        raise _RowsNeeded

    def __iter__(self) -> Iterator[Value]:
        raise _RowsNeeded


class BatchedCase(Case):
    """Its rows are read by `result`, which therefore raises their faults. It keeps only listed rulings."""

    is_batched = True

    def __init__(self, long_list: LongList, rulebook: Rulebook, plan: Plan) -> None:
        self.rulebook, self.kind = rulebook, plan.kind
        self.by_column = 0  # How many outcomes the columns decided, with no row read as a record.
        self._long_list, self._plan = long_list, plan
        self._open()

    def _open(self) -> None:
        self.source, self._is_fresh = self._long_list.source, True
        data: Mapping[str, object] = {**self.source.data, self._plan.fact.name: []}
        self.evaluator = Evaluator.of(self.rulebook)
        self.document = bind(
            replace(self.source, data=data), self.kind.shape, self.rulebook.arrangement.year_opening
        )
        self.document.values[self._plan.fact.name] = _NoRows()

    def rulings(self, rule: Rule) -> Iterator[Ruling]:
        return iter(self.tally.kept.get(rule, ())) if rule in self._plan.rules else super().rulings(rule)

    def _judged(self, listing: Listing, waivers: Waivers | None) -> Tally:
        while True:
            with suppress(Misread):
                return self._attempt(listing, waivers)

    def _attempt(self, listing: Listing, waivers: Waivers | None) -> Tally:
        if not self._is_fresh:  # What an earlier attempt worked out may rest on rows that were misread.
            self._open()
        plan, self._is_fresh = self._plan, False
        stages = plan.stages(plan.of_rows | plan.of_reports | self._needs_of_other_rules())
        # The digest also shows that each pass read the same bytes.
        self._long_list.takes_digest = listing.needs_digest or len(stages) > 1
        scanner = Scanner(self._long_list, self.document, self.rulebook.arrangement.year_opening)
        held = HeldList(
            scanner, plan.facts_looked_up, {t: HashIndex(match) for t, match in plan.lookups.items()}
        )
        if held.indexes:
            self.document.values[plan.fact.name] = held
        tally = self._new_tally(listing, waivers)
        for number, stage in enumerate(stages):
            is_last = number == len(stages) - 1
            run = Pass(
                self, plan, scanner, held, stage, is_first=not number, tally=tally if is_last else None
            )
            run.run(lambda share: listing.progress((number + share) / len(stages)))  # noqa: B023
        self.source, self.by_column = self._long_list.source, run.by_column
        for term in plan.totals:
            self.evaluator.totals.setdefault(term, (undefined("no rule that applies asks for it"), ()))
        self.refuse(run.refused)
        for rule in self.kind.rules:
            if rule not in plan.rules:
                tally.add_all(self.rulings(rule))
            elif not tally.counts[rule]:
                tally.add(self.without_rows(rule, plan.fact.name))
        return tally

    def _needs_of_other_rules(self) -> Needs:
        """A rule that turns out not to apply would have had its totals worked out for nothing."""
        needs: Needs = frozenset()
        for check, own in self._plan.of_others.items():
            try:
                if own and isinstance(check, Rule) and all(map(_is_set_aside, self.rulings(check))):
                    list(map(self.finding, self.rulings(check)))
                    continue
            except _RowsNeeded:
                pass
            needs |= own
        return needs


def _is_set_aside(ruling: Ruling) -> bool:
    return ruling.outcome is Outcome.NOT_APPLICABLE
