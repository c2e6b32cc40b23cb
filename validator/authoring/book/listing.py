"""A statement as it is written, highlighted, with each name linked to its meaning."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePath

from markupsafe import Markup, escape

from validator.authoring.book.anchors import Anchors
from validator.authoring.book.needs import written_terms
from validator.language import terms
from validator.language.declarations import Definition, Fact, Provision, Table
from validator.language.parser import lark_parser
from validator.language.spans import Span
from validator.language.syntax import Scenario

_VALUES = ("NUMBER", "MONEY", "PERCENTAGE", "DATE", "DAY_OF_YEAR", "CLAUSE")
_STYLES = {"STRING": "text", "NAME": "", "RULE_ID": ""} | dict.fromkeys(_VALUES, "value")


def place(span: Span) -> str:
    """Without the folders above the arrangement's, which differ from one computer to the next."""
    return f"{'/'.join(PurePath(span.file.path).parts[-2:])}, line {span.line}"


def listing(provision: Provision | Scenario, anchors: Anchors) -> Markup:
    span = provision.span
    text, targets = span.text, _targets(written_terms(provision) if isinstance(provision, Provision) else ())

    def linked(start: int, end: int) -> Iterator[Markup]:
        for word in re.finditer(r"\w+|\W+", text[start:end]):
            yield anchors.link(targets.get(span.start + start + word.start()), word[0])

    pieces, done = [], 0
    for token in lark_parser().parse_interactive(text, start="file").iter_parse():
        start = token.start_pos or 0
        gap, done = text[done:start], start + len(token)
        pieces.append(_styled("comment" if gap.strip() else "", escape(gap)))
        style = _STYLES.get(token.type, "keyword" if token[0].isalpha() else "")
        pieces.append(_styled(style, Markup().join(linked(start, done))))
    return Markup().join(pieces)


def _styled(style: str, content: Markup) -> Markup:
    return Markup('<span class="{}">{}</span>').format(style, content) if style else content


def _targets(roots: Iterable[terms.Term]) -> dict[int, object]:
    """What the word at each position names. An inner term comes later, and so has the last say."""
    found: dict[int, object] = {}
    for term in (term for root in roots for term in root.walk()):
        if target := _named_by(term):
            for word in re.finditer(rf"\b{re.escape(target.name)}\b", term.span.text):
                found[term.span.start + word.start()] = target
    return found


def _named_by(term: terms.Term) -> Fact | Definition | Table | None:
    match term:
        case terms.Field():
            return term.fact
        case terms.Call():
            return term.definition
        case terms.Rows() | terms.Lookup():
            return term.table
    return None
