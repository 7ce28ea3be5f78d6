"""Sunlight and PV physics, through pvlib. Angles are in degrees and irradiance is in W/m²."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from pvlib import atmosphere, iam, inverter, irradiance, pvsystem, solarposition, temperature, tracking

from headframe.arrays import Floats

TRACKER_LIMIT_DEGREES = 60
GROUND_COVERAGE = 0.35
# Nearer the horizon, dividing by the cosine of the zenith turns small errors of measurement into bright sun.
_LOW_SUN_ZENITH = 87


@dataclass(frozen=True)
class Sun:
    """The sun as a site sees it, at a run of instants."""

    zenith: Floats  # without refraction
    azimuth: Floats
    day_of_year: Floats

    @property
    def height(self) -> Floats:
        """The cosine of the zenith, and 0 at night."""
        return np.cos(np.radians(self.zenith)).clip(min=0)

    @property
    def extraterrestrial(self) -> Floats:
        return irradiance.get_extra_radiation(self.day_of_year)


def sun_at(times: pd.DatetimeIndex, latitude: float, longitude: float) -> Sun:
    """The sun's position at `times`, which carry their zone."""
    position = solarposition.get_solarposition(times, latitude, longitude)
    return Sun(position["zenith"].to_numpy(), position["azimuth"].to_numpy(), times.day_of_year.to_numpy(dtype=float))


def louche_dni(ghi: Floats, sun: Sun) -> Floats:
    """Direct normal irradiance from the clearness of the sky, by the Louche model."""
    return _possible_dni(irradiance.louche(ghi, sun.zenith, sun.day_of_year)["dni"], ghi, sun)


def beam_and_diffuse(
    ghi: Floats, sun: Sun, dni: Floats | None = None, dhi: Floats | None = None
) -> tuple[Floats, Floats]:
    """DNI and DHI: as given, from the two others where one is missing, or by Louche where both are."""
    if dni is not None:
        dni = _possible_dni(dni, ghi, sun)
    elif dhi is not None:
        beam = np.divide(ghi - dhi, sun.height, out=np.zeros_like(ghi), where=sun.zenith < _LOW_SUN_ZENITH)
        dni = _possible_dni(beam, ghi, sun)
    else:
        dni = louche_dni(ghi, sun)
    return dni, (ghi - dni * sun.height if dhi is None else dhi).clip(min=0)


def _possible_dni(dni: Floats, ghi: Floats, sun: Sun) -> Floats:
    """No beam comes at night, outshines the sun in space, or lights the ground more than the whole sky does."""
    most = np.divide(ghi, sun.height, out=np.zeros_like(ghi), where=sun.height > 0)
    return np.minimum(dni, np.minimum(most, sun.extraterrestrial)).clip(min=0)


def tracker_angles(sun: Sun) -> tuple[Floats, Floats]:
    """Tilt and azimuth of modules that backtrack about a level north-south axis, and lie flat at night."""
    angles = tracking.singleaxis(
        sun.zenith, sun.azimuth, axis_azimuth=180, max_angle=TRACKER_LIMIT_DEGREES, gcr=GROUND_COVERAGE
    )
    return np.nan_to_num(angles["surface_tilt"]), np.nan_to_num(angles["surface_azimuth"], nan=180)


def light_on_modules(
    tilt: Floats | float,
    azimuth: Floats | float,
    sun: Sun,
    ghi: Floats,
    dni: Floats,
    dhi: Floats,
    albedo: Floats | float,
) -> tuple[Floats, Floats]:
    """The light that falls on the modules, and the part of it that their glass lets through to the cells."""
    incidence = irradiance.aoi(tilt, azimuth, sun.zenith, sun.azimuth)
    beam = dni * np.cos(np.radians(incidence)).clip(min=0)
    airmass = atmosphere.get_relative_airmass(sun.zenith)
    with np.errstate(divide="ignore", invalid="ignore"):
        perez = irradiance.perez(tilt, azimuth, dhi, dni, sun.extraterrestrial, sun.zenith, sun.azimuth, airmass)
    # Perez's sky is undefined at twilight and without diffuse light.
    sky = np.where((sun.zenith < _LOW_SUN_ZENITH) & (dhi > 0), perez, irradiance.isotropic(tilt, dhi))
    diffuse = sky + irradiance.get_ground_diffuse(tilt, ghi, albedo)
    return beam + diffuse, beam * iam.physical(incidence) + diffuse


def cell_temperature(light: Floats, temp_air: Floats | float, wind_speed: Floats | float) -> Floats:
    """°C of glass and polymer modules on an open rack, by the Sandia model. The wind is in m/s at 10 m."""
    mounting = temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]["open_rack_glass_polymer"]
    return temperature.sapm_cell(light, temp_air, wind_speed, **mounting)


def dc_share(light_on_cells: Floats, temp_cell: Floats, coefficient_per_k: float) -> Floats:
    """DC power as a share of the rating, which holds at 1,000 W/m² and 25 °C."""
    return pvsystem.pvwatts_dc(light_on_cells, temp_cell, 1.0, coefficient_per_k).clip(min=0)


def ac_share(dc: Floats, dc_ac_ratio: float, efficiency: float) -> Floats:
    """AC power from DC power, both as shares of the DC rating, by the PVWatts inverter model."""
    return inverter.pvwatts(dc, 1 / (dc_ac_ratio * efficiency), efficiency)
