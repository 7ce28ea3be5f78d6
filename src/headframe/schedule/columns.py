"""The columns of a planner's tables: the headers by which they are known, and their units."""

from collections.abc import Mapping

from headframe.data.readers.records import Column
from headframe.site.schema.schedule import AIR_DENSITY, ProductionSchedule

_CURRENCY = r"(?:[A-Z]{0,2}[$€£]|[A-Z]{3})"
_MONEY = {
    **{
        rf"(?:{multiple}) ?{_CURRENCY}?|{_CURRENCY} ?(?:{multiple})": factor
        for multiple, factor in (("m|millions?", 1e6), ("k|'?000s?|thousands?", 1e3))
    },
    _CURRENCY: 1,
}
DAYS = {"d|days?": 1, "h|hrs?|hours?": 1 / 24, "w|wks?|weeks?": 7}
_METRES = {"m|metres|meters": 1, "ft|feet": 0.3048, "km": 1000}
_TONNES = {"t|tonnes": 1, "kt": 1e3, "Mt": 1e6}
_VOLUME = {r"m\^?3": 1}
_KW = {"kW": 1, "MW": 1000, "hp": 0.7457}
_M3_S = {r"m\^?3/s": 1, r"m\^?3/h": 1 / 3600, "cfm": 4.7195e-4, "kcfm": 0.47195}
_BY_SUFFIX: dict[str, Mapping[str, float]] = {"t": _TONNES, "m": _METRES, "m3": _VOLUME}

PRECEDENCES = {
    "predecessor": Column(("predecessor id", "from", "before", "pred"), True),
    "successor": Column(("successor id", "to", "after", "succ", "activity", "activity id"), True),
    "lag": Column(("lag days", "delay", "offset"), units=DAYS),
    "type": Column(("link", "link type", "relationship", "relationship type", "dependency type")),
}
LEVELS = {
    "level": Column(("level name", "level id", "name"), True),
    "depth_m": Column(("depth",), True, _METRES),
    "air_kg_s": Column(units={"kg/s": 1}),
    "air_m3_s": Column(("air", "air flow", "air quantity"), units=_M3_S | {"kg/s": 1 / AIR_DENSITY}),
    "length_m": Column(("length", "airway length"), units=_METRES),
    "perimeter_m": Column(("perimeter",), units=_METRES),
    "area_m2": Column(("area",), units={r"m\^?2": 1}),
    "rock_c": Column(
        ("rock temperature", "virgin rock temperature", "virgin rock temp", "vrt"), units={"(?:°|deg)? ?C": 1}
    ),
    "conductivity_w_m_k": Column(("conductivity",), units={"W/m ?[/·.]? ?(?:K|°C)": 1}),
    "age_days": Column(("age",), units=DAYS | {"y|years?": 365}),
}
_ACTIVITIES = {
    "activity": Column(("activity id", "id", "task id", "task", "activity name", "name"), True),
    "value": Column(("net value", "profit", "cash flow"), True, _MONEY),
    "duration": Column(("duration days", "duration hours", "days"), True, DAYS),
    "level": Column(("level name", "level id")),
    "kind": Column(("activity type", "type")),
    "predecessors": Column(("predecessor", "predecessor ids", "depends on", "dependencies")),
    "successors": Column(("successor", "successor ids")),
    "equipment": Column(("machines",)),
    "power_kw": Column(("power", "electric power"), units=_KW),
    "diesel_kw": Column(units=_KW),
    "heat_kw": Column(("heat", "heat load"), units=_KW),
    "tonnes": Column(("ore_t", "ore tonnes", "ore"), units=_TONNES, may_be_daily=True),
}


def of_activities(keys: ProductionSchedule) -> dict[str, Column]:
    machines = {name: Column(units={r"#|no\.?|number|count|units?|ea": 1}) for name in keys.machines}
    own = {name: _resource(name) for name in keys.capacities} | machines
    return _ACTIVITIES | {name: column for name, column in own.items() if name not in _ACTIVITIES}


def of_calendar(keys: ProductionSchedule) -> dict[str, Column]:
    return {"day": Column(("from day",), True)} | {name: _resource(name) for name in keys.capacities}


def _resource(name: str) -> Column:
    """A name such as `haulage_t` says its unit. Any other is in the unit of its column."""
    stem, _, suffix = name.rpartition("_")
    units = _BY_SUFFIX.get(suffix, {}) if stem else {}
    return Column((stem,) * bool(units), units=units, may_be_daily=True)
