"""The book, as Chromium prints it."""

import base64
import io
import re

from pypdf import PdfReader

from validator.authoring.book import book
from validator.rulebooks.library import Library


def test_each_clause_begins_on_the_page_that_the_contents_give(browser, tmp_path):
    html = tmp_path / "pack.html"
    html.write_text(book(Library().rulebook("multinet-2023"), clauses=["4"]), encoding="utf-8")
    browser.get(html.as_uri())
    pdf = browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
    reader = PdfReader(io.BytesIO(base64.b64decode(pdf)))
    pages = [page.extract_text() for page in reader.pages]
    contents = re.findall(r"^(4[\d.]*) .* (\d+–\d+)$", pages[0], re.MULTILINE)
    assert len(contents) > 15
    for clause, number in contents:
        page = reader.get_destination_page_number(reader.named_destinations[f"/clause-{clause}"])
        assert f"Page {number}" in pages[page]
