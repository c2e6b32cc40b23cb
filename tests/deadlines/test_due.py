"""clausewise due. Expected days are counted by hand, or with the calendar of the `holidays` package."""

import json
import re
import shutil
from datetime import date, timedelta

import holidays
import pytest
from icalendar import Calendar

from support import FIXTURES, RULES, run, run_json, write_document

VICTORIA = holidays.country_holidays("AU", subdiv="VIC")
FLOOD = {"arrangement": "multinet-2023", "kind": "pass_through", "event": "natural_disaster"}
FLOOD |= {"occurred_on": "2024-09-02"}
PROPOSAL = {"arrangement": "multinet-2023", "kind": "tariff_proposal", "year": "2024/25"}
PROPOSAL |= {"ancillary": [{"service": "reconnection"}]}


def moved(day, business_days):
    day, left = date.fromisoformat(day), abs(business_days)
    while left:
        day += timedelta(1 if business_days > 0 else -1)
        left -= day.weekday() < 5 and day not in VICTORIA
    return day.isoformat()


def due(*arguments, as_at="2024-10-01"):
    return json.loads(run("due", *arguments, "--as-at", as_at, "--format", "json").stdout)


def under(rule, entries):
    return [entry for entry in entries if entry["rule"] == rule]


def events(*arguments, as_at="2024-10-01"):
    content = run("due", *arguments, "--as-at", as_at, "--format", "ics").stdout_bytes
    return {str(event["uid"]): event for event in Calendar.from_ical(content).walk("VEVENT")}


@pytest.mark.parametrize(
    ("arrangement", "rule", "days"),
    [
        ("multinet-2023", "tariff.notice", [moved(f"{y}-07-01", -61) for y in range(2024, 2028)]),
        ("multinet-2023", "revisions.submitted", ["2027-06-01"]),
        ("multinet-2023", "revisions.commencement", ["2028-07-01"]),
        ("multinet-2023", "default.applies", ["2028-07-01"]),
        ("multinet-2018", "tariff.notice", [moved(f"{y}-01-01", -61) for y in range(2019, 2023)]),
        ("multinet-2018", "report.notice", [moved(f"{y}-01-01", -61) for y in range(2019, 2023)]),
        ("multinet-2018", "tariff.intent", [moved(f"{y}-01-01", -91) for y in range(2019, 2023)]),
        ("apa-vts-2013", "tariff.notice", [moved(f"{y}-01-01", -51) for y in range(2014, 2018)]),
        ("apa-vts-2013", "revisions.submitted", ["2017-01-01"]),
        ("apa-vts-2013", "revisions.commencement", ["2018-01-01"]),
    ],
)
def test_an_arrangements_own_dates(arrangement, rule, days):
    found = under(rule, due("--arrangement", arrangement, as_at="2013-01-01")["duties"])
    assert [duty["due_on"] for duty in found] == days
    assert not any("file" in duty for duty in found)


def test_until_includes_its_own_day():
    found = due("--arrangement", "apa-vts-2013", "--until", "2013-08-28", as_at="2013-07-01")["duties"]
    assert [duty["due_on"] for duty in found] == ["2013-08-16", "2013-08-28"]  # Business days 12 and 20.


def test_with_nothing_named_it_gives_the_arrangements_in_force_and_prints_today():
    assert {duty["arrangement"] for duty in due()["duties"]} == {"multinet-2023"}
    assert re.match(r"As at \d+ \w+ \d{4}", run("due").stdout)
    assert "As at today" in run("due", "--format", "ics").stderr
    assert "no dates of its own" in run("due", "--arrangement", "multinet-2013").stdout


def test_a_flood_with_only_its_date(tmp_path):
    flood = write_document(tmp_path / "flood.json", FLOOD)
    report = due(tmp_path)
    wanted = {
        "due_on": "2025-01-13",
        "status": "open",
        "who": "Multinet",
        "clause": "4.5.2",
        "file": str(flood),
    }
    assert report["duties"][0].items() >= wanted.items()
    (decision,) = under("pass_through.decision", report["undated"])
    assert "notified_on" in decision["note"]
    assert under("pass_through.officer_statement", report["undated"])


