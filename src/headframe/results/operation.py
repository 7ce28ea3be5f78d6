"""The results of a run without foresight: their figures, and their passage to and from disk."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from headframe.arrays import Floats
from headframe.results.bundle import read_summary, write_summary
from headframe.results.files import FORESIGHT, LIVED, OPERATION
from headframe.results.store import Results, read_results, write_results
from headframe.results.view import View
from headframe.site.schema.site import Site

_SLIGHT = 1e-6


@dataclass(frozen=True)
class Operated:
    """`lived` and `foresight` are ordinary results, of a site whose horizon is the run."""

    summary: dict[str, Any]
    lived: Results
    foresight: Results


def write_operation(operated: Operated, folder: Path) -> None:
    """Into a scenario's folder. The summary comes last, so that a run which has one is whole."""
    (folder / OPERATION).unlink(missing_ok=True)
    shutil.rmtree(folder / LIVED, ignore_errors=True)
    write_results(operated.lived, folder / LIVED)
    write_results(operated.foresight, folder / LIVED / FORESIGHT)
    write_summary(operated.summary, folder / OPERATION)


def read_operation(folder: Path) -> Operated:
    summary = read_summary(folder / OPERATION)
    return Operated(summary, read_results(folder / LIVED), read_results(folder / LIVED / FORESIGHT))


def figures_of(results: Results, designed: Site) -> dict[str, Any]:
    """Amounts, hours and counts over the run itself, whatever its weight."""
    view, site = View(results), results.site

    def amount(rate: NDArray[Any]) -> float:
        return float((rate * view.duration).sum())

    def quantity(rate: Floats, carrier: str) -> dict[str, Any]:
        return {"amount": amount(rate), "unit": site.carriers[carrier].amount_unit}

    def mishaps(rates: dict[str, Floats]) -> dict[str, Any]:
        return {name: {"hours": amount(rate > 0), **quantity(rate, name)} for name, rate in rates.items() if rate.any()}

    short = {name: np.abs(view.flow("shortfall", name)) * view.short_steps(name) for name in site.carriers}
    spilt = {name: -view.flow("dump", name) for name, carrier in designed.carriers.items() if not carrier.dump}
    required, held = (view.arrays("reserves", column, ["key"]) for column in ("required", "held"))
    uncovered = {key: need - held[key,] > 2e-6 * max(need.max(), 1) for (key,), need in required.items()}
    online, starts = (view.arrays("commitment", column, ["asset"]) for column in ("online", "starts"))
    built = {name: one for name, one in site.converters.items() if view.design.at[name, "capacity"] > _SLIGHT}
    curtailed = {
        name: quantity(
            (view.design.at[name, "capacity"] * view.quantity(one.availability) - view.activity[name]) * made, carrier
        )
        for name, one in built.items()
        if isinstance(one.availability, str) and len(one.flows) == 1
        for carrier, made in one.flows.items()
        if isinstance(made, float) and made > 0
    }
    # With no commitment, as few units run as can carry the load.
    running = {
        name: online.get(
            (name,), np.ceil(view.activity[name] / (one.unit_size or view.design.at[name, "capacity"]) - _SLIGHT)
        )
        for name, one in built.items()
        if name not in curtailed
    }
    return {
        "purchases": {
            name: quantity(np.maximum(view.flow(name, supply.carrier), 0), supply.carrier)
            for name, supply in site.supplies.items()
            if supply.price is not None
        },
        "co2_tonnes": results.summary["co2_tonnes"] / float(view.repeats.mean()),
        "shortfall_hours": amount(np.any([rate > 0 for rate in short.values()], axis=0)),
        "shortfall": mishaps(short),
        "overflow": mishaps({name: rate * (rate > _SLIGHT) for name, rate in spilt.items()}),
        "reserve_shortfall_hours": {key: amount(steps) for key, steps in uncovered.items() if steps.any()},
        "curtailment": curtailed,
        "starts": {
            name: int(starts.get((name,), np.maximum(np.diff(units), 0)).sum()) for name, units in running.items()
        },
        "run_hours": {name: amount(units) + 0.0 for name, units in running.items()},
    }
