"""Each job, from the user's own file to the thing that they must send. Every screen is audited on the way."""

import json

import openpyxl
from icalendar import Calendar
from selenium.webdriver import Keys

from support import FIXTURES

# 20 GJ over these 60 days costs $84.68 on Tariff R, and 400 GJ costs $439.13 on Tariff C.
EXPORT = """Site,Plan,Start Date,End Date,Consumption (MJ),Amount ex GST,Customer
5310000001,HOME,11/07/2023,08/09/2023,20000,84.68,Flat 1
5310000002,HOME,11/07/2023,08/09/2023,20000,94.68,Flat 2
5310000003,SHOP,11/07/2023,08/09/2023,400000,539.13,Bakery
5310000004,SHOP,11/07/2023,08/09/2023,400000,439.13,Laundry
5310000005,SHOP,31/07/2023,28/09/2023,400000,436.13,Cafe
"""
PASTE = """const data = new DataTransfer(); data.setData("text", arguments[1]);
arguments[0].dispatchEvent(
  new ClipboardEvent("paste", {clipboardData: data, bubbles: true, cancelable: true}))"""


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def rows_of(path):
    return list(openpyxl.load_workbook(path).active.values)


def check_file(page, job, path, facts=None):
    page.home()
    page.go(job)
    page.enter({"Choose your file": path} | (facts or {}))
    page.go("Check")


def test_a_bill_is_matched_checked_and_disputed(page, tmp_path):
    page.audit("home")
    page.go("Check a bill")
    page.audit("start")
    check_file(page, "Check a bill", bill := written(tmp_path / "july.csv", EXPORT))
    assert "Flat 2" in page.text
    page.enter({"Site": "Meter", "Plan": "Codes of our own"})
    page.go("Check")
    page.enter({"Tariff of HOME": "R", "Tariff of SHOP": "C", "Profile name": "../Billing"})
    page.enter({"Zone of HOME": "Metro", "Zone of SHOP": "Metro"})
    page.go("Save the profile and check")
    assert page.control("Profile name").get_attribute("aria-invalid")
    assert list(page.project.iterdir()) == []
    page.audit("columns")
    page.enter({"Profile name": "Billing"})
    page.go("Save the profile and check")
    assert f"Billing.toml in {page.project}" in page.text
    assert page.one(".dollars").text.split() == ["Overcharged", "$110.00", "Undercharged", "$3.00"]
    page.audit("bill")
    page.use("Working")
    assert "Bakery" in page.one(".cells").text
    assert "$439.13" in page.one(".working").text
    page.audit("working")
    _, *rows = rows_of(page.download("Download the dispute schedule", "july-disputes.xlsx"))
    assert [(row[3], row[-1]) for row in rows] == [(100, "Bakery"), (10, "Flat 2"), (-3, "Cafe")]
    check_file(page, "Check a bill", bill)
    assert "by the profile" in page.text
    assert "$110.00" in page.one(".dollars").text


def test_a_proposal_is_prepared_sent_and_put_on_record(page):
    page.go("Prepare a proposal")
    assert page.control("Year").get_attribute("value") == "2024/25"
    page.audit("year")
    page.go("Start")
    document = json.loads((FIXTURES / "multinet-2023" / "tariff_proposal-within-the-caps.json").read_bytes())
    sold = {
        f"{row['tariff']}/{row['zone']}/{row['component']}": row["quantity"] for row in document["haulage"]
    }
    started = json.loads(page.download("Save as a file", "tariff-proposal.json").read_bytes())
    column = (sold[f"{row['tariff']}/{row['zone']}/{row['component']}"] for row in started["haulage"])
    page.browser.execute_script(PASTE, page.control("Quantity"), "\r\n".join(map(str, column)))
    page.enter({"Name": "Next year", "X factor": "0", "Submitted on": "1/3/2024"})
    page.go("Suggest prices")
    page.audit("proposal")
    suggested = page.control("Proposed").get_attribute("value")
    page.enter({"Proposed": "0.5"})
    page.go("Check")
    assert page.one("#verdict").text.startswith("fail")
    page.audit("proposal-fails")
    page.go("Change the form")
    page.enter({"Proposed": suggested})
    page.go("Check")
    assert page.one("#verdict").text.startswith("pass")
    assert "X factor: 0%" in page.text
    prices = rows_of(page.download("Download the prices", "Next-year-prices.xlsx"))
    assert len(prices) == 1 + len(started["haulage"]) + len(started["ancillary"])
    assert any("special" in str(row).lower() and 7.47 in row and 7.8 in row for row in prices)
    page.go("Put it on record")
    page.enter({"Source": "A made-up decision"})
    page.go("Continue")
    assert list(page.project.iterdir()) == []
    page.go("Put on record")
    page.home()
    page.go("Prepare a proposal")
    assert page.control("Year").get_attribute("value") == "2025/26"


