"""The report as an Excel workbook: summaries, the findings, what the documents say, and any errors."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from io import BytesIO
from itertools import chain, count, islice, zip_longest
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from validator.drafting.workbook import A4
from validator.engine.findings import Result
from validator.engine.judge import Case
from validator.language.model import Kind, Outcome
from validator.reports import particulars
from validator.reports.coverage import coverage
from validator.reports.figures import Number, as_number, compared_types, difference, is_money
from validator.reports.provenance import MADE_BY
from validator.reports.run import Run
from validator.reports.terminal import printable
from validator.reports.text import tally
from validator.values.display import Stated, in_words, sentence_case
from validator.values.types import Quantity, Type

Cell = str | int | Number | None
Row = Sequence[Cell]

# Excel's own limits. It counts a cell's length in UTF-16.
SHEET_ROWS = 1_048_576
CELL_LENGTH = 32_767
_FINDINGS_IN_MEMORY = 50_000
_CUT = " [cut short]"

_FINDING_COLUMNS = {
    "Outcome": 17,
    "Clause": 20,
    "Subject": 26,
    "Message": 60,
    "Expected": 18,
    "Actual": 18,
    "Difference": 18,
    "Missing": 22,
    "Waived because": 26,
    "Rule": 24,
    "File": 36,
    "Sheet": 14,
    "Line or row": 13,
}
_SUMMARY_WIDTHS = (38, 76)
_RULE_COLUMNS = {
    "Outcome": 17,
    "Clause": 18,
    "Rule": 64,
    "Findings": 12,
    "Too high by": 18,
    "Too low by": 18,
    "File": 36,
}
_TRUST_COLUMNS = {"Figure": 36, "Subject": 26, "Value": 18, "Fixed by": 30, "Clause": 22, "File": 36}
_FIGURE_HEADINGS = {"Expected", "Actual", "Difference", "Findings", "Too high by", "Too low by", "Value"}
_LINE_HEIGHT, _TALLEST_ROW = 15, 409  # In points.
_FIGURES_REMEMBERED = 20_000
_MONEY = '"$"#,##0.00'
_LONGEST_SCHEDULE = 20_000
_ERROR_COLUMNS = {"File": 36, "Sheet": 14, "Line or row": 13, "Message": 90}
_RULED = {"valign": "top", "bottom": 1, "bottom_color": "#CCCCCC"}
_SHADES = {
    "error": "#F8D7DA",
    "fail": "#F8D7DA",
    "unknown": "#E5DCF5",
    "review": "#FFF3CD",
    "pass": "#D9EFDC",
}


def workbook_report(run: Run) -> bytes:
    findings = sum(len(result.findings) for result in run.results)
    if findings < _FINDINGS_IN_MEMORY or not run.may_use_disk:
        return _workbook(run, {"in_memory": True})
    # XlsxWriter removes its scratch files only if it finishes.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            return _workbook(run, {"constant_memory": True, "tmpdir": scratch})
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError within.


def _workbook(run: Run, options: dict[str, object]) -> bytes:
    content = BytesIO()
    book = Workbook(content, options | {"use_zip64": True})
    book.set_properties({"title": "Findings", "comments": f"Checked by {MADE_BY}"})
    writer = _Writer(book)
    writer.summary(_summary(run))
    totals = _Totals()
    by_rule = writer.sheet("By rule")  # It comes first, but is added up as the findings go by.
    writer.table("Findings", _FINDING_COLUMNS, _findings(run, totals), len(run.results) == 1)
    writer.fill(by_rule, _RULE_COLUMNS, totals.rows(), len(run.results) == 1)
    if any(result.on_trust for result in run.results):
        writer.table("Taken on trust", _TRUST_COLUMNS, _on_trust(run), len(run.results) == 1)
    schedules = (each for case in run.cases for each in particulars.schedules(case, _LONGEST_SCHEDULE))
    for number, schedule in enumerate(schedules, 1):
        writer.schedule(schedule, number)
    if run.errors:
        errors = ((error.file, error.sheet, error.line, error.advice) for error in run.errors)
        writer.table("Errors", _ERROR_COLUMNS, errors)
    book.close()  # Not by `with`, which would go on to pack the workbook after Ctrl-C.
    return content.getvalue()


def _summary(run: Run) -> Iterator[Row]:
    yield "Verdict", run.verdict
    yield "Checked by", MADE_BY
    if run.flags:
        yield "Read with", " ".join(run.flags)
    yield "Documents judged", len(run.results)
    yield "Errors", len(run.errors)
    yield from (("Warning", str(warning)) for warning in run.warnings)
    for (result, digests), kind, case in zip_longest(run.documents(), run.kinds, run.cases):
        yield ()
        yield "File", result.file
        yield "Verdict", result.verdict
        yield "Arrangement", result.arrangement
        yield "Kind", _words(result.kind)
        yield from _particulars(case) if case else ()
        yield from ((_words(outcome).capitalize(), result.counts[outcome]) for outcome in Outcome)
        if result.waived:
            yield "Of which waived", tally(result.waived)
        types = {report.name: report.value.type for report in kind.reports}
        for name, value in result.values.items():
            yield sentence_case(in_words(name)), _figure(value, types[name])
        yield from coverage(result).items()
        yield from (("Note", notice) for notice in result.notices)
        yield from ((f"SHA-256 of the {name}", digest) for name, digest in digests.named().items())


def _particulars(case: Case) -> Iterator[Row]:
    for fact in particulars.single_facts(case):
        yield fact.label + f" ({fact.origin})" * bool(fact.origin), _figure(fact.value, fact.type)


def _figure(value: str | None, type_: Type) -> Cell:
    """A number, with its unit in its format, or else the value in words."""
    number = as_number(value, type_)
    if not isinstance(number, Number):
        return value and in_words(value)
    unit = type_.unit if isinstance(type_, Quantity) and not is_money(type_) else ""
    return number._replace(form=f'{number.form} "{unit}"') if unit else number


def _as_shown(cell: Stated | None, type_: Type) -> Cell:
    """To the decimals of its words, which are the same all down its column."""
    figure = _figure(cell, type_)
    if cell and isinstance(figure, Number) and (decimals := re.search(r"\.[0-9]+", cell.words)):
        return figure._replace(
            form=re.sub(r"(?<=0)(\.0+|(?=$| ))", "." + "0" * (len(decimals[0]) - 1), figure.form, count=1)
        )
    return figure


def _on_trust(run: Run) -> Iterator[Row]:
    for result, kind in zip(run.results, run.kinds, strict=True):
        types = {figure.name: figure.value.type for figure in kind.figures}
        for each in result.on_trust:
            name, value = sentence_case(in_words(each.fact)), _figure(each.value, types[each.fact])
            yield name, each.subject, value, each.fixed_by, each.clause, result.file


class _Totals:
    """How many findings each rule has of each outcome, and the dollars by which its failures are out."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str, str, str]] = Counter()
        self._dollars: dict[tuple[tuple[str, str, str, str], bool], Decimal] = {}

    def add(self, key: tuple[str, str, str, str], dollars: Number | None) -> None:
        self._counts[key] += 1
        if dollars and isinstance(amount := dollars.value, Decimal):
            self._dollars[key, amount > 0] = self._dollars.get((key, amount > 0), 0) + abs(amount)

    def rows(self) -> Iterator[Row]:
        for key, findings in self._counts.items():
            sums = (self._dollars.get((key, is_over)) for is_over in (True, False))
            yield *key[:3], findings, *(Number(each, _MONEY) if each else None for each in sums), key[3]


