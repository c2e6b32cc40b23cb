"""The pre-commit hook, run as pre-commit runs it: its entry, its args, and the files that it matches."""

import json
import re
from pathlib import Path

import pytest
import yaml

from support import FIXTURES, ROOT, register, run
from validator.readers import wrappers
from validator.readers.forms import SUFFIXES
from validator.readers.signatures import UNREADABLE_SUFFIXES

HOOK = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())[0]
WRONG = "id,assigned_tariff,gas_gj,days_of_data,max_hourly_gj,residential_share\na,C,15000,365,4,0\n"
UNRELATED = {
    "package.json": '{"name": "site", "scripts": {"ci": "clausewise list multinet-2023"}}',
    "tsconfig.json": '{// Strictly\n"strict": true,}',
    "pods.yaml": "kind: Pod\n---\nkind: Service\n",
    "pod.yml": "kind: Pod\n",
    "prices.yaml": "table: ancillary_prices\narrangement: multinet-2023\nrows: []\n",
    "staff.CSV": "id,year,name\n1,2024,a\n",
    "pom.xml": "<project><name>site</name></project>",
    "log.jsonl": '{"level": "info"}\n',
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def commit(files, *args):
    for name, text in files.items():
        Path(name).write_text(text)
    taken = [
        name for name in files if re.search(HOOK["files"], name) and not re.search(HOOK["exclude"], name)
    ]
    return run(*HOOK["entry"].split()[1:], *args, *taken)


def test_the_hook_takes_the_endings_that_check_reads_or_refuses_and_no_others():
    endings = re.fullmatch(r"\(\?i\)\\\.\((.*)\)\$", HOOK["files"])[1].split("|")
    assert {f".{ending}" for ending in endings} == {*SUFFIXES, *wrappers.SUFFIXES, *UNREADABLE_SUFFIXES}


def test_unrelated_files_are_named_and_stop_nothing():
    result = commit(UNRELATED)
    assert (result.exit_code, HOOK["verbose"]) == (0, True), result.stderr
    assert [name for name in UNRELATED if name not in result.stderr] == []


@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("a.CSV", WRONG, 2),
        ("a.tsv", "ID\tAssigned tariff\na\tC\n", 2),
        ("a.csv", (FIXTURES / "multinet-2023/tariff_v_billing-wrong-rows.csv").read_text(), 1),
        ("a.json", json.dumps(register(gas_gj=15000)), 1),
        ("a.json", json.dumps(register())[:-1], 2),
        ("a.json", json.dumps([register()]), 2),
        ("a.yaml", "arangement: multinet-2023\n", 2),
        ("a.xml", "<aseXML><CSVData>cut short", 2),
        ("a.yaml", "kind: delivery_points\n", 2),
    ],
)
def test_a_wrong_or_faulty_document_stops_the_commit(name, text, status):
    assert commit({name: text, "package.json": "{}"}).exit_code == status


def test_args_name_a_tables_kind_and_then_nothing_is_passed_over():
    args = ("--arrangement", "multinet-2023", "--kind", "delivery_points", "--set", "as_at=2025-03-01")
    assert [commit({"a.csv": text}, *args).exit_code for text in (WRONG, "x,y\n1,2\n")] == [1, 2]
