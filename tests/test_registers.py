"""Holds each shipped register to a list of clauses taken from the instrument itself."""

import pytest

from tests.support import ROOT
from validator.language.register import register
from validator.rulebooks.library import Library


@pytest.mark.parametrize("name", Library().folders)
def test_every_clause_is_encoded_or_explained(name):
    lines = (ROOT / "tests" / "registers" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    entries = register(Library().rulebook(name).arrangement)
    assert [entry.reference for entry in entries] == [line for line in lines if not line.startswith("#")]
    assert [entry.reference for entry in entries if entry.status == "neither"] == []
