"""Air and wind turbine physics, through windpowerlib. Speeds are in m/s and heights in m."""

import warnings
from dataclasses import dataclass

import numpy as np
from windpowerlib import WindTurbine, density, power_output, temperature

from headframe.arrays import Floats

_ZERO_CELSIUS_K = 273.15
_THERMOMETER_HEIGHT_M = 2
_BEYOND_ANY_WIND_M_S = 1000


@dataclass(frozen=True)
class PowerCurve:
    """Power by wind speed at 1.225 kg/m³, as a share of the rating."""

    speeds: Floats
    shares: Floats
    rating_kw: float

    @property
    def last_running_speed(self) -> float:
        return float(self.speeds[self.shares > 0][-1])


def library_curve(turbine: str, hub_height: float) -> PowerCurve:
    """The curve of a turbine in windpowerlib's library."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*inplace.*")  # its use of pandas, which no user can mend
        found = WindTurbine(hub_height, turbine_type=turbine)
    speeds, watts = found.power_curve[["wind_speed", "value"]].to_numpy(dtype=float).T
    return PowerCurve(speeds, watts / found.nominal_power, found.nominal_power / 1000)


def standard_air(altitude: float) -> tuple[float, float]:
    """Temperature in °C and pressure in Pa of the International Standard Atmosphere."""
    kelvin = 288.15 - 0.0065 * altitude
    return kelvin - _ZERO_CELSIUS_K, 101_325 * (kelvin / 288.15) ** 5.25588


def hub_air_density(temp_air: Floats, pressure: Floats, hub_height: float) -> Floats:
    """kg/m³ of dry air at the hub, from °C and Pa at the ground."""
    # windpowerlib takes kelvin and pascals, and gives zeros or NaN for other units without complaint.
    kelvin = temperature.linear_gradient(temp_air + _ZERO_CELSIUS_K, _THERMOMETER_HEIGHT_M, hub_height)
    return density.ideal_gas(pressure, 0, hub_height, kelvin)


def turbine_share(speed: Floats, curve: PowerCurve, cut_out: float, air_density: Floats | None = None) -> Floats:
    """Output as a share of the rating, for a run of speeds at the hub."""
    # Correcting for density shifts the whole curve, its end included, but a turbine stops on the real speed.
    # So the curve is held level beyond its end, and the cut-out is applied afterwards.
    running = curve.speeds <= curve.last_running_speed
    speeds = np.append(curve.speeds[running], _BEYOND_ANY_WIND_M_S)
    shares = np.append(curve.shares[running], curve.shares[running][-1])
    output = power_output.power_curve(speed, speeds, shares, air_density, density_correction=air_density is not None)
    return np.where(speed > cut_out, 0.0, output)
