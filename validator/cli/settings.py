"""A project's settings: clausewise.toml, or [tool.clausewise] in pyproject.toml."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic, listed, quoted, suggestion
from validator.readers.toml_reader import line_of_key, place_of_key, read_toml
from validator.rulebooks.library import Library

if TYPE_CHECKING:
    from validator.authoring.approvals.showing import SignOff

APPROVALS = "approvals.toml"

_KEYS = {"rules": str, "data": str, "waivers": list}
_WAIVER_KEYS = dict.fromkeys(("file", "rule", "subject", "reason"), str)
_TYPE_NAMES: dict[type, str] = {str: "a string", list: "an array of tables"}
_WAIVER_HEADING = re.compile(r"^[ \t]*\[\[.*\bwaivers\b.*\]\]", re.MULTILINE)


@dataclass(frozen=True)
class Waiver:
    file: Path
    rule: str
    subject: str | None
    reason: str
    line: int


@dataclass(frozen=True)
class Settings:
    file: Path | None = None
    rules: Path | None = None
    data: Path | None = None
    waivers: tuple[Waiver, ...] = ()

    @property
    def approvals(self) -> Path:
        """Where the project's approvals are, or would be."""
        return (self.file.parent if self.file else Path()) / APPROVALS

    def sign_off(self, warnings: list[Diagnostic]) -> "SignOff | None":
        if not os.path.isfile(self.approvals):  # noqa: PTH113 - Path.is_file can raise.
            return None
        from validator.authoring.approvals.showing import SignOff

        return SignOff(self.approvals, warnings)

    def library(self, rules: Path | None, data: Path | None) -> Library:
        """A flag wins over a setting."""
        return Library(rules or self.rules, data or self.data, companions=False)


def find_settings() -> Settings:
    start = Path.cwd()
    for file in settings_files(start):
        text = files.decode(files.read_bytes(file, limits.RULE_FILE_BYTES), str(file))
        if (table := _table(file, text)) is not None:
            base = Path() if file.parent == start else file.parent
            rules, data = (base / table[key] if key in table else None for key in ("rules", "data"))
            return Settings(
                base / file.name, rules, data, _waivers(table.get("waivers", []), base, file, text)
            )
    return Settings()


def settings_files(start: Path) -> Iterator[Path]:
    """Nearest first, looking up from `start` as far as the top of its repository."""
    for folder in (start, *start.parents):
        yield from filter(Path.is_file, (folder / "clausewise.toml", folder / "pyproject.toml"))
        if (folder / ".git").exists():
            break


def _waivers(entries: list[dict[str, str]], base: Path, file: Path, text: str) -> tuple[Waiver, ...]:
    found: dict[tuple[str, str, str | None], Waiver] = {}
    for entry, start in zip(entries, _waiver_starts(text, len(entries)), strict=True):
        reason, line = " ".join(entry["reason"].split()), text.count("\n", 0, start) + 1
        waiver = Waiver(base / entry["file"], entry["rule"], entry.get("subject"), reason, line)
        first = found.setdefault((os.path.realpath(waiver.file), waiver.rule, waiver.subject), waiver)
        if first is not waiver:
            message = f"This waiver repeats the one on line {first.line}."
            raise ClausewiseError(Diagnostic(message, str(file), line, hint="Keep one of them."))
    return tuple(found.values())


def _waiver_starts(text: str, count: int) -> list[int]:
    """Where each waiver begins, which tomllib does not tell. Those in an inline array share its place."""
    headings = [heading.start() for heading in _WAIVER_HEADING.finditer(text)]
    return headings if len(headings) == count else [place_of_key("waivers", text)] * count


def _table(file: Path, text: str) -> dict[str, Any] | None:
    shared = file.name == "pyproject.toml"
    if shared and not re.search(r"tool\W+clausewise|^\s*\[tool\]", text, re.MULTILINE):
        return None
    data = read_toml(text, str(file))
    tool = data.get("tool")
    table: dict[str, Any] | None = tool.get("clausewise") if isinstance(tool, dict) else None
    if not shared and (table is None or len(data) > 1):  # In our own file, no setting is passed over.
        table = data
    if table is not None:
        _validate(table, file, text)
    return table


def _validate(settings: Any, file: Path, text: str) -> None:
    def check(name: str, table: Any, known: Mapping[str, type], needed: Iterable[str], start: int) -> None:
        def refuse(key: str, message: str, hint: str | None = None) -> NoReturn:
            raise ClausewiseError(Diagnostic(message, str(file), line_of_key(key, text, start), hint=hint))

        if not isinstance(table, dict):
            refuse(name, f"The setting {quoted(name)} must hold a table.")
        for key, value in table.items():
            if key not in known:
                refuse(key, f"There is no setting {quoted(key)}.", suggestion(key, known))
            if not isinstance(value, known[key]):
                refuse(key, f"The setting {quoted(key)} must be {_TYPE_NAMES[known[key]]}.")
            if isinstance(value, str) and (not value.strip() or "\0" in value):
                refuse(key, f"The setting {quoted(key)} is blank, or holds a null character.")
        if lacking := [quoted(key) for key in needed if key not in table]:
            refuse(name, f"This waiver has no {listed(lacking, 'or')}.")

    check("clausewise", settings, _KEYS, (), 0)
    waivers = settings.get("waivers", [])
    for waiver, start in zip(waivers, _waiver_starts(text, len(waivers)), strict=True):
        check("waivers", waiver, _WAIVER_KEYS, ("file", "rule", "reason"), start)
