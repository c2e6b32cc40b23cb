"""Gets what it can from text that does not parse, because someone is still typing it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise

from validator.errors import ClausewiseError
from validator.language import syntax
from validator.language.parser import lark_parser, parse_statements
from validator.language.spans import RuleFile, Span
from validator.language.syntax_errors import accepted_after, phrases_among

STAND_INS = {"NAME": "x", "RULE_ID": "x.x", "CLAUSE": "1"}
# What brings a statement nearer to its end. The first that the grammar allows is taken.
_CLOSERS = (
    *(")", "end", "then", "otherwise", "saying", "or else", "requires", "expect", "pass", "text", "giving"),
    *("falls on", "would pass with", "is fixed by", "starting with", "with", "as", "pass when", "when"),
    *("because", "given", "x", '"x"', "is"),
)
_MOST_CLOSERS = 24
_TEXT_OR_COMMENT = re.compile(r'["“](?:[^"“”\n]|\n(?![ \t]*\n))*(?P<closed>["”])?|(?P<comment>#.*)')


def following(text: str, start: str = "file") -> tuple[set[str], list[str]]:
    """The terminals that the grammar allows after a text, and the phrases among them."""
    accepted = accepted_after(lark_parser(), text, start)
    return accepted, list(phrases_among(lark_parser(), accepted).values())


def open_text_or_comment(text: str) -> str | None:
    """The quoted text or the comment that `text` ends within."""
    for found in _TEXT_OR_COMMENT.finditer(text):
        if found.end() == len(text) and not found["closed"]:
            return found.group()
    return None


def blocks(file: RuleFile) -> list[Span]:
    """The file, cut before each line that seems to begin a statement and is not indented."""
    quoted = [range(*found.span()) for found in _TEXT_OR_COMMENT.finditer(file.text) if found["closed"]]
    wrapped = [text for text in quoted if "\n" in file.text[text.start : text.stop]]
    openings = (found.start() for found in _opening().finditer(file.text))
    starts = [start for start in openings if start and not any(start in text for text in wrapped)]
    return [Span(file, start, end) for start, end in pairwise([0, *starts, len(file.text)])]


def salvaged(block: Span) -> tuple[syntax.Node, ...]:
    """Its statements, or failing that, what they would be without the faulty line or from there on."""
    try:
        return parse_statements(block).statements
    except ClausewiseError as error:
        line = error.diagnostics[0].line or 1
    text = block.file.text
    start = max(block.start, sum(len(each) + 1 for each in text.split("\n")[: line - 1]))
    faulty = text[start : block.end].partition("\n")[0]
    without = text[:start] + " " * len(faulty) + text[start + len(faulty) : block.end]
    # A definition keeps its name, though its value is not yet written.
    attempts = (text[: block.end], without, text[:start])
    return next(filter(None, (finished(block, attempt) for attempt in attempts)), ())


def finished(block: Span, text: str) -> tuple[syntax.Node, ...]:
    """The block's statements if its file ended as `text` does, with whatever the last of them lacks."""
    for closer in _closers(text[block.start :]):
        text += closer
    with suppress(ClausewiseError):
        return parse_statements(Span(block.file._replace(text=text), block.start, len(text))).statements
    return ()


def _closers(text: str) -> Iterator[str]:
    for _ in range(_MOST_CLOSERS):
        accepted, phrases = following(text)
        phrases += ["x"] * ("NAME" in accepted) + ['"x"'] * ("STRING" in accepted)
        closer = next((closer for closer in _CLOSERS if closer in phrases), None)
        if "$END" in accepted or closer is None:
            return
        text += f"\n{closer}"
        yield f"\n{closer}"


@cache
def _opening() -> re.Pattern[str]:
    return re.compile(rf"^(?:{'|'.join(map(re.escape, following('')[1]))})\b", re.MULTILINE)
