"""Checking one arrangement's document does not load the others."""

import builtins
import io
import os
from pathlib import Path

import pytest

from support import FIXTURES, RULES, run_json, write_document, write_rules

ORDERS = """
document order "An order"
fact price is measured in dollars
clause 1
rule order.price "No order is dear." requires price is at most $9 or else "Too dear."
"""


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """The files that are opened. The cache starts empty, so that whatever is loaded must be read."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    paths = []

    def recording(real):
        def record(file, *arguments, **options):
            if isinstance(file, str | os.PathLike):
                paths.append(Path(file).resolve())
            return real(file, *arguments, **options)

        return record

    for module in (builtins, io, os):
        monkeypatch.setattr(module, "open", recording(module.open))
    return paths


def arrangements_among(paths, root):
    root = root.resolve()
    return {path.relative_to(root).parts[0] for path in paths if root in path.parents} - {"common"}


def test_a_fault_in_another_arrangement_is_never_read(tmp_path, opened):
    rules = write_rules(tmp_path / "rules", ORDERS, "sound")
    write_rules(rules, "rule with no sense", "faulty")

    def check(name):
        document = write_document(tmp_path / "order.json", {"arrangement": name, "kind": "order", "price": 9})
        opened.clear()
        return run_json(document, "--rules", rules)

    status, report = check("sound")
    assert (status, report["verdict"], report["errors"]) == (0, "pass", [])
    assert (arrangements_among(opened, rules), arrangements_among(opened, RULES)) == ({"sound"}, set())

    status, _ = check("faulty")
    assert (status, arrangements_among(opened, rules)) == (2, {"faulty"})


def test_one_shipped_arrangement_is_read_without_the_rest(opened):
    status, _ = run_json(FIXTURES / "multinet-2018" / "capex_sharing-penalty-halved.yaml")
    assert (status, arrangements_among(opened, RULES)) == (1, {"multinet-2018"})
