"""Forms that are made from the declared facts."""

import json
import re
from io import BytesIO

import pytest
from web.visiting import fields_of, text_of, verdict

import validator
from support import FIXTURES
from validator.readers import structured

CREDIT = "/form/multinet-2023/credit_support"
PROPOSAL = "/form/multinet-2023/tariff_proposal"
ONE_OF_EACH_KIND = {
    (path.parent.name, path.name.split("-")[0]): path
    for path in sorted(FIXTURES.glob("*-20*/*"))
    if path.suffix in (".yaml", ".json")
}


def outcomes(result):
    return result.counts, result.values, {(f.rule, f.subject, f.outcome, f.expected) for f in result.findings}


@pytest.mark.parametrize(("named", "path"), ONE_OF_EACH_KIND.items(), ids=map("/".join, ONE_OF_EACH_KIND))
def test_a_document_means_the_same_after_passing_through_its_form(visitor, named, path):
    form = visitor.post("/form", {"file": (path.name, path.read_text(encoding="utf-8"))})
    saved = visitor.submit(form, {"do": "save json"}, "/form/{}/{}".format(*named))
    assert outcomes(validator.check(structured.read_content(saved.data, "a.json").data)) == outcomes(
        validator.check(path)
    )
    assert re.findall(r"\b[a-z]+_\w+", text_of(form)) == []


def test_a_percentage_is_typed_as_one(visitor):
    document = {"arrangement": "multinet-2023", "kind": "tariff_proposal", "x_factor": -0.015}
    form = visitor.post("/form", {"file": ("a.json", json.dumps(document))})
    assert fields_of(form)["/x_factor"] == "-1.5"
    assert (
        json.loads(visitor.post(PROPOSAL, {"/x_factor": "0.5", "do": "save json"}).data)["x_factor"] == "0.5%"
    )


@pytest.mark.parametrize(("tick", "expected"), [({}, "unknown"), ({"/statements/0/payments!": "on"}, "pass")])
def test_a_list_is_empty_only_if_the_user_says_so(visitor, tick, expected):
    fields = {"/as_at": "9/5/2025", "/statements/0/id": "April", "/statements/0/due_on": "14/4/2025"}
    fields |= {"/statements/0/amount": "104"} | tick
    assert verdict(visitor.submit(visitor.get(CREDIT), fields)) == expected


def test_an_error_stands_beside_its_field_after_a_blank_row(visitor):
    response = visitor.post(
        CREDIT, {"/statements#": "2", "/statements/1/id": "A", "/statements/1/amount": "-1"}
    )
    assert response.status_code == 422
    assert re.search(
        r'id="/statements/0/amount~notes">\s*<p class="note error">Amount is -\$1\.00', response.text
    )
    assert fields_of(response)["/statements/0/amount"] == "-1"


def test_rows_are_added_and_removed(visitor):
    form = visitor.submit(visitor.get(CREDIT), {"/statements/0/id": "A", "do": "add /statements"})
    form = visitor.submit(form, {"/statements/1/id": "B", "do": "remove /statements/0"})
    assert [fields_of(form)[name] for name in ("/statements#", "/statements/0/id")] == ["1", "B"]


@pytest.mark.parametrize(
    "fields",
    [{"do": "add /none"}, {"do": "add /statements/7/payments"}, {"do": "remove"}, {"/statements#": "301"}],
)
def test_what_the_form_does_not_have_is_refused(visitor, fields):
    assert visitor.post(CREDIT, fields).status_code == 400


def test_a_file_is_not_opened_if_the_form_would_lose_part_of_it(visitor):
    document = {"arrangement": "multinet-2023", "kind": "credit_support", "colour": "red"}
    assert "no place for colour" in visitor.post("/form", {"file": ("a.json", json.dumps(document))}).text


def test_a_half_filled_form_is_saved_for_excel_and_opened_again(visitor):
    form = visitor.get(PROPOSAL, year="2024/25")
    saved = visitor.submit(form, {"/haulage/0/quantity": "12", "/x_factor": "1.5", "do": "save xlsx"})
    again = fields_of(visitor.post("/form", {"file": [(BytesIO(saved.data), "a.xlsx")]}))
    assert (again["/haulage/0/quantity"], again["/x_factor"]) == ("12", "1.5")
    assert again["/haulage#"] == fields_of(form)["/haulage#"]
