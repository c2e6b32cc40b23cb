"""Whether a clause is approved, as the book and the reports tell it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import date
from enum import StrEnum

from validator.engine.findings import Result
from validator.errors import listed
from validator.values.dates import long_date


class State(StrEnum):
    APPROVED = "approved"
    CHANGED = "changed since"
    NOT_APPROVED = "not approved"


@dataclass(frozen=True)
class Standing:
    clause: str
    status: State
    by: str | None = None
    on: date | None = None
    changes: tuple[str, ...] = ()
    rows_added: int = 0  # To the tables that it uses. They disturb nothing.

    def __str__(self) -> str:
        if self.on is None:
            return self.status.value
        signed = f"approved by {self.by} on {long_date(self.on)}"
        return f"changed since it was {signed}" if self.status is State.CHANGED else signed

    def brief(self) -> dict[str, str | None]:
        on = self.on.isoformat() if self.on else None
        return {"clause": self.clause, "status": self.status.value, "by": self.by, "on": on}


def clause_of(reference: str) -> str:
    """A paragraph is approved with its clause."""
    return reference.partition("(")[0]


@dataclass(frozen=True, slots=True, kw_only=True)
class SignedResult(Result):
    """A result from a project that keeps approvals. Each of these is a `Standing.brief`."""

    approvals: list[dict[str, str | None]]


def with_standings(result: Result, standings: Sequence[Standing], references: Iterable[str]) -> Result:
    clauses = set(map(clause_of, references))
    if not (cited := [standing.brief() for standing in standings if standing.clause in clauses]):
        return result
    return SignedResult(**{f.name: getattr(result, f.name) for f in fields(Result)}, approvals=cited)


def in_brief(approvals: Sequence[dict[str, str | None]]) -> str:
    """One sentence, which opens with any clause that has changed."""
    names = {
        State.CHANGED: "changed since approval",
        State.APPROVED: "approved",
        State.NOT_APPROVED: "not approved",
    }
    clauses = {names[state]: [str(a["clause"]) for a in approvals if a["status"] == state] for state in names}
    return "; ".join(f"{listed(own)} {name}" for name, own in clauses.items() if own) + "."
