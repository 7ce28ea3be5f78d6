"""Flag a sensor or meter that repeats one value. Tariffs, set points and dark nights repeat by right."""

import numpy as np
import pandas as pd

from headframe.arrays import Flags, Floats
from headframe.data.cleaning.origin import Origin
from headframe.data.cleaning.overlap import Overlap
from headframe.data.cleaning.quality import Log
from headframe.data.cleaning.track import DAY, HOUR, WEEK, Ints, Track

_LEAST_ROWS = 4
# A series with fewer distinct values than this was made up of levels, not measured.
_LEAST_LEVELS = 20
# A value that is rested on this often comes of rounding, or is a floor or ceiling of the process.
_HABIT = 8


def flag_stuck(origin: Origin, track: Track, overlap: Overlap, log: Log) -> None:
    """Warn of runs of one value that are out of character for the series. They are kept."""
    if not isinstance(origin.table.values.index, pd.DatetimeIndex):
        return  # rows with no stamps were typed or computed, not logged by an instrument
    values = np.where(overlap.used, track.values, np.nan)
    firsts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    stops = np.append(firsts[1:], len(values))
    levels, rows, lengths = values[firsts], stops - firsts, track.edges[stops] - track.edges[firsts]
    unit = origin.request.weather_unit
    if unit == "W/m2":
        stuck = (levels > 20) & (lengths >= 6 * HOUR)
    elif unit == "m/s":
        stuck = lengths >= np.where(levels == 0, 2 * DAY, DAY)  # calms do last
    elif unit == "°C":
        stuck = lengths >= np.where(_habitual(levels, rows), 2 * DAY, DAY)
    elif unit == "Pa":
        return  # providers round it so coarsely that it rests for weeks
    else:
        stuck = _out_of_character(levels, rows, lengths)
    marked = np.repeat(stuck & (rows >= _LEAST_ROWS), rows)
    sentence = "The value does not change for {}, as if the instrument were stuck or off. It was kept."
    log.add_runs("stuck", "warning", marked, track, overlap, sentence.format)


def _out_of_character(levels: Floats, rows: Ints, lengths: Ints) -> Flags:
    present = ~np.isnan(levels)
    if len(np.unique(levels[present])) < _LEAST_LEVELS:
        return np.zeros_like(present)
    habitual = _habitual(levels, rows)
    at_limit = habitual & np.isin(levels, [levels[present].min(), levels[present].max()])
    least = np.maximum(np.where(habitual, 2 * DAY, DAY), 3 * np.quantile(lengths[present], 0.95))
    # Prices that hold for weeks on end are a contract, however many levels they have.
    return (lengths >= least) & ~at_limit & (np.median(lengths[present]) < WEEK)


def _habitual(levels: Floats, rows: Ints) -> Flags:
    rested_on, times = np.unique(levels[rows > 1], return_counts=True)
    return np.isin(levels, rested_on[times >= _HABIT])
