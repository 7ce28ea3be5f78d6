"""From a planner's tables to a mine, or to a message that names the row at fault."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from headframe.data.readers.records import Column, Records, read_records
from headframe.schedule.mine import SLACK, Mine
from headframe.schedule.precedences import COLUMNS as PRECEDENCES
from headframe.schedule.precedences import DAYS, in_order, links_of
from headframe.site.errors import InputError, suggestion
from headframe.site.schema.schedule import AIR_DENSITY, ProductionSchedule

_MOST_CELLS = 30_000_000  # activities times days
_CURRENCY = r"(?:[A-Z]{0,2}[$€£]|[A-Z]{3})"
_MONEY = {
    **{
        rf"(?:{multiple}) ?{_CURRENCY}?|{_CURRENCY} ?(?:{multiple})": factor
        for multiple, factor in (("m|millions?", 1e6), ("k|'?000s?|thousands?", 1e3))
    },
    _CURRENCY: 1,
}
_METRES, _KW = {r"m|metres|meters": 1, r"ft|feet": 0.3048, "km": 1000}, {"kW": 1, "MW": 1000}
_ACTIVITIES = {
    "activity": Column(("activity id", "id", "task id", "task", "activity name", "name"), True),
    "value": Column(("net value", "profit", "cash flow"), True, _MONEY),
    "duration": Column(("duration days", "days"), True, DAYS),
    "level": Column(("level name", "level id")),
    "kind": Column(("activity type", "type")),
    "predecessors": Column(("predecessor",)),
    "equipment": Column(("machines",)),
    "power_kw": Column(("power",), units=_KW),
    "diesel_kw": Column(units=_KW),
    "heat_kw": Column(("heat",), units=_KW),
    "tonnes": Column(("ore_t", "ore tonnes", "ore")),
}
_LEVELS = {
    "level": Column(("level name", "level id", "name"), True),
    "depth_m": Column(("depth",), True, _METRES),
    "air_kg_s": Column(("air", "air flow"), units={"kg/s": 1, "m\\^?3/s": AIR_DENSITY, "kcfm": 0.47195 * AIR_DENSITY}),
    "air_m3_s": Column(),
    "length_m": Column(("length",), units=_METRES),
    "perimeter_m": Column(("perimeter",), units=_METRES),
    "area_m2": Column(("area",), units={"m\\^?2": 1}),
    "rock_c": Column(("rock temperature", "vrt"), units={"°? ?C|deg ?C": 1}),
    "conductivity_w_m_k": Column(("conductivity",)),
    "age_days": Column(("age",), units=DAYS),
}


def read_mine(keys: ProductionSchedule, daily_rate: float, files: Mapping[str, str]) -> Mine:
    """`files` has the path of each table that the keys name."""

    def records(title: str, columns: Mapping[str, Column]) -> Records | None:
        return read_records(Path(files[title]), title, keys.tables[title], columns) if title in files else None

    own = {name: Column() for name in (*keys.machines, *keys.capacities) if name not in _ACTIVITIES}
    table = records("activities", _ACTIVITIES | own)
    assert table is not None
    levels = _levels(records("levels", _LEVELS), table)
    activities, amounts = _activities(table, keys, levels.index)
    capacities = _capacities(records("calendar", _calendar_columns(keys)), keys)
    _require_room(table, keys, activities, amounts, capacities)
    links = links_of(table, records("precedences", PRECEDENCES), activities["duration"])
    order = in_order(activities.index, links)
    return Mine(
        keys, daily_rate, activities.loc[order], amounts.loc[order], links.drop(columns="at"), levels, capacities
    )


def _names(table: Records, column: str) -> pd.Index:
    if not len(table.sheet):
        raise InputError(f"{table.sheet.source} has a header but no rows. Export it again.")
    names = pd.Index(table.texts(column), dtype="str", name=column)
    table.refuse(names == "", column, "is no name. Give one, or remove the row.")
    table.refuse(names.duplicated(), column, "is on an earlier row too. Give each its own name.")
    return names


def _levels(table: Records | None, activities: Records) -> pd.DataFrame:
    if table is None:
        return pd.DataFrame(index=pd.Index([*dict.fromkeys(filter(None, activities.texts("level")))], dtype="str"))
    least = dict.fromkeys(list(_LEVELS)[1:], 1e-3) | {"depth_m": 0, "length_m": 0, "rock_c": -60}
    levels = pd.DataFrame(table.numbers(least), index=_names(table, "level"))
    levels["air_kg_s"] = levels["air_kg_s"].fillna(levels.pop("air_m3_s") * AIR_DENSITY)
    table.refuse(levels["air_kg_s"].isna().to_numpy(), "level", "has no air flow. Give 'air_kg_s' or 'air_m3_s'.")
    table.refuse(levels["depth_m"].to_numpy() > 6000, "depth_m", "is deeper than any mine. Give it in metres.")
    return levels


def _activities(table: Records, keys: ProductionSchedule, levels: pd.Index) -> tuple[pd.DataFrame, pd.DataFrame]:
    names, source = _names(table, "activity"), table.sheet.source
    if len(names) * keys.days > _MOST_CELLS:
        raise InputError(f"{source}: activities times days must be at most {_MOST_CELLS:,}. Shorten schedule.days.")
    for name in (name for name in keys.capacities if name not in table and name not in keys.machines):
        raise InputError(f"{source} has no column '{name}', which schedule.capacities limits. Add it, or remove that.")
    if keys.heat and "level" not in table:
        raise InputError(f"{source} has no column 'level', which schedule.heat needs. Add it.")
    for row, level in enumerate(table.texts("level")):
        if level and level not in levels:
            raise InputError(f"{table.sheet.at(row)}: there is no level '{level}'. {suggestion(level, levels)}")
    counted = ("duration", "power_kw", "diesel_kw", "heat_kw", "tonnes", *keys.machines, *keys.capacities)
    numbers = pd.DataFrame(table.numbers({"value": -np.inf} | dict.fromkeys(counted, 0.0)), index=names)
    machines = _machines(table, keys, numbers[list(keys.machines)].fillna(0))
    numbers[list(keys.machines)] = machines
    activities = pd.DataFrame(
        {
            "at": [table.sheet.at(row) for row in range(len(names))],
            "level": table.texts("level"),
            "kind": table.texts("kind"),
            "value": numbers["value"],
            "duration": np.ceil(numbers["duration"].clip(upper=1e6) - 1e-6).astype("int64"),
            "tonnes": numbers["tonnes"].fillna(0),
        }
    )
    for column, drive in (("power_kw", "electric"), ("diesel_kw", "diesel")):
        drawn = [one.drawn_kw * (one.drive == drive) for one in keys.machines.values()]
        activities[column] = numbers[column].fillna(0) + machines.to_numpy(float) @ np.array(drawn)
    activities["heat_kw"] = numbers["heat_kw"].fillna(activities["power_kw"] + activities["diesel_kw"])
    amounts = numbers[list(keys.capacities)].fillna(0)
    for name in keys.capacities.keys() & keys.machines.keys():
        amounts[name] *= activities["duration"]  # a count of machines holds on each day
    return activities, amounts


def _machines(table: Records, keys: ProductionSchedule, counts: pd.DataFrame) -> pd.DataFrame:
    """The columns named for machines, and what `equipment` lists, such as `loader; 2 x truck`."""
    values, known = counts.to_numpy(float, copy=True), {name.casefold(): at for at, name in enumerate(keys.machines)}
    for row, cell in enumerate(table.texts("equipment") if keys.machines or keys.heat else ()):
        for item in filter(None, map(str.strip, re.split(r"[;+|]|,(?!\d)", cell))):
            parts = None if item.casefold() in known else re.fullmatch(r"(\d+(?:[.,]\d+)?) ?[x*×]? +(.+)", item)
            count, name = (float(parts[1].replace(",", ".")), parts[2]) if parts else (1.0, item)
            if name.casefold() not in known:
                hint = suggestion(name, keys.machines)
                raise InputError(f"{table.sheet.at(row)}: schedule.machines has no '{name}'. {hint} Or add it there.")
            values[row, known[name.casefold()]] += count
    return pd.DataFrame(values, index=counts.index, columns=counts.columns)


def _calendar_columns(keys: ProductionSchedule) -> dict[str, Column]:
    return {"day": Column(("from day",), True)} | {name: Column() for name in keys.capacities}


def _capacities(table: Records | None, keys: ProductionSchedule) -> pd.DataFrame:
    """Each row of the calendar holds from its day, counted from 1. An empty cell changes nothing."""
    capacities = pd.DataFrame(keys.capacities, index=range(keys.days), dtype=float)
    if table is not None:
        if len(table.sheet.columns) == 1:
            raise InputError(f"{table.sheet.source} has no column that schedule.capacities names. Add one.")
        numbers = table.numbers({"day": 1} | dict.fromkeys(keys.capacities, 0.0))
        days = numbers.pop("day")
        table.refuse(
            (days % 1 > 0) | (np.diff(days, prepend=0) <= 0), "day", "must be whole, and above the one before."
        )
        changes = pd.DataFrame(numbers, index=days.astype(np.int64) - 1)
        capacities = changes.reindex(capacities.index).ffill().fillna(capacities)
    return capacities


def _require_room(
    table: Records, keys: ProductionSchedule, activities: pd.DataFrame, amounts: pd.DataFrame, capacities: pd.DataFrame
) -> None:
    duration = activities["duration"].to_numpy()
    if keys.unfinished == "forbidden":
        problem = f"can never fit in {keys.days} days. Split it, or change schedule.days or schedule.unfinished."
        table.refuse(duration > keys.days, "activity", problem)
    for name in amounts:
        table.refuse(
            (duration == 0) & (amounts[name].to_numpy() > 0), "activity", f"uses {name} in no time. Give it a duration."
        )
        daily, most = amounts[name].to_numpy() / np.maximum(duration, 1), capacities[name].max()
        for row in np.flatnonzero(daily > most * (1 + SLACK / 10))[:1]:
            raise InputError(
                f"{table.sheet.at(row)}: '{activities.index[row]}' can never fit: it needs {daily[row]:,.6g} {name} "
                f"a day, and there are at most {most:,.6g}. Lengthen it, or raise schedule.capacities.{name}."
            )
