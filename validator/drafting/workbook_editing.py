"""Puts values into a workbook's cells, and copies all else as it is.

openpyxl would drop the cached result of every formula, and the workbook could then not be checked.
"""

import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any
from xml.dom import minidom

from validator.drafting.cell_editing import Cells
from validator.readers.sheets import cell_name
from validator.readers.source import Numeral
from validator.readers.xlsx.cells import Workbook
from validator.readers.xlsx.numbers import STORED_DIGITS

_FORMULA = re.compile(rb"<(\w+:)?f[\s>]")


def workbook_with(content: bytes, file: str, by_sheet: Mapping[str | None, Cells]) -> tuple[bytes, bool]:
    """The workbook, and whether it has formulas. It must have been read without fault."""
    edits = {tab.part.lower(): by_sheet.get(tab.name) for tab in Workbook(content, file).tabs()}
    result, has_formulas = io.BytesIO(), False
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for entry in old.infolist():
            part = old.read(entry)
            name = entry.filename.replace("\\", "/").lower()
            has_formulas |= name in edits and bool(_FORMULA.search(part))
            if cells := edits.get(name):
                sheet = minidom.parseString(part)
                _edit(sheet, cells)
                part = sheet.toxml("UTF-8")
            new.writestr(entry, part, zipfile.ZIP_DEFLATED)
    return result.getvalue(), has_formulas


def _edit(sheet: Any, cells: Cells) -> None:
    rows, number = {}, 0
    for row in _children(sheet.getElementsByTagNameNS("*", "sheetData")[0], "row"):
        number = int(row.getAttribute("r") or number + 1)
        rows[number] = row
    for (number, column), value in cells.items():
        _set(_cell(rows[number], number, column), value)
    # The range in use is optional, and a new column may lie outside it.
    for extent in _children(sheet.documentElement, "dimension"):
        sheet.documentElement.removeChild(extent)


def _cell(row: Any, number: int, column: int) -> Any:
    """Cells stand in order of column, and one with no reference follows the last."""
    position, following = -1, None
    for cell in _children(row, "c"):
        letters = cell.getAttribute("r").rstrip("0123456789")
        position = _position(letters) if letters else position + 1
        if position == column:
            return cell
        if position > column:
            following = cell
            break
    if row.hasAttribute("spans"):
        row.removeAttribute("spans")
    cell = row.insertBefore(_new(row, "c"), following or next(iter(_children(row, "extLst")), None))
    cell.setAttribute("r", cell_name(number, column))
    return cell


def _set(cell: Any, value: str) -> None:
    if _children(cell, "f"):  # The user's formula stays, though it shows nothing.
        return
    for child in list(cell.childNodes):
        cell.removeChild(child)
    is_number = isinstance(value, Numeral) and len(value) <= STORED_DIGITS
    cell.setAttribute("t", "n" if is_number else "inlineStr")
    holder = cell
    for name in ("v",) if is_number else ("is", "t"):
        holder = holder.appendChild(_new(cell, name))
    holder.appendChild(cell.ownerDocument.createTextNode(value))


def _position(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _children(parent: Any, name: str) -> list[Any]:
    return [child for child in parent.childNodes if child.localName == name]


def _new(like: Any, name: str) -> Any:
    return like.ownerDocument.createElementNS(
        like.namespaceURI, f"{like.prefix}:{name}" if like.prefix else name
    )
