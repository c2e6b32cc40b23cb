"""A duty is listed when only an absent optional part set it aside, and on either path."""

import json

import pytest
from both_paths import agreed

from support import write_rules
from validator.rulebooks.library import Library

RULES = """
fact urgent is yes or no, by default no
section reply
  fact late is yes or no
end
list lines of line keyed by id, by default empty, the main list
  fact id is text
  fact taxed is yes or no
  fact tax is a number
end
rule bill.reply "In time." applies when urgent and reply is given requires not reply's late or else "Late."
rule bill.tax for each line "Taxed." applies when taxed and tax is given requires tax exceeds 0 or else "Nil."
cross-check bill.sane for each line "Sane." applies when tax is given requires tax is at most 9 or else "No."
"""


def needs(result):
    return {duty.rule: duty.needs for duty in result.not_examined}


def test_an_absent_list_is_named(judge):
    assert needs(judge(RULES)) == {"bill.tax": ["lines"]}


def test_a_part_is_named_only_if_nothing_else_set_the_rule_aside(judge):
    lines = [{"id": "a", "taxed": False}]
    assert needs(judge(RULES, lines=lines)) == {}
    assert needs(judge(RULES, lines=lines, urgent=True)) == {"bill.reply": ["reply"]}
    assert needs(judge(RULES, lines=lines, urgent=True, reply={"late": False})) == {}


@pytest.mark.parametrize(("taxed", "expected"), [(True, {"bill.tax": ["tax"]}), (False, {})])
def test_one_row_among_many_is_noticed_by_column(tmp_path, taxed, expected):
    library = Library(write_rules(tmp_path, f'document bill "A bill"\nclause 1\n{RULES}'))
    lines = [{"id": str(number), "taxed": True, "tax": 1} for number in range(30)]
    lines[17] = {"id": "odd", "taxed": taxed}
    document = json.dumps({"arrangement": "trial", "kind": "bill", "lines": lines})
    by_column, (result, *_) = agreed(document.encode(), "bill.json", library)
    assert (by_column, needs(result)) == (60, expected)
