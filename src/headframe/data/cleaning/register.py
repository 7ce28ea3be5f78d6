"""Catch a meter's running total that was given as a demand."""

import re

import numpy as np

from headframe.data.cleaning.origin import Origin
from headframe.data.cleaning.quality import Log
from headframe.data.cleaning.track import Track

_LEAST_RISES = 24
# A register stands still while the plant does, but a load in a few growing steps rises less often than this.
_RISING_SHARE = 0.2
# Falls for each rise. A real load has about one; an hourly register that is reset each day has 1 in 23.
_RESETS = 0.05
_CORRECTIONS = 0.01  # likewise, of falls that leave over half the total
_REGISTER = r"(?i)reading|register|cumul|totali[sz]|counter|index|relev[eé]|lectura|leitura|z[aä]e?hlerstand"
_FIX = "Give the amount used in each interval: each reading less the one before."


def check_register(origin: Origin, track: Track, log: Log) -> None:
    """A planned ramp-up only rises too, so it takes the header's word as well to refuse."""
    if "demand" not in origin.request.roles or origin.table.format == "values":
        return
    values = track.values[~np.isnan(track.values)]
    changes = np.diff(values)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    if rises < max(_LEAST_RISES, _RISING_SHARE * len(changes)) or falls > _RESETS * rises:
        return
    if ((changes < 0) & (values[1:] > values[:-1] / 2)).sum() > _CORRECTIONS * rises:
        return
    course = f"rises {rises:,} times and " + (f"falls only {falls:,}" if falls else "never falls")
    if not falls and re.search(_REGISTER, origin.column):
        raise origin.fault(
            f"is a meter's running total, not a demand: '{origin.column}' {course}, from {values[0]:,.10g} to "
            f"{values[-1]:,.10g}. {_FIX}"
        )
    message = f"The demand {course}, as a meter's running total does. It was kept. If it is one: {_FIX.lower()}"
    log.add("cumulative", "warning", message)
