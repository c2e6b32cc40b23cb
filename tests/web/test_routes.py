"""The routes that need no earlier step, and what guards them all."""

import hashlib
import io
import json
import re

import openpyxl
import pytest
from web.visiting import HOME, Visitor, link, subjects, text_of, verdict

from support import FIXTURES, ROOT, register, write_rules
from validator import limits

PROPOSAL = (FIXTURES / "multinet-2023" / "tariff_proposal-wrong-rounding.yaml").read_bytes()
HEADER = "ID,Assigned tariff,Gas (GJ),Days of data,Max hourly (GJ),Residential share\n"
POINTS = {"arrangement": "multinet-2023", "kind": "delivery_points"}
TABLE = {"file": "register.csv", "facts": "as_at=2025-03-01", **POINTS}


def test_a_finding_comes_with_its_line_its_record_and_its_working(visitor):
    response = visitor.post("/check", PROPOSAL, file="proposal.yaml")
    assert verdict(response) == "fail"
    assert re.search(r"special meter reading line 7 .* \$7\.77 \$7\.80 −\$0\.03", text_of(response))
    detail = text_of(visitor.get(link(response, "/finding/")))
    assert "$7.47" in detail.partition("Previous 7.47 Proposed 7.77")[2]


def test_the_officers_guide_holds(visitor):
    guide = (ROOT / "docs" / "officers-guide.md").read_text(encoding="utf-8")
    header, _, *rows = re.search(r"^\| ID .*?\n\n", guide, re.MULTILINE | re.DOTALL)[0].strip().splitlines()
    table = "\n".join(row[1:-1].replace("|", ",") for row in [header, *rows])
    response = visitor.post("/work", {"file": ("register.csv", table), "/about/as_at": "1/3/2025", **POINTS})
    assert re.search("fail .* Foundry row 3 .*Tariff D.* unknown .* Laundry row 4 .*gas", text_of(response))
    assert subjects(response) == ["Foundry", "Laundry"]
    assert "as-at date 1 March 2025" in text_of(response)
    bill = (FIXTURES / "multinet-2023" / "statement_of_charges-over-and-undercharged.json").read_bytes()
    words = [text_of(each) for each in (visitor.get("/"), visitor.post("/check", bill))]
    words += [path.read_text(encoding="utf-8") for path in (ROOT / "validator/web/templates").iterdir()]
    controls = (" ".join(name.split()) for name in re.findall(r"\*\*(.+?)\*\*", guide, re.DOTALL))
    assert [name for name in controls if not any(name in each for each in words)] == []


def test_no_option_of_the_command_is_shown_but_the_users_own_text_is(visitor):
    table = "NMI,Transaction_ID,Adjustment_Indicator,Network_Tariff_Code\n5310000001,--set,N,XX"
    response = visitor.post("/check", table, file="a.csv", **POINTS | {"kind": "tariff_v_billing"})
    assert set(subjects(response)) - {""} == {"--set"}
    assert not re.search(r"--(?!set row)", text_of(response))
    assert "Add the tariff codes" in text_of(response)


@pytest.mark.parametrize(("mark", "expected"), [("", "error"), ("point", "fail"), ("comma", "pass")])
def test_the_decimal_mark_settles_a_doubt(visitor, mark, expected):
    table = HEADER.replace(",", ";") + "a;C;12,000;365;4;0"
    assert verdict(visitor.post("/check", table, decimal_mark=mark, **TABLE)) == expected


@pytest.mark.parametrize(
    ("order", "day"), [("day-first", "1 February 2025"), ("month-first", "2 January 2025")]
)
def test_the_date_order_is_followed(visitor, order, day):
    table = f"{HEADER.strip()},Reclassification requested on\na,C,4000,365,4,0,01/02/2025"
    response = visitor.post("/check", table, date_order=order, **TABLE | {"facts": "as_at=2025-12-01"})
    assert day in text_of(response) + text_of(visitor.get(link(response, "/finding/")))


def test_errors_that_are_alike_are_told_once(visitor):
    rows = '"a\nb",C,4000,365,4,0\nc,C,lots,365,4,0\nd,C,heaps,365,4,0\ne,C,1,-3,4,0\n'
    response = visitor.post("/check", HEADER + rows, **TABLE)
    assert response.text.count("<li><p>") == 2
    assert re.search("Gas: 'lots' .* 2 like this : rows 3 and 4 Days of data .* row 5", text_of(response))


@pytest.mark.parametrize("content", [b"", b"\0\0\0\x01\xff", b"{", b'a,"b', b"[]", b"PK\x03\x04"])
@pytest.mark.parametrize("file", ["a.json", "a.yaml", "a.csv", "a.jsonl", "a.xlsx", "a"])
def test_a_damaged_file_is_an_error_with_no_report(visitor, content, file):
    response = visitor.post("/check", content, **TABLE | {"file": file})
    assert (response.status_code, verdict(response)) == (200, "error")
    assert "/report" not in response.text
    assert visitor.post("/work", {"file": (file, content.decode("latin-1")), **POINTS}).status_code == 200


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"facts": "as_at"}, "'as_at' is not FIELD=VALUE."),
        ({"facts": "as_of=2025-03-01"}, "has no field 'as_of'"),
        ({"date_order": "sideways"}, "Choose day-first or month-first."),
    ],
)
def test_a_wrong_choice_is_explained(visitor, query, words):
    assert words in text_of(visitor.post("/check", HEADER + "a,C,4000,365,4,0", **TABLE | query))


