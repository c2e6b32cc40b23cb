"""The sheets of a workbook, as rows of text.

The XML is read directly because a cell's faults and format decide verdicts. calamine gives #REF! and a
formula with no cached value as empty cells. openpyxl gives a formula or its value but not both, and
when it streams it gives no merged cells.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from validator import limits
from validator.errors import ClausewiseError, Diagnostic, quoted
from validator.readers.sheets import Carried, Faulty, Row, Sheet, cell_name
from validator.readers.signatures import SAVE_AS, is_zip
from validator.readers.xlsx import plain
from validator.readers.xlsx.numbers import BUILT_IN_FORMATS, EPOCH_1900, EPOCH_1904, NumberFormat
from validator.readers.xlsx.package import Element, Package

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z0-9:]+)[\"']")
_RANGE = re.compile(f"{_REFERENCE.pattern}:{_REFERENCE.pattern}")
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
_GENERAL = NumberFormat()

_UNCALCULATED = Faulty("has a formula with no cached value")

# The last row and column of each range, by its first row and then its first column.
Spans = dict[int, dict[int, tuple[int, int]]]


class Tab(NamedTuple):
    name: str
    hidden: bool
    part: str


class Workbook:
    def __init__(self, content: bytes, file: str) -> None:
        if not is_zip(content):
            message = "This is not an xlsx workbook, whatever its name says."
            raise ClausewiseError(Diagnostic(message, file, hint=SAVE_AS))
        self._package = package = Package(content, file)
        links = package.links("").values() if "_rels/.rels" in package.parts else ()
        main = next((link.part for link in links if link.role == "officeDocument"), "")
        if not main.lower().endswith("workbook.xml"):
            raise package.error(f"This is {_other_zip(package)}, not an xlsx workbook.", SAVE_AS)
        self._tabs: dict[str, Tab] = {}
        self._epoch = EPOCH_1900
        self._awaits_calculation = False
        self._strings: list[str] = []
        self._formats: dict[str, NumberFormat] = {}
        self._read_contents(main)

    def sheets(self) -> tuple[list[Sheet], list[Sheet]]:
        """The visible sheets that hold anything, and the hidden ones."""
        visible: list[Sheet] = []
        hidden: list[Sheet] = []
        for tab in self._tabs.values():
            if next(self.parsed_rows(tab, {}), None):
                (hidden if tab.hidden else visible).append(Sheet(tab.name, _Rows(self, tab)))
        return visible, hidden

    def tabs(self) -> list[Tab]:
        return list(self._tabs.values())

    def plain_rows(self, tab: Tab) -> list[Row] | None:
        frame: list[bytes] = []
        try:
            rows = plain.rows(self._package, tab.part, self._text, frame)
        except plain.NotPlain:
            return None
        return list(self.merged(tab, rows, merges)) if (merges := _merges(frame)) else rows

    def merges(self, tab: Tab) -> Spans:
        return _merges(self._package.chunks(tab.part))

    def merged(self, tab: Tab, rows: Iterable[Row], merges: Spans) -> Iterator[Row]:
        """Each range's text is put in the places that it covers, in the rows that hold anything."""
        covering: list[
            tuple[int, int, list[str]]
        ] = []  # The last row, first column and copies of each range.
        allowance = limits.EMPTY_CELLS
        for number, row in rows:
            if covering or number in merges or len(row) > limits.EMPTY_CELLS_FREE:
                filled = len(row) - row.count("")
                covering = [span for span in covering if span[0] >= number]
                for column, (last_row, last_column) in merges.get(number, {}).items():
                    if text := row[column] if column < len(row) else "":
                        copy = text if isinstance(text, Faulty) else Carried(text)
                        covering.append((last_row, column, [copy] * (last_column + 1 - column)))
                for _, column, copies in covering:
                    row += [""] * (column + len(copies) - len(row))
                    start = column in merges.get(number, ())  # The first cell is no copy.
                    row[column + start : column + len(copies)] = copies[start:]
                allowance -= max(0, len(row) - filled - limits.EMPTY_CELLS_FREE)
            if allowance < 0:
                raise self._package.error(
                    f"Sheet {quoted(tab.name)} is past the limit of {limits.EMPTY_CELLS:,} empty cells.",
                    f"Clear the cells far to the right, such as {cell_name(number, len(row) - 1)}.",
                )
            yield number, row

    def _read_contents(self, main: str) -> None:
        links = self._package.links(main)
        for name, parent, attributes, _ in self._package.elements(main, {"sheet", "workbookPr", "calcPr"}):
            if name == "sheet":
                link_id = next((v for key, v in attributes.items() if key.endswith(":id")), None)
                if link_id == "" and attributes.get("state") == "veryHidden":
                    continue  # What is left of a module of macros from Excel 5.
                link = links.get(link_id or "")
                if link is None or link.part in self._tabs:
                    raise self._package.damaged("a sheet is missing")
                if link.role != "chartsheet":
                    hidden = attributes.get("state", "visible") != "visible"
                    self._tabs[link.part] = Tab(_unescaped(attributes.get("name", "")), hidden, link.part)
            elif parent == "workbook" and attributes.get("date1904") in _TRUE:
                self._epoch = EPOCH_1904
            elif attributes.get("fullCalcOnLoad") in _TRUE or attributes.get("calcCompleted") in (
                "0",
                "false",
            ):
                self._awaits_calculation = True
        parts = dict(links.values())
        if "sharedStrings" in parts:
            try:
                self._strings = list(map(_unescaped, plain.strings(self._package, parts["sharedStrings"])))
            except plain.NotPlain:
                self._strings = list(self._shared_strings(parts["sharedStrings"]))
        if "styles" in parts:
            self._formats = self._number_formats(parts["styles"])

    def _shared_strings(self, part: str) -> Iterator[str]:
        runs: list[str] = []
        for name, parent, _, text in self._package.elements(part, {"si", "t"}):
            if name == "si":
                yield _unescaped("".join(runs))
                runs.clear()
            elif parent != "rPh":  # A guide to pronunciation is not part of the text.
                runs.append(text)

    def _number_formats(self, part: str) -> dict[str, NumberFormat]:
        codes, used = dict(BUILT_IN_FORMATS), []
        for name, parent, attributes, _ in self._package.elements(part, {"numFmt", "xf"}):
            if (name, parent) == ("numFmt", "numFmts"):
                codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
            elif parent == "cellXfs":
                used.append(attributes.get("numFmtId", "0"))
        formats = {number: NumberFormat(codes.get(number, "")) for number in set(used)}
        return {str(style): formats[number] for style, number in enumerate(used)}

    def parsed_rows(self, tab: Tab, spans: Spans) -> Iterator[Row]:
        """An array formula that is not worked out fills its range with zeros, so that joins `spans`."""
        cells: dict[int, str] = {}
        inside: list[Element] = []
        number, column, cells_row = 0, -1, ""
        for element in self._package.elements(tab.part, {"row", "c", "v", "f", "t"}):
            if element.name == "c":
                column += 1  # A cell or row that gives no place follows the one before.
                if place := _REFERENCE.fullmatch(element.attributes.get("r", "")):
                    column, cells_row = _column(place[1]), place[2]
                if column in cells:
                    raise self._package.damaged(f"sheet {quoted(tab.name)} has two cells in one place")
                formula = next((each.attributes for each in inside if each.name == "f"), None)
                type_ = element.attributes.get("t", "n")
                # Some programs store a text twice: in its own element, and as a value.
                runs = [each.text for each in inside if each.name == "t"]
                if not runs or type_ != "inlineStr":
                    runs = [each.text for each in inside if each.name == "v"] or runs
                stored = "".join(runs) if runs else None
                if text := self._text(type_, element.attributes.get("s", "0"), stored, formula is not None):
                    cells[column] = text
                if text is _UNCALCULATED and formula and formula.get("t") == "array":
                    _add(spans, formula.get("ref", ""))
                inside = []
            elif element.name == "row":
                stated = element.attributes.get("r", cells_row)
                before, number = number, int(stated) if re.fullmatch("[0-9]{1,7}", stated) else number + 1
                if number <= before:
                    raise self._package.damaged(f"the rows of sheet {quoted(tab.name)} are out of order")
                if cells:
                    row = [""] * (max(cells) + 1)
                    for column, text in cells.items():
                        row[column] = text
                    yield number, row
                cells, column, cells_row = {}, -1, ""
            elif element.parent in ("c", "is", "r"):
                inside.append(element)

    def _text(self, type_: str, style: str, stored: str | None, has_formula: bool) -> str:
        # Programs that cannot calculate store nothing, or store 0 and ask for a calculation on opening.
        if has_formula and (
            stored is None
            or (not stored and type_ != "str")
            or (self._awaits_calculation and stored in ("", "0", "0.0"))
        ):
            return _UNCALCULATED
        if type_ == "e":
            return Faulty(f"holds the error {(stored or '#N/A')[:20]}")
        if not stored:
            return ""
        try:
            match type_:
                case "n":
                    return self._formats.get(style, _GENERAL).text_of(stored, self._epoch, has_formula)
                case "s" if int(stored) >= 0:
                    return self._strings[int(stored)]
                case "b":
                    return ("FALSE", "TRUE")[stored in _TRUE]
                case "str" | "inlineStr" | "d":
                    return _unescaped(stored)
        except (ValueError, IndexError):
            pass
        return Faulty("is damaged")


