"""Each fixtures/ARRANGEMENT/NAME.* is judged as tests/fixtures_expected/ARRANGEMENT/NAME.json says.

That file gives the `working` behind its figures, the `verdict`, every finding that is not a pass
(its rule, subject and outcome, and any other field to compare), and some of the reported `values`.
It may add `arguments` for `check`.
"""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from support import FIXTURES, ROOT, run_json
from validator.rulebooks.library import Library

EXPECTED = ROOT / "tests" / "fixtures_expected"
LIBRARY = Library()
DOCUMENTS = sorted(path for name in LIBRARY.folders for path in (FIXTURES / name).glob("[!.]*"))
STATUS = {"pass": 0, "review": 0, "fail": 1, "unknown": 3}


def expectation_file(document):
    return EXPECTED / document.parent.name / f"{document.stem}.json"


def expectation(document):
    return json.loads(expectation_file(document).read_text(encoding="utf-8"))


def kind_of(document):
    return document.stem.partition("-")[0]


def identity(finding):
    return finding["rule"], finding["subject"], finding["outcome"]


@pytest.mark.parametrize("document", DOCUMENTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_fixture_is_judged_as_worked_out(document, monkeypatch):
    monkeypatch.chdir(ROOT)
    expected = expectation(document)
    status, report = run_json(document, *expected.get("arguments", []))
    assert report["errors"] == []
    [result] = report["documents"]
    assert (result["arrangement"], result["kind"]) == (document.parent.name, kind_of(document))
    assert Counter(map(identity, result["findings"])) == Counter(map(identity, expected["findings"]))
    found = {identity(finding): finding for finding in result["findings"]}
    for finding in expected["findings"]:
        assert {field: found[identity(finding)][field] for field in finding} == finding
    assert {name: result["values"].get(name) for name in expected["values"]} == expected["values"]
    assert (result["verdict"], status) == (expected["verdict"], STATUS[expected["verdict"]])


def test_fixtures_and_expectations_pair_off():
    assert sorted(map(expectation_file, DOCUMENTS)) == sorted(EXPECTED.glob("*/*.json"))


@pytest.mark.parametrize("name", LIBRARY.folders)
def test_every_kind_has_a_passing_and_a_failing_fixture(name):
    shown = {(kind_of(path), expectation(path)["verdict"]) for path in DOCUMENTS if path.parent.name == name}
    kinds = LIBRARY.rulebook(name).arrangement.kinds
    assert {(kind, verdict) for kind in kinds for verdict in ("pass", "fail")} - shown == set()


def test_example_data_settles_the_review():
    document = FIXTURES / "multinet-2023" / "tariff_proposal-needs-later-prices.yaml"
    status, report = run_json(document, "--data", FIXTURES / "example-data")
    assert (status, report["verdict"]) == (0, "pass")


def run_demo(commands):
    environment = os.environ | {"PATH": f"{commands}{os.pathsep}{os.environ['PATH']}"}
    command = ["sh", FIXTURES / "demo.sh"]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_demo_shows_made_up_prices_a_dispute_and_an_audit():
    demo = run_demo(Path(sys.executable).parent)
    assert (demo.returncode, "MADE UP" in demo.stdout, "554.92,504.47,50.45" in demo.stdout) == (
        0,
        True,
        True,
    )
    assert "table-8-1-usage" in demo.stdout


def test_demo_fails_if_everything_passes(tmp_path):
    (tmp_path / "clausewise").write_text("#!/bin/sh\nexit 0\n")
    (tmp_path / "clausewise").chmod(0o755)
    demo = run_demo(tmp_path)
    assert (demo.returncode, demo.stderr) == (1, "The demo expected exit status 1, not 0.\n")
