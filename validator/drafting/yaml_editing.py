"""Puts values into YAML text, leaving its comments, quotes and layout as they are."""

import json
import re
from collections.abc import Mapping
from typing import Any

import yaml

from validator.drafting.writing import write_yaml
from validator.errors import ClausewiseError
from validator.readers.source import Numeral
from validator.readers.yaml_reader import read_yaml
from validator.values.unknown import Path

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_BARE = re.compile(r"(?!(?i:null|true|false|yes|no|on|off)$)[A-Za-z]\w*|[0-9]{4}-[0-9]{2}-[0-9]{2}")


def with_values(text: str, values: Mapping[Path, bool | str], whole: Any) -> str:
    """`whole` is the data that must result. Where aliases defeat an edit in place, it is written afresh."""
    try:
        root = next(node for node in yaml.compose_all(text, _LOADER) if isinstance(node, yaml.MappingNode))
        edits = [_edit(text, root, path, _scalar(value)) for path, value in values.items()]
        pieces, done = [], 0
        for start, end, _, new in sorted(edits, key=lambda edit: edit[:3]):
            pieces += [text[done:start], new]
            done = end
        edited = "".join(pieces) + text[done:]
        if read_yaml(edited, "").data == _as_read(whole):
            return edited
    except (LookupError, yaml.YAMLError, ClausewiseError):
        pass
    return f"{write_yaml(whole)}\n"


def _edit(text: str, node: Any, path: Path, scalar: str) -> tuple[int, int, int, str]:
    """The span to replace, a rank that puts inner records first at one place, and the new text."""
    *steps, name = path
    for step in steps:
        node = node.value[step] if isinstance(step, int) else _members(node)[step]
    if blank := _members(node).get(name):
        start, end = blank.start_mark.index, blank.end_mark.index
        return start, end, -len(path), f" {scalar}" if text[start - 1] == ":" else scalar
    if node.flow_style:
        at = node.value[-1][1].end_mark.index if node.value else node.end_mark.index - 1
        return at, at, -len(path), f"{', ' if node.value else ''}{name}: {scalar}"
    at = text.find("\n", _end(node) - 1)
    at = len(text) if at < 0 else at
    return at, at, -len(path), f"\n{' ' * node.value[0][0].start_mark.column}{name}: {scalar}"


def _members(node: Any) -> dict[str | int, Any]:
    return {key.value: value for key, value in node.value}


def _end(node: Any) -> int:
    """Where its last value ends. A block's own mark runs on past the comments that follow it."""
    while isinstance(node, yaml.CollectionNode) and not node.flow_style:
        node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
    return int(node.end_mark.index)


def _scalar(value: bool | str) -> str:
    if isinstance(value, str) and (isinstance(value, Numeral) or _BARE.fullmatch(value)):
        return value
    return json.dumps(value, ensure_ascii=False)


def _as_read(data: Any) -> Any:
    """The reader leaves true and false as words."""
    if isinstance(data, dict):
        return {key: _as_read(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_as_read(item) for item in data]
    return _scalar(data) if isinstance(data, bool) else data
