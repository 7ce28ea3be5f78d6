"""Seeded sites that mix every feature of the model."""

import numpy as np
import pytest


def seeds(numbers, quick):
    """The first `quick` are for `make test`, and the rest for `make validate`."""
    return [pytest.param(one, marks=[pytest.mark.validation] * (at >= quick)) for at, one in enumerate(numbers)]


def random_site(seed, hours=24 * 28, **overrides):
    """Keyword arguments for `sites.solve`. Capital is scaled to the horizon, so that every choice is a real one."""
    rng = np.random.default_rng(seed)
    share, time = hours / 8760, np.arange(hours)

    def maybe(chance, **keys):
        return keys if rng.random() < chance else {}

    def wander(memory):
        noise = np.convolve(rng.normal(size=hours + memory - 1), np.ones(memory), "valid")
        return noise / memory**0.5

    def sized(unit_size, capacity_cost):
        price = capacity_cost * rng.uniform(0.6, 1.5)
        return maybe(0.7, unit_size=unit_size, unit_cost=price * unit_size) or {"capacity_cost": price}

    season = np.cos(2 * np.pi * time / hours)
    data = {
        "load": np.maximum(10 + 2 * np.sin(2 * np.pi * time / 24) + wander(5), 1),
        "warmth": np.maximum(4 + 3 * season + wander(12), 0),
        "wind": np.clip(0.35 + 0.15 * season + 0.3 * wander(30), 0, 1),
        "sun": np.maximum(-np.cos(2 * np.pi * time / 24), 0) * np.clip(0.6 - 0.3 * season + 0.2 * wander(20), 0, 1),
        "tariff": np.maximum(180 + 60 * wander(6), 30),
        "cop": -1 / np.clip(2.5 - season, 1, None),
    }
    unserved = maybe(0.5, shortfall_cost=float(rng.choice([600, 10_000])))
    connection = {"capacity_cost": 3e5, **maybe(0.4, build_cost=3e6, max_capacity=float(rng.uniform(4, 30)))}
    grid = {
        "carrier": "power",
        "price": "tariff",
        "connection": connection,
        **maybe(0.5, sale_price=20.0),
        **maybe(0.5, peak_charge={"price": 1e5 * share, **maybe(0.5, weights="load")}),
    }
    hydrogen = maybe(
        0.5,
        electrolyser={**sized(2, 5e5), "flows": {"hydrogen": 1, "power": -1.4}},
        fuel_cell={**sized(2, 5e5), "flows": {"power": 1, "hydrogen": -1.9}},
    )
    battery = {
        "carrier": "power",
        "capacity_cost": rng.uniform(1e5, 3e5),
        "charge_efficiency": 0.92,
        **maybe(0.5, power_cost=1e5),
        **maybe(0.5, charge_rate=0.5, discharge_rate=0.5),
        **maybe(0.4, min_level=0.1, decay=0.0005),
        **maybe(0.2, cycle="day"),
    }
    fuel_limit = maybe(0.4, annual_limit=hours * rng.uniform(4, 12))
    keys = {
        "data": data,
        "horizon": {"hours": hours},
        "finance": {"annuity_factor": 0.12 * share},
        "carriers": {
            "power": {"unit": "MW", "demand": "load", **unserved},
            "heat": {"unit": "MW", "demand": "warmth", "dump": True, **unserved},
            "fuel": {"unit": "MW"},
            "hydrogen": {"unit": "MW"},
        },
        "supplies": {
            "tanker": {"carrier": "fuel", "price": rng.uniform(60, 350), "co2": 0.27, **fuel_limit},
            **maybe(0.4, grid=grid),
        },
        "converters": {
            "engine": {**sized(3, 1e6), "running_cost": 5, "flows": {"power": 1, "fuel": -2.4, "heat": 0.7}},
            "heat_pump": {**sized(2, 3e5), "flows": {"heat": 1, "power": "cop"}},
            "turbine": {**sized(2.3, 2.6e6), "availability": "wind", "fixed_om": 2e4 * share, "flows": {"power": 1}},
            **maybe(0.7, pv={**sized(1, 1.2e6), "availability": "sun", "flows": {"power": 1}}),
            **hydrogen,
        },
        "stores": {
            "battery": battery,
            **maybe(0.5, tank={"carrier": "heat", "capacity_cost": 2e4, "decay": 0.005}),
            **({"cavern": {"carrier": "hydrogen", "capacity_cost": rng.uniform(500, 5000)}} if hydrogen else {}),
        },
        **(maybe(0.25, co2={"annual_limit": hours * rng.uniform(1, 3)}) or maybe(0.3, co2={"price": 150})),
    }
    return {**keys, **overrides}


def with_commitment(keys, seed):
    """The same site, with its engines switched on and off, reserve to hold, and perhaps a load that can move."""
    rng = np.random.default_rng([seed, 1])

    def some(**options):
        return {key: value for key, value in options.items() if rng.random() < 0.5}

    fuel = [{"no_load": {"fuel": 0.1}}, {"part_load": {"fuel": [[0.2, 0.3], [0.6, 0.62], [1, 1]]}}][rng.integers(2)]
    starts = [50, [[0, 30], [4, 120]]][rng.integers(2)]
    commitment = fuel | some(
        min_load=0.3, min_online=1, start_cost=starts, min_up_hours=3, min_down_hours=2, ramp_up=0.6
    )
    engine = {key: value for key, value in keys["converters"]["engine"].items() if key != "capacity_cost"}
    engine |= {"unit_size": 3, "unit_cost": 3e6, "max_units": 9, "commitment": commitment}
    events = some(calm={"drops": {"turbine": 0.4}, "demand_share": 0.05}, trip={"largest_unit": True})
    flexible = some(flexible={"least": 0.8, "most": 1.2, "within": str(rng.choice(["day", "month"]))})
    return keys | {
        "carriers": keys["carriers"] | {"power": keys["carriers"]["power"] | flexible},
        "converters": keys["converters"] | {"engine": engine},
        "reserves": {name: {"carrier": "power", **event} for name, event in events.items()},
        "firm_capacity": some(power={"interruptible": ["heat_pump"], "providers": ["engine"]}),
    }
