"""Run a fixed plant in PyPSA's rolling horizon, an hour at a time. Run by `operation.py`, in PyPSA's environment."""

import json
import logging
import sys
import time
import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pypsa_design import network_of


def fixed_network(site: dict[str, Any], folder: Path, plant: dict[str, dict[str, float]]) -> Any:
    """What was not built is left out, so that PyPSA spends no time on it."""
    sizes = plant["capacities"]
    built = {kind: {name: one for name, one in site[kind].items() if sizes[name]} for kind in ("converters", "stores")}
    network = network_of(site | built, folder)
    for name, converter in built["converters"].items():
        table = network.links if name in network.links.index else network.generators
        table.loc[name, "p_nom_opt"] = table.at[name, "p_nom_mod"] * sizes[name] / converter["unit_size"]
        table.loc[name, "p_nom_mod"] = 0.0
    stores = network.storage_units
    for name in built["stores"]:
        stores.loc[name, "p_nom_opt"] = sizes[name] / stores.at[name, "max_hours"]
        stores.loc[name, "state_of_charge_initial"] = plant["start_levels"][name]
    stores["cyclic_state_of_charge"] = False
    network.optimize.fix_optimal_capacities()
    return network


def time_windows(network: Any, windows: int, horizon: int) -> float:
    """The seconds for that many windows of full length, each from one finished model to the next.

    PyPSA shortens the windows that reach past the last snapshot. Those are run but not timed, nor is the first build.
    """
    network.set_snapshots(network.snapshots[: windows + horizon])
    built_at: list[float] = []
    statuses: list[str] = []
    last_model: Any = None

    def note_window(*_: Any) -> None:
        nonlocal last_model
        built_at.append(time.perf_counter())
        if last_model is not None:
            statuses.append(last_model.termination_condition)
        last_model = network.model

    network.optimize.optimize_with_rolling_horizon(
        horizon=horizon,
        overlap=horizon - 1,
        extra_functionality=note_window,
        solver_name="highs",
        solver_options={"threads": 1, "output_flag": False},
        io_api="direct",
        set_names=False,
        log_to_console=False,
        include_objective_constant=False,
    )
    if failures := set(statuses) - {"optimal"}:  # PyPSA itself only warns, and goes on
        sys.exit(f"Some of PyPSA's windows ended as {', '.join(sorted(failures))}.")
    return built_at[windows] - built_at[0]


def running_cost(network: Any, hours: int) -> float:
    parts = ((network.generators_t.p, network.generators), (network.links_t.p0, network.links))
    return float(sum((flows.iloc[:hours].sum() * table["marginal_cost"]).sum() for flows, table in parts))


def main() -> None:
    case_file, folder = sys.argv[1:]
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    case = json.loads(Path(case_file).read_text("utf-8"))
    network = fixed_network(case["site"], Path(folder), case["plant"])
    seconds = time_windows(network, case["windows"], case["horizon"])
    print(json.dumps({"seconds": seconds, "cost": running_cost(network, case["windows"]), "pypsa": version("pypsa")}))


if __name__ == "__main__":
    main()
