"""A finding cites the paragraph that fixed its deadline."""

import json

import pytest

from support import run_json

EXTENSION = {"extension_days": 60, "extension_notified_on": "2025-05-12"}


@pytest.mark.parametrize(
    ("event", "extension", "clause"),
    [
        ("natural_disaster", EXTENSION, "4.5.2, 4.5.3(3)"),
        ("retailer_insolvency", {}, "4.5.2, 4.5.3(3)"),
        ("retailer_insolvency", EXTENSION, "4.5.2, 4.5.3(3), 4.5.3(4)"),
    ],
)
def test_only_an_extension_that_counts_is_cited(tmp_path, event, extension, clause):
    document = {
        "arrangement": "multinet-2023",
        "kind": "pass_through",
        "event": event,
        "occurred_on": "2024-09-02",
        "notified_on": "2025-01-13",
        "decision": {"decided_on": "2025-05-26"} | extension,
    }
    path = tmp_path / "application.json"
    path.write_text(json.dumps(document), encoding="utf-8")
    [result] = run_json(path, "--all")[1]["documents"]
    assert [f["clause"] for f in result["findings"] if f["rule"] == "pass_through.decision"] == [clause]
