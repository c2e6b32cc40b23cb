"""A register of delivery points, and the tariff that clauses 2.3 and 4.2 give each one.

Gas is in MJ and shares are in per cent. No point is held on Tariff D under clause 4.2(c), so the register
needs no date.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from benchmark.data.sample import WRONG_SHARE, Sample, decimals, ids, words

TARIFFS = ("R", "C", "L", "D")
R, C, L, D = range(4)

YEARLY_LIMIT = 10_000_000
HOURLY_LIMIT = 10_000
TARIFF_L_FLOOR = 5_000_000
RESIDENTIAL_FLOOR = 50

# Each sort of point, and its share of the register. The last three lie on a limit or one step from it.
SORTS = {
    "household": 0.8825,
    "flats": 0.004,
    "business": 0.022,
    "factory": 0.0006,
    "tariff_l": 0.0004,
    "unmetered": 0.0005,
    "at_yearly_limit": 0.03,
    "at_hourly_limit": 0.03,
    "at_half_residential": 0.03,
}


@dataclass(frozen=True)
class Points:
    metered: np.ndarray
    gas: np.ndarray
    days: np.ndarray
    hourly_metered: np.ndarray
    max_hourly: np.ndarray
    residential: np.ndarray
    single_dwelling: np.ndarray
    was_on_l: np.ndarray
    last_6_months: np.ndarray
    next_6_months: np.ndarray


def right_tariff(points: Points, on_l_now: np.ndarray) -> np.ndarray:
    over_yearly_limit = points.gas * 365 > YEARLY_LIMIT * np.minimum(points.days, 365)
    over_hourly_limit = points.hourly_metered & (points.max_hourly > HOURLY_LIMIT)
    residential = (points.residential >= RESIDENTIAL_FLOOR) & points.single_dwelling
    large = np.maximum(points.last_6_months, points.next_6_months) > TARIFF_L_FLOOR
    keeps_l = on_l_now & points.was_on_l & large
    return np.select(
        [~points.metered, over_yearly_limit | over_hourly_limit, residential, keeps_l], [C, D, R, L], C
    )


def on_boundary(points: Points) -> np.ndarray:
    return (
        (points.gas * 365 == YEARLY_LIMIT * np.minimum(points.days, 365))
        | (points.hourly_metered & (points.max_hourly == HOURLY_LIMIT))
        | (points.residential == RESIDENTIAL_FLOOR)
        | (np.maximum(points.last_6_months, points.next_6_months) == TARIFF_L_FLOOR)
    )


def draw(random: np.random.Generator, rows: int) -> Points:
    drawn = random.choice(len(SORTS), rows, p=list(SORTS.values()))

    def among(*sorts: str) -> np.ndarray:
        return np.isin(drawn, [list(SORTS).index(sort) for sort in sorts])

    step = random.choice([-1, 0, 1], rows, p=[0.125, 0.75, 0.125])
    days = np.where(
        random.random(rows) < 0.04, random.integers(30, 365, rows), random.choice([365, 366], rows)
    )
    # Only a multiple of 73 days gives a limit in whole MJ. Other days give one just above a whole MJ.
    fifths = among("at_yearly_limit") & (random.random(rows) < 0.8)
    days = np.where(fifths, 73 * random.integers(1, 6, rows), days)

    yearly = np.select(
        [among("household"), among("factory"), among("tariff_l", "at_hourly_limit")],
        [
            random.lognormal(np.log(50_000), 0.5, rows),
            random.lognormal(np.log(30_000_000), 0.6, rows),
            random.uniform(6_000_000, 9_900_000, rows),
        ],
        random.lognormal(np.log(250_000), 1.0, rows),
    )
    limit = YEARLY_LIMIT * np.minimum(days, 365) // 365
    gas = np.where(among("at_yearly_limit"), limit + step, (yearly * days / 365).astype(np.int64))
    busiest_hour = (gas / days / 24 * random.uniform(2, 6, rows)).astype(np.int64)
    was_on_l = among("tariff_l")
    needs_hourly_meter = among("factory", "tariff_l", "at_yearly_limit", "at_hourly_limit") | (gas > limit)
    return Points(
        metered=~among("unmetered"),
        gas=gas,
        days=days,
        hourly_metered=needs_hourly_meter,
        max_hourly=np.where(among("at_hourly_limit"), HOURLY_LIMIT + step, busiest_hour),
        residential=np.select(
            [among("household", "flats"), among("at_half_residential"), among("business")],
            [100, RESIDENTIAL_FLOOR + step, random.choice([0, 0, 0, 10, 25, 40], rows)],
        ),
        single_dwelling=~among("flats"),
        was_on_l=was_on_l,
        last_6_months=was_on_l * (gas * random.uniform(0.4, 0.65, rows)).astype(np.int64),
        next_6_months=was_on_l * (TARIFF_L_FLOOR + random.choice([-400_000, 0, 1, 400_000], rows)),
    )


def generate(random: np.random.Generator, rows: int) -> Sample:
    points = draw(random, rows)
    assigned = right_tariff(points, on_l_now=points.was_on_l)
    mistaken = np.where(assigned == C, np.where(points.was_on_l, L, R), C)
    assigned = np.where(random.random(rows) < WRONG_SHARE, mistaken, assigned)
    table = pa.table(
        {
            "id": ids(random, rows, "53"),
            "assigned_tariff": words(assigned, TARIFFS),
            "metered": points.metered,
            "gas_gj": decimals(points.gas, 3, given=points.metered),
            "days_of_data": pa.array(points.days, mask=~points.metered),
            "hourly_metered": points.hourly_metered,
            "max_hourly_gj": decimals(points.max_hourly, 3, given=points.hourly_metered),
            "residential_share": decimals(points.residential, 2),
            "single_dwelling": points.single_dwelling,
            "tariff_l_at_2023_06_30": points.was_on_l,
            "gas_last_6_months_gj": decimals(points.last_6_months, 3, given=points.was_on_l),
            "gas_next_6_months_gj": decimals(points.next_6_months, 3, given=points.was_on_l),
        }
    )
    return Sample(table, assigned != right_tariff(points, on_l_now=assigned == L), on_boundary(points))
