"""What many tests need: the command, and small arrangements of their own."""

import json
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from validator.cli import cli
from validator.rulebooks.library import Library

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
RULES = ROOT / "rules"

HEADING = 'arrangement "A test" source "Made up" years begin on 1 July\n'


def run(*arguments, stdin=None):
    """The command, in this process. The result has exit_code, stdout and stderr."""
    return CliRunner().invoke(cli, [str(word) for word in arguments], input=stdin, catch_exceptions=False)


def run_json(*arguments, stdin=None):
    """`check`'s exit status and its JSON output."""
    result = run("check", "--format", "json", *arguments, stdin=stdin)
    return result.exit_code, json.loads(result.stdout)


def run_process(*arguments, **options):
    """The command, in a process of its own."""
    command = [sys.executable, "-m", "validator", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=False, **options)


def write_rules(root, text, name="trial", heading=HEADING):
    """Lay out an arrangement of one file under `root`, and return `root`."""
    (root / name).mkdir(parents=True, exist_ok=True)
    (root / name / "main.rules").write_text(heading + text, encoding="utf-8")
    return root


def load_rules(root, text, name="trial"):
    return Library(write_rules(root, text, name)).rulebook(name)


def write_document(path, document):
    path.write_text(json.dumps(document, indent=2), encoding="utf-8")
    return path


def register(**point):
    """A register of one business on Tariff C, which passes unless `point` changes it."""
    usual = {"id": "a", "assigned_tariff": "C", "gas_gj": 4000, "days_of_data": 365, "max_hourly_gj": 4}
    points = [usual | {"residential_share": 0} | point]
    return {
        "arrangement": "multinet-2023",
        "kind": "delivery_points",
        "as_at": "2025-03-01",
        "points": points,
    }
