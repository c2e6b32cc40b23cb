"""Findings are judged once, and then grouped, sorted, filtered and paged."""

import threading

from web.visiting import HOME, link, subjects, text_of, verdict

from support import FIXTURES
from validator.web import desk
from validator.web.work import Work

BILL = {"arrangement": "multinet-2023", "kind": "statement_of_charges"}
HEADER = "ID,Meter,Tariff,Zone,From,To,Gas (GJ),Charged\n"


def bill(*charges, first=0):
    """The right charge for each line is $84.68."""
    rows = (f"p{n},m{n},R,metro,2023-07-10,2023-09-08,20,{own}\n" for n, own in enumerate(charges, first))
    return "bill.csv", HEADER + "".join(rows)


def test_the_file_is_not_judged_again_to_list_its_findings_another_way(visitor, monkeypatch):
    response = visitor.post("/work", {"file": bill("85.68", "4.68", "", *range(100, 160)), **BILL})
    monkeypatch.setattr(Work, "open", None)
    path = response.request.path
    assert subjects(response) == ["p1", "p62", "p61", "p60", "p59", "p2"]
    assert subjects(visitor.get(link(response, "topic=")))[:2] == ["p1", "p62"]
    assert subjects(visitor.get(path, group="none", page=2))[-3:] == ["p3", "p0", "p2"]
    assert subjects(visitor.get(path, group="none", sort="file"))[:3] == ["p0", "p1", "p3"]
    assert subjects(visitor.get(path, outcome="unknown")) == ["p2"]
    assert subjects(visitor.get(path, text="P6 $158.00")) == ["p61"]
    assert "No finding matches" in visitor.get(path, text="%' OR 1", page="-9", topic="99").text


def test_a_cause_is_told_before_the_findings(visitor):
    text = text_of(visitor.post("/work", {"file": bill(*["93.15"] * 30), **BILL}))
    assert text.index("Overcharged $254.10") < text.index("include GST") < text.index("Findings")


def test_an_earlier_file_shows_days_that_are_billed_twice(visitor):
    again = ("again.csv", bill("84.68")[1].replace("p0", "q0"))
    assert verdict(visitor.post("/work", {"file": again, **BILL})) == "pass"
    response = visitor.post("/work", {"file": again, "earlier": bill("84.68"), **BILL})
    assert (verdict(response), subjects(response)) == ("review", ["q0"])


def test_a_market_file_is_known_by_its_header_and_gives_its_own_dispute_file(visitor):
    content = (FIXTURES / "multinet-2023" / "tariff_v_billing-wrong-rows.csv").read_text(encoding="utf-8")
    response = visitor.post("/work", {"file": ("market.csv", content), **BILL})
    assert "Download the dispute notification" in text_of(response)
    assert link(response, "dispute_notification").endswith(".csv")


def test_long_work_shows_its_progress(visitor, monkeypatch):
    may_go_on, judge = threading.Event(), Work._judge

    def held(work):
        work._note(0.25)
        may_go_on.wait()
        judge(work)

    monkeypatch.setattr(Work, "_judge", held)
    monkeypatch.setattr("validator.web.routes.checks.PATIENCE", 0.1)
    monkeypatch.setattr(visitor, "_once_done", lambda response: response)
    waiting = visitor.post("/work", {"file": bill("84.68"), **BILL})
    asked = visitor.client.get(f"{waiting.request.path}/progress", base_url=HOME).json
    may_go_on.set()
    assert "<progress" in waiting.text
    assert asked == {"done": False, "share": 0.25}


def test_the_least_recently_used_work_is_let_go(monkeypatch):
    monkeypatch.setattr(desk, "MOST_HELD", 2)
    monkeypatch.setattr("validator.limits.DOCUMENT_BYTES", 10)
    held = desk.Desk()
    a, b = held.put("a", 1), held.put("b", 1)
    held.find(a, str)
    c = held.put("c", 1)
    assert [held.find(token, str) for token in (a, b, c)] == ["a", None, "c"]
    d = held.put("d", 10)
    assert [held.find(token, str) for token in (a, c, d)] == [None, None, "d"]
