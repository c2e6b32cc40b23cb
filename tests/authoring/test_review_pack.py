"""A review pack holds one clause, and shows any slip in it."""

import re
import shutil

import pytest

from book_pages import Page, printed
from support import RULES, run
from validator.authoring.book import book
from validator.rulebooks.library import Library


def pack(clause, root=None):
    return book(Library(root).rulebook("multinet-2023"), clauses=[clause])


def test_box_1_is_the_formula_of_the_instrument():
    revenue = "{∑}_{each component}{p}_{%s}^{ij}×{q}_{t−2}^{ij}"
    cap = "(1+{ΔCPI}_{t})(1−{X}_{t})(1+{PT}_{t})(1+{C}_{t})(1+{A}_{t})"
    text = printed(pack("annexure d box 1"))
    assert f"{{{revenue % 't'}}}/{{{revenue % 't−1'}}}≤{cap}" in text
    assert "{X}_{t} is the X factor" in text


def test_a_pack_holds_what_its_clause_depends_on_and_no_other_duty():
    html = pack("4.4.2")
    page, text = Page(html), printed(html)
    assert "{ART}_{t−1}×(1+{ΔCPI}_{t})" in text
    assert "The Bureau moved the series to a new base" in text  # A reading of a definition under clause 11.
    assert "tariff.basket" not in page.text
    assert not re.search(r"\w_[a-z]+ (is|means)|workings['’]s", text)
    assert set(page.links) <= {f"#{id_}" for id_ in page.ids}


@pytest.mark.parametrize(
    ("clause", "right", "slip", "told"),
    [
        ("4.4.2", "is less than $20 then", "is less than $25 then", "is less than $25"),
        ("4.4.2", "previous * (1 + cpi_change)", "previous * (1 - cpi_change)", "×(1−{ΔCPI}_{t})"),
        ("6.5.1", "late_statements is at least 3", "late_statements exceeds 3", "exceeds 3"),
        (
            "Annexure D",
            "(1 + cpi_change) * (1 - x_factor)",
            "(1 + cpi_change * (1 - x_factor))",
            "(1+{ΔCPI}_{t}×(1−{X}_{t}))",
        ),
    ],
)
def test_a_planted_slip_is_in_print(tmp_path, clause, right, slip, told):
    for folder in ("common", "multinet-2023"):
        shutil.copytree(RULES / folder, tmp_path / folder)
    planted = [path for path in tmp_path.rglob("*.rules") if right in path.read_text(encoding="utf-8")]
    assert planted
    for path in planted:
        path.write_text(path.read_text(encoding="utf-8").replace(right, slip), encoding="utf-8")
    assert told in printed(pack(clause, tmp_path))
    assert told not in printed(pack(clause))


def test_the_command_takes_several_clauses_and_refuses_one_that_is_not_there():
    both = run("book", "multinet-2023", "--clause", "4.8", "--clause", "6.5.1(b)").stdout
    assert re.findall(r'<h3 id="clause-([^"]*)"', both) == ["4.8", "6.5.1"]
    refused = run("book", "multinet-2023", "--clause", "4.4.22")
    assert refused.exit_code == 2
    assert "4.4.2'" in refused.stderr
