"""Page numbers that the contents can give before the page is laid out.

A browser will not say on which page a heading falls. So, as in a loose-leaf service, the book is in numbered
leaves, each begins a page, and pages are numbered within their leaf: 7-1, 7-2. A heading is on its leaf's
first page, because a part joins the leaf before it only while that is well short of a page.
"""

import re
from collections.abc import Iterable

from markupsafe import Markup

_FOLDED = re.compile(r"<details.*?</details>", re.DOTALL)
_BLOCK = re.compile(r"<(?:p|li|tr|h\d|div|mfrac|munder)\b")
_CHARACTERS_IN_A_LINE = 70
_ROOM = 46  # Lines, counted generously. An A4 or Letter page holds about 60 real ones.


def leaves(parts: Iterable[Markup]) -> list[int]:
    """The number of the leaf that each part is in."""
    numbers: list[int] = []
    leaf, filled = 0, float(_ROOM)
    for part in parts:
        if filled >= _ROOM:
            leaf, filled = leaf + 1, 0
        printed = _FOLDED.sub("", part)
        filled += len(_BLOCK.findall(printed)) + len(re.sub("<[^>]*>", "", printed)) / _CHARACTERS_IN_A_LINE
        numbers.append(leaf)
    return numbers
