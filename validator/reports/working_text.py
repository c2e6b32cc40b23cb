"""The working behind findings, as text: a calculation, or the whole tree."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from validator.errors import listed
from validator.explain.calculation import Calculation, Line
from validator.explain.working import Node, Role, Working
from validator.readers.source import Source
from validator.reports.terminal import Pen
from validator.reports.text import cited, finding_lines

_MARKS = {
    Role.RECORDED: "from the record",
    Role.DEFAULT: "default",
    Role.MISSING: "not given",
    Role.TABLE: "table",
    Role.HOLIDAY: "holiday skipped",
}
_IN_ASCII = str.maketrans("\N{MULTIPLICATION SIGN}÷“”", 'x/""')
_TESTS = (Role.REQUIREMENT, Role.CONDITION, Role.DECISION)


class Branches(NamedTuple):
    fork: str
    last: str
    stem: str


LINES = Branches("├─ ", "└─ ", "│  ")
ASCII = Branches("|- ", "`- ", "|  ")


def branches_for(encoding: str | None) -> Branches:
    try:
        "".join(LINES).encode(encoding or "ascii")
    except (UnicodeError, LookupError):
        return ASCII
    return LINES


def calculation_text(file: str, worked: Calculation, pen: Pen, branches: Branches = LINES) -> str:
    sources: dict[str, int] = {}
    lines = list(finding_lines(file, worked.finding, pen))
    for step in worked.steps:
        notes = notes_on(step, sources.setdefault(step.source, len(sources) + 1) if step.source else None)
        text = f"    {pen(step.opening)}{pen(step.figure, 'strong')}{pen(step.closing)}"
        lines.append(f"{text}  {pen(f'[{notes}]', 'faint')}" if notes else text)
    text = "\n".join([*lines, *_ending(worked.needs, sources, pen)])
    return text.translate(_IN_ASCII) if branches is ASCII else text


def notes_on(step: Line, source_number: int | None) -> str:
    notes = [step.clause and cited(step.clause), step.place, source_number and f"source {source_number}"]
    return ", ".join(str(note) for note in notes if note)


def working_text(document: Source, working: Working, pen: Pen, branches: Branches = LINES) -> str:
    sources: dict[str, int] = {}
    tree = _tree(working.steps, "  ", pen, branches, partial(_line, pen, sources, document.counted_in))
    lines = [*finding_lines(document.file, working.finding, pen), *tree]
    return "\n".join([*lines, *_ending(working.needs, sources, pen)])


def _ending(needs: Sequence[str], sources: dict[str, int], pen: Pen) -> Iterator[str]:
    if needs:
        yield f"  To decide it, give {pen(listed(needs, most=20))}."
    yield from (f"  {pen(f'Source {number}: {source}', 'faint')}" for source, number in sources.items())


def _tree(
    nodes: Sequence[Node], margin: str, pen: Pen, branches: Branches, line: Callable[[Node], str]
) -> Iterator[str]:
    for count, node in enumerate(nodes, 1):
        is_last = count == len(nodes)
        yield f"{margin}{branches.last if is_last else branches.fork}{line(node)}"
        inner = margin + ("   " if is_last else branches.stem)
        if node.formula:
            yield f"{inner}{branches.stem if node.steps else '   '}{pen(f'= {node.formula}', 'faint')}"
        yield from _tree(node.steps, inner, pen, branches, line)


def _line(pen: Pen, sources: dict[str, int], unit: str, node: Node) -> str:
    text = pen(f"{node.label} of {node.subject}" if node.subject else node.label)
    if node.words is not None:
        text += f"{_joint(node)} {pen(node.words, 'strong')}"
    notes = _remark(node, sources.setdefault(node.source, len(sources) + 1) if node.source else None, unit)
    return f"{text}  {pen(f'[{notes}]', 'faint')}" if notes else text


def _joint(node: Node) -> str:
    """What stands between a step and its value."""
    return ":" if node.role in _TESTS else " ="


def _remark(node: Node, source_number: int | None, unit: str) -> str:
    """Where a step comes from. `unit` is what the document's places are counted in."""
    notes = [
        _MARKS.get(node.role),
        node.clause and cited(node.clause),
        node.line and _place(node, unit),
        source_number and f"source {source_number}",
        node.repeated and "worked above",
    ]
    return ", ".join(str(note) for note in notes if note)


def _place(node: Node, unit: str) -> str:
    if node.file:
        return f"{Path(node.file).name}:{node.line}"
    return f"sheet {node.sheet}, row {node.line}" if node.sheet else f"{unit} {node.line}"
