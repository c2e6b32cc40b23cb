"""One pass through a long list: what the threads work out by column, and what is then done in order."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from validator import limits
from validator.columnar.chosen_rows import ChosenRows
from validator.columnar.columns import UNSURE, Coded, Column, is_exception
from validator.columnar.distinct import Answers
from validator.columnar.evaluator import ColumnEvaluator, about_rows
from validator.columnar.exporting import gather
from validator.columnar.integers import Array
from validator.columnar.keys import KeySet, hashes_of
from validator.columnar.lookups import HeldList
from validator.columnar.merging import as_coded, overwritten
from validator.columnar.outcomes import outcomes
from validator.columnar.phrasing import findings
from validator.columnar.plan import Plan
from validator.columnar.scanner import Batch, Progress, Scanner
from validator.columnar.scope import OwnRow, Scope, Selection
from validator.columnar.sequence import Ranks, mended
from validator.columnar.subjects import may_be_about
from validator.columnar.totals import RunningTotal, Share
from validator.engine.evaluator import Evaluator
from validator.engine.findings import Finding
from validator.engine.judge import Case
from validator.engine.pool import rank
from validator.engine.rulings import OnceOnly, Ruling, decide
from validator.engine.tally import Tally
from validator.errors import Diagnostic
from validator.language import terms
from validator.language.model import Outcome, Refusal, Rule


@dataclass(slots=True)
class Worked:
    """All that one batch's columns gave."""

    evaluator: ColumnEvaluator
    selection: Selection  # It remembers the definitions' columns.
    lookup_keys: dict[terms.Term, tuple[Array, Array]] = field(default_factory=dict)
    ranks: list[Column] = field(default_factory=list)
    shares: dict[terms.Term, Share] = field(default_factory=dict)
    perhaps_refused: dict[Refusal, Array] = field(default_factory=dict)
    outcomes: dict[Rule, Coded] = field(default_factory=dict)


class Pass:
    """It makes `stage` ready. The first also checks the rows' facts. It judges `rules`, into `tally`."""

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
        rules: Sequence[Rule] = (),
        refusals: Sequence[Refusal] = (),
    ) -> None:
        self._rules = rules
        self._is_ranking = plan.ranking in stage
        self._is_holding = not set(stage).isdisjoint(plan.indexes)
        self._is_ranked = bool(plan.ranking) and not is_first
        self._case, self._plan, self._scanner, self._held, self._tally = case, plan, scanner, held, tally
        self._scan = KeySet(scanner).admitted if is_first else scanner.scan
        self._once = OnceOnly()
        self._lookups = [term for term in stage if term in plan.lookups and isinstance(term, terms.Each)]
        self._totals = {term: RunningTotal(plan.totals[term]) for term in stage if term in plan.totals}
        self._answers: Answers = {}
        self.refused: dict[Refusal, list[Diagnostic]] = {refusal: [] for refusal in refusals}
        self.by_column = 0  # How many outcomes were decided with no help from the reference evaluator.

    def run(self, progress: Progress) -> None:
        scanner = self._scanner
        for batch, worked in self._scan(self._work, progress):
            scanner.long_list.release(keep=not scanner.is_faulty and self._take(batch, worked))
        scanner.binder.finish()
        if self._is_holding:
            self._held.finish()
        for term, total in self._totals.items():
            self._case.evaluator.totals[term] = total.value(term), tuple(total.holidays)

    def _work(self, batch: Batch) -> Worked:
        evaluator = ColumnEvaluator(self._case.evaluator, self._case.document, self._held, self._answers)
        worked = Worked(evaluator, batch.selection())
        if not self._scanner.is_faulty:
            self._evaluate(batch, worked)
        return worked

    def _evaluate(self, batch: Batch, worked: Worked) -> None:
        evaluator, selection, irregular = worked.evaluator, worked.selection, batch.irregular
        for lookup in self._lookups:
            scope = Scope(selection, {lookup.variable: OwnRow(len(batch))})
            keys = evaluator.evaluate(self._plan.lookups[lookup].key, scope)
            worked.lookup_keys[lookup] = hashes_of(keys), irregular | keys.where(is_exception)
        scope = about_rows(selection)
        if self._is_ranking:
            assert self._plan.shape.preceding is not None
            worked.ranks = [evaluator.evaluate(by.body, scope) for by in self._plan.shape.preceding.ranked_by]
        elif self._is_ranked:
            evaluator.locate(selection, batch.grid)
        for refusal in self.refused:
            holds = evaluator.evaluate(refusal.condition, scope)
            worked.perhaps_refused[refusal] = irregular | holds.where(lambda v: v is True or v is UNSURE)
        for rule in self._rules:
            worked.outcomes[rule] = as_coded(overwritten(outcomes(rule, scope, evaluator), irregular, UNSURE))
        for term, running in self._totals.items():
            worked.shares[term] = running.total.share(selection, irregular, evaluator)

    def _take(self, batch: Batch, worked: Worked) -> bool:
        """Says whether a finding may yet point to one of the rows that were read."""
        reference = self._case.evaluator.afresh()
        record = partial(self._scanner.record, batch)
        if self._is_holding:
            self._held.add(batch)
        if worked.ranks:
            unsure = batch.irregular | worked.ranks[0].marked(UNSURE) | worked.ranks[1].marked(UNSURE)
            ranks = [rank(record(row), reference.call) for row in np.flatnonzero(unsure).tolist()]
            self._held.ranks.append(Ranks.of(*mended(worked.ranks, np.flatnonzero(unsure), ranks)))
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
        """The reference evaluator decides what the columns could not, and what is shown with its working."""
        decided = worked.outcomes[rule]
        referred = decided.marked(UNSURE) | may_be_about(tally.subjects_watched(rule), batch, self._scanner)
        if wanted := tally.samples_wanted(rule):
            referred[np.flatnonzero(decided.where(_is_failure))[:wanted]] = True
        listed, unlisted, worded = referred.copy(), {}, dict[int, Finding]()
        for ruling in dict.fromkeys(value for value in decided.values if isinstance(value, Ruling)):
            alike = decided.where(partial(operator.eq, ruling)) & ~referred
            if not (count := int(np.count_nonzero(alike))):
                continue
            tally.note_needs(rule, ruling.needs)
            if ruling.is_once:
                listed[alike.argmax()] = True
                continue
            if (room := tally.room(ruling)) != 0:
                listed[rows := np.flatnonzero(alike)[:room]] = True
                count -= len(rows)
                if room is None:
                    chosen = ChosenRows(rows, batch, worked.selection, worked.evaluator, self._scanner)
                    found = findings(ruling, chosen, batch, self._scanner)
                    if tally.gathering:
                        found = gather(tally.gathering, ruling, chosen, found, batch, self._scanner.long_list)
                    worded |= found
            unlisted[ruling] = count
        for row in np.flatnonzero(listed).tolist():
            if row in worded:
                tally.add_worded(rule, worded[row])
            elif self._once.admits(ruling := decide(rule, self._scanner.record(batch, row), reference)):
                tally.add(ruling)
        for ruling, count in unlisted.items():
            tally.add_unlisted(ruling, count)
        self.by_column += len(worded) + sum(unlisted.values())


def _is_failure(decided: object) -> bool:
    return isinstance(decided, Ruling) and decided.outcome is Outcome.FAIL
