"""Finds arrangements by name, and loads each only when a document needs it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from validator import files, limits
from validator.cache import cached, digest_of, shipped_name
from validator.errors import ClausewiseError, Diagnostic, quoted, suggestion
from validator.language import layout
from validator.language.model import Arrangement, Kind
from validator.readers import structured
from validator.readers.source import Source
from validator.rulebooks import tables
from validator.rulebooks.data_folder import DataFolder
from validator.rulebooks.rulebook import Rulebook

PathLike = str | os.PathLike[str]

_INPUT_SUFFIXES = (layout.SUFFIX, layout.COMPANION_SUFFIX, *structured.SUFFIXES)
_RECENT = 8
_recent: dict[object, Rulebook] = {}  # For a program that checks one document after another.


class Library:
    """`rules` replaces shipped arrangements and modules of the same name. `data` adds rows to tables.

    Without `companions`, the files of examples are not read, which is quicker and judges the same.
    """

    def __init__(
        self, rules: PathLike | None = None, data: PathLike | None = None, *, companions: bool = True
    ) -> None:
        self._rules, self._companions = rules, companions
        self.roots = [Path(rules), layout.SHIPPED_RULES] if rules is not None else [layout.SHIPPED_RULES]
        self.data = Path(data) if data is not None else None
        self._loaded: dict[str, Rulebook | ClausewiseError] = {}

    def with_companions(self) -> "Library":
        return Library(self._rules, self.data)

    @cached_property
    def folders(self) -> dict[str, Path]:
        found = [layout.arrangement_folders(root) for root in self.roots]
        own = self.roots[0]
        if not found[0] and not (own / layout.MODULES).is_dir():
            hint = "Name the folder that holds one folder of .rules files for each arrangement."
            raise ClausewiseError(Diagnostic("This folder holds no arrangement.", str(own), hint=hint))
        return dict(sorted((found[-1] | found[0]).items()))

    def rulebook(self, name: str) -> Rulebook:
        if name not in self.folders:
            message = f"There is no arrangement called {quoted(name)}."
            raise ClausewiseError(Diagnostic(message, hint=suggestion(name, self.folders)))
        if name not in self._loaded:
            try:
                self._loaded[name] = self._load(self.folders[name])
            except ClausewiseError as error:
                self._loaded[name] = error
        if isinstance(loaded := self._loaded[name], ClausewiseError):
            raise loaded
        return loaded

    def identify(self, source: Source) -> tuple[Rulebook, Kind]:
        """The arrangement and the kind that a document names."""
        if not isinstance(source.data, Mapping):
            raise source.error(
                (), "This is not a document: it must be an object with 'arrangement' and 'kind'."
            )
        rulebook = self.rulebook(_named(source, "arrangement", self.folders))
        kinds = rulebook.arrangement.kinds
        return rulebook, kinds[_named(source, "kind", kinds)]

    def inputs(self, folder: Path) -> list[Path]:
        """Every file that can bear on the arrangement in `folder`, but for added data."""
        places = [folder, *(root / layout.MODULES for root in self.roots)]
        found = (
            path for place in places if place.is_dir() for path in layout.files_under(place, _INPUT_SUFFIXES)
        )
        return [path for path in found if self._companions or not layout.is_companion(path)]

    def files(self) -> list[Path]:
        """Every rule file and table file that a document could be judged by."""
        places = [place for place in (*self.roots, self.data) if place and place.exists()]
        found = [path for place in places for path in layout.files_under(place, _INPUT_SUFFIXES)]
        with suppress(ClausewiseError):
            found += [Path(source.file) for source in self.data_folder.described]
        return list(dict.fromkeys(found))

    def digest(self, folder: Path) -> str:
        def contents() -> Iterator[bytes]:
            for path in [files.SHIPPED / "grammar" / "rules.lark", *self.inputs(folder)]:
                yield os.fsencode(f"\0{name}" if (name := shipped_name(str(path))) else path)
                yield files.read_bytes(
                    path,
                    limits.DOCUMENT_BYTES
                    if path.suffix.lower() in structured.SUFFIXES
                    else limits.RULE_FILE_BYTES,
                )

        return digest_of(contents())

    def _load(self, folder: Path) -> Rulebook:
        digest, added = self.digest(folder), self.data_folder
        key = (digest, added.unread, *((source.file, source.digest) for source in added.described))
        if (rulebook := _recent.get(key)) is None:
            rulebook = cached(digest, lambda: self.build(folder))
            if len(_recent) >= _RECENT:
                _recent.clear()
            rulebook = _recent[key] = added.added_to(rulebook) if self.data else rulebook
        return rulebook

    def build(self, folder: Path) -> Rulebook:
        from validator.language.assembler import assemble  # Only a changed rule file needs the parser.

        layout.refuse_stray_companions(self.inputs(folder))
        arrangement = assemble(folder, layout.rule_files(folder), self.roots, companions=self._companions)
        return self._with_tables(arrangement, folder)

    def rulebook_of(self, arrangement: Arrangement, folder: Path) -> Rulebook:
        """For rules that were checked elsewhere, such as those that an editor has not saved."""
        rulebook = self._with_tables(arrangement, folder)
        return self.data_folder.added_to(rulebook) if self.data else rulebook

    def _with_tables(self, arrangement: Arrangement, folder: Path) -> Rulebook:
        rulebook = Rulebook(arrangement, tables.empty_tables(arrangement))
        shared = {  # A table file, like a module, gives way to one of the same name in the user's rules.
            path.relative_to(root): path
            for root in reversed(self.roots)
            for path in _table_files(root / layout.MODULES)
        }
        rulebook = rulebook.with_rows(map(structured.read_file, shared.values()), strict=False)
        return rulebook.with_rows(map(structured.read_file, _table_files(folder)))

    @cached_property
    def data_folder(self) -> DataFolder:
        if self.data is None:
            return DataFolder()
        folder = DataFolder.at(self.data)
        for source in folder.described:
            if isinstance(source.data, Mapping) and source.data.get("arrangement") is not None:
                _named(source, "arrangement", self.folders)
        return folder


def _table_files(folder: Path) -> list[Path]:
    place = folder / layout.TABLES
    return layout.files_under(place, structured.SUFFIXES) if place.is_dir() else []


def _named(source: Source, field: str, known: Mapping[str, object]) -> str:
    name = source.data.get(field)
    if not isinstance(name, str):
        raise source.error((field,), f"The document does not name its {field}.", suggestion("", known))
    if name not in known:
        raise source.error((field,), f"There is no {field} called {quoted(name)}.", suggestion(name, known))
    return name
