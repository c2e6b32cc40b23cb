"""Hands each file its waivers from the settings, and tells of those that matched nothing."""

import os
from contextlib import suppress
from pathlib import Path

from validator import files
from validator.cli.console import STANDARD
from validator.cli.settings import Settings, Waiver
from validator.engine.waivers import Waivers
from validator.errors import ClausewiseError, Diagnostic, quoted


class ProjectWaivers:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._judged: dict[str, Waivers] = {}
        self._by_file: dict[str, list[Waiver]] = {}
        for waiver in self._settings.waivers:
            self._by_file.setdefault(os.path.realpath(waiver.file), []).append(waiver)

    def of(self, path: Path) -> Waivers | None:
        """The waivers of a file that is about to be judged."""
        if path == STANDARD or (file := os.path.realpath(path)) not in self._by_file:
            return None
        reasons = {(waiver.rule, waiver.subject): waiver.reason for waiver in self._by_file[file]}
        return self._judged.setdefault(file, Waivers(reasons))

    def of_copy(self, name: str, content: bytes) -> Waivers | None:
        """A browser gives no path, so a file sent from one is known by its name and its every byte."""
        paths = dict.fromkeys(waiver.file for waiver in self._settings.waivers if waiver.file.name == name)
        for path in paths:
            with suppress(ClausewiseError):
                if files.read_bytes(path, len(content)) == content:
                    return self.of(path)
        return None

    def unmatched(self) -> list[Diagnostic]:
        return [
            Diagnostic(
                f"The waiver of {quoted(waiver.rule)} for {_subject_of(waiver)} matches nothing: {cause}.",
                str(self._settings.file),
                waiver.line,
                hint="Correct it or remove it.",
            )
            for file, waivers in self._by_file.items()
            for waiver in waivers
            if (cause := self._why_unmatched(waiver, file))
        ]

    def _why_unmatched(self, waiver: Waiver, file: str) -> str | None:
        if file not in self._judged:  # Another call may judge it: pre-commit splits files over several.
            return None if os.path.isfile(file) else f"there is no file {waiver.file}"  # noqa: PTH113
        if (waiver.rule, waiver.subject) in self._judged[file].matched:
            return None
        return f"{waiver.file} has no such finding to waive"


def _subject_of(waiver: Waiver) -> str:
    return "the whole document" if waiver.subject is None else quoted(waiver.subject)
