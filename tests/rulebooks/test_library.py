"""Tables, added data and the cache."""

import pytest

from support import write_document
from validator import ClausewiseError
from validator.language import assembler
from validator.rulebooks import library

PRICED = """
table rates of rate, dated fact price is measured in dollars end
fact day is a date  fact charged is measured in dollars
rule bill.price "Right." requires charged is price from rates on day or else "Wrong."
"""
DEADLINE = """
use common/calendar
fact day is a date
define due as 1 business day after day
report due
rule bill.first "Soon." requires due is after day or else "No."
rule bill.second "Soon." requires due is after day or else "No."
"""
LIMITED = 'fact size is a number rule bill.small "Tiny enough." requires size is at most {} or else "Big."'


def table(folder, name, *rows):
    folder.mkdir(parents=True, exist_ok=True)
    write_document(folder / f"{name}.json", {"table": name, "source": "Made up", "rows": rows})
    return folder


def rate(first, last, price):
    return {"from": first, "to": last, "price": price}


@pytest.fixture
def own_tables(tmp_path):
    rows = rate("2024-01-01", "2024-06-30", 1), rate("2024-07-01", "2024-12-31", 2)
    return table(tmp_path / "rules" / "trial" / "tables", "rates", *rows)


@pytest.mark.usefixtures("own_tables")
def test_a_dated_row_holds_on_both_its_ends_and_no_further(judge):
    days = ("2023-12-31", "2024-01-01", "2024-06-30", "2024-07-01", "2024-12-31", "2025-01-01")
    findings = [judge(PRICED, day=day, charged=1).findings[0] for day in days]
    assert [finding.expected for finding in findings] == [None, "1.00", "1.00", "2.00", "2.00", None]
    assert (findings[-1].outcome, findings[-1].missing) == ("unknown", ["rates"])
    assert findings[-1].message == "The record of rates has nothing for 1 January 2025."


@pytest.mark.usefixtures("own_tables")
def test_added_rows_extend_and_correct_a_table_for_that_run_alone(judge, tmp_path):
    data = table(tmp_path / "data", "rates", rate("2024-12-01", "2025-06-30", 3))
    days = ("2024-11-30", "2024-12-01", "2025-01-01")
    prices = [judge(PRICED, data, day=day, charged=1).findings[0].expected for day in days]
    assert prices == ["2.00", "3.00", "3.00"]
    assert judge(PRICED, day="2025-01-01", charged=3).verdict == "unknown"


def test_added_rows_must_not_contradict_each_other(judge, tmp_path):
    rows = rate("2025-01-01", "2025-06-30", 3), rate("2025-06-30", "2025-12-31", 4)
    with pytest.raises(ClausewiseError, match=r"rates\.json:\d+.*same days"):
        judge(PRICED, table(tmp_path / "data", "rates", *rows))


def test_every_finding_that_rests_on_an_unconfirmed_holiday_says_so(judge):
    result = judge(DEADLINE, day="2027-09-23")
    assert result.values == {"due": "2027-09-27"}
    notes = [*result.notices, *(finding.message for finding in result.findings)]
    assert ["unconfirmed holiday, 24 September 2027" in note for note in notes] == [True] * 3


@pytest.mark.parametrize(("status", "due"), [("proclaimed", "2027-09-27"), ("cancelled", "2027-09-24")])
def test_added_data_settles_an_unconfirmed_holiday(judge, tmp_path, status, due):
    row = {"date": "2027-09-24", "name": "Grand Final Friday", "status": status}
    result = judge(DEADLINE, table(tmp_path / "data", "public_holidays", row), day="2027-09-23")
    assert (result.values, result.notices) == ({"due": due}, [])


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(library, "_recent", {})
    return tmp_path / "cache" / "clausewise"


def test_unchanged_rules_are_not_checked_again(judge, monkeypatch):
    first = judge(LIMITED.format(5), size=6)
    monkeypatch.delattr(assembler, "assemble")
    library._recent.clear()
    assert judge(LIMITED.format(5), size=6) == first
    monkeypatch.delattr(library, "cached")  # Nor are they loaded again by the same program.
    assert judge(LIMITED.format(5), size=6) == first


def test_a_changed_rule_file_is_noticed(judge):
    assert [judge(LIMITED.format(limit), size=6).verdict for limit in (5, 7, 5)] == ["fail", "pass", "fail"]


def test_a_changed_table_is_noticed(judge, own_tables):
    assert judge(PRICED, day="2024-01-01", charged=1).verdict == "pass"
    table(own_tables, "rates", rate("2024-01-01", "2024-12-31", 9))
    assert judge(PRICED, day="2024-01-01", charged=1).verdict == "fail"


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda entry: entry[:200], lambda entry: entry.replace(b"Tiny", b"Tinz")],
    ids=["empty", "cut short", "still readable"],
)
def test_a_damaged_entry_is_rebuilt(judge, cache, damage):
    first = judge(LIMITED.format(5), size=1)
    (entry,) = (path for path in cache.iterdir() if b"Tiny" in path.read_bytes())
    entry.write_bytes(damage(entry.read_bytes()))
    library._recent.clear()
    assert judge(LIMITED.format(5), size=1) == first


def test_a_cache_folder_that_cannot_be_made_is_done_without(judge, cache):
    cache.parent.write_text("A file is in the way.")
    assert judge(LIMITED.format(5), size=6).verdict == "fail"


def test_a_cache_folder_that_cannot_be_written_is_done_without(judge, cache):
    cache.mkdir(mode=0o500, parents=True)
    assert judge(LIMITED.format(5), size=6).verdict == "fail"


def test_a_cache_folder_that_others_can_write_to_is_not_used(judge, cache):
    cache.mkdir(parents=True)
    cache.chmod(0o777)
    assert judge(LIMITED.format(5), size=6).verdict == "fail"
    assert not list(cache.iterdir())
