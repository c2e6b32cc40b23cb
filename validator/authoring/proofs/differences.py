"""For each rule that may have changed: a document on which two versions differ, or a proof that none does."""

from collections.abc import Collection, Iterator
from functools import partial

from validator.authoring.proofs.answers import Difference, Standing
from validator.authoring.proofs.logic.formulas import TRUE, Formula, both, either, negated, same
from validator.authoring.proofs.logic.outcomes import Decision
from validator.authoring.proofs.logic.sameness import outcomes_differ
from validator.authoring.proofs.logic.translator import Translator
from validator.authoring.proofs.search.documents import Document, cut_down
from validator.authoring.proofs.search.problems import Problem
from validator.authoring.proofs.search.replay import Result, Version, results
from validator.language.declarations import Shape
from validator.language.model import Outcome, Rule
from validator.rulebooks.rulebook import Rulebook

_Side = tuple[Version, Rule | None]
_NO_FINDING = Result(None, ())
_MOST_STARTS = 40


def differences(old: Rulebook, new: Rulebook, wanted: Collection[tuple[str, str]]) -> Iterator[Difference]:
    """`wanted` has the kind and the id of each rule. A rule that one side lacks differs wherever it fails."""
    for name, kind in new.arrangement.kinds.items():
        if name in old.arrangement.kinds:
            before, after = Version(old, old.arrangement.kinds[name]), Version(new, kind)
            was, now = ({(rule.id, rule.about): rule for rule in side.kind.rules} for side in (before, after))
            for key in now | was:
                if (name, key[0]) in wanted:
                    difference = Difference(name, *key, Standing.UNDECIDED)
                    yield _Pair((before, was.get(key)), (after, now.get(key))).settle(difference)


class _Pair:
    def __init__(self, old: _Side, new: _Side) -> None:
        self._old, self._new = old, new
        self._rules = [(version, rule) for version, rule in (new, old) if rule]

    def settle(self, difference: Difference) -> Difference:
        version, starts = self._new[0], self._starts()
        decided = Problem(
            version, partial(self._goal, both_decide=True), self._is_telling, starts, self._rules
        )
        problem, settled = decided, decided.settle()
        if settled.witness is None:
            problem = Problem(version, self._goal, lambda d: bool(self._unlike(d)), starts, self._rules)
            settled = problem.settle()
        if settled.witness is not None:
            witness = self._smallest(settled.witness)
            old, new = self._unlike(witness)[0]
            difference.standing, difference.witness = Standing.DIFFERS, version.headed(witness)
            difference.old, difference.new = (side.value and side.value.value for side in (old, new))
            difference.subject = new.subject or old.subject
        elif settled.is_impossible:
            difference.standing = Standing.SAME
        elif Problem(version, partial(self._goal, is_complete=True), problem.shows).is_ruled_out():
            difference.standing = Standing.SAME_IF_COMPLETE
        else:
            difference.cause = settled.cause
        return difference

    def _smallest(self, witness: Document) -> Document:
        """It keeps the facts that give these two outcomes."""
        outcomes = [side.value for side in self._unlike(witness)[0]]

        def still_shows(document: Document) -> bool:
            return any([side.value for side in pair] == outcomes for pair in self._unlike(document))

        return cut_down(witness, self._new[0].kind.shape, still_shows)

    def _starts(self) -> list[Document]:
        own = [e.document for version, rule in self._rules for e in version.kind.examples if e.rule is rule]
        unique = {repr(document): document for document in own}
        return [*list(unique.values())[:_MOST_STARTS], self._new[0].kind.template]

    def _unlike(self, document: Document) -> list[tuple[Result, Result]]:
        """The findings that differ, on a document that both versions accept. The most telling come first."""
        sides = []
        for version, rule in (self._old, self._new):
            if (case := version.case(document)) is None:
                return []
            sides.append({result.subject: result for result in results(case, rule)} if rule else {})
        old, new = sides
        pairs = [(old.get(subject, _NO_FINDING), new.get(subject, _NO_FINDING)) for subject in new | old]
        quiet = (
            (None, Outcome.NOT_APPLICABLE) if old and new else (None, Outcome.NOT_APPLICABLE, Outcome.PASS)
        )
        unlike = [
            (a, b) for a, b in pairs if a.value != b.value and not (a.value in quiet and b.value in quiet)
        ]
        return sorted(unlike, key=_has_unknown)

    def _is_telling(self, document: Document) -> bool:
        return not all(map(_has_unknown, self._unlike(document)))

    def _goal(self, t: Translator, *, both_decide: bool = False, is_complete: bool = False) -> Formula:
        earlier = Translator(t.world, *self._old[0])
        sides = []
        for own, rule in ((earlier, self._old[1]), (t, self._new[1])):
            if rule:
                record, exists = own.some(rule.subject)
                sides.append((rule, exists, Decision(own, rule, record).outcomes()))
        if len(sides) == 1:
            _, exists, outcomes = sides[0]
            objects = either(outcomes[Outcome.FAIL], outcomes[Outcome.REVIEW])
            differs = both(exists, objects) if both_decide else TRUE
        else:
            (was, existed, old), (now, exists, new) = sides
            differs = either(negated(same(existed, exists)), both(exists, outcomes_differ(old, new)))
            if both_decide:
                differs = both(differs, negated(old[Outcome.UNKNOWN]), negated(new[Outcome.UNKNOWN]))
            elif _frame(was) != _frame(now):
                differs = TRUE
        complete = t.world.is_complete() if is_complete else TRUE
        return both(differs, complete, earlier.is_accepted())


def _has_unknown(pair: tuple[Result, Result]) -> bool:
    return any(side.value is Outcome.UNKNOWN for side in pair)


def _frame(rule: Rule) -> object:
    """What settles which findings a rule has, and what becomes of a list that is left out."""

    def of(shape: Shape) -> object:
        members = shape.members and shape.members.rows
        by = (
            [[each.body.span.words for each in members.facts[key].fallbacks] for key in shape.keys]
            if members
            else None
        )
        holder = shape.holder and (shape.holder.name, shape.holder.empty_by_default)
        return holder, shape.keys, by, members and of(members)

    return (
        rule.purpose,
        [step.once for step in rule.steps if step.once],
        list(map(of, rule.subject.lineage())),
    )
