import sys
from datetime import date
from pathlib import Path

import polars as pl
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem

from benchmark.peers.openfisca import bills, points
from benchmark.peers.openfisca.model import Row, Tariff, Zone, variable

BATCH_ROWS = 50_000
PERIOD = "year:2023-07"
RULES = {"points": points, "bills": bills}
# Each column is read straight into the type that OpenFisca keeps it in.
COLUMN_TYPES = {bool: pl.Boolean, int: pl.Int32, float: pl.Float32, date: pl.Date} | {
    choice: pl.Enum([member.name for member in choice]) for choice in (Tariff, Zone)
}


def system_of(rules) -> TaxBenefitSystem:
    system = TaxBenefitSystem([Row])
    system.load_parameters(str(Path(__file__).with_name("parameters")))
    system.add_variables(*(variable(name, kind) for name, kind in rules.INPUTS.items()))
    system.add_variables(
        *(variable(formula.__name__, kind, formula) for formula, kind in rules.FORMULAS.items())
    )
    return system


def read(rules, path: str) -> pl.DataFrame:
    """OpenFisca has no blanks, so a blank number is its default, 0."""
    types = {name: COLUMN_TYPES[kind] for name, kind in rules.INPUTS.items()}
    rows = pl.read_csv(path, schema_overrides={"id": pl.String} | types)
    return rows.with_columns(pl.selectors.numeric().fill_null(0), pl.selectors.enum().to_physical())


def judge(job: str, path: str) -> list[str]:
    rules, failed = RULES[job], []
    system = system_of(rules)
    for batch in read(rules, path).iter_slices(BATCH_ROWS):
        simulation = SimulationBuilder().build_default_simulation(system, batch.height)
        for name in rules.INPUTS:
            simulation.set_input(name, PERIOD, batch[name].to_numpy())
        passes = simulation.calculate("passes", PERIOD)
        failed += batch["id"].filter(~passes).to_list()
    return failed


if __name__ == "__main__":
    print("\n".join(judge(*sys.argv[1:])))
