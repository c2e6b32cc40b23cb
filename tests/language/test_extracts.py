"""The statements that draw rows from a document."""

from datetime import date

import pytest

from support import load_rules, run
from validator import ClausewiseError
from validator.engine.drawing import drawn
from validator.engine.judge import Case
from validator.language.model import Use
from validator.readers.source import Source

RULES = """table rates of rate keyed by size
  fact size is text
  fact price is measured in dollars
end

the deadline licence.renewed for "The carrier" to "Renew the licence for {y}"
  for each y in (1 July 2030, 1 July 2031)
  falls on 1 month before y

document order "An order"

list boxes of box keyed by id
  fact id is text
  fact cost is measured in dollars
end

clause 1 "Boxes"

rule box.cost for each box "A box is cheap."
  requires cost is at most $5 or else "It is dear."

"""
SOUND = """put on record in rates
  for each box where cost exceeds $1 giving size as id, price as cost * 2

start the year's boxes
  for each rate giving id as size, cost as price

suspect that "Cents were given."
  for each box that fails box.cost
  would pass with cost as cost / 100

the export dear "The dear boxes"
  for each box that fails box.cost giving id, cost, why as finding's message
  giving id as "All", cost as sum of (cost for each box)
  in falling order of cost
  with the file's other columns

the deadline box.sent for "The carrier"
  to "Send it"
  falls on 1 July 2030
  done when boxes is empty
"""


def test_rows_are_drawn_from_a_document_or_from_none(tmp_path):
    rulebook = load_rules(tmp_path, RULES + SOUND)
    arrangement, kind = rulebook.arrangement, rulebook.arrangement.kind("order")
    boxes = [{"id": "a", "cost": 1}, {"id": "b", "cost": 3}, {"id": "c"}]
    case = Case(Source("a", {"boxes": boxes}), rulebook, kind)
    (recording,) = arrangement.extracts_for(Use.RECORDING, kind)
    sure, doubtful = drawn(recording.drawings[0], case.evaluator, case.document)
    assert (sure.values, sure.doubt, doubtful.values["size"]) == ({"size": "b", "price": 6}, None, "c")
    assert doubtful.doubt is not None
    (renewal,) = arrangement.extracts_for(Use.DEADLINE, None)
    days = [row.values["due_on"] for row in drawn(renewal.drawings[0], case.evaluator, None)]
    assert days == [date(2030, 6, 1), date(2031, 6, 1)]


def test_they_are_laid_out_and_compared(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    load_rules(old, RULES + SOUND.replace("\n  ", " "))
    load_rules(new, RULES + SOUND.replace("cost * 2", "cost * 3"))
    assert run("fmt", old).exit_code == 0
    assert any(path.read_text(encoding="utf-8").endswith(SOUND) for path in old.rglob("*.rules"))
    assert "1 change in meaning" in run("diff", old, new).stdout


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("put on record in rates for each box giving size as id", "also need price"),
        ("put on record in rates for each box giving size as id, price as id", "must be measured in dollars"),
        ("start the year's crates giving id as 1", "no list or section called 'crates'"),
        ('suspect that "So." for each box would pass with cost as $1', "rows that fail a rule"),
        ('the export a "A" for each box that fails box.size giving id', "No rule about these rows"),
        ('the export a "A" for each box giving id, id', "given twice"),
        ('the export a "A" giving boxes', "a single value"),
        ('the export a "A" for each box giving id in falling order of id', "as a number"),
        ('the export a "A" giving b as 1 the export a "A" giving b as 1', "already an export"),
        ('the deadline a.b for "Me" to "Do it" falls on 3', "must be a date"),
    ],
)
def test_a_faulty_one_is_refused(tmp_path, statement, cause):
    with pytest.raises(ClausewiseError, match=cause):
        load_rules(tmp_path, RULES + statement)
