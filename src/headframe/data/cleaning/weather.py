"""Signs that weather data is of another place, or in another unit, than it was taken to be."""

import numpy as np

from headframe.arrays import Floats
from headframe.data.cleaning.origin import Origin
from headframe.data.cleaning.quality import Log
from headframe.site.schema.timing import Location

_FAR_KM = 100
_EARTH_RADIUS_KM = 6371
# Mean speeds, in m/s, that few inhabited places reach: at a weather mast, at a turbine's hub, and in a spell of days.
_WINDIEST_MAST, _WINDIEST_HUB, _WINDIEST_SPELL = 10, 13, 22


def check_distance(origin: Origin, location: Location, log: Log) -> None:
    """Warn if the file says that it is from far away."""
    latitude, longitude = origin.table.latitude, origin.table.longitude
    if latitude is None or longitude is None:
        return
    here, there, apart = np.radians([location.latitude, latitude, longitude - location.longitude])
    cosine = np.sin(here) * np.sin(there) + np.cos(here) * np.cos(there) * np.cos(apart)
    if (distance := _EARTH_RADIUS_KM * np.arccos(np.clip(cosine, -1, 1))) > _FAR_KM:
        message = f"{origin.label} is for {latitude:.2f}, {longitude:.2f}, which is {distance:,.0f} km from the site."
        log.add("location", "warning", f"{message} Check the file, location.latitude and location.longitude.")


def check_wind(origin: Origin, speeds: Floats, log: Log) -> None:
    """Warn if the speeds look like km/h."""
    limit = _WINDIEST_HUB if (origin.wind_height_m or 0) > 30 else _WINDIEST_MAST
    if len(speeds) * log.step_minutes < 28 * 1440:
        limit = _WINDIEST_SPELL
    if speeds.mean() > limit:
        message = (
            f"The mean wind speed is {speeds.mean():.1f} m/s, which few places reach. If the data is in km/h, say so "
            f"in its header or with series.{origin.request.name}.unit."
        )
        log.add("unit", "warning", message)


def check_wind_height(origin: Origin, log: Log) -> None:
    """Warn if the site file overrules the height that the data file gives."""
    given, stated = origin.request.source.wind_height_m, origin.stated_height_m
    if given and stated and given != stated:
        message = f"{origin.request.key}.wind_height_m says {given:g} m and was used, but the file says {stated:g} m."
        log.add("assumed", "warning", message)
