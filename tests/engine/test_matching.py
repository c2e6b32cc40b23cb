"""Looking rows up through an index finds what going over the whole list finds."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import load_rules
from validator.engine.evaluator import Evaluator
from validator.engine.judge import Case
from validator.engine.matching import LONG_LIST
from validator.readers.source import Source

# Both rules mean the same, but the second does not open with the match, so no index serves it.
RULES = """
document bill "A bill"
clause 1
list lines of line keyed by id
  fact id is text  fact site is text  fact wanted is text  fact live is yes or no
end
rule bill.indexed for each line "Few."
  requires number of (each other in lines where other's site is wanted and other's live) is at most 2
    or else "Many."
rule bill.scanned for each line "Few."
  requires number of (each other in lines where other's live and other's site is wanted) is at most 2
    or else "Many."
"""
SITES = st.sampled_from([*"abcdefgh", None])
LINE = st.fixed_dictionaries({"site": SITES, "wanted": SITES, "live": st.sampled_from([True, False, None])})


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    rulebook = load_rules(tmp_path_factory.mktemp("rules"), RULES)

    def of(lines):
        rows = [{"id": str(number), **line} for number, line in enumerate(lines)]
        source = Source("bill", {"arrangement": "trial", "kind": "bill", "lines": rows})
        return Case(source, rulebook, rulebook.arrangement.kind("bill"))

    return of


@settings(max_examples=25)
@given(st.lists(LINE, min_size=LONG_LIST, max_size=LONG_LIST + 5))
def test_the_index_changes_no_outcome(case, lines):
    bill = case(lines)
    indexed, scanned = ([(r.outcome, set(r.gaps)) for r in bill.rulings(rule)] for rule in bill.kind.rules)
    assert indexed == scanned


def test_the_work_grows_with_the_rows_and_not_with_their_square(case, monkeypatch):
    bill = case([{"site": str(n), "wanted": str(n + 1), "live": True} for n in range(200)])
    reads, read = [], Evaluator.read
    monkeypatch.setattr(Evaluator, "read", lambda *arguments: reads.append(1) or read(*arguments))
    assert {ruling.outcome for ruling in bill.rulings(bill.kind.rules[0])} == {"pass"}
    assert len(reads) < 10 * 200
