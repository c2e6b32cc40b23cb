"""No figure, date or quantity of any kind of document goes unquestioned."""

import copy
import json
import re
from datetime import date
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import validator
from support import FIXTURES, ROOT
from validator.checking import pipeline
from validator.language.reach import reached_from
from validator.language.terms import Call
from validator.readers.source import Source
from validator.readers.structured import read_content
from validator.rulebooks.library import Library
from validator.values.display import for_programs
from validator.values.types import DATE, TRUTH, YEAR, ListOf, Quantity, Text

LIBRARY = Library()
KINDS = [
    pytest.param(kind, id=f"{name}/{kind.name}")
    for name in LIBRARY.folders
    for kind in LIBRARY.rulebook(name).arrangement.kinds.values()
]


def passes(path):
    expected = ROOT / "tests" / "fixtures_expected" / path.parent.name / f"{path.stem}.json"
    return json.loads(expected.read_text(encoding="utf-8"))["verdict"] == "pass"


PASSING = [
    path
    for name in LIBRARY.folders
    for path in sorted((FIXTURES / name).iterdir())
    if path.suffix in (".json", ".yaml") and passes(path)
]


def opened(path):
    document = copy.deepcopy(read_content(path.read_bytes(), str(path)).data)
    return document, LIBRARY.rulebook(path.parent.name).arrangement.kinds[document["kind"]]


def stated(record, shape):
    """Each single value that a document states, as its record and its fact."""
    for fact in shape.stated:
        if (value := record.get(fact.name)) is None:
            continue
        if fact.inner:
            for inner in value if fact.rows else [value]:
                yield from stated(inner, fact.inner)
        else:
            yield record, fact


def figures_in(document, kind):
    """A figure that is a section is altered through each of its values."""
    facts = {}
    for figure in kind.figures:
        fact = figure.field.fact
        facts |= dict.fromkeys(fact.inner.stated if fact.inner else [fact], figure)
    return [(record, fact, facts[fact]) for record, fact in stated(document, kind.shape) if fact in facts]


def as_fraction(written):
    text = str(written).replace(",", "").replace("$", "")
    return Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1)


def years_later(written, years):
    moved = re.sub(r"^\d{4}", lambda year: str(int(year[0]) + years), str(written))
    return re.sub(r"/(\d\d)$", lambda end: f"/{(int(end[1]) + years) % 100:02}", moved)


def is_questioned(document, by):
    """A refusal is no pass either."""
    try:
        return by(pipeline.case_of(Source("altered", document), LIBRARY).result())
    except validator.ClausewiseError:
        return True


def altered(written, fact, change):
    if fact.type == DATE:
        return date.fromordinal(date.fromisoformat(written).toordinal() + int(change * 100)).isoformat()
    if fact.type == YEAR:
        return years_later(written, 1 if change > 0 else -1)
    if fact.type == TRUTH:
        return str(written).lower() != "true"
    if isinstance(fact.type, Text):
        others = [choice for choice in fact.type.choices if choice != written]
        return others[int(change * 100) % len(others)]
    value = as_fraction(written)
    value = value * (1 + change) or abs(change) / 10
    return for_programs(Fraction(round(value) + 1) if fact.whole else value, Quantity())


WITH_FIGURES = [path for path in PASSING if figures_in(*opened(path))]


def has_finding_or_trusts(name, result):
    return bool(result.findings) or name in [each.fact for each in result.on_trust]


def named(path):
    return f"{path.parent.name}/{path.stem}"


@pytest.mark.parametrize("path", WITH_FIGURES, ids=named)
@settings(max_examples=2, phases=[Phase.generate])
@given(per_cent=st.integers(-30, 30).filter(bool))
def test_an_altered_figure_has_a_finding_or_is_on_trust(path, per_cent):
    document, kind = opened(path)
    tried = set()
    for record, fact, figure in figures_in(document, kind):
        if fact in tried and len(document.get("haulage", ())) > 10:  # One of many like prices will do.
            continue
        tried.add(fact)
        written = record[fact.name]
        record[fact.name] = altered(written, fact, Fraction(per_cent, 100))
        assert is_questioned(document, partial(has_finding_or_trusts, figure.name)), figure.name
        record[fact.name] = written


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_a_rule_on_the_arrangements_period(kind):
    refusing = reached_from(refusal.condition for refusal in kind.refusals)
    names = {term.definition.name for term in refusing if isinstance(term, Call)}
    assert any(rule.id.endswith(".period") for rule in kind.rules) or "arrangement_period" in names


def dates_in(document, kind):
    return [(record, fact) for record, fact in stated(document, kind.shape) if fact.type in (DATE, YEAR)]


@pytest.mark.parametrize("years", [-12, 12])
@pytest.mark.parametrize("path", [path for path in PASSING if dates_in(*opened(path))], ids=named)
def test_a_document_of_another_time_does_not_pass(path, years):
    document, kind = opened(path)
    for record, fact in dates_in(document, kind):
        record[fact.name] = years_later(record[fact.name], years)
    assert is_questioned(document, lambda result: any(f.rule.endswith(".period") for f in result.findings))


@pytest.mark.parametrize("kind", KINDS)
def test_every_quantity_has_a_range_or_a_reason(kind):
    facts = [fact for shape in (kind.shape, *kind.shape.descendants()) for fact in shape.stated]
    quantities = [
        fact
        for fact in facts
        if isinstance(fact.type.item if isinstance(fact.type, ListOf) else fact.type, Quantity)
    ]
    assert [fact.name for fact in quantities if not (fact.limits or fact.no_range_because)] == []