def test_a_register_is_checked_and_reported(page, tmp_path):
    header = "ID,Assigned tariff,Gas (GJ),Days of data,Max hourly (GJ),Residential share\n"
    wrong = written(tmp_path / "register.csv", header + "".join(f"p{n},C,lots,365,4,0%\n" for n in range(9)))
    check_file(page, "Check a register", wrong, {"As-at date": "1 March 2025"})
    assert len(page.all(".faults li")) == 1
    assert "9 like this" in page.text
    page.audit("refused")
    rows = "Bakery,C,4000,365,4,0%\nFoundry,C,12000,365,9,0%\nLaundry,C,,365,3,0%\n"
    page.send("Choose the corrected file", written(tmp_path / "register.csv", header + rows))
    assert [each.text for each in page.all("td.subject b")] == ["Foundry", "Laundry"]
    page.audit("register")
    assert "Tariff D" in page.download("Download the report", "register-report.html").read_text(
        encoding="utf-8"
    )


def test_an_event_is_reported_saved_and_opened_again(page):
    page.go("Report an event")
    page.enter({"Name": "Flood", "Event": "Natural disaster", "Occurred on": "31/9/2024"})
    page.enter({"Notified on": "20/1/2025", "Officer's statement": "Yes"})
    page.enter({"Year": "2024/25", "Amount": "3,400,000", "Smoothed revenue": "220,000,000"})
    page.go("Check")
    assert page.control("Occurred on").get_attribute("aria-invalid")
    page.audit("event")
    page.enter({"Occurred on": "14/10/2024"})
    saved = page.download("Save as a file", "Flood.json")
    page.home()
    page.go("Report an event")
    page.send("Open a saved form", saved)
    assert page.control("Occurred on").get_attribute("value") == "14 October 2024"
    page.leaving(lambda: page.control("Notified on").send_keys(Keys.ENTER))
    assert page.one("#verdict").text.startswith("pass")
    page.audit("event-passes")
    assert "Flood" in page.download("Download the report", "Flood-report.html").read_text(encoding="utf-8")
    page.go("See what falls due")
    assert "Flood.json" in page.one(".duties").text


def test_credit_support_is_asked_about(page):
    page.go("Ask about credit support")
    page.enter(
        {"As-at date": "4/6/2025", "ID": "March", "Due date": "14/4/2025", "Amount charged": "468,950.20"}
    )
    page.enter({"Date of payment": "17/4/2025", "Amount of the payment": "468,950.20"})
    page.go("Add another statement")
    page.press("April", Keys.TAB, "14/5/2025", Keys.TAB, "611,480.75")
    page.control("There are none", 1).send_keys(" ")
    page.audit("credit")
    page.go("Check")
    assert page.one("#verdict").text.startswith("pass")
    assert page.one(".dollars").text.split("\n") == ["Maximum support", "$611,480.75"]
    assert "two in a row" in page.text
    page.audit("credit-passes")
    assert "611,480.75" in page.download("Download the report", "credit-support-report.html").read_text(
        "utf-8"
    )


def test_what_is_due_goes_into_a_calendar(page, tmp_path):
    flood = (
        "arrangement: multinet-2023\nkind: pass_through\nevent: natural_disaster\noccurred_on: 2026-11-02\n"
    )
    page.go("See what is due")
    page.enter({"As at": "22/12/2026"})
    page.go("Show")
    page.send("Add documents", written(tmp_path / "flood.yaml", flood))
    [row] = [row.text for row in page.all(".duties tr") if "4.5.2" in row.text and "open" in row.text][:1]
    assert "flood.yaml" in row
    page.audit("due")
    events = Calendar.from_ical(page.download("Download for your calendar", "what-is-due.ics").read_bytes())
    days = [each["dtstart"].dt for each in events.walk("VEVENT") if "flood.yaml" in each["description"]]
    assert row.startswith(f"{days[0].day} {days[0]:%B %Y}")


def test_prices_are_added_where_they_are_missed(page, tmp_path):
    # With these made-up prices, 30 days at $0.25 and 1 GJ at $10 come to $17.50.
    bill = "ID,Tariff,Zone,From,To,Gas (GJ),Charged\n"
    bill += "".join(f"{n},R,metro,2025-07-01,2025-07-31,1,17.50\n" for n in range(1, 21))
    prices = "Tariff,Zone,Component,Price\nR,metro,base,0.25\n"
    prices += "".join(f"R,metro,block_{n},10\n" for n in range(1, 6))
    page.go("Add approved prices")
    assert "1 July 2023 to 30 June 2024" in page.text
    page.audit("record")
    check_file(page, "Check a bill", written(tmp_path / "bill.csv", bill))
    assert "The same holds for 19 more" in page.text
    page.audit("missing")
    page.go("Add the haulage prices")
    page.enter(
        {
            "Source": "A made-up list",
            "Year": "2025/26",
            "Choose the list": written(tmp_path / "p.csv", prices),
        }
    )
    page.use("Or type them in")
    page.audit("record-add")
    page.go("Continue")
    assert list(page.project.iterdir()) == []
    page.audit("record-preview")
    page.go("Put on record")
    kept = sorted(path.relative_to(page.project) for path in page.project.rglob("*.*"))
    assert [path.suffix for path in kept] == [".yaml", ".toml"]
    assert all(f"Wrote {path}" in page.text for path in kept)
    page.audit("record-done")
    page.go("Check bill.csv again")
    assert page.one("#verdict").text == "pass bill.csv"
