"""What the user has said about how a file is to be read."""

import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from validator.documents.profile import Profile


@dataclass(frozen=True)
class ReadOptions:
    """What a table cannot say for itself. `settings` are the values given with --set."""

    arrangement: str | None = None
    kind: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    decimal_mark: Literal["point", "comma"] | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    profile: "Profile | None" = None

    def with_profile(self, profile: "Profile") -> "ReadOptions":
        """What is given already stands."""
        lacking: dict[str, Any] = {
            key: word for key, word in profile.options.items() if not getattr(self, key)
        }
        return replace(self, **lacking, settings={**profile.settings, **self.settings}, profile=profile)

    def flags(self) -> tuple[str, ...]:
        """Those that were given, as they would be typed."""
        named = [("--arrangement", self.arrangement), ("--kind", self.kind)]
        named += [("--profile", self.profile.file)] if self.profile else []
        given = [("--set", f"{name}={value}") for name, value in self.settings.items()]
        spellings = [("--decimal-mark", self.decimal_mark), ("--date-order", self.date_order)]
        return tuple(f"{flag} {as_typed(value)}" for flag, value in (*named, *given, *spellings) if value)


def as_typed(word: str) -> str:
    """One word of a command. cmd.exe knows only double quotes, which serve in most shells for most words."""
    if re.fullmatch(r"[\w%+=:./-]+", word):
        return word
    if os.name != "nt" and re.search(r'["$`\\!]', word):
        return shlex.quote(word)
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'
