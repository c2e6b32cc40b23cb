"""The page's routes, through Flask's test client."""

import hashlib
import io
import json
import re
from html import unescape
from types import SimpleNamespace

import openpyxl
import pytest

from support import FIXTURES, ROOT, register, write_rules
from validator import limits
from validator.rulebooks.library import Library
from validator.web import views
from validator.web.app import create_app

HOME = "http://127.0.0.1:8750"
PROPOSAL = (FIXTURES / "multinet-2023" / "tariff_proposal-wrong-rounding.yaml").read_bytes()
HEADER = "ID,Assigned tariff,Gas (GJ),Days of data,Max hourly (GJ),Residential share\n"
POINTS = {"arrangement": "multinet-2023", "kind": "delivery_points"}
TABLE = {"file": "register.csv", "facts": "as_at=2025-03-01", **POINTS}
NO_WAIVERS = SimpleNamespace(of_copy=lambda name, content: None, unmatched=list)


def client(rules=None):
    return create_app(lambda: Library(rules), lambda: NO_WAIVERS, 8750).test_client()


def get(path, rules=None, **query):
    return client(rules).get(path, base_url=HOME, query_string=query)


def post(path, content, **query):
    return client().post(path, base_url=HOME, headers={"Origin": HOME}, query_string=query, data=content)


def text_of(markup):
    return " ".join(unescape(re.sub("<[^>]*>", " ", markup)).split())


def verdict(response):
    return text_of(re.search("<h2.*</h2>", response.text)[0]).split()[0]


def marked(response):
    """The text of each passage at fault: its number, what the file holds, then the findings."""
    passages = re.split('<div class="passage', response.text)
    return [text_of(passage.partition(">")[2]) for passage in passages if passage.startswith(" marked")]


def test_a_finding_comes_with_its_line_and_its_working():
    response = post("/check", PROPOSAL, file="proposal.yaml")
    assert verdict(response) == "fail"
    [passage] = marked(response)
    assert passage.startswith("7 - {service: special_meter_reading, previous: 7.47, proposed: 7.77} fail")
    assert "$7.80" in passage.partition("Working")[2]


def test_a_document_on_one_line_shows_each_record_at_fault():
    document = register(assigned_tariff="R")
    document["points"] = [document["points"][0] | {"id": f"p{n}"} for n in range(5)]
    passages = marked(post("/check", json.dumps(document), file="a.json"))
    assert [passage.split()[:3] for passage in passages] == [["1", "id", f"p{n}"] for n in range(5)]


def test_the_officers_guide_holds():
    guide = (ROOT / "docs" / "officers-guide.md").read_text(encoding="utf-8")
    header, _, *rows = re.search(r"^\| ID .*?\n\n", guide, re.MULTILINE | re.DOTALL)[0].strip().splitlines()
    response = post("/check", "\n".join(row[1:-1].replace("|", ",") for row in [header, *rows]), **TABLE)
    foundry, laundry = marked(response)
    assert re.match("3 id Foundry .* fail Foundry .*Tariff D", foundry)
    assert re.match("4 id Laundry .* unknown Laundry .*“gas”", laundry)
    assert set(re.findall(r"\b(line|row) (\d+)", foundry)) == {("row", "3")}
    assert "as_at=2025-03-01" in response.text
    controls = re.findall(r"\*\*(.+?)\*\*", guide)
    assert [name for name in controls if name not in get("/").text + response.text] == []


def test_a_finding_that_names_an_option_says_what_to_do_on_the_page():
    table = "NMI,Transaction_ID,Adjustment_Indicator,Network_Tariff_Code\n5310000001,--set,N,XX"
    page = text_of(post("/check", table, file="a.csv", **POINTS | {"kind": "tariff_v_billing"}).text)
    assert "give every row the same tariff and zone." in page
    assert "Ask whoever keeps it to add what is missing" in page
    assert "--data" not in page
    assert "transaction_id --set" in page
    assert "--" not in text_of(post("/check", PROPOSAL, file="proposal.yaml").text)


