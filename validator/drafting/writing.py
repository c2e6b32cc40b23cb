"""Writes plain data as JSON or YAML, with every number exactly as it was given."""

import json
from collections.abc import Mapping
from typing import Any

from validator.readers.source import Numeral

_WIDTH = 120


def write_json(data: Any, indent: str = "") -> str:
    """An object or list of single values stays on one line where it fits."""
    if isinstance(data, Numeral):
        return str(data)
    if not isinstance(data, Mapping | list):
        return json.dumps(data)
    inner = f"{indent}  "
    if isinstance(data, Mapping):
        brackets, values = "{}", list(data.values())
        members = [f"{json.dumps(key)}: {write_json(value, inner)}" for key, value in data.items()]
    else:
        brackets, values = "[]", data
        members = [write_json(item, inner) for item in data]
    line = ", ".join(members).join(brackets)
    if not members or (
        indent
        and len(indent + line) <= _WIDTH
        and not any(isinstance(v, Mapping) for v in values)
        and "\n" not in line
    ):
        return line
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(members) + f"\n{indent}{brackets[1]}"


def write_yaml(data: Any) -> str:
    import yaml

    class Dumper(yaml.SafeDumper):
        def ignore_aliases(self, data: Any) -> bool:
            return True

    def numeral(dumper: Dumper, text: Numeral) -> yaml.Node:
        # Under the tag that YAML would give it anyway, it is written bare.
        tag = dumper.resolve(yaml.ScalarNode, text, (True, False))  # type: ignore[no-untyped-call]
        return dumper.represent_scalar(tag, str(text))

    Dumper.add_representer(Numeral, numeral)
    return yaml.dump(data, Dumper=Dumper, sort_keys=False, allow_unicode=True, width=_WIDTH).rstrip("\n")
