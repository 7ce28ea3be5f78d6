"""Ventilation, and the heating and cooling that follow the outdoor temperature."""

from typing import Any

from headframe.site.errors import KeyPath
from headframe.site.mine.parts import Parts, keys_of
from headframe.site.mine.production import on_working_days
from headframe.site.schema.clock import MINUTES_A_DAY, minutes_of, time_at
from headframe.site.schema.mine import Buildings, Mine, Ventilation

AIR_UNIT = "Mm3/h"


def add_buildings(parts: Parts, mine: Mine, buildings: Buildings) -> None:
    origin = ("buildings",)
    parts.demand(_hot_water(parts, mine, origin), origin, buildings.base_mw)
    if buildings.heat_mw_per_k:
        keys = {"slope_per_k": buildings.heat_mw_per_k, "heating_below_c": buildings.heat_to_c}
        parts.demand("hot_water", origin, _by_temperature(parts, mine, "building_heat", origin, keys))


def add_ventilation(parts: Parts, mine: Mine, air: Ventilation) -> None:
    origin, fans = ("ventilation",), air.fans
    parts.demand("ventilation", origin, air.base_mm3_h, unit=AIR_UNIT)
    if air.blast_clearance_mm3_h:
        breaks = parts.add("profiles", "between_shifts", origin, **on_working_days(mine, _breaks(mine)))
        parts.demand("ventilation", origin, breaks, air.blast_clearance_mm3_h, AIR_UNIT)
    parts.carrier("electricity", origin)
    flows: dict[str, float | str] = {"electricity": -fans.mw_per_mm3_h} if fans.mw_per_mm3_h else {}
    if air.heat_to_c is not None:
        at, keys = (*origin, "heat_to_c"), {"slope_per_k": -air.air_mw_per_k, "heating_below_c": air.heat_to_c}
        heat = _hot_water(parts, mine, at)
        if air.low_grade_heat:
            heat = parts.carrier("cooling_water", at)
            parts.add("converters", "heat_exchanger", (*origin, "low_grade_heat"), technology="heat_exchanger")
        flows[heat] = _by_temperature(parts, mine, "air_heating", at, keys)
    if air.cool_to_c is not None:
        at, keys = (*origin, "cool_to_c"), {"slope_per_k": -air.air_mw_per_k, "cooling_above_c": air.cool_to_c}
        flows[parts.carrier("chilled_water", at)] = _by_temperature(parts, mine, "air_cooling", at, keys)
    own = keys_of(fans, "unit_cost", "running_cost", "units")
    own |= {"unit_size": fans.unit_size_mm3_h} if fans.unit_size_mm3_h else {}
    parts.add("converters", "fan", (*origin, "fans"), technology="mine_fan", flows=flows, **own)


def _breaks(mine: Mine) -> list[tuple[str, str]]:
    shifts = sorted((minutes_of(span) for span in mine.shifts.values()), key=lambda shift: shift.start)
    return [
        (time_at(shift.stop), time_at(following.start))
        for shift, following in zip(shifts, [*shifts[1:], shifts[0]], strict=True)
        if (following.start - shift.stop) % MINUTES_A_DAY
    ]


def _hot_water(parts: Parts, mine: Mine, origin: KeyPath) -> str:
    name = parts.carrier("hot_water", origin)
    parts.entries["carriers"][name]["dump"] = mine.exhaust_bypass
    return name


def _by_temperature(parts: Parts, mine: Mine, name: str, origin: KeyPath, keys: dict[str, Any]) -> str:
    outdoors = mine.temp_air
    if mine.monthly_temperature:
        means = {"model": "monthly_temperature", **mine.monthly_temperature.model_dump()}
        outdoors = parts.add("profiles", "outdoor_temperature", ("monthly_temperature",), **means)
    elif mine.given("temp_air"):
        parts.origins["profiles", name, "temp_air"] = ("mine", "temp_air")
    return parts.add("profiles", name, origin, model="temperature", temp_air=outdoors, **keys)
