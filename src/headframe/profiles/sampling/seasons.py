"""The history's calendar: its moving seasonal windows, and where other dates fall on it."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
import pandas as pd

from headframe.arrays import Floats, Integers

# The window moves on by this share of its width at a time. Moving daily costs five times as much and changes little.
_STRIDE = 1 / 6


@dataclass(frozen=True)
class Places:
    """Where each of a site's steps falls."""

    day: Integers  # of the history's year
    slot: Integers  # the step within that day
    weekday: Integers
    date: Integers  # days since the site's first


def places_of(starts: pd.DatetimeIndex, year: pd.DatetimeIndex, step_minutes: int) -> Places:
    """`year` holds the steps of one year of history, from midnight on 1 January of the site's winter clock."""
    new_year = (year[0] + pd.Timedelta(days=1)).normalize().replace(day=1)
    local = starts.tz_convert(dt.timezone((new_year - year[0]).to_pytimedelta()))
    days = len(year) * step_minutes // 1440
    day = local.day_of_year - 1 + (local.month > 2) * (days - 365 - local.is_leap_year.astype(int))
    day -= (local.month == 2) & (local.day == 29) & (days == 365)
    slot = (local.hour * 60 + local.minute) // step_minutes
    date = (local.normalize() - local.min().normalize()).days
    return Places(*(np.asarray(values, dtype=np.intp) for values in (day, slot, local.day_of_week, date)))


class Seasons:
    """Windows of days that wrap round the year."""

    def __init__(self, days: int, window_days: int) -> None:
        count = round(days / max(1, window_days * _STRIDE))
        self.of_day: Integers = np.arange(days) * count // days
        middles = ((np.arange(count) + 0.5) * days / count).astype(np.intp)
        self.days: Integers = (middles[:, None] + np.arange(window_days) - window_days // 2) % days

    def gather(self, values: Floats) -> Floats:
        """From years by days by slots, to seasons by slots by all the values of a window."""
        return values[:, self.days].transpose(1, 3, 0, 2).reshape(len(self.days), values.shape[2], -1)
