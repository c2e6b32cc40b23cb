"""Puts a row's key, such as "B/north_side/step_1", into words for a reader who never sees the file."""

import re
from collections.abc import Callable
from functools import partial

from validator.language.model import Arrangement, Kind
from validator.values.types import Text

_KEY = re.compile(r"(?<![\w/.-])(\w+)(?:/[a-z][a-z0-9_]*)+(?![\w/-]|\.\w)")


def key_wording(arrangement: Arrangement, kind: Kind | None) -> Callable[[str], str]:
    """Only a key that opens with a declared choice is worded. Any other may be the user's own code."""
    types = (shape.facts[shape.keys[0]].type for shape in arrangement.shapes() if len(shape.keys) > 1)
    openings = {choice for type_ in types if isinstance(type_, Text) for choice in type_.choices}

    def worded(key: re.Match[str]) -> str:
        parts = (arrangement.label(part, kind) for part in key[0].split("/"))
        return " ".join(parts) if key[1] in openings else key[0]

    return partial(_KEY.sub, worded)
