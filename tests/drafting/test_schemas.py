"""The schemas against the product, with jsonschema as the judge."""

import json
from datetime import date, timedelta

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from support import FIXTURES, run, run_json
from validator import ClausewiseError
from validator.documents.binder import bind
from validator.drafting.schema import json_schema
from validator.drafting.writing import write_json
from validator.readers.json_reader import read_json
from validator.rulebooks.library import Library
from validator.values.types import DATE, TRUTH, YEAR, ListOf, Quantity, Text

LIBRARY = Library(None, None)
KINDS = [(name, kind) for name in LIBRARY.folders for kind in LIBRARY.rulebook(name).arrangement.kinds]
DAYS = ["1899-12-31", "1900-01-01", "2100-12-31", "2101-01-01", "2025-02-29", "2024-02-29"]
YEARS = [1899, 1900, 2024, 2099, 2100, 2101]
ANY = [None, True, 7, -2.5, "lots", [], {}, [None], [7], {"no_such": 1}]
NUMBERS = st.integers(-400, 400) | st.integers(-(10**9), 10**9).map(lambda number: number / 1000)
DATES = st.dates(date(1850, 1, 1), date(2150, 1, 1)).map(str)


def validator_of(schema):
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)


def plain_values(fact, number, day):
    """Values of every JSON type, and of the fact's own type on each side of each limit."""
    type_ = fact.type.item if isinstance(fact.type, ListOf) else fact.type
    own = {DATE: [*DAYS, day], TRUTH: [False]}.get(type_, [])
    if type_ == DATE:
        own += [str(limit.value + timedelta(step)) for limit in fact.limits for step in (-1, 0, 1)]
    elif type_ == YEAR:
        own = ["2024/26", *(f"{year}/{(year + 1) % 100:02}" for year in YEARS)]
    elif isinstance(type_, Quantity):
        bounds = [float(limit.value / type_.size) for limit in fact.limits]
        own = [number, *(bound + step for bound in bounds for step in (-1, -0.001, 0, 0.001, 1))]
    elif isinstance(type_, Text):
        own = list(type_.choices[:2])
    return [[value] for value in own] if isinstance(fact.type, ListOf) else own


def records(shape, number, day, year):
    """Each has its keys, and one value that may be wrong, at any depth."""
    keys = {}
    for key in (shape.facts[name] for name in shape.keys):
        usual = {DATE: "2024-07-01", YEAR: year}.get(key.type, 1)
        keys[key.name] = next(iter(getattr(key.type, "choices", ())), usual)
    yield from ({}, keys, *(keys | {"note": value} for value in ANY))
    for fact in shape.stated:
        values = [*ANY, *plain_values(fact, number, day), *YEARS * (fact.type == YEAR)]
        if fact.inner:
            values += [[row] if fact.rows else row for row in records(fact.inner, number, day, year)]
        yield from (keys | {fact.name: value} for value in values)


@pytest.mark.parametrize(("name", "kind_name"), KINDS)
def test_the_schema_and_check_agree_on_plain_json(name, kind_name):
    arrangement = LIBRARY.rulebook(name).arrangement
    kind, opening = arrangement.kind(kind_name), arrangement.year_opening
    schema = validator_of(json.loads(write_json(json_schema(arrangement, kind))))
    year = 2024 if opening == (1, 1) else "2024/25"

    def is_read(document):
        try:
            return bool(bind(read_json(json.dumps(document), "a.json"), kind.shape, opening))
        except ClausewiseError:
            return False

    verdicts = set()

    @settings(max_examples=2, phases=[Phase.generate])  # A record has one fault, so none needs shrinking.
    @given(NUMBERS, DATES)
    def agree(number, day):
        for record in records(kind.shape, number, day, year):
            document = {"arrangement": name, "kind": kind_name} | record
            verdicts.add(verdict := schema.is_valid(document))
            assert verdict == is_read(document), record

    agree()
    assert verdicts == {True, False}


def closed(schema):
    """With no other fields allowed, so that one added to the output must be published."""
    if not isinstance(schema, dict):
        return schema
    return {key: closed(value) for key, value in schema.items()} | (
        {"additionalProperties": False} if "properties" in schema else {}
    )


def test_the_json_output_meets_its_published_schema(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "clausewise.toml").write_text('[[waivers]]\nfile = "gone"\nrule = "a.b"\nreason = "Agreed."')
    schema = json.loads(run("schema", "--report").stdout)
    report = run_json("--all", "--limit", 1, "absent.json", *FIXTURES.glob("multinet-2023/tariff_*"))[1]
    validator_of(closed(schema)).validate(report)
    assert all(report[part] for part in ("errors", "warnings"))
    assert all(any(each[part] for each in report["documents"]) for part in ("on_trust", "unlisted"))
    explained = run("explain", "--format", "json", report["documents"][0]["file"]).stdout
    validator_of(schema).validate(json.loads(explained))
