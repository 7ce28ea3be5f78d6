"""Egret's unit commitment cases on one bus. Production cost is a fuel priced at 1, with a part-load curve."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from headframe.results.store import Results
from outside_cases import Case

_CHORDS = 2  # of equal width, which is how Egret makes a polynomial linear


def read_case(path: Path) -> Case:
    case = json.loads(path.read_text("utf-8"))
    system, elements = case["system"], case["elements"]
    if unsupported := [kind for kind in ("branch", "storage", "interface") if elements.get(kind)]:
        raise ValueError(f"it has a {unsupported[0]}, which a site cannot describe.")
    steps, minutes = len(system["time_keys"]), system.get("time_period_length_minutes", 60)
    load = sum(_by_step(entry["p_load"], steps) for entry in elements["load"].values() if entry.get("in_service", True))
    site = {
        "format": 1,
        "name": "egret",
        "currency": "USD",
        "step_minutes": minutes,
        "horizon": {"hours": steps * minutes // 60, "cyclic": False},
        "finance": {"annuity_factor": 1},
        "series": {"load": {"values": np.asarray(load).tolist()}},
        "carriers": {"power": {"unit": "MW", "demand": "load"}, "fuel": {"unit": "USD/h"}},
        "supplies": {"market": {"carrier": "fuel", "price": 1}},
        "converters": {
            name: _unit(unit) for name, unit in elements["generator"].items() if unit.get("in_service", True)
        },
        "design": {"gap": 0},
    }
    if "reserve_requirement" in system:
        site["series"]["reserve"] = {"values": _by_step(system["reserve_requirement"], steps).tolist()}
        site["reserves"] = {"spinning": {"carrier": "power", "load_step": "reserve"}}
    return Case(site, _figures)


def _figures(results: dict[str, Results]) -> dict[str, Any]:
    summary = results["base"].summary
    return {"objective": summary["annual_cost"], "bound": summary["lower_bound"]}


def _by_step(value: Any, steps: int) -> np.ndarray:
    return np.broadcast_to(np.asarray(value["values"] if isinstance(value, dict) else value, dtype=float), steps)


def _unit(generator: dict[str, Any]) -> dict[str, Any]:
    if generator["generator_type"] != "thermal" or generator["p_cost"]["cost_curve_type"] != "polynomial":
        raise ValueError("only thermal units with polynomial costs are understood.")
    size, least, status = generator["p_max"], generator["p_min"], generator["initial_status"]
    outputs = np.linspace(least if least < size else 0, size, _CHORDS + 1)
    costs = np.sum([factor * outputs ** int(power) for power, factor in generator["p_cost"]["values"].items()], axis=0)
    commitment = {
        "min_load": least / size,
        "min_online": int(generator.get("fixed_commitment") == 1),
        "part_load": {"fuel": np.c_[outputs / size, costs / costs[-1]].tolist()},
        "start_cost": generator.get("startup_cost", 0),
        "stop_cost": generator.get("shutdown_cost", 0),
        "min_up_hours": generator["min_up_time"],
        "min_down_hours": generator["min_down_time"],
        "ramp_up": generator["ramp_up_60min"] / size,
        "ramp_down": generator["ramp_down_60min"] / size,
        "start_load": min(generator["startup_capacity"] / size, 1),
        "stop_load": min(generator["shutdown_capacity"] / size, 1),
        "initial": {"online": int(status > 0), "hours": abs(status), "activity": generator["initial_p_output"]},
    }
    flows = {"power": 1, "fuel": -float(costs[-1]) / size}
    return {"unit_size": size, "units": 1, "existing_units": 1, "flows": flows, "commitment": commitment}
