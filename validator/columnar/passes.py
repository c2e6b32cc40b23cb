"""One pass through a long list: what the threads work out by column, and what is then done in order."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import compress

import numpy as np

from validator import limits
from validator.columnar.columns import UNSURE, Coded, is_exception
from validator.columnar.evaluator import ColumnEvaluator, about_rows
from validator.columnar.handover import Handover, give, handover
from validator.columnar.integers import Array
from validator.columnar.keys import KeySet, hashes_of
from validator.columnar.lookups import HeldList
from validator.columnar.merging import as_coded, overwritten
from validator.columnar.outcomes import Decided, outcomes
from validator.columnar.plan import Plan
from validator.columnar.scanner import Batch, Progress, Scanner
from validator.columnar.scope import OwnRow, Scope
from validator.columnar.subjects import may_be_about
from validator.columnar.totals import RunningTotal, Share
from validator.engine.evaluator import Evaluator
from validator.engine.judge import Case
from validator.engine.rulings import decide
from validator.engine.tally import Tally
from validator.errors import Diagnostic
from validator.language import terms
from validator.language.model import Refusal, Rule


@dataclass(slots=True)
class Worked:
    """All that one batch's columns gave."""

    keys: Array | None = None
    lookup_keys: dict[terms.Term, tuple[Array, Array]] = field(default_factory=dict)
    shares: dict[terms.Term, Share] = field(default_factory=dict)
    perhaps_refused: dict[Refusal, Array] = field(default_factory=dict)
    outcomes: dict[Rule, Coded] = field(default_factory=dict)
    handover: Handover = field(default_factory=dict)


class Pass:
    """It makes `stage` ready. The first also checks the rows' facts, and one with a `tally` judges them."""

    def __init__(
        self,
        case: Case,
        plan: Plan,
        scanner: Scanner,
        held: HeldList,
        stage: Sequence[terms.Term],
        *,
        is_first: bool,
        tally: Tally | None,
    ) -> None:
        self._case, self._plan, self._scanner, self._held, self._tally = case, plan, scanner, held, tally
        self._keys = KeySet(scanner) if is_first else None
        self._lookups = [term for term in stage if isinstance(term, terms.Each)]
        self._totals = {term: RunningTotal(plan.totals[term]) for term in stage if term in plan.totals}
        self.refused: dict[Refusal, list[Diagnostic]] = {refusal: [] for refusal in plan.refusals}
        self.by_column = 0  # How many outcomes were decided with no help from the reference evaluator.

    def run(self, progress: Progress) -> None:
        scanner = self._scanner
        for batch, worked in scanner.scan(self._work, progress):
            if self._keys:
                scanner.admit(batch)
                self._keys.add(batch, worked.keys)
            scanner.long_list.release(keep=not scanner.is_faulty and self._take(batch, worked))
        if self._keys:
            scanner.finish()
            self._keys.refuse_repeats()
            scanner.binder.finish()
        if self._lookups:
            self._held.finish()
        for term, total in self._totals.items():
            self._case.evaluator.totals[term] = total.value(term), tuple(total.holidays)

    def _work(self, batch: Batch) -> Worked:
        worked = Worked() if self._scanner.is_faulty else self.evaluate(batch)
        worked.keys = self._keys.hashes(batch) if self._keys else None
        return worked

    def evaluate(self, batch: Batch) -> Worked:
        worked = Worked()
        evaluator = ColumnEvaluator(self._case.evaluator, self._case.document, self._held)
        selection, irregular = batch.selection(), batch.irregular
        for lookup in self._lookups:
            scope = Scope(selection, {lookup.variable: OwnRow(len(batch))})
            keys = evaluator.evaluate(self._plan.lookups[lookup].key, scope)
            worked.lookup_keys[lookup] = hashes_of(keys), irregular | keys.where(is_exception)
        scope = about_rows(selection)
        for refusal in self._plan.refusals if self._tally else ():
            holds = evaluator.evaluate(refusal.condition, scope)
            worked.perhaps_refused[refusal] = irregular | holds.where(lambda v: v is True or v is UNSURE)
        for rule in self._plan.rules if self._tally else ():
            worked.outcomes[rule] = as_coded(overwritten(outcomes(rule, scope, evaluator), irregular, UNSURE))
        for term, running in self._totals.items():
            worked.shares[term] = running.total.share(selection, irregular, evaluator)
        if self._tally and self._tally.lists_all:  # The few that are shown with their working need no help.
            worked.handover = handover(selection)
        return worked

    def _take(self, batch: Batch, worked: Worked) -> bool:
        """Says whether a finding may yet point to one of the rows that were read."""
        reference = self._case.evaluator.afresh()
        record = partial(self._scanner.record, batch)
        if self._lookups:
            self._held.add(batch)
        for lookup in self._lookups:
            key, name = self._plan.lookups[lookup].key, lookup.variable
            self._held.indexes[lookup].add(
                batch,
                *worked.lookup_keys[lookup],
                lambda row: reference.evaluate(key, {name: record(row)}),  # noqa: B023
            )
        for refusal, rows in worked.perhaps_refused.items():
            refused = self.refused[refusal]
            for row in np.flatnonzero(rows).tolist():
                if len(refused) >= limits.ERRORS_PER_FILE:
                    break
                refused += self._case.refusal_of(refusal, record(row))
        pointed_to = False
        for term, share in worked.shares.items():
            self._totals[term].add_share(share)
            for row in np.flatnonzero(share.referred).tolist():
                pointed_to |= self._totals[term].add_row(record(row), reference)
        if self._tally and not any(self.refused.values()):  # Totals go on, as another refusal may need them.
            kept = self._tally.kept_count
            for rule in worked.outcomes:
                self._judge(rule, worked, batch, self._tally, reference)
            pointed_to |= self._tally.kept_count > kept
        return pointed_to

    def _judge(self, rule: Rule, worked: Worked, batch: Batch, tally: Tally, reference: Evaluator) -> None:
        """The reference evaluator decides what the columns could not, and whatever is to be shown."""
        decided = worked.outcomes[rule]
        referred = decided.marked(UNSURE) | may_be_about(tally.subjects_watched(rule), batch, self._scanner)
        counts = {}
        for verdict in dict.fromkeys(value for value in decided.values if isinstance(value, Decided)):
            alike = decided.where(partial(operator.eq, verdict)) & ~referred
            room = tally.room(rule, verdict.outcome, once=verdict.is_once)
            shown = np.flatnonzero(alike)[:room] if room != 0 else np.zeros(0, np.intp)
            referred[shown] = True
            counts[verdict] = int(np.count_nonzero(alike)) - len(shown)
        rows = np.flatnonzero(referred)
        records = [self._scanner.record(batch, row) for row in rows.tolist()]
        regular = ~batch.irregular[rows]
        give(worked.handover, rows[regular], list(compress(records, regular)))
        tally.add_all(decide(rule, record, reference) for record in records)
        for verdict, count in counts.items():
            self.by_column += count
            if count:
                tally.note_needs(rule, verdict.needs)
            if not verdict.is_once:
                tally.add_unlisted(rule, verdict.outcome, count)
