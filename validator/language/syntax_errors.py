"""Lark's syntax errors, in plain words."""

import re
from difflib import get_close_matches

import lark

from validator.errors import ClausewiseError, listed, nearest, quoted
from validator.language.slips import slip_around
from validator.language.spans import Span

_DESCRIPTIONS = {
    "NAME": "a name",
    "STRING": "a text in double quotes",
    "RULE_ID": "a rule's id, such as 'notice.in_time'",
    "MODULE": "a module, such as 'common/calendar'",
    "CLAUSE": "a clause, such as '4.5.2(a)' or 'Schedule 1'",
    "DAY_OF_YEAR": "a day such as '1 July'",
    "NUMBER": "a number",
}
_WORDS_FOR_SYMBOLS = {
    ">=": "is at least",
    "<=": "is at most",
    "==": "is",
    "!=": "is not",
    ">": "exceeds",
    "<": "is less than",
    "=": "is",
    "&&": "and",
    "||": "or",
    "^": "to the power of",
    "≥": "is at least",
    "≤": "is at most",
    "≠": "is not",
}
_PLAIN_SIGNS = {"\u00d7": "*", "÷": "/", "\u2013": "-", "\u2212": "-"}
_REACH = 80  # How far to look on each side of a fault for its cause.
_VERY_ALIKE = 0.85
_NEXT_WORD = re.compile(r"\w+|[<>=!&|]+|\S")


def plain_error(error: lark.UnexpectedInput, span: Span, parser: lark.Lark, start: str) -> ClausewiseError:
    at_end = isinstance(error, lark.UnexpectedToken) and error.token.type == "$END"
    offset = len(span.text.rstrip()) if at_end else error.pos_in_stream or 0
    accepted = accepted_after(parser, span.text[:offset], start)
    phrases = phrases_among(parser, accepted)
    place = span._replace(start=span.start + offset)
    expected = _expected(accepted, phrases)
    word = _NEXT_WORD.match(span.text, offset)
    if at_end or word is None:
        return place.error("The text ends before this statement does.", expected)
    return (
        _known_slip(span, offset)
        or _earlier_slip(span, word, parser, start)
        or place.error(*_diagnosis(word.group(), place, list(phrases.values()), expected))
    )


def phrases_among(parser: lark.Lark, accepted: set[str]) -> dict[str, str]:
    return {
        terminal.name: (terminal.pattern.raw or "").strip('"')
        for terminal in parser.terminals
        if terminal.name in accepted and (terminal.pattern.raw or "").startswith('"')
    }


def _known_slip(span: Span, offset: int) -> ClausewiseError | None:
    first = max(span.text.rfind("\n", 0, offset) + 1, offset - _REACH)
    line = span.text[first : offset + _REACH].partition("\n")[0]
    if (slip := slip_around(line, offset - first)) is None:
        return None
    match, hint = slip
    place = span._replace(start=span.start + first + match.start())
    return place.error(f"{quoted(match.group())} cannot stand here.", hint)


def _earlier_slip(span: Span, word: re.Match[str], parser: lark.Lark, start: str) -> ClausewiseError | None:
    """A wrong phrase can begin with words that pass for names, so the parser stops only after them."""
    before = span.text[span.text.rfind("\n", 0, word.start()) + 1 : word.start()]
    words = before.split()
    if len(words) == 1:
        written, offset = words[0], word.start() - len(before.lstrip())
    elif last_two := re.search(r"\bis +\w+ +$", before[-80:]):
        written, offset = " ".join([*words[-2:], word.group()]), word.start() - len(last_two.group())
    else:
        return None
    phrases = phrases_among(parser, accepted_after(parser, span.text[:offset], start)).values()
    alike = get_close_matches(written, phrases, 1, _VERY_ALIKE)
    meant = next(iter(alike), None)
    if meant is None or written in phrases:
        return None
    return span._replace(start=span.start + offset).error(
        f"{quoted(written)} cannot stand here.", f"Did you mean '{meant}'?"
    )


def accepted_after(parser: lark.Lark, text: str, start: str) -> set[str]:
    """The terminals that could follow `text`, which is known to be a good beginning."""
    state = parser.parse_interactive(text, start)
    try:
        state.exhaust_lexer()
    except lark.UnexpectedInput:
        return set()
    return set(state.accepts())  # type: ignore[no-untyped-call]


def _diagnosis(word: str, place: Span, phrases: list[str], expected: str | None) -> tuple[str, str | None]:
    if word in ("and", "or") and {"and", "or"} & set(phrases):
        return (
            "'and' and 'or' are mixed without brackets.",
            "Put brackets around the part that goes together.",
        )
    if word in '"“' and not re.match(r'.(?:[^"“”\n]|\n(?![ \t]*\n))*["”]', place.text):
        return "This text has no closing quotation mark.", 'End it with " before the next blank line.'
    unexpected = f"{quoted(word)} cannot stand here."
    if word in ("=", ":", "means") and "as" in phrases:
        return unexpected, "Write 'as' between a name and its meaning."
    if word == "and" and {",", "expect"} <= set(phrases):
        return unexpected, "Put a comma between the facts that are given."
    if word in _PLAIN_SIGNS:
        return unexpected, f"Write '{_PLAIN_SIGNS[word]}'."
    if word in _WORDS_FOR_SYMBOLS:
        return unexpected, f"Write it in words: '{_WORDS_FOR_SYMBOLS[word]}'."
    if "," in phrases and re.match(
        r"(at least|at most|above|below|whole|by default|for the record)\b", place.text
    ):
        return unexpected, "Put a comma before it."
    if f"a {word}" in phrases:
        return unexpected, f"Did you mean 'a {word}'?"
    written = place.text[:_REACH].split()
    for length in (4, 3, 2, 1):
        same_length = [phrase for phrase in phrases if len(phrase.split()) == length]
        if match := nearest(" ".join(written[:length]), [p for p in same_length if p[0] == word[0].lower()]):
            return unexpected, f"Did you mean '{match}'?"
    return unexpected, expected


def _expected(accepted: set[str], phrases: dict[str, str]) -> str | None:
    if {"NAME", "NUMBER"} <= accepted:
        return "A value is needed here: a name, a number, a date or a text."
    words = [description for name, description in _DESCRIPTIONS.items() if name in accepted]
    options = set(phrases.values())
    if "define" in options and "STRING" in accepted:
        return "Put a title or description in double quotes, or begin a new statement here."
    if "define" in options:
        return "Begin a new statement here, with a word such as 'define', 'rule', 'fact' or 'example'."
    if "+" in options:  # A value has just ended; of all that may follow, name what would move on.
        options &= {")", "then", "saying", "or else", "otherwise", "when", "requires", "expect", "end"}
    words += [f"'{phrase}'" for phrase in sorted(options)]
    return f"Expected {listed(words, 'or', most=12)}." if words else None
