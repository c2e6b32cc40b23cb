"""The book, as Chromium prints it."""

import re
import shutil
import subprocess

from pypdf import PdfReader

from validator.authoring.book import book
from validator.rulebooks.library import Library


def test_each_clause_begins_on_the_page_that_the_contents_give(tmp_path):
    html, pdf = tmp_path / "pack.html", tmp_path / "pack.pdf"
    html.write_text(book(Library().rulebook("multinet-2023"), clauses=["4"]), encoding="utf-8")
    flags = [
        "--headless",
        "--no-sandbox",
        "--no-pdf-header-footer",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    subprocess.run([shutil.which("chromium"), *flags, f"--print-to-pdf={pdf}", html], check=True, timeout=120)
    reader = PdfReader(pdf)
    pages = [page.extract_text() for page in reader.pages]
    contents = re.findall(r"^(4[\d.]*) .* (\d+–\d+)$", pages[0], re.MULTILINE)
    assert len(contents) > 15
    for clause, number in contents:
        page = reader.get_destination_page_number(reader.named_destinations[f"/clause-{clause}"])
        assert f"Page {number}" in pages[page]
