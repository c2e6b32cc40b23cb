"""A comparison, in words and as JSON."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from textwrap import wrap

from validator.authoring.diff.changes import Change, Reach
from validator.authoring.diff.outcomes import REFUSED, DocumentChange, ValueChange
from validator.authoring.proofs.answers import Difference
from validator.authoring.proofs.telling import difference_in_words
from validator.errors import counted
from validator.reports.terminal import Pen

_ROWS_SHOWN = 6
_WAYS_SHOWN = 3
_WIDTH = 98
_STYLES = {"added": "pass", "removed": "fail", "changed": "review"}
_ORDER = ("kind", "rule", "definition", "fact", "refusal", "fill", "reported value")


@dataclass
class Comparison:
    """`old` or `new` is None for an arrangement that only one side has."""

    old: str | None
    new: str | None
    meaning: list[Change] = field(default_factory=list)
    wording: list[Change] = field(default_factory=list)
    documents: list[DocumentChange] = field(default_factory=list)
    witnesses: list[Difference] = field(default_factory=list)

    @property
    def differs(self) -> bool:
        return bool(self.meaning) or None in (self.old, self.new) or any(d.differs for d in self.documents)


def as_json(comparisons: list[Comparison], passed_over: list[str]) -> str:
    changed = any(comparison.differs for comparison in comparisons)
    whole = {"changed": changed, "arrangements": list(map(asdict, comparisons)), "passed_over": passed_over}
    return json.dumps(whole, indent=2)


def as_text(comparisons: list[Comparison], passed_over: list[str], pen: Pen) -> str:
    blocks = ["\n".join(_comparison(comparison, pen)) for comparison in comparisons]
    if passed_over:
        blocks.append(f"Passed over {counted(len(passed_over), 'file')} naming no arrangement on both sides.")
    return "\n\n".join(blocks)


def _comparison(comparison: Comparison, pen: Pen) -> Iterator[str]:
    old, new = comparison.old, comparison.new
    if old is None or new is None:
        yield f"{pen(old or new, 'strong')}: arrangement {'added' if new else 'removed'}"
        return
    whole = {
        change.kind for change in comparison.meaning if change.what == "kind" and change.change != "changed"
    }
    meaning = [c for c in comparison.meaning if c.kind not in whole or c.what in ("kind", "rule")]
    count = counted(len(meaning), "change") if meaning else "no change"
    yield f"{pen(new if old == new else f'{old} to {new}', 'strong')}: {count} in meaning"
    yield from _by_kind(meaning, pen)
    if wording := [change for change in comparison.wording if change.kind not in whole]:
        yield from ("", pen("Clauses, readings and wording, which do not affect verdicts", "strong"))
        yield from _by_kind(wording, pen)
    if comparison.witnesses:
        yield from ("", pen("What the changes do to each rule", "strong"))
        yield from (f"  {pen(difference_in_words(each))}" for each in comparison.witnesses)
    if documents := comparison.documents:
        differing = sum(document.differs for document in documents)
        what = (
            "Outcomes" if all(_outcome_differs(d) for d in documents if d.differs) else "Outcomes or values"
        )
        yield from (
            "",
            pen(f"{what} change in {differing} of {counted(len(documents), 'document')}", "strong"),
        )
        for document in documents:
            yield from (pen(line) for line in _document(document))


def _by_kind(changes: list[Change], pen: Pen) -> Iterator[str]:
    for kind in sorted({change.kind for change in changes}):
        yield from ("", "  " + pen(kind or "Every kind of document", "strong"))
        own = [change for change in changes if change.kind == kind]
        bare: dict[tuple[str, str], list[str]] = defaultdict(list)
        for change in own:
            if not change.details and change.what != "refusal":
                bare[change.what, change.change].append(change.name)
        for change in sorted(own, key=lambda c: (_ORDER.index(c.what) if c.what in _ORDER else -1, c.change)):
            how = pen(f"{change.change:7}", _STYLES[change.change])
            if change.details or change.what == "refusal":
                yield from _change(change, how, pen)
            elif names := bare.pop((change.what, change.change), None):
                what = (
                    "this kind of document" if change.what == "kind" else change.what + "s" * (len(names) > 1)
                )
                yield f"    {how} {what} {pen(', '.join(names))}".rstrip()


def _change(change: Change, how: str, pen: Pen) -> Iterator[str]:
    title = f"    {how} {pen(f'{change.what} {change.name}'.strip())}"
    place = f"  {pen(f'{Path(change.file).name}:{change.line}', 'faint')}" if change.file else ""
    if len(change.details) == 1:
        yield f"{title}: {pen(change.details[0])}{place}"
    else:
        yield title + place
    lines = [*(change.details if len(change.details) > 1 else ()), *change.rows[:_ROWS_SHOWN]]
    if (more := len(change.rows) - _ROWS_SHOWN) > 0:
        lines.append(f"and {more:,} more, which --format json lists")
    yield from (f"{'':12}{pen(line)}" for line in (*lines, *_reaches(change.reaches)))


def _reaches(reaches: list[Reach]) -> Iterator[str]:
    """The nearest rules with the way to each; then the other rules by name; then a count of the rest."""
    rules = [reach for reach in reaches if reach.what == "rule"]
    ways: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for reach in rules or reaches:
        name = "a refusal" if reach.what == "refusal" else f"{reach.what} {reach.name}"
        ways[tuple(reach.through)].append(reach.name if rules else name)
    for way, names in list(ways.items())[:_WAYS_SHOWN]:
        yield f"reaches {', '.join(dict.fromkeys(names))}{' through ' * bool(way)}{' > '.join(way)}"
    further = dict.fromkeys(name for names in list(ways.values())[_WAYS_SHOWN:] for name in names)
    others = Counter(reach.what for reach in reaches if rules and reach.what != "rule")
    if rest := [*further, *(counted(count, what) for what, count in sorted(others.items()))]:
        yield from wrap(f"also reaches {', '.join(rest)}", _WIDTH, subsequent_indent="  ")


def _document(document: DocumentChange) -> Iterator[str]:
    if document.refusals:
        sides = [
            name for name, verdict in (("old", document.old), ("new", document.new)) if verdict != REFUSED
        ]
        accepted = f"only the {sides[0]} rules accept it" if sides else "neither side accepts it"
        yield f"  {document.file}: {accepted}"
        yield from (f"    {reason}" for reason in document.refusals)
    elif document.differs:
        verdict = (
            f"still {document.new}" if document.old == document.new else f"{document.new}, was {document.old}"
        )
        yield f"  {document.file}: {verdict}"
    for finding in document.findings:
        now, was = ((outcome or "no finding").replace("_", " ") for outcome in (finding.new, finding.old))
        subject = f" for {finding.subject}" if finding.subject else ""
        how = f"{now}, was {was}" if now != was else "; ".join([f"still {now}", *map(_value, finding.values)])
        yield f"    {finding.rule}{subject}: {how}. {finding.message}"
    yield from (f"    {_value(value)}" for value in document.values)


def _outcome_differs(document: DocumentChange) -> bool:
    return document.old != document.new or any(finding.old != finding.new for finding in document.findings)


def _value(value: ValueChange) -> str:
    return f"{value.name} is {value.new or 'not given'}, was {value.old or 'not given'}"
