"""One self-contained page, fit to attach to a submission."""

from collections.abc import Mapping
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from markupsafe import Markup

from validator.engine.findings import Result, verdict_after_waivers
from validator.engine.judge import Case
from validator.errors import counted
from validator.explain.comparisons import capped_rules, deadlines
from validator.language.model import Outcome, Rule
from validator.reports import charts, particulars
from validator.reports.causes import WHERE_THE_REST_ARE
from validator.reports.pages import environment, spelt_out
from validator.reports.provenance import Digests
from validator.reports.row_keys import key_wording
from validator.reports.run import Run
from validator.reports.selection import Section, selected
from validator.reports.text import tally
from validator.values.dates import long_date
from validator.values.display import in_words

_LONGEST_TEXT = 2000
_LONGEST_SCHEDULE = 500


class Checked(NamedTuple):
    """How often one rule had each outcome, worst first."""

    rule: Rule
    counts: dict[Outcome, int]

    @property
    def worst(self) -> Outcome:
        return next(iter(self.counts))


def html_report(run: Run) -> str:
    pages = environment()
    pages.finalize = _clipped
    pages.filters.update(long_date=long_date, in_words=in_words, tally=tally, counted=counted)
    pages.globals.update(
        percentages=charts.percentages, lateness=charts.lateness, the_rest=WHERE_THE_REST_ARE
    )
    pages.tests.update(figure=particulars.is_figure)
    judged = zip(run.results, run.cases, run.digests, selected(run), strict=True)
    documents = [_document(*each) for each in sorted(judged, key=lambda each: each[0].verdict.rank)]
    return pages.get_template("report.html").render(run=run, documents=documents)


def _document(result: Result, case: Case, digests: Digests, sections: list[Section]) -> dict[str, object]:
    return {
        "result": result,
        "source": case.source,
        "name": PurePath(result.file).name,
        "title": _title(case.source.data),
        "arrangement": case.rulebook.arrangement,
        "waived": {(each.rule, each.subject) for each in result.findings if each.waived is not None},
        "all_waived": verdict_after_waivers(result) is Outcome.PASS,
        "checked": sorted((_checked(case, rule) for rule in case.kind.rules), key=lambda c: c.worst.rank),
        "label": case.label,
        "subject": partial(particulars.subject_words, case),
        "with_keys_worded": key_wording(case.rulebook.arrangement, case.kind),
        "facts": particulars.single_facts(case),
        "schedules": list(particulars.schedules(case, _LONGEST_SCHEDULE)),
        "sections": sections,
        "is_long": case.is_batched,
        "caps": [(capped, charts.cap_chart(capped)) for capped in capped_rules(case)],
        "timeline": charts.timeline(list(deadlines(case, reported=result.values))),
        "digests": digests.named(),
    }


def _title(data: Mapping[str, object]) -> str:
    title = data.get("title")
    return title.strip() if isinstance(title, str) else ""


def _checked(case: Case, rule: Rule) -> Checked:
    counts = case.tally.counts[rule]
    return Checked(rule, {outcome: counts[outcome] for outcome in Outcome if counts[outcome]})


def _clipped(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup) and len(value) > _LONGEST_TEXT:
        value = f"{value[:_LONGEST_TEXT]} [cut short]"
    return spelt_out(value)
