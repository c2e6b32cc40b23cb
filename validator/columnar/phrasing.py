"""Words the findings of many rows at once, from the terms that the reference would word each with."""

from itertools import repeat

from validator.columnar.chosen_rows import ChosenRows, is_own_row
from validator.columnar.columns import UNSURE
from validator.columnar.scanner import Batch, Scanner
from validator.engine import phrasing
from validator.engine.findings import Finding
from validator.engine.rulings import Ruling
from validator.readers.source import pointer


def findings(ruling: Ruling, chosen: ChosenRows, batch: Batch, scanner: Scanner) -> dict[int, Finding]:
    """By row. `ruling` holds for them all, whatever its record. Any left out need the reference."""
    rule, field, steps = ruling.rule, phrasing.pointed_at(ruling), phrasing.steps_told(ruling)
    if ruling.gaps or any(step.once for step in ruling.reasons) or (field and not is_own_row(field.record)):
        return {}
    if rule.has_cited_rows:  # Each row may cite its own clauses.
        return {}
    expected, actual = phrasing.figures(ruling)
    sentences = [chosen.values(phrasing.reason(step)) for step in steps]
    entries = zip(
        chosen.rows.tolist(),
        repeat(rule.about) if rule.about else chosen.subjects(),
        chosen.for_programs(expected, actual.type) if expected and actual else repeat(None),
        chosen.for_programs(actual, actual.type) if actual else repeat(None),
        chosen.state(field.fact) if field else repeat(True),
        *sentences or [[ruling.statement] * len(chosen.rows)],
        strict=False,
    )
    long_list, found, clause = scanner.long_list, {}, rule.citation_with(ruling.citations)
    name, within = long_list.fact.name, (field.fact.name,) if field else ()
    before, after, source = pointer((name,)), pointer(within), long_list.source
    for entry in entries:
        if UNSURE not in entry:
            row, subject, expected_text, actual_text, _, *said = entry
            path = (name, batch.start + row, *within)
            found[row] = Finding(
                rule=rule.id,
                clause=clause,
                subject=subject,
                outcome=ruling.outcome,
                path=f"{before}/{path[1]}{after}",
                line=long_list.line_of(batch.grid, row, path),
                sheet=source.sheet_of(path),
                expected=expected_text,
                actual=actual_text,
                missing=[],
                message=" ".join(dict.fromkeys(said)),
            )
    return found
