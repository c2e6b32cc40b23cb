"""When most rows fail, looks for one cause that would explain them."""

from collections.abc import Iterator

from validator.documents.records import Record
from validator.engine.drawing import row_of
from validator.engine.evaluator import Evaluator
from validator.engine.rulings import decide
from validator.engine.tally import Tally
from validator.language.model import Drawing, Extract, Outcome, Rule


def likely_causes(suspicions: list[Extract], tally: Tally, evaluator: Evaluator) -> Iterator[str]:
    for suspicion in suspicions:
        (drawing,) = suspicion.drawings
        for rule in drawing.failing:
            counts, sample = tally.counts[rule], tally.samples[rule]
            failed, judged = (
                counts[Outcome.FAIL],
                counts.total() - counts[Outcome.NOT_APPLICABLE] - counts[Outcome.UNKNOWN],
            )
            if failed < 2 or 2 * failed <= judged:
                continue
            explained = sum(_would_pass(record, rule, drawing, evaluator.afresh()) for record in sample)
            if 2 * explained > len(sample):  # Not all, as some rows may be wrong as well.
                tried = "them" if len(sample) == failed else f"the first {len(sample)}"
                share = "all" if explained == len(sample) else explained
                yield (
                    f"{failed:,} of {judged:,} rows fail, and one cause would explain {share} of {tried}."
                    f" {suspicion.description}"
                )


def _would_pass(record: Record, rule: Rule, drawing: Drawing, evaluator: Evaluator) -> bool:
    row = row_of(drawing, evaluator, record, {})
    if row is None or row.doubt:
        return False
    altered = Record(record.shape, record.values | row.values, record.parent, record.path)
    return decide(rule, altered, evaluator).outcome is Outcome.PASS
