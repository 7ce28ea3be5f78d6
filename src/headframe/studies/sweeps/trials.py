"""What is kept of each design of a sweep."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from headframe.disk import write_whole
from headframe.results.staged import Staged, whole_table
from headframe.results.store import Results
from headframe.results.view import View
from headframe.site.errors import InputError
from headframe.site.schema.sweeps import Value
from headframe.site.sweeps import Point
from headframe.studies.diagnosis import NoDesignError

FIGURES = ("annual_cost", "capital_cost", "co2_tonnes", "lower_bound", "gap", "shortfall_hours")
_SLIGHT = 1e-6


@dataclass(frozen=True)
class Trial:
    scenario: str
    values: dict[str, Value]
    status: str  # a design's, or `infeasible` or `failed`
    reason: str = ""
    figures: dict[str, Any] = field(default_factory=dict)
    sizes: dict[str, dict[str, Any]] = field(default_factory=dict)  # by asset; with periods, at its greatest
    purchases: dict[str, dict[str, Any]] = field(default_factory=dict)  # by supply; none with periods or cases

    @property
    def is_sound(self) -> bool:
        """Whether it has a cost that can be set against others."""
        return bool(self.figures) and self.status != "falls_short"

    @property
    def cost(self) -> float:
        return float(self.figures["annual_cost"]) if self.is_sound else np.inf

    def builds(self, asset: str) -> bool:
        size = self.sizes.get(asset)
        return size is not None and size["capacity"] > size["existing_capacity"] + _SLIGHT


def attempt(point: Point, design: Callable[[], Results | Staged]) -> Trial:
    """A point that has no plant is an answer too, and does not end the sweep."""
    try:
        results = design()
    except InputError as error:
        return Trial(
            point.scenario, point.values, "infeasible" if isinstance(error, NoDesignError) else "failed", str(error)
        )
    table = whole_table(results, "design") if isinstance(results, Staged) else results.tables["design"]
    sizes = {
        row.asset: {
            "capacity": float(row.capacity),
            "unit": row.unit,
            "units": int(row.units) if row.has_units else None,
            "existing_capacity": float(row.existing_capacity),
        }
        for row in table.assign(has_units=table["units"].notna()).sort_values("capacity", kind="stable").itertuples()
    }
    return Trial(
        point.scenario,
        point.values,
        results.summary["status"],
        figures={key: results.summary[key] for key in FIGURES},
        sizes={asset: sizes[asset] for asset in table["asset"]},
        purchases={} if isinstance(results, Staged) else _purchases(View(results)),
    )


def write_trials(trials: Sequence[Trial], path: Path) -> None:
    write_whole(path, json.dumps([asdict(trial) for trial in trials]).encode())


def read_trials(paths: Sequence[str]) -> list[Trial]:
    return [Trial(**keys) for path in paths for keys in json.loads(Path(path).read_text("utf-8"))]


def _purchases(view: View) -> dict[str, dict[str, Any]]:
    return {
        name: {
            "amount": float(view.yearly(np.maximum(view.flow(name, supply.carrier), 0)).mean()),
            "unit": view.site.carriers[supply.carrier].amount_unit,
        }
        for name, supply in view.site.supplies.items()
    }
