"""The rule files as an editor sees them: unsaved text in place of what is on disk."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from validator.authoring.editor.unfinished import blocks, salvaged
from validator.errors import ClausewiseError, Diagnostic
from validator.language import layout, syntax
from validator.language.modules import Placed, Sequencer, read_rule_file
from validator.language.parser import parse
from validator.language.spans import RuleFile, Span

_HEADING = re.compile(r'^[^#"“\n]*\barrangement\s+["“]', re.MULTILINE)


def identity(path: str | Path) -> str:
    """The same for each way of naming one file: through a link, or in another case on Windows."""
    return os.path.normcase(os.path.realpath(path))


class Trees:
    """Each file's latest syntax, so that only a file that has changed is parsed again."""

    def __init__(self) -> None:
        self._parsed: dict[str, tuple[RuleFile, syntax.File | tuple[Diagnostic, ...]]] = {}
        self._salvaged: dict[str, syntax.File] = {}

    def strict(self, file: RuleFile) -> syntax.File:
        known = self._parsed.get(file.path)
        if known is None or known[0] != file:
            try:
                known = file, parse(file)
            except ClausewiseError as error:
                known = file, error.diagnostics
            self._parsed[file.path] = known
        if isinstance(known[1], tuple):
            raise ClausewiseError(*known[1])
        return known[1]

    def lenient(self, file: RuleFile) -> syntax.File:
        with suppress(ClausewiseError):
            return self.strict(file)
        tree = self._salvaged.get(file.path)
        if tree is None or tree.span.file != file:
            statements = tuple(node for block in blocks(file) for node in salvaged(block))
            tree = self._salvaged[file.path] = syntax.File(Span(file, 0, len(file.text)), statements)
        return tree


class Sequenced(NamedTuple):
    """An arrangement's statements, with those of its modules and companions."""

    folder: Path
    root: Path
    paths: list[Path]
    statements: list[Placed]
    files: list[RuleFile]
    faults: list[Diagnostic]


@dataclass(frozen=True)
class Project:
    """The files at one moment. `rules` and `data` are as for a Library."""

    unsaved: Mapping[Path, str]
    trees: Trees = field(default_factory=Trees)
    rules: Path | None = None
    data: Path | None = None

    def read(self, path: Path) -> RuleFile:
        for other, text in self.unsaved.items():
            if other.name.lower() == path.name.lower() and identity(other) == identity(path):
                return RuleFile(str(path), text)
        return read_rule_file(path)

    def roots(self, path: Path) -> list[Path]:
        """Where the modules that this file uses are looked for."""
        home = self._home(path)
        return [home.parent, layout.SHIPPED_RULES] if home else [layout.SHIPPED_RULES]

    def users(self, path: Path, tree_of: Callable[[RuleFile], syntax.File]) -> Iterator[Sequenced]:
        """The arrangement that a file is part of or, for a module, each that uses it."""
        if (home := self._home(path)) is None:
            return
        if home.name != layout.MODULES:
            yield self.sequenced(home, home.parent, tree_of)
            return
        own = layout.arrangement_folders(home.parent)
        shipped = layout.arrangement_folders(layout.SHIPPED_RULES)
        # A module may be there only to replace one that the shipped arrangements use.
        for folders in (own.values(), [shipped[name] for name in shipped if name not in own]):
            is_used = False
            for folder in folders:
                if includes(self.sequenced(folder, home.parent, self.trees.lenient), path):
                    is_used = True
                    yield self.sequenced(folder, home.parent, tree_of)
            if is_used:
                return

    def sequenced(self, folder: Path, root: Path, tree_of: Callable[[RuleFile], syntax.File]) -> Sequenced:
        paths = layout.rule_files(folder)
        if new := [p for p in self._unsaved_rules() if p.is_relative_to(folder) and not p.exists()]:
            paths = sorted([*paths, *new])
        sequencer = Sequencer([root, layout.SHIPPED_RULES], self.read, parse=tree_of)
        statements = sequencer.statements(paths)
        return Sequenced(folder, root, paths, statements, sequencer.files, sequencer.faults)

    def _unsaved_rules(self) -> list[Path]:
        return [path for path in self.unsaved if path.suffix.lower() == layout.SUFFIX]

    def _home(self, path: Path) -> Path | None:
        """The folder of the file's arrangement, or the folder of modules."""
        if not path.is_absolute():
            return None
        roots = {identity(root) for root in (self.rules, layout.SHIPPED_RULES) if root}
        for folder in path.parents[:-1]:
            if identity(folder.parent) in roots:
                return folder
        is_home = (f for f in path.parents if f.name == layout.MODULES or self._has_heading(f))
        return next(is_home, None)

    def _has_heading(self, folder: Path) -> bool:
        with suppress(ClausewiseError):
            saved = [path for path in layout.visible_entries(folder) if path.suffix.lower() == layout.SUFFIX]
            for path in (*saved, *(path for path in self._unsaved_rules() if path.parent == folder)):
                with suppress(ClausewiseError):
                    if _HEADING.search(self.read(path).text):
                        return True
        return False


def includes(sequenced: Sequenced, path: Path) -> bool:
    namesakes = (file.path for file in sequenced.files if Path(file.path).name.lower() == path.name.lower())
    return identity(path) in map(identity, namesakes)
