"""The language's operators. Each is one entry: its phrase, its types and its meaning."""

from validator.language.builtins import arithmetic, conditions, dates, lists, rows, texts
from validator.language.builtins.entry import Builtin, Mismatch

BUILTINS: dict[str, Builtin] = {
    builtin.phrase: builtin
    for module in (conditions, arithmetic, lists, dates, texts, rows)
    for builtin in module.ENTRIES
}

__all__ = ["BUILTINS", "Builtin", "Mismatch", "builtin_named"]


def builtin_named(phrase: str) -> Builtin:
    return BUILTINS[phrase]
