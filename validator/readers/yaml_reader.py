"""YAML, read from the parser's events: no tag is obeyed, and every scalar stays as written."""

import re
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from validator import limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.source import Numeral, Source, refuse_long_runs, repeated_key, too_deep
from validator.values.unknown import Path

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "timestamp", "map", "seq")
}
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_MERGE = "<<"
_HIDDEN_CAUSES = {
    r" *\t": "a tab indents this line; use spaces",
    "```": "a Markdown fence (```) surrounds it; remove that",
}


class _Node(NamedTuple):
    data: Any
    line: int
    members: dict[str | int, "_Node"]
    depth: int = 0


def read_yaml(text: str, file: str) -> Source:
    refuse_long_runs(text, file, "\n", "This line")
    try:
        if "&" in text and "*" in text:
            _refuse_swelling(yaml.parse(text, _LOADER), file)
        root = _Composer(yaml.parse(text, _LOADER), file).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line, column = (mark.line + 1, mark.column + 1) if mark else (1, 1)
        cause = ", ".join(filter(None, (error.context, error.problem)))
        if "nesting depth" in cause:  # LibYAML looks ahead, and so may meet its own limit before ours.
            raise too_deep(file, line) from None
        fault = Diagnostic(f"This is not valid YAML: {cause}.", file, line, column)
        raise ClausewiseError(_hidden_cause(text, file, line) or fault) from None
    except yaml.YAMLError:
        odd = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, odd.start() if odd else 0) + 1
        raise ClausewiseError(
            Diagnostic("This is not valid YAML: it holds a control character.", file, line)
        ) from None

    def line_of(path: Path) -> int:
        node = root
        for step in path:
            if step not in node.members:
                break
            node = node.members[step]
        return node.line

    return Source(file, root.data, line_of)


def _refuse_swelling(events: Iterator[Any], file: str) -> None:
    """Count the nodes before building any, since a merge key copies all that it names."""
    written = expanded = 0
    sizes: dict[str | None, int] = {}
    unclosed: list[tuple[str | None, int]] = []
    for event in events:
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, before = unclosed.pop()
            sizes[anchor] = min(expanded - before, sys.maxsize)
        elif isinstance(event, yaml.NodeEvent):
            if isinstance(event, yaml.CollectionStartEvent):
                unclosed.append((event.anchor, expanded))
            elif isinstance(event, yaml.ScalarEvent):
                sizes[event.anchor] = 1
            written += 1
            expanded += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(unclosed) > limits.NESTING:
            raise too_deep(file, event.start_mark.line + 1)
    if expanded > limits.ALIAS_EXPANSION * written:
        message = f"Aliases expand the file past the limit of {limits.ALIAS_EXPANSION} times its size."
        raise ClausewiseError(Diagnostic(message, file, 1))


def _hidden_cause(text: str, file: str, last_line: int) -> Diagnostic | None:
    """What is hard to see in an editor, on the line where the parser stopped or the one before."""
    first = max(last_line - 1, 1)
    for number, line in enumerate(text.split("\n", last_line)[first - 1 : last_line], first):
        for pattern, cause in _HIDDEN_CAUSES.items():
            if re.match(pattern, line):
                return Diagnostic(f"This is not valid YAML: {cause}.", file, number)
    return None


class _Composer:
    def __init__(self, events: Iterator[Any], file: str) -> None:
        self._events = events
        self._file = file
        self._anchors: dict[str, _Node] = {}

    def document(self) -> _Node:
        roots = [
            self._node(next(self._events), 0)
            for event in self._events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        roots = [root for root in roots if root.data is not None]
        if not roots:
            raise self._error(1, "The file is empty.")
        if len(roots) > 1:
            raise self._error(
                roots[1].line, "A second YAML document begins here.", "Put each in its own file."
            )
        return roots[0]

    def _node(self, event: Any, depth: int) -> _Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(line, f"The alias *{event.anchor} has no complete anchor above it.")
            node = self._anchors[event.anchor]._replace(line=line)
        elif event.tag not in _PLAIN_TAGS:
            raise self._error(line, f"The YAML tag {event.tag!r} is not allowed.", "Write the plain value.")
        elif isinstance(event, yaml.ScalarEvent):
            node = _Node(_scalar(event), line, {})
        elif depth >= limits.NESTING:
            raise too_deep(self._file, line)
        else:
            node = self._collection(event, line, depth + 1)
        if depth + node.depth > limits.NESTING:
            raise too_deep(self._file, line)
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = node
        return node

    def _collection(self, start: Any, line: int, depth: int) -> _Node:
        nodes = []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            nodes.append(self._node(event, depth))
        height = 1 + max((node.depth for node in nodes), default=0)
        if isinstance(start, yaml.SequenceStartEvent):
            return _Node([node.data for node in nodes], line, dict(enumerate(nodes)), height)
        members = self._members(nodes[::2], nodes[1::2])
        return _Node({key: node.data for key, node in members.items()}, line, members, height)

    def _members(self, keys: list[_Node], values: list[_Node]) -> dict[str | int, _Node]:
        members: dict[str | int, _Node] = {}
        for key, value in zip(keys, values, strict=True):
            if not isinstance(key.data, str):
                raise self._error(key.line, "A key must be a plain name.")
            if key.data in members:
                raise repeated_key(self._file, key.data, members[key.data].line, key.line)
            members[key.data] = value._replace(line=key.line)
        if merged := members.pop(_MERGE, None):
            inherited: dict[str | int, _Node] = {}
            for other in reversed(merged.members.values() if isinstance(merged.data, list) else [merged]):
                if not isinstance(other.data, dict):
                    raise self._error(merged.line, f"Only mappings can be merged with {_MERGE}.")
                inherited |= other.members
            members = inherited | members
        return members

    def _error(self, line: int, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, self._file, line, hint=hint))


def _scalar(event: yaml.ScalarEvent) -> str | None:
    if event.style or (event.tag or "").endswith("str"):
        return event.value
    if event.value in _NULLS:
        return None
    return Numeral(event.value) if _NUMBER.fullmatch(event.value) else event.value
