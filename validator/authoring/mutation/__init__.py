"""Mutation tests: would the examples notice if a rule were slightly wrong?"""

from dataclasses import dataclass, field
from pathlib import Path

from validator.authoring.examples import all_examples, run_example
from validator.authoring.mutation.changes import Change, changes_to
from validator.engine.evaluator import Evaluator, Variables
from validator.errors import Diagnostic
from validator.language.model import Example, Kind
from validator.language.spans import Span
from validator.language.terms import Term
from validator.rulebooks.rulebook import Rulebook
from validator.values.unknown import Value

_Runnable = tuple[Rulebook, Kind, Example]


@dataclass
class Trial:
    noticed: int = 0
    marked: int = 0
    survivors: list[Diagnostic] = field(default_factory=list)
    stale_marks: list[Diagnostic] = field(default_factory=list)

    @property
    def tried(self) -> int:
        return self.noticed + self.marked + len(self.survivors)


def mutation_test(rulebooks: list[Rulebook], folder: Path) -> Trial:
    """Try each change to the rule files under `folder`. Every example must hold beforehand."""

    def is_ours(span: Span) -> bool:
        return Path(span.file.path).resolve().is_relative_to(folder.resolve())

    arrangements = [rulebook.arrangement for rulebook in rulebooks]
    reaching = _examples_reaching(rulebooks)
    marks = [mark for a in arrangements for provision in a.provisions for mark in provision.equivalences]
    unused = dict.fromkeys(mark.span for mark in marks if is_ours(mark.span))
    trial = Trial()
    for change in changes_to(arrangements):
        if not is_ours(change.span):
            continue
        if _is_noticed(change, reaching):
            trial.noticed += 1
        elif mark := next(filter(change.is_marked_by, change.provision.equivalences), None):
            trial.marked += 1
            unused.pop(mark.span, None)
        else:
            trial.survivors.append(_survivor(change))
    stale = "This mark matches no change that the examples miss."
    trial.stale_marks = [span.diagnostic(stale, "Correct its words, or remove it.") for span in unused]
    return trial


def _is_noticed(change: Change, reaching: dict[Term, list[_Runnable]]) -> bool:
    """Only an example that reaches a changed term can notice. The nearest in the file is likeliest to."""
    examples = {run[2]: run for term, _, _ in change.edits for run in reaching.get(term, ())}

    def distance(example: Example) -> tuple[bool, int]:
        return example.span.file.path != change.span.file.path, abs(example.span.start - change.span.start)

    with change.applied():
        return any(run_example(*examples[example]) for example in sorted(examples, key=distance))


def _survivor(change: Change) -> Diagnostic:
    text, start = change.span.file.text, change.span.start
    line = text[text.rfind("\n", 0, start) + 1 :].partition("\n")[0].strip()
    return change.span.diagnostic(
        f"No example notices if '{change.span.words}' is '{change.new_words}'.", line
    )


def _examples_reaching(rulebooks: list[Rulebook]) -> dict[Term, list[_Runnable]]:
    reaching: dict[Term, list[_Runnable]] = {}
    reached: set[Term] = set()

    class Watching(Evaluator):
        def evaluate(self, term: Term, variables: Variables) -> Value:
            reached.add(term)
            return super().evaluate(term, variables)

    for rulebook in rulebooks:
        for kind, example in all_examples(rulebook):
            reached.clear()
            run_example(rulebook, kind, example, Watching)
            for term in reached:
                reaching.setdefault(term, []).append((rulebook, kind, example))
    return reaching
