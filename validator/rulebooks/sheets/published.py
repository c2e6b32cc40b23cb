"""Unpivots a list that is laid out as published: a figure's keys are in its row, column, title and sheet."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import reduce
from typing import Any

from validator.documents.spelling import folded, is_blank
from validator.documents.tabular.headings import WITH_TAX
from validator.errors import ClausewiseError, listed, quoted
from validator.language.declarations import Fact, Shape
from validator.readers.sheets import Carried, Faulty, Row, Sheet, cell_fault, cell_name
from validator.rulebooks.sheets.wording import Keys, Wording, together
from validator.values.dates import DayOfYear, Year
from validator.values.types import Quantity

_FIGURE = re.compile(r"((?:[-−(]? ?(?:A?\$|AUD)? ?-?)[0-9.,][0-9.,\s]*(?:[eE]-[0-9]+)?[%)]?)(\D*)")
_NO_FIGURE = re.compile(r"\$?\s*[-–—]+|n/?a|n\.a\.", re.IGNORECASE)
_YEAR = re.compile(r"(?<![\d.,$])(?:19|20)\d\d(?:\s*[-/–]\s*\d{2,4})?(?![\d.,])")
_LABEL_HINT = "Correct it, or say what it stands for under 'labels' in a table file."
_LONGEST = 100

Cells = dict[int, str]


def gives_no_figure(cell: Any) -> bool:
    return is_blank(cell) or bool(_NO_FIGURE.fullmatch(str(cell).strip()))


def bare_figure(cell: Any, wording: Wording) -> Any:
    """Without the unit after it, if that is one which the table's labels allow."""
    figure = _FIGURE.fullmatch(cell.strip()) if isinstance(cell, str) and len(cell) < _LONGEST else None
    return figure[1].strip() if figure and figure[2] and wording.says_nothing(figure[2]) else cell


