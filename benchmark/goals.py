"""The goals, and how near each one a run came."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass

from benchmark.cold import ColdCheck
from benchmark.contenders import Race

MIB = 2**20
COMPARISONS = {"at least": operator.ge, "at most": operator.le, "under": operator.lt}


@dataclass(frozen=True)
class Goal:
    measure: str
    measured: float
    comparison: str
    limit: float

    @property
    def met(self) -> bool:
        return COMPARISONS[self.comparison](self.measured, self.limit)


def race_goals(race: Race) -> Iterator[Goal]:
    ours = race.clausewise.run
    yield Goal("Wrong answers", race.clausewise_json.wrong_answers, "at most", 0)
    yield Goal("Speed, times zen-engine's", race.zen_engine.run.seconds / ours.seconds, "at least", 10)
    yield Goal("Speed, times OpenFisca's", race.openfisca.run.seconds / ours.seconds, "at least", 1)
    yield Goal("Time, times the bare read's", ours.seconds / race.bare_read.run.seconds, "at most", 3)
    yield Goal("Peak memory, MiB", ours.peak_bytes // MIB, "under", 1024)
    yield Goal(
        "Time, times that for a tenth of the rows",
        ours.seconds / race.clausewise_tenth.run.seconds,
        "at most",
        12,
    )


def cold_goal(cold: ColdCheck) -> Goal:
    return Goal(
        "Time, times check-jsonschema's",
        cold.clausewise.seconds / cold.check_jsonschema.seconds,
        "at most",
        1,
    )
