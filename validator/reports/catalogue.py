"""What an arrangement holds, for `list`."""

from collections.abc import Iterator
from textwrap import wrap
from typing import Any

from validator.language.model import Arrangement, Kind, Purpose
from validator.language.register import Coverage, register
from validator.reports.holdings import holdings_data, holdings_text
from validator.reports.terminal import Pen
from validator.rulebooks.rulebook import Rulebook

_DETAIL_WIDTH = 72


def catalogue_data(rulebook: Rulebook) -> dict[str, Any]:
    arrangement = rulebook.arrangement
    return {
        "name": arrangement.name,
        "title": arrangement.title,
        "source": arrangement.source,
        "notices": [*arrangement.notices, *rulebook.notices],
        "tables": holdings_data(rulebook),
        "kinds": [
            {
                "name": kind.name,
                "description": kind.description,
                "rules": [
                    {
                        "id": rule.id,
                        "clause": rule.citation,
                        "statement": rule.statement,
                        "cross_check": rule.purpose is Purpose.CROSS_CHECK,
                    }
                    for rule in kind.rules
                ],
                "figures": [
                    {"fact": f.name, "fixed_by": f.fixed_by, "clause": f.citation} for f in kind.figures
                ],
            }
            for kind in arrangement.kinds.values()
        ],
        "clauses": [
            {
                "clause": entry.reference,
                "title": entry.title,
                "status": entry.status.value,
                "rules": entry.rules,
                "definitions": entry.definitions,
                "tables": entry.tables,
                "reasons": entry.reasons,
            }
            for entry in register(arrangement)
        ],
    }


def catalogue_text(rulebook: Rulebook, pen: Pen) -> Iterator[str]:
    arrangement = rulebook.arrangement
    yield f"{pen(arrangement.name, 'strong')}  {pen(arrangement.title)}"
    for notice in (*arrangement.notices, *rulebook.notices):
        yield f"  Note: {pen(notice)}"
    yield from holdings_text(rulebook, pen)
    for kind in arrangement.kinds.values():
        yield ""
        yield f"  {pen(kind.name, 'strong')}  {pen(kind.description)}"
        yield from _kind_text(kind, pen)
    yield from _register_text(arrangement, pen)


def _kind_text(kind: Kind, pen: Pen) -> Iterator[str]:
    id_width = max((len(rule.id) for rule in kind.rules), default=0)
    clause_width = max((len(rule.citation) for rule in kind.rules), default=0)
    for apart in (False, True):
        rules = [rule for rule in kind.rules if (rule.purpose is Purpose.CROSS_CHECK) is apart]
        if rules and apart:
            yield f"    {pen('Cross-checks', 'faint')}"
        for rule in rules:
            clause = pen(rule.citation.ljust(clause_width), "faint")
            yield f"    {pen(rule.id.ljust(id_width))}  {clause}  {pen(rule.statement)}"
    if kind.figures:
        names = ", ".join(dict.fromkeys(figure.name for figure in kind.figures))
        yield f"    {pen('Figures that someone else fixes', 'faint')}"
        yield from (f"    {pen(line)}" for line in wrap(names, _DETAIL_WIDTH))


def _register_text(arrangement: Arrangement, pen: Pen) -> Iterator[str]:
    if not (entries := register(arrangement)):
        return
    yield ""
    yield f"  {pen('Clause register', 'strong')}"
    width, status_width = max(len(entry.reference) for entry in entries), max(map(len, Coverage))
    indent = " " * (width + status_width + 10)
    for entry in entries:
        status = pen(entry.status.ljust(status_width), "faint")
        yield f"    {pen(entry.reference.ljust(width))}  {status}  {pen(entry.title or '')}".rstrip()
        names = {"Rules": entry.rules, "Definitions": entry.definitions, "Tables": entry.tables}
        details = [f"{label}: {', '.join(named)}" for label, named in names.items() if named]
        for detail in (*details, *(f"Not checked: {reason}" for reason in entry.reasons)):
            yield from (indent + pen(line) for line in wrap(detail, _DETAIL_WIDTH, break_on_hyphens=False))
