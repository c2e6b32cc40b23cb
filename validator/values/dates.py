"""Dates, periods and years."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from validator import limits

DAY = timedelta(days=1)
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


def real_date(year: int, month: int, day: int) -> date:
    """A ValueError says why there is no such date, or why it is not accepted."""
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        raise ValueError(f"is outside the limit of {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    try:
        return date(year, month, day)
    except ValueError:
        raise ValueError("is not a day on the calendar") from None


def last_of_month(day: date) -> date:
    return date(day.year + day.month // 12, day.month % 12 + 1, 1) - DAY


def add_months(day: date, months: int) -> date:
    """Keeps the day of the month, or falls back to the month's last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = last_of_month(date(year, month + 1, 1))
    return last.replace(day=min(day.day, last.day))


def whole_months(start: date, end: date) -> int:
    """The most that can be added to the earlier date without passing the later. Negative if reversed."""
    if end < start:
        return -whole_months(end, start)
    months = (end.year - start.year) * 12 + end.month - start.month
    return months - (add_months(start, months) > end)


class DayOfYear(NamedTuple):
    """A day that every year has, such as 1 July."""

    month: int
    day: int

    def next_after(self, day: date) -> date:
        same_year = date(day.year, *self)
        return same_year if same_year > day else date(day.year + 1, *self)

    def last_before(self, day: date) -> date:
        same_year = date(day.year, *self)
        return same_year if same_year < day else date(day.year - 1, *self)

    def __str__(self) -> str:
        return f"{self.day} {MONTHS[self.month - 1]}"


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """The days from `first` to `last`, both included. It is empty if `last` comes first."""

    first: date
    last: date

    def __eq__(self, other: object) -> bool:
        """A year equals the period of its days."""
        return isinstance(other, Period) and (self.first, self.last) == (other.first, other.last)

    @property
    def days(self) -> int:
        return max((self.last - self.first).days + 1, 0)

    def split_at(self, openings: Iterable[date]) -> list["Period"]:
        """Consecutive parts, a new one beginning on each of the `openings`."""
        if not self.days:
            return []
        firsts = [self.first, *sorted({day for day in openings if self.first < day <= self.last})]
        lasts = [*(day - DAY for day in firsts[1:]), self.last]
        return list(map(Period, firsts, lasts))

    def split_by_month(self) -> list["Period"]:
        months = (self.last.year - self.first.year) * 12 + self.last.month - self.first.month
        return self.split_at(add_months(self.first.replace(day=1), n + 1) for n in range(months))


class Year(Period):
    """Twelve months, written 2022 if they begin on 1 January and otherwise 2024/25."""

    __slots__ = ()

    @classmethod
    def beginning(cls, first: date) -> "Year":
        return cls(first, add_months(first, 12) - DAY)

    @classmethod
    def containing(cls, day: date, opening: DayOfYear) -> "Year":
        return cls.beginning(opening.last_before(day + DAY))

    @classmethod
    def parse(cls, text: str, opening: DayOfYear) -> "Year":
        """Read 2022, 2024/25, 2024-25 or 2024/2025. A ValueError says why it is not a year."""
        first, *rest = "".join(text.split()).replace("–", "/").replace("-", "/").split("/")
        if len(first) == 4 and first.isascii() and first.isdigit():
            year = cls.beginning(real_date(int(first), *opening))
            last = str(year.last.year)
            if rest in ([[]] if last == first else [[last], [last[2:]]]):
                return year
        raise ValueError(f"is not a year such as {cls.beginning(date(2024, *opening))}")

    def __str__(self) -> str:
        first, last = self.first.year, self.last.year
        return str(first) if first == last else f"{first}/{last % 100:02}"


def long_date(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"
