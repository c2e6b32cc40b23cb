"""What a verdict rests on, and what it leaves out."""

from collections.abc import Callable, Iterator

from validator.documents.records import Record
from validator.engine.evaluator import Evaluator
from validator.engine.findings import NotExamined, OnTrust
from validator.engine.tally import Tally
from validator.language import terms
from validator.language.model import FixedFigure, Kind
from validator.values.display import stated
from validator.values.unknown import Unknown


def on_trust(
    kind: Kind, document: Record, evaluator: Evaluator, tally: Tally, named: Callable[[str], str]
) -> Iterator[OnTrust]:
    for figure in kind.figures:
        lifted = (rule for rule in figure.may_lift if rule not in tally.needs)
        if not (any(map(tally.has_applied, figure.duties)) or any(lifted)):
            continue
        for record in evaluator.records(figure.subject, document):
            if isinstance(record, Record) and _is_unconfirmed(figure, record, evaluator):
                value = stated(evaluator.about(figure.value, record), figure.value.type)
                if value is not None:
                    yield OnTrust(
                        fact=named(figure.name),
                        subject=record.subject,
                        value=value,
                        clause=figure.citation,
                        fixed_by=figure.fixed_by,
                    )


def not_examined(kind: Kind, tally: Tally, named: Callable[[str], str]) -> list[NotExamined]:
    needs: dict[str, set[str]] = {}
    for rule in filter(tally.needs.__contains__, kind.rules):  # Several may share an id.
        needs.setdefault(rule.id, set()).update(tally.needs[rule])
    return [NotExamined(rule=rule, needs=sorted(map(named, parts))) for rule, parts in needs.items()]


def _is_unconfirmed(figure: FixedFigure, record: Record, evaluator: Evaluator) -> bool:
    """A default counts as a stated figure does, unless its whole section is left out."""
    section = figure.field.record
    if (
        isinstance(section, terms.Field)
        and section.fact.name not in evaluator.about(section.record, record).values
    ):
        return False
    if figure.condition and evaluator.about(figure.condition, record) is False:
        return False
    return figure.recorded is None or isinstance(evaluator.about(figure.recorded, record), Unknown)
