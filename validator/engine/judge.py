"""Judges one document against every rule of its kind."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice

from validator import limits
from validator.documents.binder import bind
from validator.documents.records import Record
from validator.engine import coverage, phrasing
from validator.engine.evaluator import Evaluator
from validator.engine.exporting import Gathering
from validator.engine.findings import NO_RULE_APPLIED, Finding, Result, verdict_of
from validator.engine.optional_parts import list_without_rows
from validator.engine.pool import takes_part
from validator.engine.rulings import OnceOnly, Ruling, decide
from validator.engine.suspicions import likely_causes
from validator.engine.tally import Listing, Tally
from validator.engine.waivers import Waivers
from validator.errors import ClausewiseError, Diagnostic
from validator.language.declarations import Fact
from validator.language.model import Extract, Kind, Outcome, Purpose, Refusal, Rule, Use
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook
from validator.values.display import stated, worded
from validator.values.unknown import Unknown

_NOTEWORTHY_ONES = Listing()


class Case:
    """A document that has been read and accepted, ready to be judged."""

    is_batched = False
    wrapper_digest: str | None = None  # Of the zip or message that the document came in.
    tally: Tally  # Of the latest `result`.

    def __init__(
        self, source: Source, rulebook: Rulebook, kind: Kind, evaluator: type[Evaluator] = Evaluator
    ) -> None:
        self.source = source
        self.rulebook = rulebook
        self.kind = kind
        self.evaluator = evaluator.of(rulebook)
        self.document = bind(source, kind.shape, rulebook.arrangement.year_opening)
        self.refuse({})

    def can_gather(self, export: Extract) -> bool:
        return True

    def shared_lists(self) -> list[Fact]:
        """Those whose rows are to be looked up together with other documents'."""
        lists = (fact for fact in self.kind.shape.stated if fact.shared)
        return [fact for fact in lists if takes_part(self.kind.rules, fact, self._facts_stated_in(fact))]

    def _facts_stated_in(self, fact: Fact) -> Collection[Fact]:
        assert fact.rows is not None
        names = set().union(*(row.values for row in self.document.values.get(fact.name, ())))
        return {stated for stated in fact.rows.stated if stated.name in names}

    def gather(self) -> None:
        """Makes its rows ready for other documents to look up."""

    def result(self, listing: Listing = _NOTEWORTHY_ONES, waivers: Waivers | None = None) -> Result:
        tally = self.tally = self._judged(listing, waivers)
        counts, values = tally.total_counts(), self._values()
        causes = list(likely_causes(self._suspicions, tally, self.evaluator))
        notices = [
            *causes,
            *self.rulebook.arrangement.notices,
            *self.rulebook.notices,
            *self.source.notices,
            *phrasing.about_holidays([*tally.holidays, *self.evaluator.calendar.skipped]),
        ]
        applied = any(tally.has_applied(r) for r in self.kind.rules if r.purpose is not Purpose.CROSS_CHECK)
        return Result(
            file=self.source.file,
            arrangement=self.rulebook.arrangement.name,
            kind=self.kind.name,
            verdict=verdict_of(counts, any_rule_applied=applied),
            counts=counts,
            findings=tally.findings.as_sequence(),
            values=values,
            notices=notices if applied else [*notices, NO_RULE_APPLIED],
            likely_causes=causes,
            waived=dict(tally.waived),
            unlisted=tally.unlisted,
            on_trust=list(coverage.on_trust(self.kind, self.document, self.evaluator, tally, self.named)),
            not_examined=coverage.not_examined(self.kind, tally, self.named),
        )

    def label(self, name: str) -> str:
        return self.rulebook.arrangement.label(name, self.kind) or name

    def named(self, name: str) -> str:
        """The name for programs, which keeps its label for people."""
        return worded(name, self.label(name))

    @property
    def _suspicions(self) -> list[Extract]:
        return self.rulebook.arrangement.extracts_for(Use.SUSPICION, self.kind)

    def _new_tally(self, listing: Listing, waivers: Waivers | None) -> Tally:
        suspected = (rule for each in self._suspicions for rule in each.drawings[0].failing)
        gathering = Gathering(listing.export, self.evaluator, self.source) if listing.export else None
        return Tally(self.kind.rules, self.finding, listing, waivers, suspected, gathering)

    def _judged(self, listing: Listing, waivers: Waivers | None) -> Tally:
        tally = self._new_tally(listing, waivers)
        for rule in self.kind.rules:
            tally.add_all(self.rulings(rule))
        return tally

    def rulings(self, rule: Rule) -> Iterator[Ruling]:
        """At least one: a rule with no rows to judge does not apply."""
        once, any_rows = OnceOnly(), False
        for record in self.evaluator.records(rule.subject, self.document):
            any_rows = True
            if isinstance(record, Unknown):
                yield self._without_list(rule, record)
            elif once.admits(ruling := decide(rule, record, self.evaluator)):
                yield ruling
        if not any_rows:
            yield self.without_rows(rule, list_without_rows(rule, self.document, self.evaluator))

    def without_rows(self, rule: Rule, list_name: str) -> Ruling:
        needs = (list_name,) if rule.purpose is Purpose.DUTY else ()
        return Ruling(rule, self.document, Outcome.NOT_APPLICABLE, needs=needs)

    def _without_list(self, rule: Rule, absent: Unknown) -> Ruling:
        if rule.purpose is not Purpose.DUTY:  # The duties say what is missing.
            return Ruling(rule, self.document, Outcome.NOT_APPLICABLE)
        return Ruling(rule, self.document, Outcome.UNKNOWN, gaps=absent.gaps)

    def finding(self, ruling: Ruling, waived: str | None = None) -> Finding:
        finding = phrasing.finding(ruling, self.evaluator, self.source, self.label)
        return replace(finding, waived=waived) if waived else finding

    def refuse(self, already_tried: Mapping[Refusal, list[Diagnostic]]) -> None:
        found = (already_tried[r] if r in already_tried else self._refused_by(r) for r in self.kind.refusals)
        if refusals := list(islice(chain.from_iterable(found), limits.ERRORS_PER_FILE)):
            raise ClausewiseError(*refusals)

    def _refused_by(self, refusal: Refusal) -> Iterator[Diagnostic]:
        for record in self.evaluator.records(refusal.subject, self.document):
            yield from self.refusal_of(refusal, record) if isinstance(record, Record) else ()

    def refusal_of(self, refusal: Refusal, record: Record) -> Iterator[Diagnostic]:
        if self.evaluator.about(refusal.condition, record) is True:
            path = phrasing.place_of(phrasing.first_field(refusal.condition), record, self.evaluator)
            yield self.source.diagnostic(path, self.evaluator.wording(refusal.message, record))

    def _values(self) -> dict[str, str]:
        values: dict[str, str] = {}
        self.evaluator.calendar.skipped.clear()
        for report in self.kind.reports:
            if report.condition is None or self.evaluator.about(report.condition, self.document) is True:
                text = stated(self.evaluator.about(report.value, self.document), report.value.type)
                if text is not None:
                    values[self.named(report.name)] = text
        return values