@pytest.mark.parametrize(
    ("as_at", "status"), [("2025-01-13", "open"), ("2025-01-14", "overdue"), ("2025-01-15", "done")]
)
def test_a_step_is_done_only_from_its_own_date(tmp_path, as_at, status):
    write_document(tmp_path / "flood.json", FLOOD | {"notified_on": "2025-01-15"})
    (notice,) = under("pass_through.notice", due(tmp_path, as_at=as_at)["duties"])
    assert notice["status"] == status


def test_an_unlisted_event_still_has_its_day(tmp_path):
    flood = write_document(tmp_path / "flood.json", FLOOD | {"event": "flood"})
    (notice,) = under("pass_through.notice", due(flood)["duties"])
    assert notice["due_on"] == "2025-01-13"
    assert "natural_disaster" in notice["note"]


def test_holidays_that_are_not_held_or_not_confirmed_are_said(tmp_path):
    write_document(tmp_path / "far.json", FLOOD | {"occurred_on": "2090-01-01"})
    write_document(tmp_path / "near.json", FLOOD | {"occurred_on": "2027-09-01"})
    report = due(tmp_path)
    assert "nothing for 2090" in under("pass_through.notice", report["undated"])[0]["note"]
    assert "unconfirmed holiday" in under("pass_through.notice", report["duties"])[0]["note"]
    assert "nothing for 2090" in run("due", tmp_path, "--format", "ics").stderr


def test_a_missing_list_is_said(tmp_path):
    write_document(tmp_path / "a.json", {"arrangement": "multinet-2023", "kind": "delivery_points"})
    (duty,) = under("dp.reclassification", due(tmp_path)["undated"])
    assert (duty["who"], "points" in duty["note"]) == ("Multinet", True)


def test_a_past_date_is_unrecorded_until_a_document_meets_it(tmp_path):
    before = due("--arrangement", "multinet-2023")
    (past,) = under("tariff.notice", before["unrecorded"])
    assert {duty["status"] for duty in before["duties"]} == {"open"}
    assert len(under("debt.notice", before["undated"])) == 3  # That of 2024/25 has lapsed.
    write_document(tmp_path / "sent.json", PROPOSAL | {"submitted_on": "2024-03-28"})
    after = due(tmp_path)
    assert not under("tariff.notice", after["unrecorded"])
    (met,) = (duty for duty in after["duties"] if duty["due_on"] == "2024-04-03")
    assert (met["status"], met["id"]) == ("done", past["id"])


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    write_document(tmp_path / "bad.json", FLOOD | {"occurred_on": "soon"})
    write_document(tmp_path / "flood.json", FLOOD)
    write_document(tmp_path / "package.json", {"name": "other"})
    result = run("due", tmp_path, "--as-at", "2024-10-01", "--format", "json")
    report = json.loads(result.stdout)
    assert (result.exit_code, [error["file"] for error in report["errors"]]) == (
        2,
        [str(tmp_path / "bad.json")],
    )
    assert under("pass_through.notice", report["duties"])
    assert "package.json" in result.stderr


def test_the_output_never_replaces_a_document(tmp_path):
    flood = write_document(tmp_path / "flood.json", FLOOD)
    assert run("due", tmp_path, "--output", flood).exit_code == 2
    assert json.loads(flood.read_text()) == FLOOD
    assert [run("due", tmp_path, "--output", tmp_path / "due.json").exit_code for _ in range(2)] == [0, 0]


def test_a_long_register(tmp_path):
    points = [{"id": str(n)} for n in range(1000)] + [
        {"id": "x", "reclassification_requested_on": "2024-10-01"}
    ]
    write_document(
        tmp_path / "a.json", {"arrangement": "multinet-2023", "kind": "delivery_points", "points": points}
    )
    (duty,) = under("dp.reclassification", due(tmp_path)["duties"])
    assert (duty["subject"], duty["due_on"]) == ("x", "2024-10-15")