def _findings(run: Run, totals: _Totals) -> Iterator[Row]:
    for result, kind in sorted(
        zip(run.results, run.kinds, strict=True), key=lambda each: each[0].verdict.rank
    ):
        yield from _findings_of(result, kind, totals)


def _findings_of(result: Result, kind: Kind, totals: _Totals) -> Iterator[Row]:
    types, statements = compared_types(kind), {(rule.id, rule.about): rule.statement for rule in kind.rules}
    in_dollars = {rule for rule, type_ in types.items() if is_money(type_)}
    figure = lru_cache(_FIGURES_REMEMBERED)(lambda plain, rule: as_number(plain, types.get(rule)))
    for finding in result.findings:
        outcome = f"{finding.outcome} (waived)" if finding.waived else _words(finding.outcome)
        expected, actual = figure(finding.expected, finding.rule), figure(finding.actual, finding.rule)
        gap = difference(actual, expected)
        statement = statements.get((finding.rule, finding.subject)) or statements[finding.rule, None]
        is_summed = finding.outcome is Outcome.FAIL and finding.rule in in_dollars
        totals.add((outcome, finding.clause, statement, result.file), gap if is_summed else None)
        yield (
            outcome,
            finding.clause,
            finding.subject,
            in_words(finding.message),
            expected,
            actual,
            gap,
            ", ".join(finding.missing),
            finding.waived,
            finding.rule,
            result.file,
            finding.sheet,
            finding.line,
        )