class PublishedList:
    """`given` has the keys for a figure that nothing else gives them to. `others` word other tables."""

    def __init__(
        self,
        sheet: Sheet,
        file: str,
        shape: Shape,
        figure: Fact,
        wording: Wording,
        others: Mapping[str, tuple[Wording, str]],
        given: Keys,
        year: Year | None,
        year_opening: DayOfYear,
    ) -> None:
        self._sheet, self._file, self._shape, self._figure = sheet, file, shape, figure
        self._wording, self._others, self._given = wording, others, given
        self._year, self._year_opening = year, year_opening
        self._titles: list[str] = []
        self._headings: list[Cells] = []
        self._first = 0  # The first column of figures.
        self._taken: set[tuple[Any, ...]] = set()
        self._rows_aside: dict[str, list[str]] = {}
        self._columns_aside: dict[str, None] = {}

    def unpivoted(self) -> Sheet:
        """A header, then each figure after its keys, under the number of the row that it came from."""
        rows: list[Row] = [(0, [*self._shape.keys, self._figure.name])]
        above: list[tuple[int, Cells]] = []
        labels: Cells = {}
        for number, row in self._sheet.rows:
            if not (cells := self._cells(number, row)):
                continue
            if self._is_heading(cells):
                above.append((number, cells))
                continue
            figures = {place: cell for place, cell in cells.items() if self._is_figure(cell)}
            if above and figures:
                self._begin_block(above, self._first_column(above, min(figures)))
                above, labels = [], {}
            # A label that is merged down stands only in its first row, once the sheet is saved as text.
            own = {place: cell for place, cell in cells.items() if place not in figures}
            labels = {place: cell for place, cell in labels.items() if place < min(own, default=0)} | own
            rows += self._rows(number, labels, figures)
        self._set_aside_notes(above)
        return self._sheet._replace(rows=rows)

    def notices(self) -> list[str]:
        notices = [f"Not read, as {why}: {listed(rows, most=10)}." for why, rows in self._rows_aside.items()]
        if self._columns_aside:
            notices.append(f"Columns that are not read: {listed(map(quoted, self._columns_aside))}.")
        return notices

    def _cells(self, number: int, row: list[Any]) -> Cells:
        for place, cell in enumerate(row):
            if isinstance(cell, Faulty):
                raise ClausewiseError(cell_fault(self._sheet, self._file, number, place, cell))
        is_banner = len({cell for cell in row if not is_blank(cell)}) == 1 and not is_blank(row[0])
        return {
            place: cell
            for place, cell in enumerate(row)
            if not is_blank(cell) and not (is_banner and isinstance(cell, Carried) and place)
        }

    def _is_figure(self, cell: str) -> bool:
        return gives_no_figure(cell) or bool(
            len(cell) < _LONGEST
            and (figure := _FIGURE.fullmatch(cell.strip()))
            and not (figure[2] and (self._keys_named([cell]) or self._other_table(cell)))
        )

    def _is_heading(self, cells: Cells) -> bool:
        if 0 in cells and self._is_about_a_figure(cells[0]):
            return False
        return all(self._year_in(cell) for cell in cells.values() if self._is_figure(cell))

    def _is_about_a_figure(self, label: str) -> bool:
        return self._wording.names(label, self._shape.keys[-1]) or bool(self._other_table(label))

    def _other_table(self, label: str) -> str | None:
        return next(
            (name for name, (wording, key) in self._others.items() if wording.names(label, key)), None
        )

    def _year_in(self, cell: str) -> Year | None:
        if found := _YEAR.search(cell):
            with suppress(ValueError):
                return Year.parse(found[0], self._year_opening)
        return None

    def _first_column(self, above: list[tuple[int, Cells]], first_figure: int) -> int:
        """The first row's first figures may be blank, and their headings are still no titles."""
        keyed = (
            place
            for _, cells in above
            for place, cell in cells.items()
            if place and len(cells) > 1 and self._wording.meanings(cell) not in (None, [{}])
        )
        return min([first_figure, *keyed])

    def _begin_block(self, above: list[tuple[int, Cells]], first_column: int) -> None:
        """A title holds until the next. Headings hold until there are others, or a title replaces them."""
        headings = [cells for _, cells in above if max(cells) >= first_column]
        titles = [(n, {p: c for p, c in cells.items() if p < first_column}) for n, cells in above]
        self._titles = [c for _, cells in titles for c in cells.values() if self._wording.meanings(c)]
        self._set_aside_notes(titles)
        named = self._keys_named(self._titles)
        if headings or named & self._keys_named([c for cells in self._headings for c in cells.values()]):
            self._headings = headings
        self._first = first_column

    def _keys_named(self, cells: list[str]) -> set[str]:
        return {name for cell in cells for keys in self._wording.meanings(cell) or () for name in keys}

    def _set_aside_notes(self, rows: list[tuple[int, Cells]]) -> None:
        for number, cells in rows:
            if notes := [cell for cell in cells.values() if not self._wording.meanings(cell)]:
                self._set_aside(number, notes[0], "they are titles or notes")

    def _set_aside(self, number: int, label: str, why: str) -> None:
        self._rows_aside.setdefault(why, []).append(f"row {number} ({quoted(label.strip())})")

    def _rows(self, number: int, labels: Cells, figures: Cells) -> Iterator[Row]:
        words = list(labels.values())
        is_own = any(self._wording.names(label, self._shape.keys[-1]) for label in words)
        if not is_own and (other := next(filter(None, map(self._other_table, words)), None)):
            self._set_aside(number, words[0], f"they belong in {other}")
            return
        of_row = [self._label(number, place, label) for place, label in labels.items()]
        for place, figure in figures.items():
            if (of_column := self._column(number, place)) is None:
                continue
            meanings = reduce(together, [*of_row, *of_column], self._of_titles())
            if words and not self._keys_named(words) and not any(self._shape.keys[-1] in m for m in meanings):
                self._set_aside(number, words[0], f"they name no {self._shape.keys[-1]}")
                return
            if not gives_no_figure(figure):
                yield number, [*self._key(number, place, meanings), bare_figure(figure, self._wording)]

    def _label(self, number: int, place: int, label: str) -> list[Keys]:
        """Under a heading that names a key, a label may be a value that is new."""
        heading = folded(self._headings[-1].get(place, "")) if self._headings else ""
        if meanings := self._wording.meanings(label):
            return meanings
        if heading in ("note", "notes"):
            return [{}]
        if key := next((key for key in self._shape.keys if folded(key) == heading), None):
            return [{key: label.strip()}]
        raise self._error(number, place, f"has {quoted(label.strip())}, which is not known", _LABEL_HINT)

    def _of_titles(self) -> list[Keys]:
        """A later title overrules an earlier one."""
        found = [Keys()]
        for title in (self._sheet.name or "", *self._titles):
            if meanings := self._wording.meanings(title):
                found = together(found, meanings) or meanings
        return found

    def _column(self, number: int, place: int) -> list[list[Keys]] | None:
        """What each heading above a cell stands for. None if it holds changes, or another year's figures."""
        meanings = []
        for heading in self._headings_above(place):
            year = self._year_in(heading)
            is_change = "%" in heading and not (
                isinstance(self._figure.type, Quantity) and self._figure.type.percentage
            )
            if is_change or (year and year != self._year):
                self._columns_aside[heading.strip()] = None
                return None
            if not (found := self._wording.meanings(_YEAR.sub("", heading) if year else heading)):
                raise self._error(
                    number, place, f"is under {quoted(heading)}, which is not known", _LABEL_HINT
                )
            meanings.append(found)
        return meanings

    def _headings_above(self, place: int) -> list[str]:
        """An upper heading reaches across the blanks to its right, over the lower ones."""
        found: list[str] = []
        for cells in reversed(self._headings):
            reach = [each for each in cells if each == place or (found and self._first <= each < place)]
            found += [cells[max(reach)]] if reach else []
        return found

    def _key(self, number: int, place: int, meanings: list[Keys]) -> tuple[Any, ...]:
        """A label that stands for several of the last key takes each in turn, as it recurs."""
        if not meanings:
            raise self._error(number, place, "has a row, column and title that disagree about what it is")
        if len(meanings) > 1:
            meanings = together(meanings, [self._given]) or meanings
        meanings = [self._given | keys for keys in meanings]
        names = self._shape.keys
        open_keys = [name for name in names if any(name not in keys for keys in meanings)]
        open_keys = open_keys or [name for name in names[:-1] if len({keys[name] for keys in meanings}) > 1]
        if open_keys:
            hint = "Give it in a title above the figures, a heading or the row, or set it for the whole list."
            raise self._error(number, place, f"has a figure, but nothing gives its {listed(open_keys)}", hint)
        choices = [tuple(keys[name] for name in names) for keys in meanings]
        key = next((choice for choice in choices if choice not in self._taken), choices[-1])
        self._taken.add(key)
        return key

    def _error(self, number: int, place: int, what: str, hint: str | None = None) -> ClausewiseError:
        return self._sheet.error(self._file, number, f"Cell {cell_name(number, place)} {what}.", hint)


def refuse_tax(sheet: Sheet, file: str, rows: list[Row]) -> None:
    for number, cells in rows:
        if words := next(
            (cell for cell in cells if isinstance(cell, str) and WITH_TAX.search(cell[:300])), None
        ):
            message = f"{quoted(words.strip())} says that figures include tax, but the record is before tax."
            raise sheet.error(file, number, message, "Give only the figures before tax.")
