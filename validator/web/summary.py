"""What opens the findings: the dollars, the other figures, what the record lacks, and what to send."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from validator.engine.findings import OnTrust
from validator.engine.phrasing import record_of
from validator.language.declarations import Table
from validator.language.model import Extract, Outcome, Use
from validator.reports.figures import is_money
from validator.values.display import in_words
from validator.web.finding_index import Selection
from validator.web.wording import Words
from validator.web.work import Judged

_VALUES_NAMED = 3


class Trusted(NamedTuple):
    name: str
    given: str
    fixed_by: str
    clause: str


def figures(judged: Judged, *, of_money: bool) -> dict[str, str]:
    assert judged.words.kind is not None
    money = {report.name for report in judged.words.kind.reports if is_money(report.value.type)}
    return {
        judged.words.title(name): judged.words.sentence(in_words(value))
        for name, value in judged.result.values.items()
        if (name in money) == of_money
    }


def on_trust(judged: Judged) -> list[Trusted]:
    runs = groupby(judged.result.on_trust, lambda figure: (figure.fact, figure.fixed_by, figure.clause))
    return [
        Trusted(judged.words.title(fact), _values(own, judged.words), fixed_by, clause)
        for (fact, fixed_by, clause), own in runs
    ]


def not_examined(judged: Judged) -> dict[str, list[str]]:
    """The duties that were passed over, by the parts that they need."""
    assert judged.words.kind is not None
    statements = {rule.id: rule.statement for rule in reversed(judged.words.kind.rules)}
    by_need: dict[str, list[str]] = {}
    for duty in judged.result.not_examined:
        needs = ", ".join(map(judged.words.name, duty.needs))
        by_need.setdefault(needs, []).append(statements[duty.rule])
    return by_need


def tables_lacking(judged: Judged) -> list[Table]:
    """Those for want of whose rows something is undecided."""
    index, missing, messages = judged.findings, set[str](), ""
    for number, topic in enumerate(index.topics):
        if topic.outcome is not Outcome.FAIL and not topic.is_waived:
            missing.update(topic.missing)
            messages += index.rows(Selection(topic=number), 1)[0].message
    tables = judged.words.arrangement.tables.values()
    named = {table: (record_of(table.name), f"record of {judged.words.name(table.name)}") for table in tables}
    return [table for table in tables if table.name in missing or any(n in messages for n in named[table])]


def offers(judged: Judged) -> dict[str, object]:
    """What can be done with a document of this kind."""
    arrangement, kind = judged.words.arrangement, judged.words.kind
    has_failure = any(t.outcome is Outcome.FAIL and not t.is_waived for t in judged.findings.topics)
    return {
        "exports": [
            (export, _usual_form(export))
            for export in arrangement.extracts_for(Use.EXPORT, kind)
            if has_failure or not export.is_of_failures
        ],
        "has_deadlines": bool(arrangement.extracts_for(Use.DEADLINE, kind)),
        "is_recordable": bool(arrangement.extracts_for(Use.RECORDING, kind)),
    }


def _usual_form(export: Extract) -> str:
    """Headings in capitals are another system's, which reads CSV. A person is better served by a workbook."""
    return "xlsx" if all(name.islower() for name in export.drawings[0].columns) else "csv"


def _values(rows: Iterable[OnTrust], words: Words) -> str:
    told = [
        in_words(row.value) + (f" for {words.subject(row.subject)}" if row.subject else "") for row in rows
    ]
    return "; ".join(told) if len(told) <= _VALUES_NAMED else f"In {len(told):,} rows"
