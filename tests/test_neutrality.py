"""The law lives in rules/ alone."""

import re

from support import ROOT
from validator.rulebooks.library import Library

GAS_WORDS = r"gas|tariffs?|haulage|multinet|ancillary|postcodes?|retailers?|[gmt]j|cpi|annexure|victorian?"


def words_of_the_law():
    library = Library()
    for name in library.folders:
        arrangement = library.rulebook(name).arrangement
        names = [*arrangement.kinds, *arrangement.tables]
        for kind in arrangement.kinds.values():
            names += [rule.id for rule in kind.rules]
            names += [fact for shape in (kind.shape, *kind.shape.descendants()) for fact in shape.facts]
        # A name of one word, such as `amount`, is plain English too.
        yield from (name for name in names if re.search(r"[_.]", name))


def test_the_program_holds_no_word_of_the_law():
    names = set(words_of_the_law()) - {"due_on", "as_at"}  # The list of duties has these as its own fields.
    assert {"dp.tariff", "gas_gj", "delivery_points"} <= names
    found = []
    for path in sorted((ROOT / "validator").rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        words = re.findall(rf"(?<![a-z])(?:{GAS_WORDS})(?![a-z])", text, re.IGNORECASE)
        words += names.intersection(re.findall(r"\w+", text) + re.findall(r"\w+(?:\.\w+)+", text))
        found += [f"{path.relative_to(ROOT)}: {word}" for word in words]
    assert found == []
