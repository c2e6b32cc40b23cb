"""The page and its parts, as markup."""

from collections.abc import Sequence
from typing import Any

from validator import limits
from validator.authoring.book.anchors import anchor
from validator.documents.set_values import single_facts
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.language.model import Arrangement
from validator.reports.groups import by_rule, with_workings
from validator.reports.pages import environment, spelt_out, words
from validator.reports.run import Run
from validator.reports.text import tally
from validator.rulebooks.library import Library
from validator.values.display import in_words
from validator.web import passages
from validator.web.uploads import Upload

FINDINGS_SHOWN = 50  # Of each rule, for each outcome.
REPORT_FORMS = {"html": "HTML", "xlsx": "Excel", "json": "JSON"}
TEMPLATE_FORMS = {"xlsx": "Excel", "csv": "CSV", "yaml": "YAML", "json": "JSON"}

# The page's control for each option of the command.
_LABELS = {
    "--arrangement": "Arrangement",
    "--kind": "Kind of document",
    "--set": "Facts that the file leaves out",
    "--decimal-mark": "Decimal mark",
    "--date-order": "Date order",
}
# A finding quotes the user's own text, so it is left as it is, and these stand below it.
_GLOSSES = {
    "--set": f"On this page, leave out --set: type each name=value on a line of “{_LABELS['--set']}”.",
    "record of": "The record cannot be added to on this page. Ask whoever keeps it to add what is missing.",
}


def index(library: Library) -> str:
    """One faulty arrangement does not hide the others."""
    arrangements: list[Arrangement] = []
    errors: list[Diagnostic] = []
    for name in library.folders:
        try:
            arrangements.append(library.rulebook(name).arrangement)
        except ClausewiseError as error:
            errors += error.diagnostics
    return _render("index.html", arrangements=arrangements, errors=dict.fromkeys(errors))


def style() -> str:
    return _render("style.css")


def judged(upload: Upload, run: Run) -> str:
    [case], [result] = run.cases, run.results
    shown = [
        pair
        for rule, findings in by_rule(result, case)
        for pair in with_workings(case, rule, findings[:FINDINGS_SHOWN])
    ]
    workings = {id(finding): tree for finding, tree in shown}
    return _render(
        "result.html",
        file=upload.file,
        result=result,
        warnings=run.warnings,
        unit=case.source.counted_in,
        given=upload.options.settings,
        passages=passages.of_findings([finding for finding, _ in shown], upload, case.source),
        working_of=lambda finding: workings[id(finding)],
        left_out=len(result.findings)
        - len(shown)
        + sum(sum(own.values()) for own in result.unlisted.values()),
    )


def refused(upload: Upload, errors: Sequence[Diagnostic]) -> str:
    return _render("result.html", file=upload.file, result=None, passages=passages.of_errors(errors, upload))


def faults(*errors: Diagnostic) -> str:
    return _render("faults.html", errors=errors)


def _render(name: str, **context: Any) -> str:
    return _PAGES.get_template(name).render(context)


def _kinds_of(arrangement: Arrangement) -> list[dict[str, str]]:
    kinds = []
    for kind in arrangement.kinds.values():
        facts = listed(map(".".join, single_facts(kind.shape)), most=6)
        help_text = f"This kind has {facts}." if facts else ""
        kinds.append({"name": kind.name, "words": words(kind.name), "help": help_text})
    return kinds


def _remedy(error: Diagnostic) -> str:
    controls = listed(f"“{_LABELS['--' + option.replace('_', '-')]}”" for option in error.settled_by)
    return " ".join(filter(None, [error.hint, controls and f"Say which with {controls}, then check again."]))


def _glosses(message: str) -> list[str]:
    return [gloss for option, gloss in _GLOSSES.items() if f" {option}" in message]


_PAGES = environment("validator.web")
_PAGES.finalize = spelt_out
_PAGES.filters.update(in_words=in_words, tally=tally, remedy=_remedy, glosses=_glosses)
_PAGES.globals.update(
    anchor=anchor,
    kinds_of=_kinds_of,
    labels=_LABELS,
    limit=limits.DOCUMENT_BYTES,
    most=FINDINGS_SHOWN,
    report_forms=REPORT_FORMS,
    template_forms=TEMPLATE_FORMS,
)