def test_a_table_that_is_not_described_names_the_controls():
    response = post("/check", HEADER + "a,C,4000,365,4,0", file="register.csv")
    assert verdict(response) == "error"
    assert "“Arrangement” and “Kind of document”, then check again." in response.text


@pytest.mark.parametrize(("mark", "expected"), [("", "error"), ("point", "fail"), ("comma", "pass")])
def test_the_decimal_mark_settles_a_doubt(mark, expected):
    table = HEADER.replace(",", ";") + "a;C;12,000;365;4;0"
    assert verdict(post("/check", table, decimal_mark=mark, **TABLE)) == expected


@pytest.mark.parametrize(
    ("order", "day"), [("day-first", "1 February 2025"), ("month-first", "2 January 2025")]
)
def test_the_date_order_is_followed(order, day):
    table = f"{HEADER.strip()},Reclassification requested on\na,C,4000,365,4,0,01/02/2025"
    response = post("/check", table, date_order=order, **TABLE | {"facts": "as_at=2025-12-01"})
    assert day in text_of(response.text)


def test_an_error_stands_beside_its_row_after_a_cell_of_two_lines():
    [passage] = marked(post("/check", HEADER + '"a\nb",C,4000,365,4,0\nc,C,lots,365,4,0\n', **TABLE))
    assert passage.startswith("3 c, C, lots, 365, 4, 0 error")


@pytest.mark.parametrize("content", [b"", b"\0\0\0\x01\xff", b"{", b'a,"b', b"[]", b"PK\x03\x04"])
@pytest.mark.parametrize("file", ["a.json", "a.yaml", "a.csv", "a.jsonl", "a.xlsx", "a"])
def test_a_damaged_file_is_an_error_with_no_report(content, file):
    response = post("/check", content, **TABLE | {"file": file})
    assert (response.status_code, verdict(response)) == (200, "error")
    assert "data-report" not in response.text


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"facts": "as_at"}, "Facts that the file leaves out 'as_at' is not FIELD=VALUE."),
        ({"facts": "as_of=2025-03-01"}, "Did you mean 'as_at'?"),
        ({"date_order": "sideways"}, "Choose day-first or month-first."),
    ],
)
def test_a_wrong_choice_is_explained(query, words):
    assert words in text_of(post("/check", HEADER + "a,C,4000,365,4,0", **TABLE | query).text)


def test_a_long_list_is_cut_and_hides_no_other_outcome():
    rows = [f"p{n},C,12000,365,4,0" for n in range(views.FINDINGS_SHOWN + 7)] + ["last,C,,365,4,0"]
    table = HEADER + "\n".join(rows)
    response = post("/check", table, **TABLE)
    assert len(marked(response)) == views.FINDINGS_SHOWN + 1
    assert "unknown last" in marked(response)[-1]
    assert "leaves out 7." in response.text
    assert len(json.loads(post("/report/json", table, **TABLE).data)["documents"][0]["findings"]) == len(rows)


def test_reports_are_of_the_file_sent():
    digest = hashlib.sha256(PROPOSAL).hexdigest()
    for form in ("html", "json"):
        response = post(f"/report/{form}", PROPOSAL, file="proposal.yaml")
        assert response.headers["Content-Disposition"] == f"attachment; filename=report.{form}"
        assert digest in response.text
        assert "rounds to $7.80" in response.text
    workbook = openpyxl.load_workbook(io.BytesIO(post("/report/xlsx", PROPOSAL, file="proposal.yaml").data))
    assert any("special_meter_reading" in row for row in workbook["Findings"].values)


def test_a_large_workbook_report_is_not_drafted_on_disk(monkeypatch):
    monkeypatch.setattr("validator.reports.workbook._FINDINGS_IN_MEMORY", 0)
    monkeypatch.setattr("tempfile.mkstemp", None)
    assert post("/report/xlsx", PROPOSAL).status_code == 200


