"""Examples that are kept beside a rule file, and examples of a definition."""

import pytest

from tests.support import run, run_json, write_document, write_rules
from validator.rulebooks.library import Library

RULES = """
clause 1 "Postage"
document post "Parcels"
list parcels of parcel keyed by id
  fact id is text
  fact paid is measured in dollars, at least $0
  fact size is a number, at least 0
end
refuse each parcel when size exceeds 90 saying "Too large."
define doubled (amount is measured in dollars) as amount + amount
decide postage for each parcel when size is less than 5 then $5 otherwise size * $1
rule post.paid for each parcel "Postage is paid." requires paid is postage or else "Wrong."
"""
EXAMPLES = """document post
scenario small given size is 4.5
example "right" of post.paid given small, paid is $5 expect pass
example "wrong" of post.paid given size is 5.5, paid is $5 expect fail with $5.50
example "largest" of postage given size is 90 expect $90
example "too large" about each parcel given size is 90.5 expect refusal
example "no size" of postage given paid is $1 expect unknown
example "second" of postage given parcel (size is 1), parcel (size is 7) expect $7 for "2"
example "twice" of doubled (-$2) expect -$4
unchanged if "is less than" were "is at most" in postage because "Both rows give $5."
"""


def write(root, examples=EXAMPLES):
    (write_rules(root, RULES) / "trial/main.examples").write_text(examples, encoding="utf-8")
    return root


def test_a_companion_serves_test_mutation_and_fmt(tmp_path):
    result = run("test", "--mutate", write(tmp_path))
    assert "7 passed, 0 failed" in result.stdout
    assert "1 marked as meaning the same, 0 survived" in result.stdout
    assert "No example" not in run("lint", tmp_path).stdout
    assert "main.examples: laid out" in run("fmt", tmp_path).stdout
    assert "7 passed, 0 failed" in run("test", tmp_path).stdout


def test_a_changed_companion_is_read_again_but_never_by_a_check(tmp_path):
    rules = write(tmp_path / "rules")
    digest = Library(rules).rulebook("trial").rules_digest
    assert digest == Library(rules, companions=False).rulebook("trial").rules_digest
    write(rules, "example (((")
    assert run("test", rules).exit_code == 2
    document = {"arrangement": "trial", "kind": "post", "parcels": [{"id": "a", "size": 1, "paid": 5}]}
    assert run_json("--rules", rules, write_document(tmp_path / "a.json", document))[0] == 0


def test_a_modules_companion_runs_under_the_kind_that_uses_it(tmp_path):
    write_rules(tmp_path, 'document one "1" use common/fee document two "2" use common/fee')
    (tmp_path / "common").mkdir()
    (tmp_path / "common/fee.rules").write_text("define fee as $2 + $3")
    (tmp_path / "common/fee.examples").write_text('example "sum" of fee expect $5')
    assert "2 passed, 0 failed" in run("test", tmp_path).stdout


@pytest.mark.parametrize(
    ("statement", "status", "said"),
    [
        ('example "x" of postage given size is 6 expect $5', 1, "postage is $6"),
        ('example "x" of postage given paid is $6 expect $5', 1, "does not give size"),
        ('example "x" of postage given size is 6 expect unknown', 1, "not unknown"),
        ('example "x" of postage given size is 6 expect $6 confirm size is 7', 1, "cannot be confirmed"),
        ('example "x" of postage given size is 6 expect pass', 2, "A definition has no outcome"),
        ('example "x" of postge expect $1', 2, "Did you mean 'postage'"),
        ('example "x" of post.paid expect $1', 2, "Only an example of a definition"),
        ('example "x" given size is 6 expect pass', 2, "add 'of'"),
        ('document pots example "x" of post.paid expect pass', 2, "no kind of document 'pots'"),
        ('unchanged if "a" were "b" because "c"', 2, "name one with 'in'"),
        ('unchanged if "a" were "b" in other because "c"', 2, "nothing that 'other' could mean"),
        ("define other as 1", 2, "holds only examples"),
    ],
)
def test_a_wrong_statement_is_told(tmp_path, statement, status, said):
    result = run("test", write(tmp_path, f"document post\n{statement}"))
    assert result.exit_code == status
    assert said in result.stdout + result.stderr


def test_a_companion_without_its_rule_file_is_an_error(tmp_path):
    (write(tmp_path) / "trial/main.examples").rename(tmp_path / "trial/mian.examples")
    assert "These examples have no rule file" in run("test", tmp_path).stderr


def test_a_rule_file_cannot_use_a_companions_scenario(tmp_path):
    write_rules(write(tmp_path), RULES + 'example "inline" given small, paid is $5 expect pass')
    assert "is in a companion file" in run("test", tmp_path).stderr
