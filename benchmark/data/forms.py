"""The same bill lines in other forms, or with one thing missing from every row."""

import csv
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from xlsxwriter import Workbook

from benchmark.data.bills import TARIFFS, ZONES
from benchmark.data.files import DataFile
from benchmark.jobs import ARRANGEMENT, JOBS

Rows = Iterator[dict[str, str]]

DATES, NUMBERS = ("from", "to"), ("gas_gj", "disconnected_days", "charged")
PROFILE = """[columns]
"Line" = "id"
"Start Date" = "first_day"
"End Date" = "to"
"Consumption (MJ)" = "gas_gj"
"Days Off" = "disconnected_days"
"Amount ex GST" = "charged"

[codes."Tariff Code"]
""" + "".join(f'{t}-{z[0]} = {{ tariff = "{t}", zone = "{z}" }}\n' for t in TARIFFS for z in ZONES)


def remade(file: DataFile, ending: str, write: Callable[[Rows, Path], None]) -> Path:
    path = file.path.with_suffix(ending)
    if not path.exists():
        with file.path.open(encoding="utf-8") as text:
            write(csv.DictReader(text), draft := file.path.with_suffix(".part"))
        draft.replace(path)
    return path


def as_json(rows: Rows, path: Path) -> None:
    def line(row: dict[str, str]) -> str:
        return ", ".join(f'"{k}": {cell}' if k in NUMBERS else f'"{k}": "{cell}"' for k, cell in row.items())

    lines = ",\n".join(f"{{{line(row)}}}" for row in rows)
    heading = f'"arrangement": "{ARRANGEMENT}", "kind": "{JOBS["bills"].kind}"'
    path.write_text(f'{{{heading}, "lines": [\n{lines}\n]}}\n', "utf-8")


def as_workbook(rows: Rows, path: Path) -> None:
    """With shared strings, and real numbers and dates, as a spreadsheet program saves them."""
    readers = dict.fromkeys(DATES, date.fromisoformat) | dict.fromkeys(NUMBERS, float)
    with Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows, 1):
            if number == 1:
                sheet.write_row(0, 0, list(row))
            sheet.write_row(number, 0, [readers.get(name, str)(cell) for name, cell in row.items()])


def without_gas(rows: Rows, path: Path) -> None:
    _as_csv(({name: cell for name, cell in row.items() if name != "gas_gj"} for row in rows), path)


def without_schedule(rows: Rows, path: Path) -> None:
    """Three years on, which is still within the arrangement."""
    later = timedelta(days=3 * 365 + 1)
    _as_csv(
        (row | {name: str(date.fromisoformat(row[name]) + later) for name in DATES} for row in rows), path
    )


def as_another_systems(rows: Rows, path: Path) -> None:
    """With its own headings and codes, dates as Australians write them, and gas in MJ. PROFILE reads it."""

    def line(row: dict[str, str]) -> dict[str, str]:
        first, last = date.fromisoformat(row["from"]) + timedelta(days=1), date.fromisoformat(row["to"])
        return {
            "Line": row["id"],
            "Tariff Code": f"{row['tariff']}-{row['zone'][0]}",
            "Start Date": f"{first:%d/%m/%Y}",
            "End Date": f"{last:%d/%m/%Y}",
            "Consumption (MJ)": f"{Decimal(row['gas_gj']) * 1000:.0f}",
            "Days Off": row["disconnected_days"],
            "Amount ex GST": row["charged"],
        }

    _as_csv(map(line, rows), path)


def _as_csv(rows: Rows, path: Path) -> None:
    first = next(rows)
    path.write_text("".join(f"{','.join(r)}\n" for r in (first, *(row.values() for row in (first, *rows)))))