@pytest.mark.parametrize("form", views.TEMPLATE_FORMS)
def test_a_template_can_be_checked_as_it_comes(form):
    content = get(f"/template/{form}", **POINTS).data
    assert verdict(post("/check", content, **TABLE | {"file": f"a.{form}"})) == "pass"


def test_a_kind_that_csv_cannot_hold_is_explained():
    response = get("/template/csv", arrangement="multinet-2023", kind="revisions")
    assert response.status_code == 422
    assert "CSV cannot hold it." in response.text


@pytest.mark.parametrize(
    ("gas", "expected"), [(12000, "3 Sheet Sites id b .* fail b "), ("lots", r"error a.xlsx\[Sites\]:3 ")]
)
def test_a_workbook_gives_its_sheet_and_row(gas, expected):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    workbook.active.title = "Sites"
    for row in [HEADER.strip().split(","), ["a", "C", 4000, 365, 4, 0], ["b", "C", gas, 365, 4, 0]]:
        workbook.active.append(row)
    workbook.save(content)
    [passage] = marked(post("/check", content.getvalue(), **TABLE | {"file": "a.xlsx"}))
    assert re.match(expected, passage)


def test_a_finding_links_to_a_place_in_the_book():
    path, place = re.search(r'href="(/book/.*?)#(.*?)"', post("/check", PROPOSAL).text).groups()
    assert f'id="{place}"' in get(path).text


@pytest.mark.parametrize(
    ("path", "status"), [("/book/none", 422), ("/template/pdf", 404), ("/template/yaml", 400), ("/none", 404)]
)
def test_what_does_not_exist_is_refused(path, status):
    assert get(path).status_code == status


def test_faulty_rules_are_shown_and_hide_no_other_arrangement(tmp_path):
    page = get("/", rules=write_rules(tmp_path, "rule rule rule")).text
    assert "main.rules:2" in page
    assert 'href="/book/multinet-2023"' in page


@pytest.mark.parametrize("tariff", ["R", "<i>"], ids=["finding", "error"])
def test_text_stays_text(tariff):
    document = json.dumps(register(id="<i>{{7*7}}\x1b\u202e", assigned_tariff=tariff), indent=1)
    response = post("/check", document, file="<i>\n.json")
    assert not re.search("<i>|[\x1b\u202e]", response.text)
    assert "&lt;i&gt;{{7*7}}" in response.text
    assert "&lt;i&gt;\\n.json" in response.text


@pytest.mark.parametrize("path", ["/", "/style.css", "/static/page.js", "/book/multinet-2013", "/none"])
def test_nothing_is_loaded_from_outside_or_kept(path):
    with get(path) as response:
        policy = response.headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'")
        assert not re.search(r"\*|http|script-src[^;]*unsafe", policy)
        assert response.headers["Cache-Control"] == "no-store"
        assert "Set-Cookie" not in response.headers


@pytest.mark.parametrize(
    ("host", "origin", "status"),
    [
        ("127.0.0.1:8750", HOME, 200),
        ("localhost:8750", "http://localhost:8750", 200),
        ("127.0.0.1:8750", None, 403),
        ("127.0.0.1:8750", "null", 403),
        ("127.0.0.1:8750", "http://127.0.0.1:8751", 403),
        ("127.0.0.1:8750", "http://other.example", 403),
        ("other.example:8750", "http://other.example:8750", 403),
    ],
)
def test_only_the_page_itself_may_send_a_file(host, origin, status):
    headers = {"Host": host} | ({"Origin": origin} if origin else {})
    assert client().post("/check", headers=headers, data=PROPOSAL).status_code == status


def test_another_sites_name_cannot_read_the_page():
    assert client().get("/", headers={"Host": "other.example:8750"}).status_code == 403


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", limits.MEGABYTE)
    assert verdict(post("/check", PROPOSAL.ljust(limits.MEGABYTE))) == "fail"
    response = post("/check", PROPOSAL.ljust(limits.MEGABYTE + 1))
    assert response.status_code == 413
    assert "limit of 1 MB" in response.text