@dataclass(eq=False)
class _Rows:
    """Each row that holds anything, with its number. The size that the sheet claims is not used."""

    workbook: Workbook
    tab: Tab

    @cached_property
    def _plain(self) -> list[Row] | None:
        return self.workbook.plain_rows(self.tab)

    @cached_property
    def _merges(self) -> Spans:
        return self.workbook.merges(self.tab)

    def __iter__(self) -> Iterator[Row]:
        if self._plain is not None:
            return iter(self._plain)
        return self.workbook.merged(self.tab, self.workbook.parsed_rows(self.tab, self._merges), self._merges)


def _merges(chunks: Iterable[bytes]) -> Spans:
    """A sheet lists these after its rows."""
    merges: Spans = {}
    tail = b""
    for chunk in chunks:
        for cells in _MERGE.findall(tail + chunk):
            _add(merges, cells.decode())
        tail = chunk[-100:]
    return merges


def _add(spans: Spans, cells: str) -> None:
    if ends := _RANGE.fullmatch(cells):
        spans.setdefault(int(ends[2]), {})[_column(ends[1])] = int(ends[4]), _column(ends[3])


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def _unescaped(text: str) -> str:
    """A workbook spells a character that XML cannot hold as _x001B_."""
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _other_zip(package: Package) -> str:
    signs = {
        "xl/workbook.bin": "a binary workbook (.xlsb)",
        "word/document.xml": "a Word document",
        "content.xml": "an OpenDocument file (.ods)",
        "index/document.iwa": "a Numbers file",
    }
    return next((name for part, name in signs.items() if part in package.parts), "a zip file")
