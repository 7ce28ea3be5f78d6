"""One hour of DC optimal power flow, from a PGLib case that has been converted to JSON."""

import json
from pathlib import Path
from typing import Any

from outside_cases import Case, objective_and_bound


def read_case(path: Path) -> Case:
    case = json.loads(path.read_text("utf-8"))
    site = {
        "format": 1,
        "name": "pglib",
        "currency": "USD",
        "horizon": {"hours": 1},
        "finance": {"annuity_factor": 1},
        "carriers": {"power": {"unit": "MW"}},
        "nodes": {f"bus_{bus['id']}": {"demand": {"power": bus["load_mw"]}} for bus in case["buses"]},
        "converters": {f"generator_{unit['id']}": _generator(unit) for unit in case["generators"]},
        "lines": {f"line_{line['id']}": _line(line) for line in case["lines"]},
        "design": {"gap": 0},
    }
    return Case(site, objective_and_bound)


def _generator(unit: dict[str, Any]) -> dict[str, Any]:
    size, least = unit["p_max_mw"], unit["p_min_mw"]
    if least < 0:
        raise ValueError(f"generator {unit['id']} can draw power, which is not understood.")
    keys = {"node": f"bus_{unit['bus']}", "flows": {"power": 1}, "running_cost": unit["cost_usd_per_mwh"]}
    if not least:
        return keys | {"capacity": size, "existing_capacity": size}
    always_on = {"min_load": least / size, "min_online": 1}
    return keys | {"unit_size": size, "units": 1, "existing_units": 1, "commitment": always_on}


def _line(line: dict[str, Any]) -> dict[str, Any]:
    resistance, reactance, rating = line["r_pu"], line["x_pu"], line["rating_mw"]
    return {
        "carrier": "power",
        "from": f"bus_{line['from_bus']}",
        "to": f"bus_{line['to_bus']}",
        # PGLib's susceptance is x / (r² + x²). A zero is passed on, for the site to refuse by name.
        "reactance": reactance and (resistance**2 + reactance**2) / reactance,
        **({"capacity": rating, "existing_capacity": rating} if rating else {"unlimited": True}),
    }
