"""What holds on every job: the keyboard, dropped files, long files and users' text."""

import json

from selenium.webdriver import Keys

from support import FIXTURES, register, write_document

WRONG_ROUNDING = FIXTURES / "multinet-2023" / "tariff_proposal-wrong-rounding.yaml"
DROP = """
const transfer = new DataTransfer();
for (const name of arguments[0]) transfer.items.add(new File([arguments[1]], name));
document.body.dispatchEvent(new DragEvent("drop", { dataTransfer: transfer, bubbles: true }));
"""


def test_the_tab_key_reaches_a_job_the_file_the_report_and_the_working(page):
    page.tab_to(page.named("Check a register"))
    page.tab_to(page.control("Check any file"))
    page.send("Check any file", WRONG_ROUNDING)
    page.tab_to(page.named("Download the report"))
    page.tab_to(page.named("Working"))
    page.press(Keys.ENTER)
    assert "$7.47" in page.one(".working").text


def test_a_finding_stands_beside_its_field_and_leads_to_its_rule(page):
    page.send("Check any file", WRONG_ROUNDING)
    rule = page.one(".group a[href*=book]").get_attribute("href")
    page.go("Open it as a form")
    field = page.one("[aria-invalid]")
    assert field.get_attribute("value") == "7.77"
    assert "rounds to $7.80" in page.one(f"[id='{field.get_attribute('aria-describedby')}']").text
    page.audit("form-findings")
    page.browser.get(rule)
    assert "ancillary.price" in page.one(":target").text


def test_a_hundred_thousand_findings_are_sorted_paged_and_filtered(page, tmp_path):
    # The right charge is $84.68, so line n is overcharged by n cents.
    rows = (f"p{n},R,metro,2023-07-10,2023-09-08,20,{(8468 + n) / 100:.2f}\n" for n in range(1, 100_001))
    (bill := tmp_path / "long.csv").write_text("ID,Tariff,Zone,From,To,Gas (GJ),Charged\n" + "".join(rows))
    page.send("Check any file", bill)
    page.audit("which-kind")
    page.control("A statement of haulage").click()
    page.use("Check")
    page.until(lambda: page.all("progress, #findings"))
    page.until(lambda: page.all("#findings"))
    assert "$50,000,500.00" in page.one(".dollars").text
    page.go("See all 100,000")
    assert page.one("td.subject b").text == "p100000"
    page.go("Last")
    assert page.one("#range").text == "99,951 to 100,000 of 100,000 findings"
    assert page.all("td.figure")[-1].text == "+$0.01"
    page.audit("long")
    page.enter({"Find": "p7777", "Order": "As in the file"})
    page.go("Show")
    assert [each.text for each in page.all("td.subject b")] == ["p7777", *(f"p7777{n}" for n in range(10))]
    page.use("Working")
    assert "162.45" in page.one(".cells").text


def test_a_dropped_file_is_checked_and_several_are_refused(page):
    page.browser.execute_script(DROP, ["a.json", "b.json"], "{}")
    assert page.one("#status").text == "Choose one file at a time."
    page.leaving(lambda: page.browser.execute_script(DROP, ["dropped.json"], json.dumps(register())))
    assert page.one("#verdict").text == "pass dropped.json"


def test_a_file_past_the_limit_is_refused(page, tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(200_000_001)
    page.control("Check any file").send_keys(str(tmp_path / "large.csv"))
    assert "limit of 200 MB" in page.one("#status:not(:empty)").text


def test_text_stays_text(page, tmp_path):
    document = register(id="<i>x</i>", assigned_tariff="R")
    page.send("Check any file", write_document(tmp_path / "<i>a.json", document))
    assert page.one("#verdict").text == "fail <i>a.json"
    assert page.one("td.subject b").text == "<i>x</i>"
    page.use("Working")
    assert "<i>x</i>" in page.one(".cells").text
    assert page.all("i") == []


def test_work_that_is_no_longer_held_is_explained(page):
    page.browser.get(f"{page.address}work/gone")
    assert "no longer holds this" in page.text
    page.audit("trouble")
