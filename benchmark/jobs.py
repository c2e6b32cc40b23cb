"""The two jobs that are measured."""

from dataclasses import dataclass

ARRANGEMENT = "multinet-2023"


@dataclass(frozen=True)
class Job:
    name: str
    title: str
    kind: str
    rows: int  # In Multinet's whole network, for one year.


JOBS = {
    "points": Job("points", "delivery points", "delivery_points", 720_000),
    "bills": Job("bills", "Tariff R and C lines", "statement_of_charges", 4_300_000),
}
