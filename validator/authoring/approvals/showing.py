"""A project's approvals, as a book or a report shows them."""

from pathlib import Path

from validator import files, limits
from validator.cache import cached, digest_of
from validator.engine.findings import Result
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic
from validator.reports.sign_off import Standing, with_standings
from validator.rulebooks.rulebook import Rulebook


class SignOff:
    """A faulty file stops nothing here. It is added to `warnings`, and no clause shows as approved."""

    def __init__(self, path: Path, warnings: list[Diagnostic]) -> None:
        self._path = path
        self._warnings = warnings
        self._found: dict[str, list[Standing]] = {}

    def of(self, rulebook: Rulebook) -> list[Standing]:
        """Empty for an arrangement in which nothing was ever approved."""
        if (name := rulebook.arrangement.name) not in self._found:
            try:
                found = self._standings(rulebook)
            except ClausewiseError as error:
                found = []
                self._warnings += [fault for fault in error.diagnostics if fault not in self._warnings]
            self._found[name] = found if any(standing.on for standing in found) else []
        return self._found[name]

    def added_to(self, result: Result, case: Case) -> Result:
        """With the standing of each clause that a rule cites, if that rule applied."""
        applied = filter(case.tally.has_applied, case.kind.rules)
        return with_standings(result, self.of(case.rulebook), (c for rule in applied for c in rule.citations))

    def _standings(self, rulebook: Rulebook) -> list[Standing]:
        def work_out() -> list[Standing]:  # Only this needs the parser.
            from validator.authoring.approvals.file import read_approvals
            from validator.authoring.approvals.standing import standings

            return standings(rulebook, read_approvals(self._path))

        inputs = ["approvals", rulebook.arrangement.name, rulebook.rules_digest, rulebook.tables_digest]
        content = files.read_bytes(self._path, limits.DOCUMENT_BYTES)
        return cached(digest_of([*map(str.encode, inputs), content]), work_out)
