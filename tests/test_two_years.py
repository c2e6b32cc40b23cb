"""From last year's price list to this year's dispute. Every price here is made up."""

import csv
import json
import shutil
from decimal import ROUND_HALF_UP, Decimal

import yaml

from support import FIXTURES, run, run_json

# CPI rose from 96.81 to 100.32 and X is -1%, so the cap is a rise of 4.662%. At 4.66%, the base charge of
# $0.22 a day would round up to $0.2303, which is 4.68% more on much of the revenue.
RISE = Decimal("1.0465")
SOURCE = ("--source", "Made up")


def test_prices_are_recorded_proposed_passed_recorded_billed_and_disputed(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FIXTURES / "two-years", tmp_path / "project"))
    folder = tmp_path / "project"
    bill = ("bill-2026-09.csv", "--profile", "billing.toml")
    assert run("check", *bill).exit_code == 3
    (folder / "clausewise.toml").write_text('data = "record"\n', encoding="utf-8")

    price_list = ("--arrangement", "multinet-2023", "--table", "haulage_prices", "--set", "year=2025/26")
    assert run("record", "made-up-prices-2025-26.csv", *price_list, *SOURCE).exit_code == 0

    starter = run("template", "multinet-2023", "tariff_proposal", "--year", "2026/27").stdout
    draft = json.loads(starter, parse_float=str)
    brought = yaml.safe_load((folder / "quantities-2026-27.yaml").read_text(encoding="utf-8"))
    quantities = {(r["tariff"], r["zone"], r["component"]): r["quantity"] for r in brought["haulage"]}
    for row in draft["haulage"]:
        row["quantity"] = quantities.pop((row["tariff"], row["zone"], row["component"]))
    assert quantities == {}
    draft |= {"x_factor": "-1%", "submitted_on": "2026-03-27"}
    (folder / "draft.json").write_text(json.dumps(draft), encoding="utf-8")
    assert run("fill", "--suggest", "draft.json", "--output", "proposal.json").exit_code == 0
    for row in json.loads((folder / "proposal.json").read_text(encoding="utf-8"), parse_float=str)["haulage"]:
        risen = (Decimal(row["previous"]) * RISE).quantize(Decimal("0.0001"), ROUND_HALF_UP)
        assert Decimal(row["proposed"]) == risen
    assert run_json("proposal.json")[1]["verdict"] == "pass"

    assert run("record", "proposal.json", *SOURCE).exit_code == 0
    assert run("check", *bill).exit_code == 1
    disputes = csv.DictReader(run("export", "disputes", *bill).stdout.splitlines())
    # Sixty days: $13.812 and $83.8351 for a house's 20 GJ; $22.602 and $481.8665 for a business's 400 GJ.
    assert [(row["Customer"], row["expected"], row["difference"]) for row in disputes] == [
        ("Laundry", "504.47", "50.45"),
        ("House 2", "97.65", "10.00"),
    ]
