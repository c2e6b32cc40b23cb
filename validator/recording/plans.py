"""Works out how the data folder's files must change, proves that the result loads, and then changes them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, count
from pathlib import Path

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers import structured
from validator.readers.source import Source
from validator.recording import table_files
from validator.recording.cautions import cautions
from validator.recording.changes import Change, Replacement, change_to
from validator.recording.entries import Entries
from validator.rulebooks import tables
from validator.rulebooks.data_folder import DataFolder
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook


@dataclass(frozen=True)
class Plan:
    """`texts` has each file that changes, with None for one that is left with no rows and is removed."""

    folder: Path
    changes: list[Change]
    new_files: dict[str, Path]  # By table.
    texts: dict[Path, str | None]
    warnings: list[str]

    def carry_out(self) -> None:
        """Every file changes, or none does."""
        made = [each for each in (self.folder, *self.folder.parents) if not each.exists() and self.texts]
        before: dict[Path, bytes | None] = {}
        path = self.folder
        try:
            for path in reversed(made):
                path.mkdir()
            for path, text in self.texts.items():
                old = files.read_bytes(path, limits.DOCUMENT_BYTES) if path.exists() else None
                if old is not None and path in self.new_files.values():
                    raise FileExistsError("another file of that name has just appeared")
                before[path] = old
                ending = "\r\n" if old and b"\r\n" in old else "\n"
                _put(path, None if text is None else text.replace("\n", ending).encode())
        except BaseException as error:
            for changed, old in before.items():
                with suppress(OSError):
                    _put(changed, old)
            for folder in made:
                with suppress(OSError):
                    folder.rmdir()
            if not isinstance(error, OSError):
                raise
            message = f"This cannot be written: {files.reason(error)}. Nothing was recorded."
            raise ClausewiseError(Diagnostic(message, str(path))) from None


class WouldReplace(ClausewiseError):
    """The record has other figures, and nobody has said to replace them."""


class Keeper:
    """Keeps the record in one folder, which need not exist yet."""

    def __init__(self, folder: Path, rules: Path | None = None) -> None:
        if folder.exists() and not folder.is_dir():
            raise ClausewiseError(
                Diagnostic("The record is kept in a folder, and this is a file.", str(folder))
            )
        self._folder, self._shipped = folder, Library(rules, companions=False)
        is_begun = bool(DataFolder.at(folder, may_be_new=True).described)
        self.library = Library(rules, folder, companions=False) if is_begun else self._shipped

    def plan(
        self, entries: Entries, source: str, *, note: str | None = None, replacing: bool = False
    ) -> Plan:
        shipped, held = (
            self._shipped.rulebook(entries.arrangement),
            self.library.rulebook(entries.arrangement),
        )
        sources = self.library.data_folder.sources(shipped)
        recorded = {
            name: [(each, row) for each in sources for row in _rows_in(each, name, held)]
            for name in entries.rows
        }
        changes = [
            change_to(name, held.tables[name], [row for _, row in recorded[name]], rows)
            for name, rows in entries.rows.items()
        ]
        if not replacing and (replacements := [each for change in changes for each in change.replacements]):
            raise WouldReplace(*map(_objection, replacements[: limits.ERRORS_PER_FILE]))
        texts: dict[Path, str | None] = {}
        new_files: dict[str, Path] = {}
        for change in filter(lambda change: change.rows, changes):
            stem = table_files.stem_for(change, entries.arrangement, held.arrangement.year_opening)
            path = new_files[change.table] = self._free_name(stem)
            texts[path] = table_files.text_for(change, entries.arrangement, " ".join(source.split()), note)
            for each in sources:
                if retired := [
                    row for own, row in recorded[change.table] if own is each and row in change.retired
                ]:
                    texts[Path(each.file)] = _without(each, retired)
        after = self._loaded(texts, shipped)
        warnings = [
            caution
            for name, rows in entries.rows.items()
            for caution in cautions(name, after.tables[name], rows)
        ]
        return Plan(self._folder, changes, new_files, texts, [*entries.notices, *warnings])

    def _free_name(self, stem: str) -> Path:
        names = (self._folder / f"{stem}{suffix}.yaml" for suffix in chain([""], (f".{n}" for n in count(2))))
        return next(path for path in names if not (path.exists() or path.is_symlink()))

    def _loaded(self, texts: dict[Path, str | None], shipped: Rulebook) -> Rulebook:
        """The record as it will stand. Whatever would stop it from loading is raised now."""
        folder = self.library.data_folder
        kept = [source for source in folder.files if Path(source.file) not in texts]
        drafts = [structured.read_content(text.encode(), str(path)) for path, text in texts.items() if text]
        return replace(folder, files=(*kept, *drafts)).added_to(shipped)


def _rows_in(source: Source, name: str, rulebook: Rulebook) -> Iterator[tables.TableRow]:
    table = tables.table_of(source, rulebook.arrangement)
    if table and table.name == name:
        yield from tables.rows_of(source, table.shape, rulebook.arrangement.year_opening)


def _objection(replacement: Replacement) -> Diagnostic:
    held, offered, _ = replacement
    return Diagnostic(replacement.words, offered.file, offered.line, hint=f"That is from: {held.source}")


def _without(source: Source, retired: list[tables.TableRow]) -> str | None:
    text = table_files.without_rows(source, {int(row.path[1]) for row in retired})
    if text is None or source.data.get("arrangement") is None:
        why = "its file serves every arrangement" if text else "its file cannot be edited line by line"
        message = f"This row would be replaced, but {why}."
        raise ClausewiseError(
            *(source.diagnostic(row.path, message, "Remove it by hand.") for row in retired)
        )
    is_spent = len(retired) == len(source.data["rows"]) and "labels" not in source.data and "#" not in text
    return None if is_spent else text


def _put(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink(missing_ok=True)
    else:
        files.write_atomically(path, content)
