"""A book as a reader sees it. Mathematics is written on one line: {a}/{b}, {p}_{t}^{ij}, √{a}."""

import re
from html.parser import HTMLParser

_BLOCKS = ("div", "h3", "h4", "li", "p", "td")
_JOINTS = {
    "mfrac": ["", "/"],
    "msub": ["", "_"],
    "msup": ["", "^"],
    "msubsup": ["", "_", "^"],
    "munder": ["", "_"],
}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self.pieces = set(), [], [], []
        self._open = []  # Each open element of a formula, with what goes before each of its remaining parts.
        self.feed(html)
        self.text = " ".join("".join(self.pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.ids += [value for name, value in attrs if name == "id"]
        self.links += [value for name, value in attrs if name in ("href", "src")]
        self.pieces.append(" " if tag in _BLOCKS else "")
        if tag == "math" or (self._open and tag != "wbr"):
            joints = self._open[-1][0] if self._open else []
            self.pieces.append(joints.pop(0) + "{" if (is_part := bool(joints)) else "")
            self.pieces.append("√{" * (tag == "msqrt"))
            self._open.append((list(_JOINTS.get(tag, [])), "}" * (is_part + (tag == "msqrt"))))

    def handle_endtag(self, tag):
        self.pieces.append(self._open.pop()[1] if self._open else " " * (tag in _BLOCKS))

    def handle_data(self, data):
        self.pieces.append(data)


def printed(html):
    """Without what is folded away."""
    return Page(re.sub(r"<(details|style)>.*?</\1>", "", html, flags=re.DOTALL)).text
