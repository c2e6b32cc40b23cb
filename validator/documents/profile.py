"""A profile says, once, how one system's export is read: which fact each heading and each code stands for."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic, listed, quoted, suggestion
from validator.readers.toml_reader import line_of_key, read_toml

FORMAT = 1
UNDECIDED = "?"  # What a draft gives for a code that it cannot guess.
_CHOICES = {"decimal_mark": ("point", "comma"), "date_order": ("day-first", "month-first")}
_WORDS = ("arrangement", "kind", *_CHOICES)
_KEYS = ("format", *_WORDS, "set", "columns", "codes")


class Meaning(NamedTuple):
    """`fact` is empty for a column that is not to be read. `unit` is for a heading that gives none."""

    fact: str
    unit: str | None = None


@dataclass(frozen=True)
class Profile:
    """`options` and `settings` stand in for flags. `codes` go by heading, then code, then fact."""

    file: str
    options: Mapping[str, str]
    columns: Mapping[str, Meaning]
    codes: Mapping[str, Mapping[str, Mapping[str, str]]] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    text: str = field(default="", compare=False)

    def error(self, key: str, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, self.file, line_of_key(key, self.text), hint=hint))


def profile_at(path: Path) -> Profile:
    return read_profile(files.decode(files.read_bytes(path, limits.RULE_FILE_BYTES), str(path)), str(path))


def read_profile(text: str, file: str) -> Profile:
    data, place = read_toml(text, file), Profile(file, {}, {}, text=text)

    def table(key: str, given: Any) -> dict[str, Any]:
        if not isinstance(given, dict):
            raise place.error(key, f"{quoted(key)} must hold names, each with its value.")
        return given

    def word(key: str, given: Any) -> str:
        if isinstance(given, dict | list):
            raise place.error(key, f"{quoted(key)} must be a single value.")
        return str(given)

    def words(key: str, given: Any) -> dict[str, str]:
        return {name: word(name, value) for name, value in table(key, given).items()}

    def meaning(heading: str, given: Any) -> Meaning:
        parts = words(heading, given) if isinstance(given, dict) else {"fact": word(heading, given)}
        if not {"fact"} <= parts.keys() <= set(Meaning._fields):
            raise place.error(heading, f"{quoted(heading)} must give a fact, and may give a unit.")
        return Meaning(**parts)

    if data.get("format", FORMAT) != FORMAT:
        raise place.error(
            "format", f"This profile is not in format {FORMAT}.", "It needs a later clausewise."
        )
    for key, given in data.items():
        if key not in _KEYS:
            raise place.error(key, f"A profile has no {quoted(key)}.", suggestion(key, _KEYS))
        if key in _CHOICES and given not in _CHOICES[key]:
            raise place.error(key, f"{key} must be {listed(_CHOICES[key], 'or')}.")
    columns, codes = (table(key, data.get(key, {})) for key in ("columns", "codes"))
    return Profile(
        file,
        {key: word(key, data[key]) for key in _WORDS if key in data},
        {heading: meaning(heading, given) for heading, given in columns.items()},
        {
            heading: {code: words(code, facts) for code, facts in table(heading, given).items()}
            for heading, given in codes.items()
        },
        words("set", data.get("set", {})),
        text,
    )


def profile_text(profile: Profile, remarks: Mapping[str, str] | None = None) -> str:
    """`remarks` are comments, by heading."""
    lines = [f"format = {FORMAT}", *(f"{key} = {_string(value)}" for key, value in profile.options.items())]
    if profile.settings:
        lines += [
            "",
            "[set]",
            *(f"{_key(name)} = {_string(value)}" for name, value in profile.settings.items()),
        ]
    lines += ["", "[columns]"]
    for heading, meaning in profile.columns.items():
        value = _inline(meaning._asdict()) if meaning.unit else _string(meaning.fact)
        remark = "".join(filter(str.isprintable, (remarks or {}).get(heading, "")))
        lines.append(f"{_string(heading)} = {value}{f'  # {remark}' if remark else ''}")
    for heading, codes in profile.codes.items():
        lines += ["", f"[codes.{_string(heading)}]"]
        lines += (f"{_string(code)} = {_inline(facts)}" for code, facts in codes.items())
    return "\n".join(lines)


def _string(text: str) -> str:
    """TOML's escapes are JSON's, but it wants one for DEL too."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_]+", name) else _string(name)


def _inline(pairs: Mapping[str, str]) -> str:
    return f"{{ {', '.join(f'{_key(name)} = {_string(value)}' for name, value in pairs.items())} }}"
