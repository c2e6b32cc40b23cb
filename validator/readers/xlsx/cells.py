"""The sheets of a workbook, as rows of text.

The XML is read directly because a cell's faults and format decide verdicts. calamine gives #REF! and a
formula with no cached value as empty cells. openpyxl gives a formula or its value but not both, and
when it streams it gives no merged cells.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from validator import limits
from validator.errors import ClausewiseError, Diagnostic, quoted
from validator.readers.sheets import Carried, Faulty, Row, Sheet, cell_name
from validator.readers.signatures import SAVE_AS, is_zip
from validator.readers.xlsx.numbers import BUILT_IN_FORMATS, EPOCH_1900, EPOCH_1904, NumberFormat
from validator.readers.xlsx.package import Element, Package

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z0-9:]+)[\"']")
_RANGE = re.compile(f"{_REFERENCE.pattern}:{_REFERENCE.pattern}")
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
_GENERAL = NumberFormat()

_UNCALCULATED = Faulty("has a formula with no cached value")

# The last row and column of each range, by its first.
Spans = dict[tuple[int, int], tuple[int, int]]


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
            if next(self._sparse_rows(tab, {}), None):
                (hidden if tab.hidden else visible).append(
                    Sheet(tab.name, _Rows(self, tab, self._merges(tab)))
                )
        return visible, hidden

    def rows(self, tab: Tab, merges: Spans) -> Iterator[Row]:
        """Each row that holds anything, with its number. The size that the sheet claims is not used."""
        covering: list[tuple[int, dict[int, str]]] = []  # The last row of each range, and its copies.
        allowance = limits.EMPTY_CELLS
        for number, cells in self._sparse_rows(tab, merges):
            filled = len(cells)
            covering = [span for span in covering if span[0] >= number]
            for _, copies in covering:
                cells |= copies
            for column in [column for column in cells if (number, column) in merges]:
                text, (last_row, last_column) = cells[column], merges[number, column]
                copy = text if isinstance(text, Faulty) else Carried(text)
                covering.append((last_row, dict.fromkeys(range(column, last_column + 1), copy)))
                cells |= covering[-1][1] | {column: text}
            row = [""] * (max(cells) + 1)
            allowance -= max(0, len(row) - filled - limits.EMPTY_CELLS_FREE)
            if allowance < 0:
                raise self._package.error(
                    f"Sheet {quoted(tab.name)} is past the limit of {limits.EMPTY_CELLS:,} empty cells.",
                    f"Clear the cells far to the right, such as {cell_name(number, len(row) - 1)}.",
                )
            for column, text in cells.items():
                row[column] = text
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

    def _merges(self, tab: Tab) -> Spans:
        """A sheet lists these after its rows."""
        merges: Spans = {}
        tail = b""
        for chunk in self._package.chunks(tab.part):
            for cells in _MERGE.findall(tail + chunk):
                merges.update(_span(cells.decode()))
            tail = chunk[-100:]
        return merges

    def _sparse_rows(self, tab: Tab, spans: Spans) -> Iterator[tuple[int, dict[int, str]]]:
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
                # Some programs store a text twice: in its own element, and as a value.
                runs = [each.text for each in inside if each.name == "t"]
                if not runs or element.attributes.get("t") != "inlineStr":
                    runs = [each.text for each in inside if each.name == "v"] or runs
                stored = "".join(runs) if runs else None
                if text := self._text(element.attributes, stored, formula is not None):
                    cells[column] = text
                if text is _UNCALCULATED and formula and formula.get("t") == "array":
                    spans.update(_span(formula.get("ref", "")))
                inside = []
            elif element.name == "row":
                stated = element.attributes.get("r", cells_row)
                before, number = number, int(stated) if re.fullmatch("[0-9]{1,7}", stated) else number + 1
                if number <= before:
                    raise self._package.damaged(f"the rows of sheet {quoted(tab.name)} are out of order")
                if cells:
                    yield number, cells
                cells, column, cells_row = {}, -1, ""
            elif element.parent in ("c", "is", "r"):
                inside.append(element)

    def _text(self, attributes: dict[str, str], stored: str | None, has_formula: bool) -> str:
        type_ = attributes.get("t", "n")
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
                    shown = self._formats.get(attributes.get("s", "0"), _GENERAL)
                    return shown.text_of(stored, self._epoch, has_formula)
                case "s" if int(stored) >= 0:
                    return self._strings[int(stored)]
                case "b":
                    return ("FALSE", "TRUE")[stored in _TRUE]
                case "str" | "inlineStr" | "d":
                    return _unescaped(stored)
        except (ValueError, IndexError):
            pass
        return Faulty("is damaged")


@dataclass(frozen=True, eq=False)
class _Rows:
    workbook: Workbook
    tab: Tab
    merges: Spans

    def __iter__(self) -> Iterator[Row]:
        return self.workbook.rows(self.tab, self.merges)


def _span(cells: str) -> Spans:
    if not (ends := _RANGE.fullmatch(cells)):
        return {}
    return {(int(ends[2]), _column(ends[1])): (int(ends[4]), _column(ends[3]))}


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
