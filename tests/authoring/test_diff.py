import json
import shutil

import pytest

from tests.support import HEADING, RULES, run, write_document, write_rules

TEXT = """
unit GJ
unit TJ is 1,000 GJ
clause 1 "One"
table rates of rate keyed by zone, dated
  fact zone is text
  fact price is a number
end
table closures of closure keyed by date
  fact date is a date
  fact name is text
  fact status is text
end
table known_years of known_year keyed by year
  fact year is a number
end
business days leave out closures, in the years of known_years
document order "An order"
fact sent is a date "When it was sent"
fact due is a date
fact total is a number
fact margin is a printed figure, by default 0.10
list lines of line keyed by id, in order of size
  fact id is text
  fact area is one of ("a", "b"), by default "a"
  fact size is measured in GJ, at least 0 GJ
end
refuse each line when size exceeds 99 TJ saying "Too big."
define notice_period as 50 business days
define deadline as notice_period after sent
define ceiling as 10 TJ
define aside as 7
decide cost for each line
  when size exceeds 1 GJ then price from rates for area on sent
  when size exceeds 2 GJ then 2
  otherwise 0
rule on.time "It is on time."
  applies when sent is given
  requires due is on or after deadline or else "Early by {aside}."
reading "Days are whole."
rule line.small for each line "It is small."
  requires size is at most ceiling or else "Big."
    but review when cost exceeds 5 saying "Dear."
report deadline
fill total with sum of (cost for each line where size exceeds 3 GJ)
"""
TABLES = {
    "rates": "- {zone: a, price: 4, from: 2024-01-01, to: 2024-12-31}",
    "closures": "- {date: 2024-12-25, name: Feast, status: confirmed}",
    "known_years": "- {year: 2024}",
}


def lay_out(root, was="", now=""):
    write_rules(root, TEXT.replace(was, now), heading=HEADING.replace(was, now))
    (root / "trial" / "tables").mkdir()
    for name, rows in TABLES.items():
        text = f"table: {name}\nsource: Invented\nrows:\n{rows}\n"
        (root / "trial" / "tables" / f"{name}.yaml").write_text(text.replace(was, now))
    return root


def diff(tmp_path, was, now, *more):
    assert was in HEADING + TEXT + "Invented" + "".join(TABLES.values())
    return run("diff", lay_out(tmp_path / "old"), lay_out(tmp_path / "new", was, now), *more)


FIRST_ROW = "  when size exceeds 1 GJ then price from rates for area on sent\n"
SECOND_ROW = "  when size exceeds 2 GJ then 2\n"


@pytest.mark.parametrize(
    ("was", "now", "told"),
    [
        ("50 business", "60 business", "notice_period: 60 business days, was 50 business days"),
        ("50 business", "60 business", "reaches on.time through deadline"),
        ("50 business days", "50 days", "50 days, was 50 business days"),
        ("1,000 GJ", "100 GJ", "10 TJ (1,000 GJ), was 10 TJ (10,000 GJ)"),
        ("1 July", "1 January", "1 January, was 1 July"),
        ("is at most", "is less than", "size is less than ceiling, was size is at most ceiling"),
        ("at most ceiling", "at most 11 TJ", "11 TJ, was ceiling (that is, 10 TJ)"),
        ('or else "Big', 'or else review "Big', "review unless size"),
        ("but review", "but pass", "pass when cost exceeds 5, was review when"),
        ("  applies when sent is given\n", "", "removed applies when sent is given"),
        ("sent is given", "due is given", "due, was sent"),
        ("rule line.small", "rule line.little", "removed rule line.small"),
        (FIRST_ROW + SECOND_ROW, SECOND_ROW + FIRST_ROW, "definition lines.cost"),
        ("otherwise 0", "otherwise 1", "cost: 1, was 0"),
        (" where size exceeds 3 GJ", "", "fill total: removed size exceeds 3 GJ"),
        ("report deadline", "report deadline when sent is given", "when: sent is given, was none"),
        ("99 TJ", "98 TJ", "98 TJ, was 99 TJ"),
        ("at least 0 GJ", "above 0 GJ", "above 0 GJ, was at least 0 GJ"),
        ("at least 0 GJ", "at least 0 GJ, whole", "whole: yes, was no"),
        ("measured in GJ", "measured in TJ", "measured in TJ, was measured in GJ"),
        ('("a", "b")', '("a", "b", "c")', 'added "c"'),
        ('default "a"', 'default "b"', "reaches line.small through lines.cost"),
        ("0.10", "0.1", "default: 0.1, was 0.10"),
        ("keyed by id", "keyed by size", "keyed by: size, was id"),
        ("order of size", "order of size, by default empty", "default: empty, was none"),
        ("order of size", "order of size, the main list", "main list: lines, was none"),
        (", in order of size", "", "in order of: none, was size"),
        ("fact due is a date", "fact due is a date fact extra is text", "added   fact extra"),
        ("price: 4", "price: 6", "a from 1 January 2024: price 6, was 4"),
        ("to: 2024-12-31", "to: 2024-12-30", "to 30 December 2024, was 31 December 2024"),
        ("2024-12-25", "2024-12-26", "through business days > deadline"),
        ("{year: 2024}", "{year: 2024}\n- {year: 2025}", "1 row added"),
    ],
)
def test_a_change_in_meaning_is_told(tmp_path, was, now, told):
    result = diff(tmp_path, was, now)
    assert (result.exit_code, result.stderr) == (1, "")
    assert told in result.stdout


