"""The two jobs that are measured."""

from dataclasses import dataclass

ARRANGEMENT = "multinet-2023"


@dataclass(frozen=True)
class Job:
    name: str
    title: str
    kind: str
    rows: int  # In Multinet's whole network, for one year.
    cross_checks: int = 0  # How many every row passes, besides the rule that is marked.


JOBS = {
    "points": Job("points", "Classify delivery points", "delivery_points", 720_000),
    "bills": Job("bills", "Re-bill Tariff R and C lines", "statement_of_charges", 4_300_000, cross_checks=2),
}
