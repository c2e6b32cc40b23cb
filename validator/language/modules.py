"""Finds an arrangement's rule files, and lays their statements out in one sequence."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language import syntax
from validator.language.layout import MODULES, SUFFIX, companion_of, is_companion
from validator.language.parser import parse
from validator.language.spans import RuleFile


class Placed(NamedTuple):
    """A statement, with the kind of document and the clause that it stands under."""

    node: syntax.Node
    kind: syntax.Name | None
    clause: str | None
    citations: tuple[str, ...]  # What a rule here cites, unless it says otherwise.


@dataclass
class _Position:
    kind: syntax.Name | None = None
    clause: str | None = None
    citations: tuple[str, ...] = ()


def read_rule_file(path: Path) -> RuleFile:
    return RuleFile(str(path), files.decode(files.read_bytes(path, limits.RULE_FILE_BYTES), str(path)))


def module_file(module: str, roots: Sequence[Path]) -> Path | None:
    return next(filter(Path.is_file, (root / f"{module}{SUFFIX}" for root in roots)), None)


def module_names(roots: Sequence[Path]) -> Iterator[str]:
    for root in roots:
        for path in sorted((root / MODULES).rglob(f"*{SUFFIX}")):
            yield path.relative_to(root).with_suffix("").as_posix()


def _out_of_place(companion: syntax.File) -> Iterator[Diagnostic]:
    """A check does not read companions, so nothing in one may bear on a verdict."""
    for node in companion.statements:
        goes_on_with_kind = isinstance(node, syntax.Document) and node.description is None
        if not (goes_on_with_kind or isinstance(node, syntax.Example | syntax.Scenario | syntax.Equivalence)):
            yield node.span.diagnostic(
                "A companion file holds only examples, scenarios and 'unchanged if' notes.",
                "Move this to the rule file.",
            )


class Sequencer:
    """A module's statements count as if they were written in place of its `use`.

    Those of a companion follow its rule file's, and begin under the same kind and clause.
    """

    def __init__(
        self,
        roots: Sequence[Path],
        read: Callable[[Path], RuleFile] = read_rule_file,
        *,
        companions: bool = True,
        parse: Callable[[RuleFile], syntax.File] = parse,
    ) -> None:
        self._parse = parse
        self._companions = companions
        self._roots = roots
        self._read = read
        self._parsed: dict[Path, syntax.File] = {}
        self._used: set[tuple[str, str | None]] = set()
        self.faults: list[Diagnostic] = []

    @property
    def files(self) -> list[RuleFile]:
        return [file.span.file for file in self._parsed.values()]

    def statements(self, paths: Sequence[Path]) -> list[Placed]:
        return [placed for path in paths for placed in self._file(path, _Position())]

    def _file(self, path: Path, position: _Position) -> Iterator[Placed]:
        yield from self._statements_in(path, replace(position))
        if self._companions and path.name and (companion := companion_of(path)).is_file():
            yield from self._statements_in(companion, position)

    def _statements_in(self, path: Path, position: _Position) -> Iterator[Placed]:
        try:
            if path not in self._parsed:
                self._parsed[path] = self._parse(self._read(path))
            if is_companion(path):
                self.faults += _out_of_place(self._parsed[path])
            for node in self._parsed[path].statements:
                if isinstance(node, syntax.Use):
                    yield from self._module(node, position)
                    continue
                if isinstance(node, syntax.Document):
                    position.kind = node.name
                elif isinstance(node, syntax.Clause):
                    position.clause = node.reference.text
                    position.citations = (position.clause,)
                yield Placed(node, position.kind, position.clause, position.citations)
        except ClausewiseError as error:
            self.faults += error.diagnostics

    def _module(self, use: syntax.Use, position: _Position) -> Iterator[Placed]:
        context = use.module, position.kind.text if position.kind else None
        if context in self._used or (use.module, None) in self._used:
            return
        self._used.add(context)
        if path := module_file(use.module, self._roots):
            citations = tuple(citation.text for citation in use.citations) or position.citations
            yield from self._file(path, _Position(position.kind, position.clause, citations))
            return
        known = module_names(self._roots)
        raise use.span.error(f"There is no module {quoted(use.module)}.", suggestion(use.module, known))
