"""Text to syntax, with Lark."""

import re
from functools import cache
from io import BytesIO
from typing import cast

import lark
from lark.lexer import PatternRE, PatternStr, TerminalDef

from validator import limits
from validator.cache import cached, digest_of
from validator.errors import ClausewiseError
from validator.files import SHIPPED
from validator.language import syntax
from validator.language.builder import Builder
from validator.language.spans import RuleFile, Span
from validator.language.syntax_errors import plain_error

GRAMMAR = SHIPPED / "grammar" / "rules.lark"

# A statement and its parts take a few levels of the parse tree before any expression begins.
_STATEMENT_LEVELS = 6
_PARTS_PER_LEVEL = 16  # More than any form of the grammar has.
_FIRST_LOOK = 4096  # In tokens.
_BRACKET = re.compile(r'["“][^"“”]*["”]|#.*|[()]')


def parse(file: RuleFile) -> syntax.File:
    return parse_statements(Span(file, 0, len(file.text)))


def parse_statements(span: Span) -> syntax.File:
    return cast(syntax.File, _parse(span, "file"))


def _parse_placeholder(span: Span) -> syntax.Placeholder:
    return cast(syntax.Placeholder, _parse(span, "placeholder"))


def _parse(span: Span, start: str) -> syntax.Node:
    _refuse_deep_brackets(span)
    try:
        tree = _tree(span, start)
    except lark.UnexpectedInput as error:
        raise plain_error(error, span, lark_parser(), start) from None
    _refuse_deep_nesting([tree], span)
    return cast(syntax.Node, Builder(span, _parse_placeholder).build(tree))


def _tree(span: Span, start: str) -> lark.ParseTree:
    """Nesting is watched on the way, since a file full of it would take many seconds to parse."""
    parser = lark_parser().parse_interactive(span.text, start)
    unfinished = parser.parser_state.value_stack
    token, next_look = None, _FIRST_LOOK
    for count, token in enumerate(parser.iter_parse()):
        if len(unfinished) > limits.NESTING * _PARTS_PER_LEVEL:
            raise _too_deep(span, token.start_pos or 0)
        if count == next_look:
            _refuse_deep_nesting([part for part in unfinished if isinstance(part, lark.Tree)], span)
            next_look *= 2  # So that all the looks together cost no more than two.
    return cast(lark.ParseTree, parser.feed_eof(token))  # type: ignore[no-untyped-call]


def _refuse_deep_nesting(level: list[lark.ParseTree], span: Span) -> None:
    for _ in range(limits.NESTING + _STATEMENT_LEVELS):
        level = [child for node in level for child in node.children if isinstance(child, lark.Tree)]
    if level:
        raise _too_deep(span, getattr(level[0].meta, "start_pos", 0))


def _refuse_deep_brackets(span: Span) -> None:
    """Found before parsing, to point at the very bracket."""
    depth = 0
    for token in _BRACKET.finditer(span.text):
        depth += {"(": 1, ")": -1}.get(token.group(), 0)
        if depth > limits.NESTING:
            raise _too_deep(span, token.start())


def _too_deep(span: Span, offset: int) -> ClausewiseError:
    return span._replace(start=span.start + offset).error(
        f"This is nested more deeply than the limit of {limits.NESTING} levels.",
        "Give a part of it a name with 'define'.",
    )


@cache
def lark_parser(*, every_token: bool = False) -> lark.Lark:
    """With `every_token`, the tree keeps keywords and punctuation and has no place for what is left out."""
    grammar = GRAMMAR.read_bytes()

    def build() -> bytes:
        saved = BytesIO()
        lark.Lark(
            grammar.decode(),
            parser="lalr",
            start=["file", "placeholder"],
            propagate_positions=True,
            keep_all_tokens=every_token,
            maybe_placeholders=not every_token,
            edit_terminals=_match_whole_words,
        ).save(saved, exclude_options=["edit_terminals"])
        return saved.getvalue()

    digest = digest_of([grammar, lark.__version__.encode(), bytes([every_token])])
    return lark.Lark.load(BytesIO(cached(digest, build)))


def _match_whole_words(terminal: TerminalDef) -> None:
    """Make each keyword or phrase end at a word's end, allow any spacing, and beat shorter ones."""
    pattern = terminal.pattern
    if isinstance(pattern, PatternStr) and pattern.value[0].isalpha():
        words = pattern.value.split()
        terminal.pattern = PatternRE(r"\s+".join(map(re.escape, words)) + r"\b", raw=pattern.raw)
        terminal.priority = len(words)
