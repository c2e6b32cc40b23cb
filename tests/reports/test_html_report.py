import hashlib
import json
import re
from dataclasses import replace
from fractions import Fraction
from html.parser import HTMLParser

import pytest

from tests.support import FIXTURES, register, run, write_document
from validator.checking import pipeline
from validator.engine.judge import Case
from validator.explain.comparisons import Movement
from validator.language.model import Outcome
from validator.readers.inputs import Input
from validator.reports import charts, selection
from validator.reports.formats import render
from validator.reports.run import Run
from validator.rulebooks.library import Library

TWO_FAULTS = FIXTURES / "multinet-2023/tariff_proposal-two-faults.json"
HOSTILE = '<script>alert(1)</script>"><img src=x>{{7*7}}'


class Page(HTMLParser):
    """The tags, the words, and each table row as the words of its cells and the shapes that it draws."""

    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.text, self.rows, self._cells = html, [], "", [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self._cells = []
            self.rows.append((self._cells, {}))
        elif tag in ("td", "th"):
            self._cells.append("")
        elif tag in ("line", "circle"):
            self.rows[-1][1][dict(attrs)["class"]] = dict(attrs)

    def handle_endtag(self, tag):
        if tag == "tr":
            self._cells = None

    def handle_data(self, data):
        self.text += data
        if self._cells:
            self._cells[-1] = " ".join(f"{self._cells[-1]} {data}".split())

    def row(self, opening):
        return [row for row in self.rows if row[0][0].startswith(opening)][-1]


def page(*arguments):
    return Page(run("check", "--format", "html", *arguments).stdout)


def along(length):
    return float(length.removesuffix("%"))


def test_every_fixture_renders_and_loads_nothing():
    fixtures = sorted(FIXTURES.glob("*/*_*-*.*")) + sorted(FIXTURES.glob("*/revisions-*"))
    report = page(*fixtures)
    assert report.text.count("To reproduce this report") == len(fixtures)
    assert not {tag for tag, _ in report.tags} & {"script", "link", "img", "iframe", "object", "image", "use"}
    links = {value for _, attrs in report.tags for name, value in attrs.items() if name in ("href", "src")}
    assert links <= {f"#{attrs['id']}" for _, attrs in report.tags if "id" in attrs}
    assert not re.search(r"url\(|@import", report.html)


def test_hostile_ids_stay_text(tmp_path):
    document = json.loads(TWO_FAULTS.read_text())
    document["haulage"][0] |= {"component": HOSTILE, "proposed": 9}
    points = register(id=f"{HOSTILE}\u202e", assigned_tariff="R")
    report = page(
        write_document(tmp_path / "<b>.json", points),
        write_document(tmp_path / "prices.json", document),
        tmp_path / "<img src=x>.json",
    )
    assert f"{HOSTILE}\\u202e" in report.text
    assert "<b>.json" in report.text
    assert "<img src=x>.json" in report.text
    assert not {tag for tag, _ in report.tags} & {"script", "img"}


def test_the_chart_shows_each_change_against_its_cap():
    rows = [
        r
        for r in json.loads(TWO_FAULTS.read_text())["haulage"]
        if (r["tariff"], r["zone"]) == ("C", "gippsland")
    ]
    before, after = (sum(row[price] * row["quantity"] for row in rows) for price in ("previous", "proposed"))
    change, cap = after / before - 1, 136.1 / 130.8 * 1.01 * 1.02 - 1
    report = page(TWO_FAULTS)
    cells, shapes = report.row("C, Gippsland")
    assert cells[2:] == [f"{change:+.2%}", f"{cap:+.2%}", "fail"]
    zero, end, mark = map(along, (shapes["bar fail"]["x1"], shapes["bar fail"]["x2"], shapes["limit"]["x1"]))
    assert (end - zero) / (mark - zero) == pytest.approx(change / cap, abs=0.001)
    assert report.row("R, Metro")[0][-1] == "pass"


def test_a_cap_on_a_price_is_drawn_as_a_change_from_the_previous_price():
    report = page(FIXTURES / "apa-vts-2013/tariff_proposal-late-and-above-the-cap.yaml")
    cells, _ = report.row("Injection, Longford, standard")
    assert (cells[2], cells[4]) == (f"{2.1 / 2.1473 - 1:+.2%}", "fail")
    assert report.row("Export, vichub")[0][2:4] == ["–", "–"]  # Its previous price is nothing.


def test_a_narrow_breach_has_enough_decimals_to_be_seen():
    movement = Movement(None, Outcome.FAIL, Fraction("0.050001"), Fraction("0.05"))
    assert charts.percentages(movement) == ["+5.0001%", "+5.0000%"]


def test_the_timeline_shows_a_step_against_its_last_day():
    cells, shapes = page(TWO_FAULTS).row("The regulator has enough notice")
    assert cells[2:] == ["3 April 2024 submitted on 28 March 2024, 6 calendar days before", "pass"]
    assert along(shapes["pass"]["cx"]) < along(shapes["limit"]["x1"])


@pytest.mark.parametrize(("as_at", "outcome"), [("2024-04-03", "not yet due"), ("2024-04-04", "fail")])
def test_the_timeline_shows_a_step_not_taken(tmp_path, as_at, outcome):
    document = json.loads(TWO_FAULTS.read_text()) | {"as_at": as_at}
    del document["submitted_on"]
    cells, _ = page(write_document(tmp_path / "a.json", document)).row("The regulator has enough notice")
    assert cells[2:] == ["3 April 2024 no date given", outcome]


def test_the_timeline_shows_a_reported_last_day_of_a_step_still_to_come():
    cells, _ = page(FIXTURES / "multinet-2023/pass_through-small-and-late.json").row("The regulator decides")
    assert cells[2:] == ["14 July 2025 no date given", "not applicable"]


def test_a_passing_report_says_what_was_checked():
    path = FIXTURES / "multinet-2023/tariff_proposal-within-the-caps.json"
    document, report = json.loads(path.read_text()), page(path)
    assert report.row("Each previous haulage price")[0][1:] == [
        "Annexure B",
        f"{len(document['haulage'])} pass",
    ]
    assert f"<h1>{document['title']}</h1>" in report.html
    assert hashlib.sha256(path.read_bytes()).hexdigest() in report.text


def test_rules_that_share_an_id_keep_their_own_clause_and_working():
    report = page(FIXTURES / "multinet-2023/tariff_proposal-factor-hides-a-saving.yaml")
    section = re.search(r"<code>tariff.factors</code> · (.*?)</section>", report.html, re.DOTALL)[1]
    assert section.startswith("Annexure D, Box 2")
    assert "<details" in section


def misassigned(path, count):
    document = register(assigned_tariff="R")
    document["points"] = [document["points"][0] | {"id": f"p{n}"} for n in range(count)]
    return write_document(path, document)


def test_a_long_list_of_findings_is_cut_short(tmp_path):
    report = page(misassigned(tmp_path / "a.json", 112))
    assert [tag for tag, _ in report.tags].count("details") == 5
    assert report.row("p104")
    assert "p105" not in report.text
    assert "leaves out 7 findings" in report.text
    assert report.row("A point is on the tariff")[0][-1] == "112 fail"


def test_failures_have_first_call_on_a_full_page(tmp_path, monkeypatch):
    monkeypatch.setattr(selection, "ON_A_PAGE", selection.Room(worked=3, listed=0))
    report = page("--all", TWO_FAULTS, misassigned(tmp_path / "a.json", 1))
    shown = [attrs["class"] for _, attrs in report.tags if attrs.get("class", "").startswith("finding ")]
    assert shown == ["finding fail"] * 3


def test_a_very_long_text_is_cut_short(tmp_path):
    report = page(write_document(tmp_path / "a.json", register(id="x" * 500_000, assigned_tariff="R")))
    assert "x [cut short]" in report.text
    assert len(report.html) < 50_000


def test_a_table_is_placed_by_row_and_its_settings_are_recorded(tmp_path):
    (table := tmp_path / "a.csv").write_text("Our register\nid,assigned_tariff,metered\np1,D,no\n")
    report = page(table, "--arrangement=multinet-2023", "--kind=delivery_points", "--set=as_at=1 March 2025")
    assert "p1 row 3" in report.text
    assert "line 3" not in report.text
    assert report.row("Read with")[0][1].endswith(' --kind delivery_points --set "as_at=1 March 2025"')


def test_waivers_are_shown_and_leave_the_verdict_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.json").write_bytes(TWO_FAULTS.read_bytes())
    waiver = """
        [[waivers]]
        file = "a.json"
        rule = "tariff.rebalancing"
        subject = "{}"
        reason = "Agreed <today>"
    """
    (tmp_path / "clausewise.toml").write_text(waiver.format("C/gippsland") + waiver.format("R/metro"))
    monkeypatch.setattr(selection, "ON_A_PAGE", selection.Room(worked=0, listed=0))
    report = page("a.json")
    assert "Waived: Agreed <today>" in report.text
    assert "1 finding waived" in report.text
    assert "Nothing else was found" not in report.text
    assert "'R/metro' matches nothing" in report.text
    assert '<div class="verdict fail">' in report.html
    assert "fail waived" in [cells[-1] for cells, shapes in report.rows if "bar fail" in shapes]


def test_a_workbook_is_placed_by_sheet_and_row():
    read = pipeline.open_case(Input.of_path(TWO_FAULTS), Library())
    source = replace(read.source, sheet_of=lambda _: "<Prices>", line_of=lambda _: 7)
    case, judged = Case(source, read.rulebook, read.kind), Run(keeps_cases=True)
    judged.add(case, case.result())
    text = " ".join(Page(render(judged, "html")).text.split())
    assert "C, Gippsland sheet <Prices>, row 7" in text
    assert "previous: $7.47; year: 2024/25 sheet <Prices>, row 7" in text
