"""Where the lines of a rule file break. A form that is not named here flows on like a sentence."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeAlias

from lark import ParseTree, Token

from validator.authoring.formatting.comments import comments_by_place
from validator.authoring.formatting.printer import BLANK_LINE, JOIN, LINE, SPACE, Break, Group, Indent, Layout

Node: TypeAlias = "ParseTree | Token"

# The parts of each form, by keyword or grammar rule. If one must begin a new line, they all do.
_PARTS: dict[str, dict[str, Break]] = {
    "arrangement": {"source": LINE, "years begin on": LINE, "notice": LINE},
    "fact": {"prose": SPACE},
    "refusal": {"saying": LINE},
    "definition": {"as": SPACE},
    "decision": {"row": LINE, "otherwise": LINE},
    "row": {"then": SPACE},
    "rule": dict.fromkeys(("citations", "basis", "pointer", "applicability", "guard", "requirement"), LINE),
    "figure": dict.fromkeys(("citations", "reliance", "recorded", "record_check"), LINE),
    "record_check": dict.fromkeys(("applicability", "guard", "disagreement", "exception"), LINE),
    "carry": {"starting with": SPACE},
    "excuse": {"citations": LINE, "excuse_opening": LINE, "saying": SPACE},
    "amended_rule": dict.fromkeys(("prose", "applicability", "guard", "requirement"), LINE),
    "excepted_value": {"citations": LINE, "when": LINE},
    "amended_value": {"citations": LINE, "when": LINE},
    "guard": {"saying": SPACE},
    "requirement": {"consequence": SPACE, "exception": LINE},
    "exception": {"saying": SPACE},
    "report": {"when": SPACE},
    "fill": {"with": SPACE, "when": SPACE},
    "export": dict.fromkeys(("drawing", "largest", "own_columns"), LINE),
    "recording": {"drawing": LINE},
    "start": {"drawing": LINE},
    "suspicion": {"selection": LINE, "would pass with": LINE},
    "deadline": {"to": SPACE}
    | dict.fromkeys(("citations", "selection", "matter", "due", "lapse", "done", "done_on"), LINE),
    "drawing": {"giving": SPACE},
    "selection": {"failing": SPACE, "where": SPACE},
    "scenario": {"given": SPACE},
    "example": {"given": LINE, "expectation": LINE, "value_expectation": LINE, "confirmation": LINE},
    "expectation": {"with": SPACE},
    "equivalence": {"were": SPACE, "in": SPACE, "because": SPACE},
    "lookup": {"for": SPACE, "on": SPACE},
}
# Neighbouring statements with no blank line between them.
_TOGETHER = {(kind, kind) for kind in ("fact", "report", "use", "unit", "label")} | {("clause", "unchecked")}
# A description begins beside these words however long it is. Elsewhere it first tries a line of its own.
_TEXT_OPENERS = {"reading", "not checked because", "because", "arrangement", "source", "notice", "example"}
_TEXT_OPENERS |= {"with no range because", "suspect that"}
_LITERALS = {"text", "prose", "number", "money", "percentage", "date", "day_of_year"}
_CLINGING = {",", "'", "’", "'s", "’s"}
_SHORT_TEXT = 40
# A placeholder counts as one word. A no-break space is left as it is.
_WORD = re.compile(r"(?:\{\{|\{[^{}]{0,90}\}|[^ \t\n])+")
_GAP = re.compile(r"[ \t\n]+")


class Style:
    def __init__(self, tree: ParseTree, text: str) -> None:
        self._tree = tree
        self._end = len(text)
        self._comments = comments_by_place(tree, text)

    def layout(self) -> Layout:
        statements = self._tree.children
        gaps = [LINE if self._together(*pair) else BLANK_LINE for pair in pairwise(statements)]
        body: list[Layout] = [
            [self._node(statement), gap]
            for statement, gap in zip(statements, [*gaps, BLANK_LINE], strict=False)
        ]
        return [body, *self._comments.pop(self._end, [])]

    def _together(self, first: Node, second: Node) -> bool:
        introduced = any(comment.own_line for comment in self._comments.get(_start(second), []))
        return (_kind(first), _kind(second)) in _TOGETHER and not introduced

    def _node(self, node: Node) -> Layout:
        # The outermost node takes the comments before it, so that they break none of its groups.
        comments = self._comments.pop(_start(node), [])
        if isinstance(node, Token):
            return [*comments, _text(node) if node.type == "STRING" else " ".join(node.split())]
        form: Callable[[ParseTree], Layout] = getattr(self, f"_{node.data}", self._sentence)
        return [*comments, form(node)]

    def _sentence(self, tree: ParseTree) -> Layout:
        breaks = _PARTS.get(tree.data, {})
        parts: list[list[Node]] = [[]]
        for child in (child for child in tree.children if isinstance(child, Token) or child.children):
            if parts[-1] and _kind(child) in breaks:
                parts.append([])
            parts[-1].append(child)
        head = self._words(parts[0])
        if len(parts) == 1:
            return head
        return Group(Indent([head, *([breaks[_kind(part[0])], self._words(part)] for part in parts[1:])]))

    def _words(self, nodes: Sequence[Node]) -> Layout:
        """Side by side, going on to a new line only after a comma, or before `and` or a description."""
        if len(nodes) == 1:
            return self._node(nodes[0])
        words = [self._node(nodes[0])]
        for index, (before, node) in enumerate(pairwise(nodes), 1):
            if _kind(node) == "(":
                return Indent([words, " ", self._bracketed(nodes[index:])])
            word = self._node(node)
            if _kind(node) in (*_CLINGING, "row_citations") or _kind(before) == "minus":
                words.append(word)
            elif _may_break(before, node):
                words.append(Group([SPACE, word]))
            else:
                words += [" ", word]
        return Indent(words)

    # Sections, lists and tables

    def _section(self, tree: ParseTree) -> Layout:
        *heading, members = tree.children
        assert not isinstance(members, Token)
        *inner, end = members.children
        body: list[Layout] = [self._words(heading), *([LINE, self._node(member)] for member in inner)]
        body += [LINE, *self._comments.pop(_start(end), [])]
        return Indent([Indent(body), LINE, self._node(end)], steps=0)

    _list = _table = _section

    # Expressions

    def _infix(self, tree: ParseTree) -> Layout:
        """Operators of one strength all begin a line, or none does."""
        nodes = list(tree.children)
        while (
            not isinstance(left := nodes[0], Token)
            and left.data == "infix"
            and _kind(left.children[1]) == _kind(nodes[1])
        ):
            nodes[:1] = left.children
        if len(nodes) == 3 and _kind(nodes[2]) == "items":
            return self._words(nodes)
        return self._operations(nodes)

    def _chain(self, tree: ParseTree) -> Layout:
        return self._operations(tree.children)

    _postfix = _chain

    def _operations(self, nodes: Sequence[Node]) -> Layout:
        first = self._node(nodes[0])
        rest: list[Layout] = [[SPACE, self._words(nodes[at : at + 2])] for at in range(1, len(nodes), 2)]
        return Group(Indent([first, rest]))

    def _brackets(self, tree: ParseTree) -> Layout:
        return self._bracketed(tree.children)

    _items = _each = _each_row = _arguments = _parameters = _choices = _brackets

    def _settings(self, tree: ParseTree) -> Layout:
        """Rows that do not all fit on one line have a line each."""
        settings = tree.children[::2]
        body = [self._node(settings[0])]
        for (before, setting), comma in zip(pairwise(settings), tree.children[1::2], strict=True):
            beside_row = "nested_setting" in (_kind(before), _kind(setting))
            body.append(self._node(comma))
            following: Layout = [SPACE, self._node(setting)]
            body.append(following if beside_row else Group(following))
        return Group(body)

    def _bracketed(self, nodes: Sequence[Node]) -> Layout:
        """On one line, or else indented between the brackets: an item to a line, unless all are values."""
        opening, *inner, closing = nodes
        body: list[Layout] = [self._node(opening), JOIN]
        if inner and all(_kind(node) in _LITERALS for node in inner[::2]) and _only_commas(inner[1::2]):
            body.append(self._filled(inner))
        else:
            parts: list[list[Node]] = [[]]
            for node in inner:
                if parts[-1] and (_kind(parts[-1][-1]) == "," or _kind(node) in ("for each", "where")):
                    parts.append([])
                parts[-1].append(node)
            for index, part in enumerate(filter(None, parts)):
                body += [SPACE if index else [], self._words(part)]
        body += self._comments.pop(_start(closing), [])
        return Group(Indent([Indent(body), JOIN, self._node(closing)], steps=0))

    def _filled(self, nodes: Sequence[Node]) -> Layout:
        """As many items to a line as fit."""
        first = self._node(nodes[0])
        return [
            first,
            *(self._node(n) if _kind(n) == "," else Group([SPACE, self._node(n)]) for n in nodes[1:]),
        ]


def _may_break(before: Node, node: Node) -> bool:
    if _kind(node) == "prose":
        return _kind(before) not in _TEXT_OPENERS
    return _kind(before) == "," or _kind(node) == "and"


def _only_commas(nodes: Sequence[Node]) -> bool:
    return all(_kind(node) == "," for node in nodes)


def _kind(node: Node) -> str:
    """A rule's name in the grammar, or a token's own words."""
    return " ".join(node.split()) if isinstance(node, Token) else str(node.data)


def _start(node: Node) -> int:
    return (node.start_pos or 0) if isinstance(node, Token) else node.meta.start_pos


def _text(string: str) -> Layout:
    string = _GAP.sub(" ", string)
    if len(string) <= _SHORT_TEXT:
        return string
    first, *rest = _WORD.findall(string)
    return Indent([first, *(Group([SPACE, word]) for word in rest)])
