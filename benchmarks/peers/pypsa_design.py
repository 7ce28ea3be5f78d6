"""Design a site like the island in PyPSA, with its own components. Run by `full_year.py`, in PyPSA's environment."""

import json
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
import pypsa

UNLIMITED = 1e4  # MW


def network_of(site: dict[str, Any], folder: Path) -> Any:
    tables = {name: pd.read_csv(folder / name) for name in {entry["file"][0] for entry in site["series"].values()}}
    series = pd.DataFrame({name: tables[entry["file"][0]][entry["column"]] for name, entry in site["series"].items()})
    finance = site["finance"]
    rate, years = finance["discount_rate"], finance["life_years"]
    yearly = finance["installation_factor"] * rate / (1 - (1 + rate) ** -years)

    def varying(value: float | str) -> Any:
        return series[value] if isinstance(value, str) else value

    network = pypsa.Network()
    network.set_snapshots(series.index)
    for name, carrier in site["carriers"].items():
        network.add("Bus", name)
        if carrier["demand"]:
            demand = varying(carrier["demand"])
            network.add("Load", f"{name} demand", bus=name, p_set=demand)
            cost = carrier["shortfall_cost"]
            network.add("Generator", f"{name} shortfall", bus=name, p_nom=1, p_max_pu=demand, marginal_cost=cost)
        if carrier["dump"]:
            network.add("Generator", f"{name} dump", bus=name, p_nom=UNLIMITED, p_min_pu=-1, p_max_pu=0)
    for name, supply in site["supplies"].items():
        network.add("Generator", name, bus=supply["carrier"], p_nom=UNLIMITED, marginal_cost=supply["price"])
    for name, converter in site["converters"].items():
        _add_converter(network, name, converter, yearly, varying(converter["availability"]))
    for name, store in site["stores"].items():
        network.add(
            "StorageUnit",
            name,
            bus=store["carrier"],
            p_nom_extendable=True,
            max_hours=1 / store["discharge_rate"],
            p_min_pu=-store["charge_rate"] / store["discharge_rate"],
            capital_cost=yearly * store["capacity_cost"] / store["discharge_rate"],
            efficiency_store=store["charge_efficiency"],
            efficiency_dispatch=store["discharge_efficiency"],
            cyclic_state_of_charge=True,
        )
    return network


def _add_converter(network: Any, name: str, converter: dict[str, Any], yearly: float, availability: Any) -> None:
    """A generator if it uses nothing; otherwise a link, which PyPSA measures by its first input."""
    (first, coefficient), *others = sorted(converter["flows"].items(), key=lambda flow: flow[1])
    per_activity = abs(coefficient)
    unit = converter["unit_size"] * per_activity
    keys = {
        "p_nom_extendable": True,
        "p_nom_mod": unit,
        "p_max_pu": availability,
        "capital_cost": yearly * converter["unit_cost"] / unit,
        "marginal_cost": converter["running_cost"] / per_activity,
    }
    if not others:
        network.add("Generator", name, bus=first, **keys)
        return
    for port, (carrier, flow) in enumerate(others, start=1):
        keys |= {f"bus{port}": carrier, f"efficiency{port if port > 1 else ''}": flow / per_activity}
    network.add("Link", name, bus0=first, **keys)


def main() -> None:
    site_file, folder, cores, highs_version = sys.argv[1:]
    if version("highspy") != highs_version:
        sys.exit(f"PyPSA's environment has highspy {version('highspy')}, and Headframe's has {highs_version}.")
    site = json.loads(Path(site_file).read_text("utf-8"))
    network = network_of(site, Path(folder))
    options = {"mip_rel_gap": site["design"]["gap"], "threads": int(cores)}
    network.optimize(solver_name="highs", solver_options=options, io_api="direct")
    print(json.dumps({"cost": network.objective, "gap": network.model.solver_model.getInfo().mip_gap}))


if __name__ == "__main__":
    main()
