"""The two paths agree on every finding, whatever the rules and the rows."""

import json
from collections import Counter
from random import Random

from both_paths import LISTINGS, agreed
from hypothesis import given, settings
from hypothesis import strategies as st
from typed_rules import RATES, RuleWriter, rows

from support import write_rules
from validator.documents.options import ReadOptions
from validator.rulebooks.library import Library


def saved(random, records):
    """As a document or as a table, which has no place for a row's sections and lists."""
    level = random.choice(["", "1", "2.5"])
    if random.random() < 0.6:
        document = {"arrangement": "trial", "kind": "ledger", "level": level, "rows": records}
        return (
            json.dumps(document | {"claims": [{"target": "r1"}]}, indent=1).encode(),
            "a.json",
            ReadOptions(),
        )
    names = [name for name in records[0] if name not in ("extra", "parts")]
    cells = (["" if record[name] is None else str(record[name]) for name in names] for record in records)
    text = "\n".join(map(",".join, [names, *cells]))
    return text.encode(), "a.csv", ReadOptions("trial", "ledger", {"level": level})


def outcomes_decided(folder, rule_random, row_seed, batch_rows, as_if_large):
    root = write_rules(folder, RuleWriter(rule_random).rules())
    (root / "trial" / "tables").mkdir()
    (root / "trial" / "tables" / "rates.yaml").write_text(RATES)
    library, random = Library(root), Random(row_seed)
    library.rulebook("trial")
    content, name, options = saved(random, list(rows(random, random.randint(1, 40))))
    batching = {"rows": batch_rows, "block_bytes": 150 * batch_rows, "as_if_large": as_if_large}
    listings = (LISTINGS[0], random.choice(LISTINGS[1:]))
    decided, (result, *_) = agreed(content, name, library, options, listings, **batching)
    return Counter(by_column=decided, **getattr(result, "counts", {}))


def test_the_paths_agree_and_the_columns_decide_most_rows(tmp_path_factory):
    seen = Counter()

    @settings(max_examples=50)
    @given(st.integers(0, 2**32), st.integers(0, 2**32), st.integers(1, 50), st.booleans())
    def agree(rule_seed, row_seed, batch_rows, as_if_large):
        folder = tmp_path_factory.mktemp("rules")
        seen.update(outcomes_decided(folder, Random(rule_seed), row_seed, batch_rows, as_if_large))

    agree()
    by_column = seen.pop("by_column")
    assert min(seen.values()) > 50
    assert by_column > 0.5 * seen.total()  # Some of the forms are there because only the reference has them.
