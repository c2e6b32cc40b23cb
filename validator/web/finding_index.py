"""A check's findings in a private database, so that they can be grouped, sorted, filtered and paged."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

from validator.engine.findings import Finding
from validator.language.model import Kind, Outcome, Rule
from validator.reports.figures import compared_types, is_money
from validator.reports.pages import spelt_out

_KILOBYTES_HELD = 40_000  # Past this, SQLite moves pages to a scratch file that has no name.


class Topic(NamedTuple):
    """What findings have in common: a rule, an outcome, and the facts and tables that they lack."""

    rule: Rule
    outcome: Outcome
    is_waived: bool
    missing: tuple[str, ...]


class Row(NamedTuple):
    """`actual` and `expected` are given only where they are amounts of money."""

    number: int
    topic: Topic
    subject: str | None
    line: int | None
    sheet: str | None
    path: str
    message: str
    waived: str | None
    actual: str | None
    expected: str | None

    @property
    def difference(self) -> Decimal | None:
        return Decimal(self.actual) - Decimal(self.expected) if self.actual and self.expected else None


class Selection(NamedTuple):
    outcome: str = ""
    topic: int | None = None
    text: str = ""
    by_amount: bool = True


class Group(NamedTuple):
    number: int
    topic: Topic
    size: int
    is_uniform: bool  # Whether one message tells of them all.


class FindingIndex:
    def __init__(self, findings: Iterable[Finding], kind: Kind) -> None:
        self._lock = threading.Lock()
        self._database = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, self._database.close)
        self._database.executescript(f"""
            PRAGMA cache_size = -{_KILOBYTES_HELD};
            CREATE TABLE findings (topic INTEGER, size REAL, message TEXT, searched TEXT, rest TEXT);
        """)
        topics: dict[Topic, int] = {}
        with self._database:
            self._database.executemany(
                "INSERT INTO findings VALUES (?, ?, ?, ?, ?)", _stored(findings, kind, topics)
            )
            self._database.execute("CREATE INDEX by_size ON findings (topic, size DESC)")
        self.topics = list(topics)
        self.has_amounts = bool(self._ask("SELECT 1 FROM findings WHERE size IS NOT NULL LIMIT 1"))

    def groups(self, selection: Selection) -> list[Group]:
        """Worst first, and waived last."""
        where, values = self._where(selection)
        size = "max(size) DESC," * selection.by_amount
        found = self._ask(
            f"SELECT topic, count(*), min(message) = max(message) FROM findings WHERE {where}"
            f" GROUP BY topic ORDER BY {size} topic",
            *values,
        )
        groups = (Group(number, self.topics[number], count, bool(same)) for number, count, same in found)
        return sorted(groups, key=lambda group: (group.topic.is_waived, group.topic.outcome.rank))

    def rows(self, selection: Selection, most: int, skipped: int = 0) -> list[Row]:
        where, values = self._where(selection)
        order = "size DESC," * selection.by_amount
        return self._rows(f"{where} ORDER BY {order} rowid LIMIT ? OFFSET ?", *values, most, skipped)

    def row(self, number: int) -> Row | None:
        return next(iter(self._rows("rowid = ?", min(number, 2**62))), None)

    def _where(self, selection: Selection) -> tuple[str, list[str]]:
        numbers = (
            str(number)
            for number, topic in enumerate(self.topics)
            if selection.topic in (None, number) and selection.outcome in ("", topic.outcome)
        )
        words = [str(spelt_out(word)) for word in selection.text.replace("_", " ").casefold().split()[:10]]
        return " AND ".join([f"topic IN ({','.join(numbers)})", *["instr(searched, ?)"] * len(words)]), words

    def _rows(self, condition: str, *values: object) -> list[Row]:
        found = self._ask(f"SELECT rowid, topic, message, rest FROM findings WHERE {condition}", *values)
        return [
            Row(
                number, self.topics[topic], message=message, **dict(zip(_REST, json.loads(rest), strict=True))
            )
            for number, topic, message, rest in found
        ]

    def _ask(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()


_REST = ("subject", "line", "sheet", "path", "waived", "actual", "expected")


def _stored(
    findings: Iterable[Finding], kind: Kind, topics: dict[Topic, int]
) -> Iterator[tuple[object, ...]]:
    rules = {(rule.id, rule.about): rule for rule in kind.rules}
    of_money = {rule for rule, type_ in compared_types(kind).items() if is_money(type_)}
    for each in findings:
        rule = rules.get((each.rule, each.subject)) or rules[each.rule, None]
        topic = Topic(rule, each.outcome, each.waived is not None, tuple(each.missing))
        size = None
        with suppress(InvalidOperation):
            if each.rule in of_money and each.actual and each.expected:
                size = float(abs(Decimal(each.actual) - Decimal(each.expected)))
        amounts = (None, None) if size is None else (each.actual, each.expected)
        message = str(spelt_out(each.message))
        yield (
            topics.setdefault(topic, len(topics)),
            size,
            message,
            f"{spelt_out(each.subject or '')} {message}".replace("_", " ").casefold(),
            json.dumps([each.subject, each.line, each.sheet, each.path, each.waived, *amounts]),
        )
