"""TOML, with its numbers exact."""

import re
from decimal import Decimal
from typing import Any

from validator.errors import ClausewiseError, Diagnostic


def read_toml(text: str, file: str) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        message = f"This is not valid TOML: {str(error).partition(' (at ')[0]}."
        raise ClausewiseError(Diagnostic(message, file, int(line[1]) if line else 1)) from None


def line_of_key(key: str, text: str, start: int = 0) -> int:
    """tomllib does not tell. If the key is not found after `start`, this is the line of `start`."""
    return text.count("\n", 0, place_of_key(key, text, start)) + 1


def place_of_key(key: str, text: str, start: int = 0) -> int:
    place = re.compile(rf"^[^\w#\n]*(\w+\.\W?)?{re.escape(key)}(?!\w)", re.MULTILINE).search(text, start)
    return place.start() if place else start
