"""Bills with no plant against the results of NREL's REopt."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from sites import solve
from tariffs import billed, hours_from

from headframe.site.patch import without_nulls
from headframe.site.urdb import with_urdb

BILLS = {
    "bills": ["declining_tiers", "lookback_months", "coincident_peak", "tou_2023", "tou_2024"],
    "more_bills": ["rising_tou_demand_tiers", "lookback_range", "fpl_energy_tiers", "february_2023", "february_2024"],
}


def as_tariff(keys, year):
    if "urdb" in keys:
        return keys
    ratchet = None
    if share := keys.get("lookback_fraction"):
        ratchet = {"share": share, "months": keys.get("lookback_months"), "previous_months": keys.get("lookback_range")}
    energy, demand = (
        {str(month): {"price": price, "when": {"months": [month]}} for month, price in enumerate(keys[rates], 1)}
        for rates in ("monthly_energy_rates", "monthly_demand_rates")
    )
    starts = pd.date_range(f"{year}-01-01", periods=8760, freq="h").to_pydatetime()
    peaks = zip(keys.get("coincident_hours", ()), keys.get("coincident_rates", ()), strict=True)
    return {
        "energy": energy,
        "demand": {month: charge | {"ratchet": ratchet} for month, charge in demand.items()},
        "coincident": {str(hours): {"price": price, "times": [starts[h - 1] for h in hours]} for hours, price in peaks},
    }


def bill(folder, tariff, load, year, **keys):
    site = {"carriers": {"power": {"unit": "kW", "demand": "load"}}}
    site["supplies"] = {"grid": {"carrier": "power", "tariff": tariff, **keys.pop("supply", {})}}
    horizon = hours_from(f"{year}-01-01", len(load), cyclic=False)
    return solve({"load": load}, horizon=horizon, **without_nulls(with_urdb(site, folder)), **keys)


def assert_expected(folder, case, results, suffix=""):
    found = {f"{kind}_cost_y1{suffix}": sum(billed(results, kind)) for kind in ("energy", "demand", "coincident")}
    found[f"lcc{suffix}"] = results.summary["life_cycle_cost"]
    lines = pd.read_csv(folder / "expected.csv").query("case == @case and quantity in @found")
    assert len(lines)
    for line in lines.itertuples():
        assert found[line.quantity] == approx(line.value, rel=line.rel_tol), line.quantity


def financed(case):
    if not (terms := case.get("finance")):
        return {}
    finance = {"discount_rate": terms["discount"], "life_years": terms["years"], "tax_rate": terms["tax"]}
    return {"finance": finance, "supply": {"escalation": terms["elec_escalation"]}}


@pytest.mark.validation
@pytest.mark.parametrize(("group", "name"), [(group, name) for group, names in BILLS.items() for name in names])
def test_a_bill_matches(reference_data, group, name):
    folder = reference_data / "reopt"
    case = json.loads((folder / group / "case.json").read_text())[name]
    load = np.full(8760, float(case["base_kw"]))
    for hour, power in case.get("kw_at_hour", {}).items():
        load[int(hour) - 1] = power
    results = bill(folder, as_tariff(case["tariff"], case["year"]), load, case["year"], **financed(case))
    assert_expected(folder, f"{group}/{name}", results)


@pytest.mark.validation
def test_a_series_with_no_leap_day_is_billed_with_an_empty_one(reference_data):
    folder = reference_data / "reopt"
    case = json.loads((folder / "pv_battery_ladwp/case.json").read_text())
    load = np.insert(pd.read_csv(folder / "pv_battery_ladwp/series.csv").load_kw.to_numpy(), 59 * 24, np.zeros(24))
    assert_expected(folder, "pv_battery_ladwp", bill(folder, case["tariff"], load, 2020, **financed(case)), "_bau")