def test_reports_are_of_the_file_sent(visitor):
    digest = hashlib.sha256(PROPOSAL).hexdigest()
    for form in ("html", "json"):
        response = visitor.post(f"/report/{form}", PROPOSAL, file="proposal.yaml")
        assert response.headers["Content-Disposition"] == f"attachment; filename=report.{form}"
        assert digest in response.text
        assert "rounds to $7.80" in response.text
    content = visitor.post("/report/xlsx", PROPOSAL, file="proposal.yaml").data
    assert any(
        "rounds to $7.80" in str(row)
        for row in openpyxl.load_workbook(io.BytesIO(content))["Findings"].values
    )


def test_a_large_workbook_report_is_not_drafted_on_disk(visitor, monkeypatch):
    monkeypatch.setattr("validator.reports.workbook._FINDINGS_IN_MEMORY", 0)
    monkeypatch.setattr("tempfile.mkstemp", None)
    assert visitor.post("/report/xlsx", PROPOSAL).status_code == 200


@pytest.mark.parametrize("form", ["xlsx", "csv", "yaml", "json"])
def test_a_template_can_be_checked_as_it_comes(visitor, form):
    content = visitor.get(f"/template/{form}", **POINTS).data
    assert verdict(visitor.post("/check", content, **TABLE | {"file": f"a.{form}"})) == "pass"


def test_a_kind_that_csv_cannot_hold_is_explained(visitor):
    response = visitor.get("/template/csv", arrangement="multinet-2023", kind="revisions")
    assert response.status_code == 422
    assert "CSV cannot hold it." in response.text


@pytest.mark.parametrize(("gas", "expected"), [(12000, "b Sites, row 3"), ("lots", "sheet Sites, row 3")])
def test_a_workbook_gives_its_sheet_and_row(visitor, gas, expected):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    workbook.active.title = "Sites"
    for row in [HEADER.strip().split(","), ["a", "C", 4000, 365, 4, 0], ["b", "C", gas, 365, 4, 0]]:
        workbook.active.append(row)
    workbook.save(content)
    assert expected in text_of(visitor.post("/check", content.getvalue(), **TABLE | {"file": "a.xlsx"}))


@pytest.mark.parametrize(
    ("path", "status"),
    [("/book/none", 422), ("/template/pdf", 404), ("/template/yaml", 400), ("/none", 404), ("/work/x", 404)],
)
def test_what_does_not_exist_is_refused(visitor, path, status):
    assert visitor.get(path).status_code == status


def test_the_latest_arrangement_is_offered_first_and_faulty_rules_hide_no_other(tmp_path):
    response = Visitor(tmp_path, rules=write_rules(tmp_path / "rules", "rule rule rule")).get("/")
    assert "main.rules, line 2" in text_of(response)
    assert 'href="/start/multinet-2023/statement_of_charges">Check a bill' in response.text
    assert 'href="/?arrangement=multinet-2018"' in response.text


def test_a_data_folder_that_holds_nothing_is_told_of(tmp_path):
    assert "Nothing is on record in" in Visitor(tmp_path, data=tmp_path / "misspelt").get("/").text
    assert "Nothing is on record in" not in Visitor(tmp_path, data=FIXTURES / "example-data").get("/").text


@pytest.mark.parametrize("tariff", ["R", "<i>"], ids=["finding", "error"])
def test_text_stays_text(visitor, tariff):
    document = json.dumps(register(id="<i>{{7*7}}\x1b\u202e", assigned_tariff=tariff), indent=1)
    response = visitor.post("/check", document, file="<i>\n.json")
    assert not re.search("<i>|[\x1b\u202e]", response.text)
    assert ("&lt;i&gt;{{7*7}}" if tariff == "R" else "&#39;&lt;i&gt;&#39;") in response.text
    assert "&lt;i&gt;\\n.json" in response.text


def test_a_files_name_cannot_break_out_of_a_header(visitor):
    response = visitor.post("/check", PROPOSAL, file='a"; b\r\nc.yaml')
    saved = visitor.get(link(response, "report.json"))
    assert saved.headers["Content-Disposition"] == "attachment; filename=a-b-c-report.json"


@pytest.mark.parametrize("path", ["/", "/style.css", "/static/page.js", "/book/multinet-2013", "/none"])
def test_nothing_is_loaded_from_outside_or_kept(visitor, path):
    with visitor.get(path) as response:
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
def test_only_the_page_itself_may_send_a_file(visitor, host, origin, status):
    headers = {"Host": host} | ({"Origin": origin} if origin else {})
    assert visitor.client.post("/check", headers=headers, data=PROPOSAL).status_code == status


def test_another_sites_name_cannot_read_the_page(visitor):
    assert visitor.client.get("/", headers={"Host": "other.example:8750"}).status_code == 403


def test_a_file_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", limits.MEGABYTE)
    visitor = Visitor(tmp_path)
    assert verdict(visitor.post("/check", PROPOSAL.ljust(limits.MEGABYTE))) == "fail"
    response = visitor.post("/check", PROPOSAL.ljust(limits.MEGABYTE + 1))
    assert response.status_code == 413
    assert "limit of 1 MB" in response.text
