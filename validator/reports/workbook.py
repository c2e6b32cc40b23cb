"""The report as an Excel workbook: a summary, the findings, and any errors."""

from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from itertools import chain, count, islice
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from validator.drafting.workbook import A4
from validator.language.model import Outcome
from validator.reports.coverage import coverage
from validator.reports.provenance import MADE_BY
from validator.reports.run import Run
from validator.reports.terminal import printable
from validator.reports.text import tally
from validator.values.display import in_words

Row = Sequence[str | int | None]

# Excel's own limits. It counts a cell's length in UTF-16.
SHEET_ROWS = 1_048_576
CELL_LENGTH = 32_767
_FINDINGS_IN_MEMORY = 50_000
_CUT = " [cut short]"

_FINDING_COLUMNS = {
    "Outcome": 15,
    "Clause": 14,
    "Subject": 24,
    "Message": 70,
    "Expected": 14,
    "Actual": 14,
    "Missing": 22,
    "Waived because": 26,
    "Rule": 28,
    "File": 36,
    "Sheet": 14,
    "Line or row": 13,
}
_ERROR_COLUMNS = {"File": 36, "Sheet": 14, "Line or row": 13, "Message": 90}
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
    writer.table("Findings", _FINDING_COLUMNS, _findings(run))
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
    for result, digests in run.documents():
        yield ()
        yield "File", result.file
        yield "Verdict", result.verdict
        yield "Arrangement", result.arrangement
        yield "Kind", result.kind
        yield from ((_words(outcome).capitalize(), result.counts[outcome]) for outcome in Outcome)
        if result.waived:
            yield "Of which waived", tally(result.waived)
        yield from ((_words(name).capitalize(), in_words(value)) for name, value in result.values.items())
        yield from coverage(result).items()
        yield from (("Note", notice) for notice in result.notices)
        yield from ((f"SHA-256 of the {name}", digest) for name, digest in digests.named().items())


def _findings(run: Run) -> Iterator[Row]:
    for result in sorted(run.results, key=lambda result: result.verdict.rank):
        for finding in result.findings:
            yield (
                f"{finding.outcome} (waived)" if finding.waived else _words(finding.outcome),
                finding.clause,
                finding.subject,
                finding.message,
                finding.expected,
                finding.actual,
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
        text = {"valign": "top", "text_wrap": True, "num_format": "@"}
        self._text = book.add_format(text)
        self._number = book.add_format({"valign": "top", "align": "left"})
        self._heading = book.add_format(text | {"bold": True, "bg_color": "#EEEEEE"})
        self._shaded = {word: book.add_format(text | {"bg_color": shade}) for word, shade in _SHADES.items()}

    def summary(self, rows: Iterable[Row]) -> None:
        sheet = self._sheet("Summary", (32, 90))
        for number, row in enumerate(rows):
            if row:
                label, value = row
                self._cell(sheet, number, 0, label, self._heading)
                self._cell(sheet, number, 1, value, self._style(value) if label == "Verdict" else self._text)

    def table(self, name: str, columns: dict[str, int], rows: Iterator[Row]) -> None:
        """Rows that one sheet cannot hold go on in the next."""
        shaded = list(columns).index("Outcome") if "Outcome" in columns else None
        for part in count(1):
            sheet = self._sheet(name if part == 1 else f"{name} {part}", columns.values())
            sheet.write_row(0, 0, list(columns), self._heading)
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            number = 0
            for number, row in enumerate(islice(rows, SHEET_ROWS - 1), 1):
                for column, value in enumerate(row):
                    if value is not None:
                        style = self._style(value) if column == shaded else self._text
                        self._cell(sheet, number, column, value, style)
            sheet.autofilter(0, 0, number, len(columns) - 1)
            if (following := next(rows, None)) is None:
                return
            rows = chain([following], rows)

    def _sheet(self, name: str, widths: Iterable[int]) -> Any:
        sheet = self._book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.ignore_errors({"number_stored_as_text": f"A1:Z{SHEET_ROWS}"})
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _style(self, outcome: str | int | None) -> Any:
        return self._shaded.get(str(outcome), self._text)

    def _cell(self, sheet: Any, row: int, column: int, value: str | int | None, style: Any) -> None:
        if isinstance(value, int):
            sheet.write_number(row, column, value, self._number)
        elif value:
            text = _fitted(str(value))
            if text.startswith("<r>"):  # XlsxWriter would take this for its own markup, unless in pieces.
                sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
            else:
                sheet.write_string(row, column, text, style)


def _fitted(text: str) -> str:
    if text.isprintable() and 2 * len(text) <= CELL_LENGTH:
        return text
    units = (text := printable(text)).encode("utf-16-le")
    if len(units) <= 2 * CELL_LENGTH:
        return text
    return units[: 2 * (CELL_LENGTH - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
