"""The plant that a scenario builds."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from headframe.report.blocks import Block, Text, table
from headframe.report.figures import compound, with_unit
from headframe.report.scenario import NOISE, Scenario
from headframe.report.wording import figure, fixed, in_units, percent


def sizes(scenario: Scenario, design: pd.DataFrame | None = None) -> dict[str, str]:
    """The size of every asset that is there, in the scenario's design or in another for the same site."""
    return {row.asset: _size(scenario, row, row.capacity, row.power) for row in _present(scenario, design)}


def additions(scenario: Scenario) -> list[tuple[str, str]]:
    """What must be built beyond what exists, dearest first."""
    new = []
    for row in sorted(_present(scenario), key=lambda row: -row.capital_cost):
        store = scenario.site.stores.get(row.asset)
        capacity, power = row.capacity - row.existing_capacity, row.power - (store.existing_power if store else 0)
        if capacity > NOISE or power > NOISE:
            new.append((row.asset, _size(scenario, row, capacity, power)))
    return new


def plant(scenario: Scenario) -> Iterator[Block]:
    present, money = _present(scenario), scenario.site.currency
    if other := scenario.site.design.frozen:
        yield Text(f"The sizes are those of {other}. They were not chosen for this scenario.")
    if present:
        yield table(
            ["Asset", "Kind", "Size", "Capacity", "Of which exists", "Mean load", f"Capital ({money})"],
            [
                [
                    row.asset,
                    row.kind,
                    "" if pd.isna(row.units) else _size(scenario, row, row.capacity, row.power),
                    _amounts(scenario, row, row.capacity, row.power),
                    with_unit(figure(row.existing_capacity), row.unit) if row.existing_capacity else "",
                    _mean_load(scenario, row),
                    fixed(row.capital_cost),
                ]
                for row in present
            ],
            words=(0, 1),
            total=["Total", "", "", "", "", "", fixed(scenario.summary["capital_cost"])],
        )
        yield Text("Capital includes installation. Mean load is a converter's activity over its capacity.", "note")
    there = {row.asset for row in present} | {name for name, line in scenario.site.lines.items() if line.unlimited}
    if unbuilt := [name for name in scenario.site.plant if name not in there]:
        yield Text(f"Considered, and not built: {', '.join(unbuilt)}.")


def _present(scenario: Scenario, design: pd.DataFrame | None = None) -> list[Any]:
    rows: list[Any] = list((scenario.tables["design"] if design is None else design).itertuples())
    return [row for row in rows if row.capacity > NOISE or row.power > NOISE]


def _size(scenario: Scenario, row: Any, capacity: float, power: float) -> str:
    if pd.isna(row.units):
        return _amounts(scenario, row, capacity, power)
    unit_size = row.capacity / row.units
    return in_units(capacity / unit_size, unit_size, row.unit)


def _amounts(scenario: Scenario, row: Any, capacity: float, power: float) -> str:
    text = with_unit(figure(capacity), row.unit)
    if pd.isna(power):
        return text
    rate = with_unit(figure(power), scenario.site.carriers[scenario.site.stores[row.asset].carrier].unit)
    return compound(f"{text}, {rate}", {"": text, "power": rate})


def _mean_load(scenario: Scenario, row: Any) -> str:
    activity = scenario.view.activity.get(row.asset)
    return "" if activity is None else percent(scenario.total(activity) / scenario.hours / row.capacity, 0)
