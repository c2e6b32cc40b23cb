import shutil

import pytest

from support import RULES, run, write_rules

RULE = """
document parcel "A parcel"
fact price is measured in dollars
fact fee is measured in dollars
fact fragile is yes or no
clause 1 "Fees"
decide right_fee
  when price exceeds $100 and fragile then price * 3% rounded to the nearest $0.10
  otherwise $2
rule fee.amount "The fee is right."
  requires fee is right_fee or else "Over {$7 + $1} is only wording."
"""
EXAMPLES = {
    "at the limit": "price is $100, fragile is yes, fee is $2",
    "over the limit, rounding down": "price is $101, fragile is yes, fee is $3",
    "rounding up": "price is $106, fragile is yes, fee is $3.20",
    "not fragile": "price is $500, fragile is no, fee is $2",
}


def mutate(tmp_path, without=(), mark=""):
    examples = [
        f'example "{t}" given {facts} expect pass' for t, facts in EXAMPLES.items() if t not in without
    ]
    return run("test", "--mutate", write_rules(tmp_path, RULE + "\n".join([mark, *examples])))


def survivors(result):
    return {line.partition("notices if ")[2] for line in result.stdout.splitlines() if "  survivor  " in line}


def test_examples_on_every_boundary_leave_no_survivor(tmp_path):
    result = mutate(tmp_path)
    # Two nudges for each of three numbers, two steps and two directions of rounding, two operators.
    assert "12 changes tried: 12 noticed" in result.stdout
    assert result.exit_code == 0


@pytest.mark.parametrize(
    ("removed", "expected"),
    [
        (["at the limit"], {"'exceeds' is 'is at least'.", "'$100' is '$99'."}),
        (["at the limit", "not fragile"], {"'and' is 'or'.", "'$2' is '$3'.", "'$2' is '$1'."}),
        (["rounding up"], {"'rounded to the nearest' is 'rounded down to the nearest'.", "'$0.10' is '$1'."}),
    ],
)
def test_a_removed_example_leaves_survivors(tmp_path, removed, expected):
    result = mutate(tmp_path, removed)
    assert survivors(result) >= expected
    assert "main.rules:9:" in result.stdout
    assert result.exit_code == 1


def test_a_mark_excuses_only_the_change_that_it_quotes(tmp_path):
    marked = RULE.replace("rule fee", 'unchanged if "exceeds" were "is at least" because "A test."\nrule fee')
    examples = [f'example "{t}" given {facts} expect pass' for t, facts in list(EXAMPLES.items())[1:]]
    result = run("test", "--mutate", write_rules(tmp_path, marked + "\n".join(examples)))
    assert survivors(result) == {"'$100' is '$99'."}
    assert "1 marked" in result.stdout


def test_a_mark_that_matches_nothing_is_stale(tmp_path):
    result = mutate(tmp_path, mark='unchanged if "exceeds" were "is at least" because "Not so."')
    assert "  stale  " in result.stdout
    assert result.exit_code == 1


def test_removing_a_shipped_boundary_example_is_found(tmp_path):
    folder = tmp_path / "multinet-2023"
    folder.mkdir()
    for name in ("01-arrangement.rules", "02-delivery-points.rules", "02-delivery-points.examples"):
        shutil.copy(RULES / "multinet-2023" / name, folder)
    before = survivors(run("test", "--mutate", folder))
    path = folder / "02-delivery-points.examples"
    blocks = path.read_text(encoding="utf-8").split("\n\n")
    path.write_text(
        "\n\n".join(b for b in blocks if "exactly at the hourly limit" not in b), encoding="utf-8"
    )
    assert "'exceeds' is 'is at least'." in survivors(run("test", "--mutate", folder)) - before
