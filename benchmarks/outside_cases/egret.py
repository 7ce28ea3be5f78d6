"""Egret's unit commitment cases. Production cost is a fuel priced at 1, with a part-load curve."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from outside_cases import Case, objective_and_bound

_CHORDS = 2  # of equal width, which is how Egret makes a polynomial linear


def read_case(path: Path) -> Case:
    case = json.loads(path.read_text("utf-8"))
    system, elements = case["system"], case["elements"]
    if unsupported := [kind for kind in ("storage", "interface") if elements.get(kind)]:
        raise ValueError(f"it has a {unsupported[0]}, which a site cannot describe.")
    steps, minutes = len(system["time_keys"]), system.get("time_period_length_minutes", 60)
    generators, branches = _in_service(elements, "generator"), _in_service(elements, "branch")
    loads: dict[str, Any] = {}  # by series
    for entry in _in_service(elements, "load").values():
        name = f"load_{entry['bus']}" if branches else "load"
        loads[name] = loads.get(name, 0) + _by_step(entry["p_load"], steps)
    site = {
        "format": 1,
        "name": "egret",
        "currency": "USD",
        "step_minutes": minutes,
        "horizon": {"hours": steps * minutes // 60, "cyclic": False},
        "finance": {"annuity_factor": 1},
        "series": {name: {"values": load.tolist()} for name, load in loads.items()},
        "carriers": {"power": {"unit": "MW", "demand": "load"}, "fuel": {"unit": "USD/h"}},
        "supplies": {"market": {"carrier": "fuel", "price": 1}},
        "converters": {name: _unit(unit) for name, unit in generators.items()},
        "design": {"gap": 0},
    }
    if branches:
        del site["carriers"]["power"]["demand"]
        site["nodes"] = {
            bus: {"demand": {"power": f"load_{bus}"}} if f"load_{bus}" in loads else {} for bus in elements["bus"]
        }
        site["lines"] = {name: _line(branch) for name, branch in branches.items()}
        for name, unit in generators.items():
            site["converters"][name]["node"] = unit["bus"]
    if "reserve_requirement" in system:
        if branches:
            raise ValueError("it shares a reserve among buses, and a site holds each reserve at one node.")
        site["series"]["reserve"] = {"values": _by_step(system["reserve_requirement"], steps).tolist()}
        site["reserves"] = {"spinning": {"carrier": "power", "load_step": "reserve"}}
    return Case(site, objective_and_bound)


def _in_service(elements: dict[str, Any], kind: str) -> dict[str, Any]:
    return {name: entry for name, entry in elements.get(kind, {}).items() if entry.get("in_service", True)}


def _line(branch: dict[str, Any]) -> dict[str, Any]:
    if branch.get("branch_type", "line") != "line":
        raise ValueError("it has a transformer, which a site cannot describe.")
    keys = {"carrier": "power", "from": branch["from_bus"], "to": branch["to_bus"], "reactance": branch["reactance"]}
    if not (rating := branch.get("rating_long_term")):
        return keys | {"unlimited": True}
    return keys | {"capacity": rating, "existing_capacity": rating, "overload_cost": branch.get("violation_penalty")}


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
