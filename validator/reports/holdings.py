"""What is on record, and through which date, for `list`."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from validator.errors import counted, listed
from validator.reports.terminal import Pen
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.tables import TableData
from validator.values.dates import DAY, Period, Year, long_date


def holdings_data(rulebook: Rulebook) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "rows": len(table),
            "held": [{"from": period.first.isoformat(), "to": period.last.isoformat()} for period in periods],
            "through": periods[-1].last.isoformat() if periods else None,
        }
        for name, table, periods in holdings(rulebook)
    ]


def holdings_text(rulebook: Rulebook, pen: Pen) -> Iterator[str]:
    if rulebook.tables:
        yield from ("", f"  {pen('On record', 'strong')}")
    width = max(map(len, rulebook.tables), default=0)
    for name, table, periods in holdings(rulebook):
        held = listed(f"{long_date(period.first)} through {long_date(period.last)}" for period in periods)
        rows = counted(len(table), "row") if table else "nothing"
        yield f"    {pen(name.ljust(width))}  {', '.join(filter(None, [rows, held]))}"


def holdings(rulebook: Rulebook) -> Iterator[tuple[str, TableData, list[Period]]]:
    days = rulebook.arrangement.business_days
    for name, table in rulebook.tables.items():
        if table.shape.dated:
            yield name, table, table.periods
        elif days and name == days.years.name:
            years = {int(row.values.get("year", 0)) for row in table} & set(range(1, date.max.year - 1))
            yield name, table, _runs({Year.beginning(date(year, 1, 1)) for year in years})
        else:
            keys = {value for row in table for value in row.key}
            dates = [key for key in keys if isinstance(key, date)]
            span = [Period(min(dates), max(dates))] if dates else []
            yield name, table, span or _runs({key for key in keys if isinstance(key, Year)})


def _runs(years: set[Year]) -> list[Period]:
    runs: list[Period] = []
    for year in sorted(years):
        first = runs.pop().first if runs and runs[-1].last + DAY == year.first else year.first
        runs.append(Period(first, year.last))
    return runs
