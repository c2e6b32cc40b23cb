"""Text for a terminal: colour where it is wanted, and never any from the user's own words."""

import re
from dataclasses import dataclass

# Control characters, line and paragraph separators, marks that reorder text, and lone surrogates.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_STYLES = {
    "error": "1;31",
    "fail": "1;31",
    "unknown": "1;35",
    "review": "1;33",
    "warning": "1;33",
    "pass": "32",
    "not_applicable": "2",
    "strong": "1",
    "faint": "2",
}


def printable(text: str) -> str:
    """`text` with each control character spelt out, as in \\x1b."""
    return _UNPRINTABLE.sub(lambda match: match.group().encode("unicode_escape").decode(), text)


@dataclass(frozen=True)
class Pen:
    colour: bool = False

    def __call__(self, text: object, style: str | None = None) -> str:
        safe = printable(str(text))
        return f"\x1b[{_STYLES[style]}m{safe}\x1b[0m" if self.colour and style and safe else safe
