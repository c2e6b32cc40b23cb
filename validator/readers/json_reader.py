"""JSON, with exact numbers and no repeated keys. Lines are worked out only when asked for."""

import json
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import Any

from validator import limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.source import Numeral, Source, refuse_long_runs, repeated_key, too_deep
from validator.values.unknown import Path

_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_STRUCTURE = re.compile(rf"({_STRING})(\s*:)?|[\[\]{{}}]|-?Infinity|NaN")
# A text that a curly quote was meant to close. The parser goes on past it, and stops at some later point.
_LEFT_OPEN = re.compile(r'[{\[,:\s]"[^"“]*”')
_GAP = re.compile(r"[\s,:]*")
_SKIPPER = json.JSONDecoder(parse_int=str, parse_float=str)
_AS_LISTS = bytes.maketrans(b"{}", b"[]")
_NOT_IN_OUTLINE = bytes(byte for byte in range(256) if byte not in b'"[]{}:')
_STRETCH = 2048  # Characters. Lines are counted once to the start of each, and from there when asked for.


class _NeedsLocating(Exception):
    """The fast parser met a fault, and cannot say where."""


def read_json(text: str, file: str) -> Source:
    refuse_long_runs(text, file, '\n"', "A value on this line")  # A whole document may be on one line.
    sizes: list[int] = []

    def measured(members: dict[str, Any]) -> dict[str, Any]:
        sizes.append(len(members))
        return members

    try:
        data = json.loads(
            text, parse_int=Numeral, parse_float=Numeral, parse_constant=_refuse, object_hook=measured
        )
        outline = _outline(text)
        if sum(sizes) < outline.count(b":") or _is_too_deep(outline):  # A repeated key adds no member.
            raise _NeedsLocating
    except json.JSONDecodeError as error:
        raise _syntax_error(error, file) from None
    except (_NeedsLocating, RecursionError):
        raise _structural_error(text, file) from None
    return Source(file, data, _Lines(text).of)


def _refuse(_: str) -> None:
    raise _NeedsLocating


def _outline(text: str) -> bytes:
    """The brackets and colons of valid JSON, less those within its strings."""
    content = text.encode(errors="surrogatepass")
    if b"\\" in content:
        content = content.replace(rb"\\", b"").replace(rb"\"", b"")
    # Most strings are empty by now, and go sooner this way than by the pattern.
    return re.sub(rb'"[^"]*"', b"", content.translate(_AS_LISTS, _NOT_IN_OUTLINE).replace(b'""', b""))


def _is_too_deep(outline: bytes) -> bool:
    brackets = outline.replace(b":", b"")
    for _ in range(limits.NESTING):
        brackets = brackets.replace(b"[]", b"")
    return bool(brackets)


def _structural_error(text: str, file: str) -> ClausewiseError:
    def line(offset: int) -> int:
        return text.count("\n", 0, offset) + 1

    keys_by_level: list[dict[str, int]] = []
    for token in _STRUCTURE.finditer(text):
        word, here = token.group(), token.start()
        if token.group(2):
            key = json.loads(token.group(1))
            if (first := keys_by_level[-1].setdefault(key, here)) != here:
                return repeated_key(file, key, line(first), line(here))
        elif word in ("[", "{"):
            keys_by_level.append({})
            if len(keys_by_level) > limits.NESTING:
                return too_deep(file, line(here))
        elif word in ("]", "}"):
            keys_by_level.pop()
        elif not token.group(1):
            hint = "Give the figure, or null if it is not known."
            return ClausewiseError(Diagnostic(f"{word} is not a number.", file, line(here), hint=hint))
    return too_deep(file, 1)


def _syntax_error(error: json.JSONDecodeError, file: str) -> ClausewiseError:
    text, at = error.doc, error.pos
    before, rest = text[:at].rstrip(), text[at : at + 200]
    if (before.endswith(",") and rest[:1] in ("]", "}")) or "trailing comma" in error.msg:
        at = at if rest.startswith(",") else len(before) - 1
        cause = "there is a trailing comma after the last item"
    elif rest.startswith(("//", "/*", "#")):
        cause = 'JSON has no comments; use a "note" field'
    elif rest[:1] in ("“", "”", "‘", "’") or _LEFT_OPEN.search(
        text[max(at - 200, 0) : at].rpartition("\n")[2]
    ):
        cause = 'curly quotes must be straight ones (")'
    elif rest.startswith("'"):
        cause = 'single quotes must be double ones (")'
    elif rest.startswith("```"):
        cause = "a Markdown fence (```) surrounds it; remove that"
    elif not rest:
        at, cause = len(before), "the file ends before the document does"
    elif error.msg == "Extra data":
        cause = "something follows the end of the document"
    else:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return ClausewiseError(Diagnostic(f"This is not valid JSON: {cause}.", file, line, column))


class _Lines:
    def __init__(self, text: str) -> None:
        self._text = text
        self._members: dict[int, dict[str | int, tuple[int, int]]] = {}
        self._scans: dict[int, Iterator[tuple[str | int, tuple[int, int]]]] = {}

    def of(self, path: Path) -> int:
        shown = value = self._past_gap(0)
        for step in path:
            if (member := self._member(value, step)) is None:
                break
            shown, value = member
        stretch = shown // _STRETCH
        return self._first_lines[stretch] + self._text.count("\n", stretch * _STRETCH, shown)

    def _member(self, opening: int, step: str | int) -> tuple[int, int] | None:
        """A long list is scanned no further than the row that is wanted."""
        if opening not in self._members:
            self._members[opening], self._scans[opening] = {}, self._scan(opening)
        members, scan = self._members[opening], self._scans[opening]
        while step not in members and (found := next(scan, None)):
            members[found[0]] = found[1]
        return members.get(step)

    @cached_property
    def _first_lines(self) -> list[int]:
        starts = range(0, len(self._text), _STRETCH)
        return list(accumulate((self._text.count("\n", at, at + _STRETCH) for at in starts), initial=1))

    def _scan(self, opening: int) -> Iterator[tuple[str | int, tuple[int, int]]]:
        """Each member of the object or array at `opening`: where it begins, and where its value does."""
        text = self._text
        if text[opening] not in "[{":
            return
        at, index = self._past_gap(opening + 1), 0
        while text[at] not in "]}":
            key, value = index, at
            if text[opening] == "{":
                key, end = _SKIPPER.raw_decode(text, at)
                value = self._past_gap(end)
            yield key, (at, value)
            at, index = self._past_gap(_SKIPPER.raw_decode(text, value)[1]), index + 1

    def _past_gap(self, at: int) -> int:
        gap = _GAP.match(self._text, at)
        return gap.end() if gap else at
