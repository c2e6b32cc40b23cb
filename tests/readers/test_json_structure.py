"""Repeated keys, depth and lines are told from the text, whose strings may look like structure."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from validator import ClausewiseError, limits
from validator.readers.json_reader import read_json

TEXTS = st.text('\\"[]{}:, é\nu', max_size=6)
VALUES = st.recursive(
    TEXTS | st.none(), lambda inner: st.lists(inner) | st.dictionaries(TEXTS, inner), max_leaves=8
)


@given(VALUES, st.booleans())
def test_sound_json_is_read_whatever_its_strings_hold(value, escaped):
    assert read_json(json.dumps(value, ensure_ascii=escaped), "a.json").data == value


@given(TEXTS, VALUES, VALUES, VALUES)
def test_a_repeated_key_is_refused_whatever_stands_around_it(key, first, second, before):
    once, twice = (f"{json.dumps(key, ensure_ascii=v is first)}: {json.dumps(v)}" for v in (first, second))
    with pytest.raises(ClausewiseError, match="appears twice, on lines 1 and 2"):
        read_json(f"[{json.dumps(before)}, {{{once},\n{twice}}}]", "a.json")


@given(st.lists(st.none() | TEXTS, min_size=limits.NESTING, max_size=limits.NESTING), TEXTS)
def test_the_limit_on_depth_is_exact(keys, text):
    value = text
    for key in keys:
        value = [text, value] if key is None else {key: value}
    assert read_json(json.dumps(value), "a.json").data == value
    with pytest.raises(ClausewiseError, match="nested more deeply"):
        read_json(json.dumps([[], value]), "a.json")


def test_every_row_of_a_long_list_has_its_own_line():
    rows = ",\n".join(json.dumps({"id": "x" * (row % 90)}) for row in range(500))
    source = read_json(f"[\n{rows}]", "a.json")
    assert [source.line_of((row, "id")) for row in range(500)] == list(range(2, 502))
