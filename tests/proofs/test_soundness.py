"""Nothing that is proved is contradicted by the engine, on generated rules and documents."""

from collections import Counter
from fractions import Fraction
from random import Random

import z3
from hypothesis import given, settings
from hypothesis import strategies as st
from typed_rules import RATES, RuleWriter, rows

from support import write_rules
from validator.authoring.mutation.changes import changes_to
from validator.authoring.proofs.answers import Standing, Topic
from validator.authoring.proofs.differences import differences
from validator.authoring.proofs.logic.formulas import both, negated, real, same, truth, whole
from validator.authoring.proofs.logic.outcomes import Decision
from validator.authoring.proofs.logic.symbols import TooLarge
from validator.authoring.proofs.logic.translator import Translator
from validator.authoring.proofs.logic.world import World
from validator.authoring.proofs.proving import prove
from validator.authoring.proofs.search.replay import Version, Watcher, records, results
from validator.authoring.proofs.search.solver import OutOfSteps, Solver
from validator.documents.records import Record
from validator.engine.rulings import decide
from validator.language.terms import Choice
from validator.rulebooks.library import Library
from validator.values.dates import Year
from validator.values.unknown import Unknown

SEEDS = st.integers(0, 2**32)


def generated(folder, seed):
    # Few of the writer's own divisions are safe, so this one is guarded by a test that may or may not do.
    test = Random(seed).choice(["b exceeds 0", "b + c exceeds 0", "b is not c", "c is at least 1"])
    guarded = (
        f'rule row.guarded for each row "G" applies when {test} requires a / (b + c) exceeds 1 or else "No"'
    )
    root = write_rules(folder, f"{RuleWriter(Random(seed)).rules()}\n{guarded}")
    (root / "trial" / "tables").mkdir()
    (root / "trial" / "tables" / "rates.yaml").write_text(RATES)
    return root


def loaded(root):
    rulebook = Library(root).build(root / "trial")
    return Version(rulebook, rulebook.arrangement.kinds["ledger"])


def documents(random, count):
    for _ in range(count):
        own = list(rows(random, random.choice([1, 1, 2, 5])))
        yield {"level": random.choice([None, "1", "2.5"]), "rows": own, "claims": [{"target": "r1"}]}


def as_the_document_has_it(world, document):
    for path, entry in world.entries.items():
        value = document
        for step in path:
            members = value.values if isinstance(value, Record) else dict(enumerate(value or ()))
            holder, value = value, members.get(step)
        if holder is not None:
            yield same(entry.stated, truth(value is not None))
        if isinstance(value, Fraction):
            yield same(entry.written, real(value / entry.type.size))
            if entry.step is not None:
                yield same(entry.step, real(value.step))
        elif value is not None and entry.written is not None:
            yield same(
                entry.written, whole(value.first.year) if isinstance(value, Year) else world.encoded(value)
            )


def what_the_engine_does(t, case):
    """Each value and outcome of the document's first row, as a formula that must be able to hold."""
    shape = t.kind.shape.facts["rows"].rows
    (row, _), record = t.some(shape), records(case, shape)[0]
    for definition in shape.definitions.values():
        if not definition.parameters:
            symbol, value = t.call(definition, row, ()), case.evaluator.call(definition, record, ())
            if isinstance(value, Unknown):
                yield negated(symbol.known)
            elif not isinstance(value, list):
                yield both(symbol.known, same(symbol.value, t.world.encoded(value)))
    for rule in (rule for rule in t.kind.rules if rule.subject is shape):
        yield Decision(t, rule, row).outcomes()[decide(rule, record, case.evaluator).outcome]


def test_the_formulas_admit_whatever_the_engine_does(tmp_path_factory):
    seen = Counter()

    @settings(max_examples=15)
    @given(SEEDS)
    def admitted(seed):
        version = loaded(generated(tmp_path_factory.mktemp("rules"), seed))
        t = Translator(World(1 + seed % 2), *version)
        solver = Solver(t.world)
        for case in filter(None, map(version.case, documents(Random(seed), 3))):
            try:
                done = [*what_the_engine_does(t, case), t.is_accepted()]
                facts = both(*as_the_document_has_it(t.world, case.document))
                assert solver.allows(facts, *done), case.source.data
                # What the engine teaches the solver must be as true as the rest.
                t.world.hold(
                    *(found[0] for correct in t.world.corrections if (found := correct(solver.read)))
                )
                assert solver.allows(facts, *done), case.source.data
                seen.update(documents=1, forced=not solver.allows(facts, z3.Not(done[-2])))
            except (TooLarge, OutOfSteps):
                seen.update(beyond=1)

    admitted()
    assert seen["documents"] > 4 * seen["beyond"]
    assert seen["forced"] > seen["documents"] / 3  # Formulas that admitted everything would be of no use.


def test_no_document_contradicts_an_answer(tmp_path_factory):
    seen = Counter()

    @settings(max_examples=4)
    @given(SEEDS)
    def uncontradicted(seed):
        version = loaded(root := generated(tmp_path_factory.mktemp("rules"), seed))
        answers = prove([version.rulebook], [root])
        never = {(topic, span) for topic, span, answer in answers if topic.needs_one_use and answer.slips}
        safe = [span for topic, span, answer in answers if topic is Topic.ZERO_DIVISOR and answer.is_proved]
        seen.update(never=len(never), safe=len(safe))
        for document in documents(Random(seed), 25):
            if (case := version.case(document, Watcher)) is None:
                continue
            for rule in version.kind.rules:
                for ruling in case.rulings(rule):
                    assert not any(
                        (Topic.NEVER_FAILS, step.condition.span) in never for step in ruling.reasons
                    )
                    details = [gap.detail for gap in ruling.gaps]
                    assert not any(
                        f"'{span.words}' divides by zero" in details for span in safe if is_alone(span)
                    )
            for definition in version.kind.shape.facts["rows"].rows.definitions.values():
                for record in (
                    records(case, definition.subject) if isinstance(definition.body, Choice) else ()
                ):
                    for test, _ in definition.body.rows:
                        if (held := case.evaluator.about(test, record)) is not False:
                            assert held is not True or (Topic.DEAD_ROW, test.span) not in never
                            break

    uncontradicted()
    assert min(seen.values()) > 0


def is_alone(span):
    """A finding tells of a division by its words, which another may share."""
    return span.file.text.count(span.text) == 1


def differs(document, old, new, index):
    cases = old.case(document), new.case(document)
    if not all(cases):
        return False
    before, after = ([each.value for each in results(case, case.kind.rules[index])] for case in cases)
    return before != after


def test_versions_that_are_proved_the_same_never_differ(tmp_path_factory):
    seen = Counter()

    @settings(max_examples=6)
    @given(SEEDS)
    def alike(seed):
        root, random = generated(tmp_path_factory.mktemp("rules"), seed), Random(seed)
        old, new = loaded(root), loaded(root)
        every_rule = {("ledger", rule.id) for rule in new.kind.rules}
        changes = changes_to([new.rulebook.arrangement])
        of_a_rule = random.choice([change for change in changes if change.provision in new.kind.rules])
        with of_a_rule.applied(), random.choice(changes).applied():
            for index, difference in enumerate(differences(old.rulebook, new.rulebook, every_rule)):
                seen.update([difference.standing])
                if difference.standing is Standing.SAME:
                    assert not any(differs(document, old, new, index) for document in documents(random, 10))
                elif difference.witness:
                    assert differs(difference.witness, old, new, index)

    alike()
    assert {Standing.SAME, Standing.DIFFERS} <= set(seen)