def _words(name: str) -> str:
    return name.replace("_", " ")


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        # The text format keeps a cell from becoming a formula or a number when someone edits it.
        text = _RULED | {"align": "left", "indent": 1, "text_wrap": True, "num_format": "@"}
        self._text = book.add_format(text)
        self._numbers: dict[tuple[str, str], Any] = {}
        heading = text | {"bold": True, "bg_color": "#EEEEEE"}
        self._among_figures = book.add_format(text | {"align": "right"})
        self._heading = book.add_format(heading)
        self._figure_heading = book.add_format(
            heading | {"align": "right", "indent": 2}
        )  # Clear of the filter.
        self._shaded = {word: book.add_format(text | {"bg_color": shade}) for word, shade in _SHADES.items()}

    def summary(self, rows: Iterable[Row]) -> None:
        sheet = self.sheet("Summary")
        sheet.set_portrait()
        for column, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(column, column, width)
        for number, row in enumerate(rows):
            if row:
                label, value = row
                _make_room(sheet, number, row, _SUMMARY_WIDTHS)
                self._cell(sheet, number, 0, label, self._heading)
                style = self._style(value) if label == "Verdict" else self._text
                self._cell(sheet, number, 1, value, style, "left")

    def schedule(self, schedule: particulars.Schedule, number: int) -> None:
        types = list(schedule.columns.values())
        rows: list[Row] = [list(map(_as_shown, row, types)) for row in schedule.rows]
        if not schedule.is_whole:
            rows.append([f"The export “{_words(schedule.name)}” has the rest."])
        sheet = self.sheet(sentence_case(_words(schedule.name))[:24] + f" {number}" * (number > 1))
        sheet.set_portrait()
        figures = {heading for heading, type_ in schedule.columns.items() if particulars.is_figure(type_)}
        widths = {heading: 17 if heading in figures else 24 for heading in schedule.columns}
        self.fill(sheet, widths, rows, figures=figures)

    def table(self, name: str, columns: dict[str, int], rows: Iterator[Row], one_file: bool = False) -> None:
        """Rows that one sheet cannot hold go on in the next."""
        for part in count(1):
            sheet = self.sheet(name if part == 1 else f"{name} {part}")
            self.fill(sheet, columns, islice(rows, SHEET_ROWS - 1), one_file)
            if (following := next(rows, None)) is None:
                return
            rows = chain([following], rows)

    def fill(
        self,
        sheet: Any,
        columns: dict[str, int],
        rows: Iterable[Row],
        one_file: bool = False,
        figures: Container[str] = _FIGURE_HEADINGS,
    ) -> None:
        """A column that would say nothing is hidden, so that the rest print large enough to read."""
        shaded = list(columns).index("Outcome") if "Outcome" in columns else None
        styles = [self._among_figures if heading in figures else self._text for heading in columns]
        hidden = {"File"} if one_file else set()
        widths = [CELL_LENGTH if heading in hidden else width for heading, width in columns.items()]
        _make_room(sheet, 0, list(columns), widths)
        for column, heading in enumerate(columns):
            self._cell(
                sheet, 0, column, heading, self._figure_heading if heading in figures else self._heading
            )
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        number, used = 0, set()
        for number, row in enumerate(rows, 1):
            _make_room(sheet, number, row, widths)
            for column, value in enumerate(row):
                if value or value == 0:
                    used.add(column)
                    self._cell(
                        sheet,
                        number,
                        column,
                        value,
                        self._style(value) if column == shaded else styles[column],
                    )
        sheet.autofilter(0, 0, number, len(columns) - 1)
        for column, (heading, width) in enumerate(columns.items()):
            is_idle = (number and column not in used) or heading in hidden
            sheet.set_column(column, column, width, None, {"hidden": bool(is_idle)})

    def sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.ignore_errors({"number_stored_as_text": f"A1:Z{SHEET_ROWS}"})
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def _style(self, outcome: Cell) -> Any:
        return self._shaded.get(str(outcome), self._text)

    def _number_style(self, form: str, align: str) -> Any:
        if (form, align) not in self._numbers:
            self._numbers[form, align] = self._book.add_format(
                _RULED | {"num_format": form, "align": align, "indent": 1}
            )
        return self._numbers[form, align]

    def _cell(self, sheet: Any, row: int, column: int, value: Cell, style: Any, align: str = "right") -> None:
        if isinstance(value, str):
            text = _fitted(str(value))
            if text.startswith("<r>"):  # XlsxWriter would take this for its own markup, unless in pieces.
                sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
            else:
                sheet.write_string(row, column, text, style)
        elif isinstance(value, int):
            sheet.write_number(row, column, value, self._number_style("0", align))
        elif value and isinstance(value.value, date):
            sheet.write_datetime(row, column, value.value, self._number_style(value.form, align))
        elif value and isinstance(value.value, Decimal):
            sheet.write_number(row, column, float(value.value), self._number_style(value.form, align))


def _make_room(sheet: Any, number: int, row: Row, widths: Sequence[int]) -> None:
    """Not every program makes a row tall enough for its wrapped text, which then prints over the next."""
    further_lines = 0
    for cell, width in zip(row, widths, strict=False):
        if isinstance(cell, str) and len(cell) > width - 2:
            further_lines = max(further_lines, len(cell) // (width - 2))
    if further_lines:
        sheet.set_row(number, min(_LINE_HEIGHT * (further_lines + 1), _TALLEST_ROW))


def _fitted(text: str) -> str:
    if text.isprintable() and 2 * len(text) <= CELL_LENGTH:
        return text
    units = (text := printable(text)).encode("utf-16-le")
    if len(units) <= 2 * CELL_LENGTH:
        return text
    return units[: 2 * (CELL_LENGTH - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
