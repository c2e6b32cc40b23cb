"""A value carried from the preceding row."""

import json

import pytest

from tests.both_paths import agreed
from tests.support import run, run_json, write_document, write_rules
from validator.rulebooks.library import Library

LEDGER = """clause 1 "Balances"
document ledger "A ledger"
fact opening is measured in dollars, by default $0
list entries of entry keyed by id, in order of place, the main list
  fact id is text
  fact place is a number
  fact amount is measured in dollars
end
carry forward balance for each entry as brought_forward starting with opening
define balance for each entry as brought_forward + amount
rule ledger.limit for each entry "It stays within $4,999."
  requires balance is at most $4,999 or else "It is {balance}."
"""


def ledger(amounts, **facts):
    """Written last first."""
    entries = [{"id": f"e{place}", "place": place, "amount": each} for place, each in enumerate(amounts, 1)]
    return {"arrangement": "trial", "kind": "ledger", "entries": entries[::-1], **facts}


def findings(folder, document, rules=LEDGER):
    path = write_document(folder / "a.json", document)
    return run_json("--rules", write_rules(folder / "rules", rules), path)[1]["documents"][0]["findings"]


def test_a_long_list_is_carried_through_in_its_own_order(tmp_path):
    [finding] = findings(tmp_path, ledger([1] * 4000, opening=1000))
    assert (finding["subject"], float(finding["actual"])) == ("e4000", 5000)
    assert (
        "balance of the preceding entry"
        in run("explain", "--full", "--rules", tmp_path / "rules", tmp_path / "a.json").stdout
    )


def test_a_missing_amount_leaves_every_later_balance_unknown(tmp_path):
    found = {f["subject"]: (f["outcome"], f["missing"]) for f in findings(tmp_path, ledger([1, None, 1]))}
    assert found == {"e2": ("unknown", ["amount"]), "e3": ("unknown", ["amount"])}


def test_a_row_that_looks_ahead_is_unknown(tmp_path):
    rules = LEDGER.replace("brought_forward + amount", "amount + sum of (brought_forward for each entry)")
    found = findings(tmp_path, ledger([1, 2, 3]), rules)
    assert ["depends on itself" in finding["message"] for finding in found] == [True] * 3


def test_two_values_may_be_carried_through_each_other(tmp_path):
    rules = LEDGER.replace("+ amount", "+ two_back") + (
        "carry forward brought_forward for each entry as two_back starting with $0"
    )
    [finding] = findings(tmp_path, ledger([0] * 19, opening=1), rules)
    assert float(finding["actual"]) == 6765  # 1, 2, 3, 5, 8 and so on.


def test_a_long_file_is_judged_the_same(tmp_path):
    _, (result, *_) = agreed(
        json.dumps(ledger([4000, 999, 1])).encode(), "a.json", Library(write_rules(tmp_path, LEDGER))
    )
    assert result.counts["fail"] == 1


def test_a_document_cannot_state_what_is_carried(tmp_path):
    document = ledger([9000])
    document["entries"][0]["brought_forward"] = -9000
    path = write_document(tmp_path / "a.json", document)
    assert run("check", "--rules", write_rules(tmp_path / "rules", LEDGER), path).exit_code == 2


def test_diff_sees_another_start_or_another_value(tmp_path):
    old = write_rules(tmp_path / "old", LEDGER)
    for words, other in [("with opening", "with $1"), ("forward balance", "forward amount")]:
        said = run("diff", old, write_rules(tmp_path / "new", LEDGER.replace(words, other))).stdout
        assert "reaches ledger.limit" in said


@pytest.mark.parametrize(
    ("words", "other", "said"),
    [
        (", in order of place", "", "Only an ordered list"),
        ("forward balance", "forward place", "but what it starts with is"),
        ("with opening", "with id", "can be carried forward"),
        ("with opening", "with balance", "depends on itself"),
        ("+ amount", "or failing that amount", "is for facts"),
    ],
)
def test_a_wrong_statement_is_told(tmp_path, words, other, said):
    assert said in run("test", write_rules(tmp_path, LEDGER.replace(words, other))).stderr
