import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import register, run_json
from validator import ClausewiseError, limits
from validator.engine.judge import Case
from validator.readers.source import pointer
from validator.readers.structured import read_content, read_file
from validator.rulebooks.library import Library

JSON = """{
  "arrangement": "multinet-2023", "kind": "delivery_points", "as_at": "2025-03-01",
  "note": "a [bracket], a \\"quote\\": {and a brace}",
  "points": [
    {"id": "Café", "gas_gj": 15000, "days_of_data": 365,
     "assigned_tariff": "C"}
  ]
}
"""
YAML = """arrangement: multinet-2023
kind: delivery_points
as_at: 2025-03-01
points:
  - {id: Café, gas_gj: 15000, days_of_data: 365,
     assigned_tariff: C}
"""
SAMPLES = {"a.json": JSON, "a.yaml": YAML}
LIBRARY = Library()


def judge(content, file):
    source = read_content(content if isinstance(content, bytes) else content.encode(), file)
    return Case(source, *LIBRARY.identify(source)).result()


@pytest.mark.parametrize("file", SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_is_the_same_however_it_was_saved(file, line_end, encoding):
    (finding,) = judge(SAMPLES[file].replace("\n", line_end).encode(encoding), file).findings
    assert (finding.subject, finding.expected, finding.actual) == ("Café", "D", "C")
    assert (finding.path, finding.line) == ("/points/0/assigned_tariff", 6)


@pytest.mark.parametrize(
    ("file", "old", "new", "line", "cause"),
    [
        ("a.json", JSON, " \n", 1, "empty"),
        ("a.json", JSON, "[]", 1, "not a document"),
        ("a.json", '"C"}', '"C"},', 6, "trailing comma"),
        ("a.json", '"points"', '// rows\n"points"', 4, "comments"),
        ("a.json", '"C"}', "“C”}", 6, "curly"),
        ("a.json", '"C"}', '"C”}', 6, "curly"),
        ("a.json", '"points"', "“points”", 4, "curly"),
        ("a.json", '"points"', '"points”', 4, "curly"),
        ("a.json", '"C"}', '"C",\n}', 6, "trailing comma"),
        ("a.json", "15000", "15000 /* GJ */", 5, "comments"),
        ("a.json", '"C"}', '"C", "id": "b"}', 6, "lines 5 and 6"),
        ("a.json", '"C"}', '"C"}, {"id": "Café"}', 6, "first is on line 5"),
        ("a.json", "15000", "NaN", 5, "NaN is not a number"),
        ("a.json", "15000", "-Infinity", 5, "Infinity is not a number"),
        ("a.json", "15000", "1e999999999", 5, "exponent"),
        ("a.json", "15000", "1" * 61, 5, "60 digits"),
        ("a.json", "15000", "true", 5, "not a number"),
        ("a.json", "15000", "-1", 5, "at least"),
        ("a.json", "15000", "[" * 5000 + "]" * 5000, 5, "64 levels"),
        ("a.json", "Café", "x" * 1_000_001, 5, "1 MB"),
        ("a.json", "365", "1.5", 5, "whole"),
        ("a.json", "gas_gj", "gas_jg", 5, "Did you mean 'gas_gj'"),
        ("a.json", "2025-03-01", "2025-02-30", 2, "calendar"),
        ("a.json", "2025-03-01", "2101-01-01", 2, "2100"),
        ("a.json", "multinet", "multinot", 2, "no arrangement"),
        ("a.json", "delivery_points", "delivery", 2, "Did you mean 'delivery_points'"),
        ("a.yaml", YAML, "# nothing\n", 1, "empty"),
        ("a.yaml", "C}", "C, id: b}", 6, "lines 5 and 6"),
        ("a.yaml", "C}", "C}\n---\nkind: x", 8, "second YAML document"),
        ("a.json", JSON, f"```json\n{JSON}```", 1, "Markdown"),
        ("a.yaml", YAML, f"```yaml\n{YAML}```", 1, "Markdown"),
        ("a.yaml", "  - {", " " * 1_000_000 + "- {", 5, "line is longer than the limit of 1 MB"),
        ("a.yaml", "  - {", "\t- {", 5, "a tab"),
        ("a.yaml", "15000", ".nan", 5, "not a number"),
        ("a.yaml", "15000", "Infinity", 5, "not a number"),
        ("a.yaml", "15000", "true", 5, "not a number"),
        ("a.yaml", "15000", "1e999999999", 5, "exponent beyond the limit of 60"),
        ("a.yaml", "15000", "1e-61", 5, "exponent beyond the limit of 60"),
        ("a.yaml", "15000", "1" * 61, 5, "60 digits"),
        ("a.yaml", "2025-03-01", "2025-02-30", 3, "calendar"),
        ("a.yaml", "2025-03-01", "1899-12-31", 3, "1900 to 2100"),
        ("a.yaml", "points:", "note: |\n" + f"  {'x' * 1000}\n" * 1000 + "points:", 4, "1 MB"),
        ("a.yaml", "15000", "[" * 5000 + "]" * 5000, 5, "64 levels"),
        ("a.json", "Café", "é" * 2_000_001, 5, "1 MB"),
        ("a.json", "Café", "5.31E+09", 5, "digits were lost"),
        ("a.yaml", "Café", "5.31E+09", 5, "digits were lost"),
        ("a.yaml", "15000", "15,000", 5, "comma splits a number"),
        ("a.yaml", "15000", "!!python/object/apply:int ['1']", 5, "tag"),
        ("a.yaml", "15000", "&a [*a]", 5, "alias"),
        ("a.yaml", "15000", "[" * 65 + "]" * 65, 5, "64 levels"),
        ("a.yaml", "Café", "a\x1b", 5, "control character"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_bad_input_is_told_with_its_file_line_and_cause(file, old, new, line, cause):
    with pytest.raises(ClausewiseError) as caught:
        judge(SAMPLES[file].replace(old, new), file)
    (fault,) = caught.value.diagnostics
    assert (fault.file, fault.line) == (file, line)
    assert cause in fault.advice


@pytest.mark.parametrize("file", SAMPLES)
@pytest.mark.parametrize(
    ("old", "new"),
    [("15000", "9" * 60), ("15000", "1e60"), ("2025-03-01", "2100-12-31"), ("Café", "é" * 900_000)],
    ids=["digits", "exponent", "date", "length"],
)
def test_input_within_a_limit_is_judged(file, old, new):
    assert judge(SAMPLES[file].replace(old, new), file).findings[0].expected == "D"


@pytest.mark.parametrize("id_", ["0620", "12:30", "NO", "1.10", "0x1F"])
def test_yaml_keeps_an_id_as_written(id_):
    assert judge(YAML.replace("Café", id_), "a.yaml").findings[0].subject == id_


def test_yaml_merges_but_a_mapping_s_own_key_wins():
    data = read_content(b"a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}", "a.yaml").data
    assert data["b"] == {"x": "1", "y": "3"}


def test_the_first_of_several_merged_mappings_wins():
    assert read_content(b"<<: [{x: 1}, {x: 2, y: 3}]", "a.yaml").data == {"x": "1", "y": "3"}


def test_merge_keys_may_not_swell_a_file():
    keys = ", ".join(f"k{n}: 1" for n in range(1000))
    with pytest.raises(ClausewiseError, match="100 times"):
        read_content((f"- &a {{{keys}}}\n" + "- <<: *a\n" * 1000).encode(), "a.yaml")


@pytest.mark.parametrize("file", SAMPLES)
def test_non_breaking_spaces_lay_a_file_out_as_spaces_do(file):
    assert judge(SAMPLES[file].replace(" ", "\xa0"), file) == judge(SAMPLES[file], file)


def test_yaml_reads_an_exponent_with_no_point():
    assert judge(YAML.replace("15000", "2e3"), "a.yaml") == judge(YAML.replace("15000", "2000"), "a.yaml")


def test_aliases_may_not_swell_a_file():
    lines = ["a0: &a0 [x, x]", *(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]" for n in range(40))]
    with pytest.raises(ClausewiseError, match="100 times"):
        read_content("\n".join(lines).encode(), "a.yaml")


def test_a_file_past_the_size_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 10)
    (tmp_path / "a.json").write_bytes(JSON.encode())
    with pytest.raises(ClausewiseError, match="larger than"):
        read_file(tmp_path / "a.json")
    assert "larger than" in run_json("-", stdin=json.dumps(register()))[1]["errors"][0]["message"]


def test_a_pointer_escapes_as_rfc_6901_does():
    assert pointer(("a/b", 0, "m~n")) == "/a~1b/0/m~0n"


DAMAGE = st.binary(max_size=3) | st.text("{}[]\",:&*!?|>-#%<\\\n\t e.09u'", max_size=4).map(str.encode)


@pytest.mark.parametrize("file", SAMPLES)
@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, len(JSON)), st.integers(0, 6), DAMAGE), min_size=1, max_size=3))
def test_damaged_bytes_give_a_result_or_a_located_error(file, edits):
    content = bytearray(SAMPLES[file].encode())
    for start, length, damage in edits:
        content[start : start + length] = damage
    try:
        places = [(file, finding.line) for finding in judge(bytes(content), file).findings]
    except ClausewiseError as error:
        places = [(fault.file, fault.line) for fault in error.diagnostics]
    assert all(name == file and 1 <= line <= len(content.splitlines()) + 1 for name, line in places)