def test_ids_outlast_a_moved_date_another_folder_and_another_clone(tmp_path, monkeypatch):
    first, second = tmp_path / "one" / "duties", tmp_path / "two" / "duties"
    for folder in (".git", "east", "west"):
        (first / folder).mkdir(parents=True)
    for side in ("east", "west"):
        write_document(first / side / "flood.json", FLOOD)
    shutil.copytree(first, second)
    write_document(second / "east" / "flood.json", FLOOD | {"occurred_on": "2024-09-03"})
    before = events(first)
    monkeypatch.chdir(second / "east")
    after = events("..", as_at="2024-10-02")
    assert before.keys() == after.keys()
    assert len(before) == len(due(first)["duties"])
    (uid,) = (uid for uid in before if before[uid].start != after[uid].start)
    assert (after[uid].start, after[uid].end) == (date(2025, 1, 14), date(2025, 1, 15))
    assert after[uid]["sequence"] > before[uid]["sequence"]


def test_users_text_stays_text(tmp_path):
    name = "A\\North, b; c\r\nEND:VEVENT\x1b[2J " + "é" * 60
    statements = [{"id": "a", "due_on": "2024-07-15", "amount": 5, "payments": []}]
    request = {
        "kind": "credit_support",
        "retailer": name,
        "requested_on": "2024-10-01",
        "statements": statements,
    }
    write_document(tmp_path / "a.json", {"arrangement": "multinet-2023", **request})
    content = run(
        "due", tmp_path, "--as-at", "2024-10-01", "--until", "2024-10-08", "--format", "ics"
    ).stdout_bytes
    assert max(map(len, content.split(b"\r\n"))) <= 75
    assert content.split(b"\r\n").count(b"END:VEVENT") == 1
    assert rb"SUMMARY:A\\North\, b\; c\\r\\nEND:VEVENT" in content.replace(b"\r\n ", b"")
    assert "\x1b" not in run("due", tmp_path).stdout


def test_every_fixture_can_be_planned():
    report = due(*(FIXTURES / folder.name for folder in RULES.glob("*-20*")))
    ids = [entry["id"] for part in ("duties", "undated", "unrecorded") for entry in report[part]]
    assert (report["errors"], len(set(ids))) == ([], len(ids))


@pytest.mark.parametrize("arrangement", ["multinet-2023", "multinet-2018", "apa-vts-2013"])
def test_the_events_offered_are_those_that_pass_and_that_a_finding_names(tmp_path, arrangement):
    def finding(event):
        file = write_document(tmp_path / "a.json", FLOOD | {"arrangement": arrangement, "event": event})
        return under("pass_through.event", run_json(file, "--all")[1]["documents"][0]["findings"])[0]

    every = re.findall(r'"(\w+)"', (RULES / "common/pass-through.rules").read_text().partition(")")[0])
    listed = {event for event in every if finding(event)["outcome"] == "pass"}
    commands = (["schema"], ["template", "--format", "yaml"])
    texts = [run(*command, arrangement, "pass_through").stdout for command in commands]
    assert len(listed) in (7, 8)
    for text in (*texts, finding("flood")["message"]):
        assert {event for event in every if re.search(event.replace("_", "[_ ]"), text)} == listed


def test_an_event_that_is_not_offered_is_still_read_loosely(tmp_path):
    loose = FLOOD | {"arrangement": "multinet-2018", "event": "Retailer insolvency"}
    findings = run_json(write_document(tmp_path / "a.json", loose))[1]["documents"][0]["findings"]
    assert under("pass_through.event", findings)[0]["outcome"] == "review"


@pytest.mark.parametrize(
    ("as_at", "status", "grounds"),
    [
        ("2025-05-14", 1, []),
        ("2025-06-10", 0, ["iii"]),
        ("2025-06-17", 0, ["ii", "iii"]),
        ("2025-07-15", 0, ["i", "ii", "iii"]),
    ],
)
def test_whether_support_could_be_requested(tmp_path, as_at, status, grounds):
    days = ("2025-05-14", "2025-06-16", "2025-07-14")
    statements = [{"id": day, "due_on": day, "amount": 100, "payments": []} for day in days]
    enquiry = {
        "arrangement": "multinet-2023",
        "kind": "credit_support",
        "as_at": as_at,
        "statements": statements,
    }
    found, report = run_json(write_document(tmp_path / "a.json", enquiry))
    ground = report["documents"][0]["values"].get("ground", "")
    assert (found, re.findall(r"6\.5\.1\(a\)\((i+)\)", ground)) == (status, grounds)
    assert not under("credit.provided", [*due(tmp_path)["duties"], *due(tmp_path)["undated"]])
