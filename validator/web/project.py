"""The folder that the page was started in: its rules, its record and its profiles."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

from validator.authoring.approvals.showing import SignOff
from validator.documents.profile import Profile, profile_at, profile_text
from validator.engine.waivers import Waivers
from validator.errors import ClausewiseError, Diagnostic
from validator.recording.plans import Keeper
from validator.rulebooks.library import Library
from validator.web import saving

SETTINGS, DEFAULT_DATA, PROFILES = "clausewise.toml", "clausewise-data", "profiles"


class Waiving(Protocol):
    """A project's waivers, as one check uses them."""

    def of_copy(self, name: str, content: bytes) -> Waivers | None: ...

    def unmatched(self) -> list[Diagnostic]: ...


@dataclass(frozen=True)
class Project:
    """As it stands at one request. `data` is None if no option or setting names a folder for the record."""

    folder: Path
    waiving: Callable[[], Waiving]
    rules: Path | None = None
    data: Path | None = None
    has_settings: bool = False
    sign_off: Callable[[list[Diagnostic]], SignOff | None] = lambda _: None

    @property
    def record_folder(self) -> Path:
        return self.data or self.folder / DEFAULT_DATA

    @cached_property
    def keeper(self) -> Keeper:
        return Keeper(self.record_folder, self.rules)

    @property
    def library(self) -> Library:
        """The record's folder need not exist yet. A single table file can be read, but not added to."""
        return self._from_one_file or self.keeper.library

    @cached_property
    def _from_one_file(self) -> Library | None:
        return Library(self.rules, self.data) if self.data and self.data.is_file() else None

    @property
    def lacks_settings(self) -> bool:
        """Whether a new settings file would let the commands find the record too."""
        return self.data is None and not self.has_settings

    def write_settings(self) -> Path:
        return saving.save(self.folder, [SETTINGS], f'data = "{DEFAULT_DATA}"\n'.encode())

    def profiles(self) -> Iterator[Profile]:
        """One that cannot be read is not offered."""
        for path in sorted((self.folder / PROFILES).glob("*.toml")):
            with suppress(ClausewiseError):
                yield profile_at(path)

    def save_profile(self, name: str, profile: Profile, *, replacing: bool) -> Path:
        file = f"{saving.checked_name(name).removesuffix('.toml')}.toml"
        content = f"{profile_text(profile)}\n".encode(errors="backslashreplace")
        return saving.save(self.folder, [PROFILES, file], content, replacing=replacing)

    def shown(self, path: Path | str) -> str:
        """From the project's folder, if it lies within."""
        whole = self.folder / path
        return str(whole.relative_to(self.folder) if whole.is_relative_to(self.folder) else whole)