@pytest.mark.parametrize(
    ("was", "now"),
    [
        ("10 TJ", "10,000 GJ"),
        ("99 TJ", "99,000 GJ"),
        ("notice_period after", "notice_period # Why.\n\n after"),
        ('("a", "b")', '("b", "a")'),
        ("define ceiling as 10 TJ\ndefine aside as 7", "define aside as 7\ndefine ceiling as 10 TJ"),
    ],
)
def test_another_way_of_writing_is_no_change(tmp_path, was, now):
    result = diff(tmp_path, was, now)
    assert (result.exit_code, result.stdout) == (0, "trial: no change in meaning\n")


@pytest.mark.parametrize(
    ("was", "now", "told"),
    [
        ("Too big.", "Huge.", '"Huge.", was "Too big."'),
        ("Dear.", "Costly.", '"Costly.", was "Dear."'),
        ("are whole", "are entire", "readings"),
        ("clause 1", "clause 2", "clause: 2, was 1"),
        ("aside as 7", "aside as 8", "8, was 7"),
        ("ceiling", "cap", "added   definition cap"),
        ("Invented", "Dreamt", 'source: added "Dreamt"'),
    ],
)
def test_wording_is_listed_apart(tmp_path, was, now, told):
    result = diff(tmp_path, was, now)
    assert result.exit_code == 0
    assert told in result.stdout.partition("do not affect verdicts")[2]


def test_documents_are_judged_under_both(tmp_path):
    (folder := tmp_path / "documents").mkdir()
    for name, size in (("a", 5000), ("b", 50000), ("c", 1)):
        order = {"sent": "2024-03-01", "lines": [{"id": "x", "size": size}]}
        write_document(folder / f"{name}.json", {"arrangement": "trial", "kind": "order", **order})
    result = diff(tmp_path, "1,000 GJ", "100 GJ", "--documents", folder, "--format", "json")
    a, b, c = json.loads(result.stdout)["arrangements"][0]["documents"]
    assert [(f["rule"], f["subject"], f["old"], f["new"]) for f in a["findings"]] == [
        ("line.small", "x", "pass", "fail")
    ]
    assert (b["old"], b["new"], b["refusals"]) == ("fail", "refused", ["Too big."])
    [still] = c["findings"]
    assert (still["old"], still["new"]) == ("pass", "pass")
    assert still["values"] == [{"name": "expected", "old": "10000", "new": "1000"}]  # 10 TJ, in GJ.


def test_a_copy_of_a_shipped_arrangement_is_the_same(tmp_path):
    copy = shutil.copytree(RULES, tmp_path / "rules")
    result = run("diff", "multinet-2023", copy / "multinet-2023")
    assert (result.exit_code, result.stdout) == (0, "multinet-2023: no change in meaning\n")


def test_an_unknown_side_is_an_error():
    result = run("diff", "multinet-2023", "nowhere")
    assert result.exit_code == 2
    assert "neither an arrangement nor a folder" in result.stderr
