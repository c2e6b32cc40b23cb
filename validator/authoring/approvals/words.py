"""The words of a statement, apart from their layout. docs/approvals.md specifies this as format 1."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

LEFT_OUT = '"…"'

_TEXT = r'["“][^"“”]*["”]'
_NUMBER = r"\$?(?:[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:\.[0-9]+)*%?"
_WORD = re.compile(rf"{_TEXT}|{_NUMBER}|\w+(?:\.\w+)*|['’](?:s\b)?|\S")
_TEXT_OR_COMMENT = re.compile(rf"({_TEXT})|#[^\n]*")
# In each of these, a text that is to be left as it is matches the last branch, so none is looked into.
_MESSAGE = re.compile(rf"(\b(?:saying|or else|or else review) ?){_TEXT}|{_TEXT}")
_RULE_OPENING = r"\b(?:rule|cross-check|checked by) \w+(?:\.\w+)+(?: for each \w+)?+"
_CAPTION = re.compile(
    rf"({_RULE_OPENING}(?: about ?{_TEXT})?+ ?|^arrangement ){_TEXT}(?: source {_TEXT})?|{_TEXT}"
)
_AROUND = 4  # Words quoted on each side of a change.


def one_line(written: str) -> str:
    """With no comment, single spaces and straight quotation marks."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: f'"{found[1][1:-1]}"' if found[1] else " ", written)
    return " ".join(bare.split())


def without_messages(written: str) -> str:
    return _blanked(_MESSAGE, one_line(written))


def words(statement: str) -> list[str]:
    """Two statements mean the same if these are the same."""
    return [_standard(word[0]) for word in _WORD.finditer(_counted(statement))]


def differences(old: str, new: str) -> Iterator[str]:
    """Each run of words that differs, with those around it."""
    before, after = (list(_WORD.finditer(_counted(statement))) for statement in (old, new))
    for run in SequenceMatcher(None, words(old), words(new), autojunk=False).get_grouped_opcodes(_AROUND):
        was, now = _quoted(before, run[0][1], run[-1][2]), _quoted(after, run[0][3], run[-1][4])
        yield f"now reads ‘{now}’, was ‘{was}’"


def _counted(statement: str) -> str:
    return _blanked(_CAPTION, without_messages(statement))


def _blanked(pattern: re.Pattern[str], line: str) -> str:
    return pattern.sub(lambda found: found[1] + LEFT_OUT if found[1] else found[0], line)


def _standard(word: str) -> str:
    if word[0] in "'’":
        return "'s"
    return word.replace(",", "") if word[0] in "$0123456789" else word


def _quoted(found: list[re.Match[str]], start: int, end: int) -> str:
    if start == end:
        return ""
    passage = found[start].string[found[start].start() : found[end - 1].end()]
    return f"{'… ' * (start > 0)}{passage}{' …' * (end < len(found))}"
