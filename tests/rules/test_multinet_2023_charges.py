"""Bills against an independent calculation, which goes day by day."""

from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import validator

# Annexure B, metropolitan: the base charge, then each block's size and price.
TARIFFS = {
    "R": ("0.1973", ["0.05", "0.05", "0.05", "0.10"], ["9.5923", "6.4104", "3.1079", "1.5904", "1.1933"]),
    "C": ("0.3254", ["0.25", "0.75", "0.50", "3.5"], ["4.3050", "2.5338", "1.4159", "0.8224", "0.2583"]),
    "L": ("0", ["5"], ["0.5791", "0.1413"]),
}


def cents(dollars):
    return int(dollars * 100 + Fraction(1, 2))


def parts_of_charge(tariff, read_on, days, gas, rolling, peak):
    base, sizes, prices = TARIFFS[tariff]
    standing = volume = Fraction(0)
    for offset in range(1, days + 1):
        standing += Fraction(base)
        if tariff == "L":
            in_peak = 6 <= (read_on + timedelta(offset)).month <= 9
            standing += peak * Fraction("1.9255") if in_peak else rolling * Fraction("0.6437")
        left = gas / days
        for size, price in zip([*map(Fraction, sizes), left], prices, strict=True):
            volume += min(left, size) * Fraction(price)
            left -= min(left, size)
    return standing, volume


@settings(max_examples=60)
@given(
    tariff=st.sampled_from("RCL"),
    read_on=st.dates(date(2023, 6, 30), date(2024, 4, 1)),
    days=st.integers(1, 90),
    megajoules=st.integers(0, 30_000) | st.integers(0, 900_000),
    rolling=st.integers(0, 9),
    peak=st.integers(0, 9),
)
def test_only_the_two_ways_of_rounding_pass(tariff, read_on, days, megajoules, rolling, peak):
    standing, volume = parts_of_charge(tariff, read_on, days, Fraction(megajoules, 1000), rolling, peak)
    right = cents(standing + volume)
    line = {"tariff": tariff, "zone": "metro", "from": read_on, "to": read_on + timedelta(days)}
    line |= {"gas_gj": f"{megajoules}e-3", "rolling_mhq_gj": rolling, "peak_mhq_gj": peak}
    tried = range(right - 2, right + 3)
    lines = [line | {"id": str(amount), "charged": f"{amount}e-2"} for amount in tried]

    result = validator.check({"arrangement": "multinet-2023", "kind": "statement_of_charges", "lines": lines})

    wrong = set(tried) - {right, cents(standing) + cents(volume)}
    findings = [
        f for f in result.findings if f.rule != "charge.demand"
    ]  # The hours drawn may not fit the gas.
    assert {(int(f.subject), f.outcome, Fraction(f.expected) * 100) for f in findings} == {
        (amount, "fail", right) for amount in wrong
    }
    assert Fraction(result.values["overcharged"]) * 100 == sum(max(amount - right, 0) for amount in wrong)


@pytest.mark.parametrize(
    ("arrangement", "year"), [("multinet-2023", 2023), ("multinet-2018", 2022), ("multinet-2013", 2015)]
)
def test_the_sums_say_how_many_rows_were_not_priced(arrangement, year):
    def values(*lines):
        document = {"arrangement": arrangement, "kind": "statement_of_charges", "lines": list(lines)}
        return validator.check(document).values

    priced = {"id": "1", "tariff": "R", "zone": "metro", "gas_gj": 20, "charged": 999}
    priced |= {"from": f"{year}-07-10", "to": f"{year}-09-08"}
    unpriced = priced | {"id": "2", "gas_gj": None}
    assert set(values(priced)) == {"overcharged", "undercharged"}
    assert values(priced, unpriced) == {**values(priced), "unpriced_rows": "1"}
    assert values(unpriced) == {"unpriced_rows": "1"}
