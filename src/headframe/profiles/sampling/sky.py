"""The light that the sun's position allows, and its split into beam and diffuse."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from headframe.arrays import Floats
from headframe.profiles.sun import Sun, louche_dni, sun_at
from headframe.site.schema.timing import Location

# Refraction and twilight light the ground under a low sun by up to this share of the sun's strength in space.
_TWILIGHT = 0.03


@dataclass(frozen=True)
class Sky:
    """At a run of instants, or of the steps that they are the middles of."""

    sun: Sun
    ceiling: Floats  # the most GHI that is possible, in W/m²; 0 at night

    def beam(self, ghi: Floats, factor: Floats | float = 1.0) -> Floats:
        """DNI by Louche, times `factor`, but no more than the GHI holds."""
        height = self.sun.height
        most = np.divide(ghi, height, out=np.zeros_like(ghi), where=height > 0)
        return np.minimum(louche_dni(ghi, self.sun) * factor, np.minimum(most, self.sun.extraterrestrial))

    def diffuse(self, ghi: Floats, dni: Floats) -> Floats:
        return (ghi - dni * self.sun.height).clip(min=0)


def sky_at(times: pd.DatetimeIndex, location: Location, step_minutes: int = 0) -> Sky:
    """For the steps that start at `times`, or without `step_minutes` for those instants."""
    sun = sun_at(times + pd.Timedelta(minutes=step_minutes / 2), location.latitude, location.longitude)
    # The sun climbs at most a degree in four minutes, and one degree below the horizon it is still in sight.
    reach = 1 + step_minutes / 8 * np.cos(np.radians(location.latitude))
    return Sky(sun, np.where(sun.zenith < 90 + reach, sun.extraterrestrial * (sun.height + _TWILIGHT), 0))
