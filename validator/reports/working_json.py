"""The working behind findings, as JSON: `check`'s own output, with more in each finding."""

import json
from collections.abc import Iterable
from dataclasses import asdict

from validator.explain.working import Working
from validator.reports.json_report import outline
from validator.reports.run import Run


def working_json(run: Run, workings: Iterable[Working]) -> str:
    """`run` holds the one document that the workings are of, or the errors that stopped it."""
    report = outline(run, [fields.pop("finding") | fields for fields in map(asdict, workings)])
    return json.dumps(report, indent=2)
