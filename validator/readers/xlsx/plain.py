"""The long parts of a workbook, read by pattern where they are written as the usual programs write them.

The patterns admit only well-formed XML, and must cover every character. Anything else raises NotPlain,
and is left to the parser, which is several times slower.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from html import unescape
from itertools import islice
from operator import lt

from validator import limits
from validator.errors import ClausewiseError
from validator.readers.sheets import Row, cell_name
from validator.readers.xlsx.package import Package

# A cell's text, from its type, style, stored value and whether it has a formula.
CellReader = Callable[[str, str, str | None, bool], str]

_TEXT = r"(?:[^<>&\x00-\x08\x0b-\x1f\ufffe\uffff]++|&(?:amp|lt|gt|quot|apos);)*+"
_RUN = rf'<t(?: xml:space="preserve")?>({_TEXT})</t>'
_STRING = re.compile(f"<si>{_RUN}</si>")
_CELL = re.compile(
    r'(?: s="([0-9]+)")?(?: t="([a-zA-Z]+)")?(?: ?/>|>'
    rf'(<f(?: aca="false")?(?: t="(?:shared|normal)")?(?: ref="[A-Z0-9:]+")?'
    rf'(?: ca="1")?(?: si="[0-9]+")?(?:/>|>{_TEXT}</f>))?'
    rf"(?:<v>({_TEXT})</v>|<is>{_RUN}</is>)?</c>)"
)
_ATTRIBUTE = re.compile(r' ([a-zA-Z][a-zA-Z0-9:]*)="[a-zA-Z0-9:. ]*"')
_OTHER_ENCODING = re.compile(rb"""encoding\s*=\s*["'](?!utf-8["'])|\x00""", re.IGNORECASE)
_MOST_REMEMBERED = 500_000
_MOST_HELD, _MOST_CHUNKS_AFTER = limits.VALUE_CHARACTERS // 2, 500


class NotPlain(Exception):
    pass


def strings(package: Package, part: str) -> list[str]:
    found: list[str] = []
    for text in _items(package, part, "sst", "si", []):
        pieces = _STRING.split(text)
        if any(pieces[::2]):
            raise NotPlain
        found += map(unescape, pieces[1::2]) if "&" in text else pieces[1::2]
    return found


def rows(package: Package, part: str, read: CellReader, frame: list[bytes]) -> list[Row]:
    """Those that hold anything. `frame` is given the XML that stands before and after them."""
    found: list[Row] = []
    cells, width, last = _Cells(read), 1, 0
    for text in _items(package, part, "sheetData", "row", frame):
        if any((pieces := _row_pattern(width).split(text))[:: width + 3]):
            named = set(re.findall('<c r="([A-Z]+)', text))
            width = max([width, *(n + 1 for n in range(limits.EMPTY_CELLS_FREE) if _letters(n) in named)])
            pieces = _row_pattern(width).split(text)
        gaps, stated, attributes, *columns = (pieces[start :: width + 3] for start in range(width + 3))
        numbers = list(map(int, stated))
        if (
            any(gaps)
            or not all(map(lt, [last, *numbers], numbers))
            or not all(map(_is_sound, set(attributes)))
        ):
            raise NotPlain
        last = numbers[-1]
        columns = [list(map(cells.__getitem__, column)) for column in columns]
        batch = list(zip(numbers, map(list, zip(*columns, strict=True)), strict=True))
        if not all(columns[-1]):
            for _, row in batch:
                while row and not row[-1]:
                    row.pop()
            batch = [row for row in batch if row[1]]
        found += batch
    return found


class _Cells(dict[str | None, str]):
    """The text of a cell, by its XML after its place. Most cells of a long sheet repeat an earlier one."""

    def __init__(self, read: CellReader) -> None:
        self._read, self[None] = read, ""

    def __missing__(self, xml: str) -> str:
        if not (cell := _CELL.fullmatch(xml)):
            raise NotPlain
        style, type_, formula, value, run = cell.groups()
        stored = run if value is None else value
        if stored and "&" in stored:
            stored = unescape(stored)
        text = self._read(type_ or "n", style or "0", stored, bool(formula))
        if not formula and len(self) < _MOST_REMEMBERED:
            self[xml] = text
        return text


@cache
def _row_pattern(width: int) -> re.Pattern[str]:
    cell = r'(?:<c r="{}\1"([^>]*+>(?:<v>[^<]*+</v></c>|(?<=/>)|.{{0,2000}}?</c>)))?+'
    cells = "".join(cell.format(_letters(column)) for column in range(width))
    return re.compile(rf'<row r="([0-9]{{1,7}})"([^>/]*+)(?:/>|>{cells}</row>)', re.DOTALL)


def _letters(column: int) -> str:
    return cell_name(0, column)[:-1]


def _is_sound(attributes: str) -> bool:
    names = ["r", *_ATTRIBUTE.findall(attributes)]
    return len(set(names)) == len(names) and not _ATTRIBUTE.sub("", attributes).strip(" ")


def _items(package: Package, part: str, outer: str, inner: str, frame: list[bytes]) -> Iterator[str]:
    """Runs of whole `inner` elements. The parser checks what is around them, with one put in their place."""
    opening, closing = f"<{inner}".encode(), f"</{inner}>".encode()
    held = head = b""
    try:
        chunks = package.chunks(part)
        for chunk in chunks:
            held += chunk
            if not head:
                start = re.search(b"<%b[^>]*>(?=%b)" % (outer.encode(), opening), held)
                if not start or _OTHER_ENCODING.search(held, 0, start.end()):
                    raise NotPlain
                head, held = held[: start.end()], held[start.end() :]
            last = held.find(f"</{outer}>".encode())
            end = last if last >= 0 else held.rfind(closing) + len(closing) if closing in held else 0
            items, held = held[:end], held[end:]
            if items:
                yield items.decode()
            if last >= 0:
                break
            if len(held) > _MOST_HELD:
                raise NotPlain
        frame += head, opening + b' plain=""/>', held, *islice(chunks, _MOST_CHUNKS_AFTER)
        first, *others = package.elements(part, {inner, "c", "v", "t"}, frame)
    except (ClausewiseError, ValueError):
        raise NotPlain from None
    if others or "plain" not in first.attributes:
        raise NotPlain
