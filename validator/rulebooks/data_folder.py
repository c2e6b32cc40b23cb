"""What a data folder holds: table files, sheets that say which table they are, and files that are neither."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from validator.errors import ClausewiseError, Diagnostic, listed
from validator.language import layout
from validator.readers import structured
from validator.readers.source import Source
from validator.rulebooks.rulebook import Rulebook

if TYPE_CHECKING:
    from validator.rulebooks.sheets.files import TableSheet


@dataclass(frozen=True)
class DataFolder:
    files: tuple[Source, ...] = ()
    sheets: tuple["TableSheet", ...] = ()
    unread: tuple[str, ...] = ()

    @classmethod
    def at(cls, folder: Path, *, may_be_new: bool = False) -> "DataFolder":
        if not folder.exists():
            if may_be_new:
                return cls()
            raise ClausewiseError(Diagnostic("There is no such folder of tables.", str(folder)))
        files: list[Source] = []
        sheets: list[TableSheet] = []
        unread: list[str] = []
        for path in layout.files_under(folder):
            if path.suffix.lower() in structured.SUFFIXES:
                files.append(structured.read_file(path))
                continue
            from validator.rulebooks.sheets.files import described_sheets

            described, others = described_sheets(path)
            sheets += described
            unread += others
        if not (files or sheets or may_be_new):
            hint = "A table file is YAML or JSON, or a sheet whose first rows give its table and source."
            raise ClausewiseError(Diagnostic("This folder holds no table file.", str(folder), hint=hint))
        return cls(tuple(files), tuple(sheets), tuple(unread))

    @property
    def described(self) -> list[Source]:
        """What each file or sheet says of itself."""
        return [*self.files, *(sheet.description for sheet in self.sheets)]

    def sources(self, rulebook: Rulebook) -> list[Source]:
        """Each as a table file. The others' labels and keys help to read a sheet."""
        if not self.sheets:
            return list(self.files)
        from validator.rulebooks.sheets.rows import as_table_file

        known = rulebook.with_rows(self.files)
        return [*self.files, *filter(None, (as_table_file(sheet, known) for sheet in self.sheets))]

    def added_to(self, rulebook: Rulebook) -> Rulebook:
        sources = self.sources(rulebook)
        notices = [f"{source.file}: {notice}" for source in sources for notice in source.notices]
        if self.unread:
            names = listed(self.unread, most=20)
            notices.append(f"In the data folder but not read, as no table and source are named: {names}.")
        return replace(rulebook.with_rows(sources), notices=tuple(notices))
