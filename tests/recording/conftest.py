import pytest

from support import run
from validator.rulebooks.library import Library
from validator.values.display import for_programs


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "record"


@pytest.fixture
def record(data):
    return lambda file, *more, source="A decision": run(
        "record", file, "--source", source, "--data", data, *more
    )


@pytest.fixture
def record_sheet(record, tmp_path):
    def record_text(
        text, *more, table="haulage_prices", year="2024/25", arrangement="multinet-2023", **named
    ):
        (file := tmp_path / "list.csv").write_text(text, encoding="utf-8")
        dates = ["--set", f"year={year}"] if year else []
        return record(file, "--arrangement", arrangement, "--table", table, *dates, *more, **named)

    return record_text


@pytest.fixture
def held(data):
    """A table's figures on a day, by their keys."""

    def on(day, table="haulage_prices", arrangement="multinet-2023"):
        rows = Library(data=data).rulebook(arrangement).tables[table]
        found = {"/".join(key): rows.find(key, day) for key in rows.by_key}
        type_ = rows.shape.facts["price"].type
        return {key: for_programs(row.values["price"], type_) for key, row in found.items() if row}

    return on


@pytest.fixture
def contents(data):
    return lambda: {path.name: path.read_bytes() for path in data.iterdir()} if data.exists() else None
