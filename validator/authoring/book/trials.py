"""Each example, with the outcome that it really has."""

from collections.abc import Container
from typing import NamedTuple

from validator.authoring.examples import all_examples, example_case, example_ruling, run_example
from validator.errors import ClausewiseError
from validator.language.declarations import Provision
from validator.language.model import Example, Kind
from validator.language.parser import parse
from validator.language.spans import RuleFile
from validator.language.syntax import Scenario
from validator.rulebooks.rulebook import Rulebook


class Trial(NamedTuple):
    """`fault` says how the example's own expectation is not met."""

    example: Example
    outcome: str
    message: str
    fault: str | None

    @property
    def working(self) -> str:
        """What the example says after its title."""
        text = self.example.span.words
        closing = min(end for mark in '"”' if (end := text.find(mark, len('example "'))) > 0)
        return text[closing + 1 :].strip()


def trials(rulebook: Rulebook, wanted: Container[Provision]) -> dict[Provision, list[Trial]]:
    """By rule or definition. Examples of an impossible document come under its kind."""
    found: dict[Provision, list[Trial]] = {}
    for kind, example in all_examples(rulebook):
        tested = example.tested.definition if example.tested else example.rule
        if (owner := tested if tested and example.outcome else kind) in wanted:
            fault = run_example(rulebook, kind, example)
            trial = Trial(example, *_result(rulebook, kind, example), fault.hint if fault else None)
            found.setdefault(owner, []).append(trial)
    return found


def scenarios(files: list[RuleFile]) -> list[Scenario]:
    """The named sets of facts that examples start from."""
    written = (node for file in files for node in parse(file).statements if isinstance(node, Scenario))
    return sorted(written, key=lambda scenario: scenario.name.text)


def _result(rulebook: Rulebook, kind: Kind, example: Example) -> tuple[str, str]:
    try:
        case = example_case(rulebook, kind, example)
    except ClausewiseError as error:
        return "refused", error.diagnostics[0].message
    if example.outcome is None:
        return "accepted", ""
    if example.tested:
        return example.outcome, ""
    ruling = example_ruling(case, example)
    if isinstance(ruling, str):
        return "undecided", ""
    return ruling.outcome, case.finding(ruling).message
