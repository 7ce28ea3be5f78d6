"""The profile of a PV array."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from headframe.profiles import sun as physics
from headframe.profiles.inputs import Computed, Floats
from headframe.site.calendar import step_starts
from headframe.site.errors import InputError
from headframe.site.schema.profiles import Pv
from headframe.site.schema.timing import Timing

_STEEPEST_DEFAULT_TILT = 60
_ASSUMED_AIR_C = 20.0
_ASSUMED_WIND_M_S = 1.0
# The sun moves at most 7.5° in half a step, so beyond this zenith the whole step is dark.
_NIGHT_ZENITH = 98
# Three-hourly means put up to 0.5 % of the light there, and a clock that is three hours off puts 4 % or more.
_MOST_LIGHT_AT_NIGHT = 0.02


def pv_profile(name: str, pv: Pv, inputs: Mapping[str, Floats], timing: Timing) -> Computed:
    """AC output as a share of the DC rating, with the sun taken at the middle of each step."""
    assert timing.location is not None
    latitude = timing.location.latitude
    middles = step_starts(timing) + pd.Timedelta(minutes=timing.step_minutes / 2)
    sun = physics.sun_at(middles, latitude, timing.location.longitude)
    _refuse_light_at_night(name, inputs["ghi"], sun)

    angles: tuple[Floats, Floats] | tuple[float, float]
    if pv.tracking == "single_axis":
        angles, mounting = physics.tracker_angles(sun), "Single-axis trackers that backtrack"
    else:
        tilt = min(abs(latitude), _STEEPEST_DEFAULT_TILT) if pv.tilt_degrees is None else pv.tilt_degrees
        azimuth = (180 if latitude >= 0 else 0) if pv.azimuth_degrees is None else pv.azimuth_degrees
        angles, mounting = (tilt, azimuth), f"Modules tilted {tilt:.0f}° towards azimuth {azimuth:.0f}°"
    outputs = [
        _output(pv, {key: values[case] for key, values in inputs.items()}, sun, *angles)
        for case in range(len(timing.cases))
    ]
    return Computed(np.stack(outputs), _method(pv, inputs, mounting))


def _output(
    pv: Pv, weather: Mapping[str, Floats], sun: physics.Sun, tilt: Floats | float, azimuth: Floats | float
) -> Floats:
    ghi = weather["ghi"].clip(min=0)  # pyranometers read slightly below zero at night
    dni, dhi = physics.beam_and_diffuse(ghi, sun, weather.get("dni"), weather.get("dhi"))
    albedo = weather["albedo"] if isinstance(pv.albedo, str) else pv.albedo
    on_modules, on_cells = physics.light_on_modules(tilt, azimuth, sun, ghi, dni, dhi, albedo)
    temp_cell = physics.cell_temperature(
        on_modules, weather.get("temp_air", _ASSUMED_AIR_C), weather.get("wind_speed", _ASSUMED_WIND_M_S)
    )
    dc = physics.dc_share(on_cells, temp_cell, pv.temperature_coefficient_per_k) * (1 - pv.losses)
    return physics.ac_share(dc, pv.dc_ac_ratio, pv.inverter_efficiency)


def _refuse_light_at_night(name: str, ghi: Floats, sun: physics.Sun) -> None:
    """A wrong clock or longitude would otherwise give a plausible, and wrong, yield."""
    light = ghi.clip(min=0)
    at_night = light[:, sun.zenith > _NIGHT_ZENITH]
    # A sensor's offset is all the light that a polar night has, and is no fault.
    if at_night.sum() > _MOST_LIGHT_AT_NIGHT * light.sum() and at_night.max() > 50:
        raise InputError(
            f"profiles.{name}.ghi: {at_night.sum() / light.sum():.0%} of the light falls at night. "
            "Check the time zone of the data, and 'location' (west and south are negative)."
        )


def _method(pv: Pv, inputs: Mapping[str, Floats], mounting: str) -> str:
    sentences = [f"{mounting}, with {pv.losses * 100:g} % losses and a DC/AC ratio of {pv.dc_ac_ratio:g}, by pvlib."]
    if "dni" not in inputs:
        source = "the difference of GHI and DHI" if "dhi" in inputs else "GHI by the Louche model"
        sentences.append(f"DNI is estimated from {source}.")
    if "temp_air" not in inputs:
        sentences.append(f"The air is assumed to be at {_ASSUMED_AIR_C:g} °C.")
    if "wind_speed" not in inputs:
        sentences.append(f"The wind is assumed to be {_ASSUMED_WIND_M_S:g} m/s.")
    return " ".join(sentences)
