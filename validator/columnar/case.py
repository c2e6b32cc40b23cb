"""A document whose long list is judged as it streams by."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from validator.columnar.lookups import HashIndex, HeldList
from validator.columnar.passes import Pass
from validator.columnar.plan import Needs, NeedsWholeList, Plan, terms_in
from validator.columnar.pool import HeldPool
from validator.columnar.replay import Replay
from validator.columnar.rows.long_list import LongList, Misread
from validator.columnar.scanner import Scanner
from validator.documents.binder import bind
from validator.engine.evaluator import Evaluator
from validator.engine.judge import Case
from validator.engine.rulings import Ruling
from validator.engine.tally import Listing, Tally
from validator.engine.waivers import Waivers
from validator.errors import Diagnostic
from validator.language.declarations import Fact
from validator.language.model import Extract, Outcome, Refusal, Rule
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
        self._gathered: tuple[Scanner, HeldList] | None = None
        self._open()

    def _open(self) -> None:
        self.source, self._is_fresh = self._long_list.source, True
        data: Mapping[str, object] = {**self.source.data, self._plan.fact.name: []}
        self.evaluator = Evaluator.of(self.rulebook)
        self.document = bind(
            replace(self.source, data=data), self.kind.shape, self.rulebook.arrangement.year_opening
        )
        self.document.values[self._plan.fact.name] = _NoRows()

    def can_gather(self, export: Extract) -> bool:
        """Only if it is of rows that fail, and needs nothing of the other rows that the rules do not."""
        plan = Plan(self.kind, self._plan.fact, self._plan.may_be_stated)
        failing = [rule for drawing in export.drawings for rule in drawing.failing if rule in plan.rules]
        try:
            ready = plan.of_rows | plan.needs(term for rule in failing for term in terms_in(rule))
            held = set(plan.facts_looked_up)
            return (
                export.is_of_failures and plan.needs(export.terms) <= ready and plan.facts_looked_up == held
            )
        except NeedsWholeList:
            return False

    def rulings(self, rule: Rule) -> Iterator[Ruling]:
        return iter(self.tally.kept.get(rule, ())) if rule in self._plan.rules else super().rulings(rule)

    def _judged(self, listing: Listing, waivers: Waivers | None) -> Tally:
        while True:
            with suppress(Misread):
                return self._attempt(listing, waivers)

    def _facts_stated_in(self, fact: Fact) -> Collection[Fact]:
        return self._plan.may_be_stated if fact is self._plan.fact else super()._facts_stated_in(fact)

    def gather(self) -> None:
        if not self._plan.fact.shared:
            return
        # The other documents may ask what this one's rules would not.
        self._plan = Plan(self.kind, self._plan.fact, self._plan.shape.stated)
        while self._gathered is None:
            with suppress(Misread):
                self._open()
                self._long_list.takes_digest = True
                scanner, held = self._begin(self._plan.facts_looked_up)
                run = Pass(self, self._plan, scanner, held, self._plan.indexes, is_first=True, tally=None)
                run.run(lambda _: None)
                self._gathered = scanner, held

    def _begin(self, facts_to_hold: set[Fact]) -> tuple[Scanner, HeldList]:
        plan, self._is_fresh = self._plan, False
        scanner = Scanner(self._long_list, self.document, self.rulebook.arrangement.year_opening)
        held = HeldList(scanner, facts_to_hold, {t: HashIndex(match) for t, match in plan.lookups.items()})
        if plan.indexes:
            self.document.values[plan.fact.name] = held
        return scanner, held

    def _attempt(self, listing: Listing, waivers: Waivers | None) -> Tally:
        plan, is_held = self._plan, self._gathered is not None
        if not (self._is_fresh or is_held):  # What an earlier attempt worked out may rest on misread rows.
            self._open()
        wanted = plan.of_rows | plan.of_reports | self._needs_of_other_rules()
        stages = plan.stages(wanted, is_held=is_held)
        late = plan.late_rules(stages)
        replays = bool(late) and not listing.export  # An export shows cells that are not held.
        # The digest also shows that each pass read the same bytes.
        self._long_list.takes_digest = listing.needs_digest or is_held or len(stages) > 1 + replays
        scanner, held = self._gathered or self._begin(plan.facts_looked_up | plan.facts_read_by(late))
        tally = self._new_tally(listing, waivers)
        self.by_column, refused = 0, dict[Refusal, list[Diagnostic]]()
        for number, stage in enumerate(stages):
            is_last = number == len(stages) - 1
            is_main = not number if late else is_last
            rules = [rule for rule in plan.rules if (is_last if rule in late else is_main)]
            run = Pass(
                self,
                plan,
                Replay(scanner, held) if replays and is_last else scanner,
                held,
                stage,
                is_first=not (number or is_held),
                tally=tally if rules else None,
                rules=rules,
                refusals=plan.refusals if is_main else (),
            )
            run.run(lambda share: listing.progress((number + share) / len(stages)))  # noqa: B023
            self.by_column, refused = self.by_column + run.by_column, refused | run.refused
            if plan.indexes and not (number or is_held):
                HeldPool(plan.fact, [self.document], self.evaluator)
        self.source = self._long_list.source
        for term in plan.totals:
            self.evaluator.totals.setdefault(term, (undefined("no rule that applies asks for it"), ()))
        self.refuse(refused)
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
