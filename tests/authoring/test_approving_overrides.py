"""An approval follows exceptions, amendments, cited rows and carried values."""

from datetime import date

import pytest

from tests.language.test_carrying import LEDGER
from tests.language.test_overrides import BASE, LATER
from tests.support import load_rules, run, write_rules
from validator.authoring.approvals.revival import approved_rulebook
from validator.authoring.approvals.signing import approve


@pytest.mark.parametrize(
    ("clause", "words", "other"),
    [
        ("1", "then $0", "then $2"),
        ("1", "least 21", "least 22"),
        ("2", 'pass when mark starts with "hard"', 'pass when mark starts with "soft"'),
        ("4", "2025 then", "2024 then"),
        ("6", "then $5", "then $6"),
        ("7", "with opening", "with $1"),
        ("7", "+ amount", "- amount"),
    ],
)
def test_a_change_in_one_disturbs_the_approval(tmp_path, monkeypatch, clause, words, other):
    monkeypatch.chdir(tmp_path)
    text = BASE.replace("1(a)", "6") + LATER + LEDGER.replace("clause 1", "clause 7") + 'clause 6 "Small"'
    rules = write_rules(tmp_path / "rules", text)
    assert run("approve", "trial", clause, "--by", "A tester", "--rules", rules).exit_code == 0
    assert run("approvals", "--check", "trial", "--rules", rules).exit_code == 0
    write_rules(rules, text.replace(words, other))
    result = run("approvals", "--check", "trial", "--rules", rules)
    assert result.exit_code == 1
    assert other.split()[-1] in result.stdout


@pytest.mark.parametrize("clause", ["1", "2", "4"])
def test_what_was_approved_can_be_loaded_again(tmp_path, clause):
    [approval] = approve(load_rules(tmp_path, BASE + LATER), [clause], "A tester", date(2025, 1, 1))
    rules = approved_rulebook(approval).arrangement.kinds["bills"].rules
    assert [len(rule.amendments) for rule in rules if rule.id == "late.days"] == [2]
